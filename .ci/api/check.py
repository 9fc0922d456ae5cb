"""Checks that the libraries keep every promise in `releases/`, by compiling a user's program."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import program
import promises

ROOT = Path(__file__).resolve().parents[2]
USER = ROOT / "target" / "api-user"
FALSE_PROMISES = Path(__file__).parent / "false-promises.txt"

# The versions of the public dependencies are promised too, so they are not read from the workspace.
MANIFEST = """\
[package]
name = "api-user"
edition = "2024"

[workspace]

[dependencies]
num-bigint = "0.4"
num-rational = "0.4"
proptest = { version = "1", default-features = false, features = ["std"] }
rand = { version = "0.10", default-features = false }
serde = "1"
"""


def write_package(released: promises.Promises) -> list[str]:
    """A package that depends on each released crate, with each released feature."""
    shutil.rmtree(USER, ignore_errors=True)
    (USER / "src" / "bin").mkdir(parents=True)
    shutil.copy(ROOT / "Cargo.lock", USER)
    packages = sorted(subject[6:] for subject in released if subject.startswith("crate "))
    manifest = MANIFEST
    for package in packages:
        features = {line.removeprefix("feature ") for line in released[f"crate {package}"]}
        listed = json.dumps(sorted(features - {"default"}))
        manifest += f'{package} = {{ path = "../../crates/{package}", features = {listed} }}\n'
    (USER / "Cargo.toml").write_text(manifest, encoding="utf-8")
    return packages


def cargo_check(name: str, source: str) -> subprocess.CompletedProcess[str]:
    (USER / "src" / "bin" / f"{name}.rs").write_text(source, encoding="utf-8")
    command = ["cargo", "check", "--quiet", "--bin", name, "--target-dir", str(ROOT / "target")]
    return subprocess.run(command, cwd=USER, capture_output=True, text=True, check=False)


def main() -> None:
    released = promises.released()
    packages = write_package(released)
    outcome = cargo_check("released", program.source(released, packages))
    if outcome.returncode != 0:
        sys.exit(f"{outcome.stderr}\nA program written against a release no longer compiles.")

    # The guard's own test: each false promise must fail, with the error that is written beside it.
    refuted = 0
    for subject, lines in promises.read([FALSE_PROMISES]).items():
        for line in lines:
            claim, error = line.split(" // ")
            source = program.source({"imports": released["imports"], subject: {claim}}, packages)
            outcome = cargo_check("false", source)
            if outcome.returncode == 0 or error not in outcome.stderr:
                sys.exit(f"The guard is blind: `{claim}` of `{subject}` did not give `{error}`.")
            refuted += 1
    kept = sum(len(lines) for subject, lines in released.items() if subject != "imports")
    print(f"{kept} promises of {len(packages)} crates are kept, and {refuted} false ones fail.")


if __name__ == "__main__":
    main()

"""Times `cardmix mix` beside a released program, and prints a Markdown table.

    python3 benches/released.py [PROGRAM]

PROGRAM is the released `cardmix`. Without it, that release is built from the history.
"""

import json
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "85c5ee5"

CASINO = "--shuffle 'riffle riffle strip riffle cut'"
SHOE = "restack(6 12 5 11 4 10 3 9 2 8 1 7) parts(6: riffle(cut=26))"
QUESTIONS = [
    f"{CASINO} --threshold 0.01",
    f"{CASINO} --deal '(123456)^2 x F^3 x T x R x^32'",
    "--shuffle mash",
    "--shuffle overhand --threshold 0.01",
    "--shuffle overhand --deal bridge",
    "--shuffle box",
    "--shuffle strip",
    "--shuffle naive-swap",
    "--deck 100 --shuffle 'parts(2: riffle^4) restack(1 3 2 4)'",
    "--deck '(spell spell land)^20'",
    "--deck suits --deal bridge",
    "--deck 'blackjack^6'",
    f"--deck 'blackjack^6' --shuffle '{SHOE}'",
    "--shuffle 'riffle cut'",
]


@dataclass
class Run:
    seconds: float
    at_least: int
    about: int | None
    enough: int | None

    def counts(self) -> str:
        if self.enough is None:
            return f"at least {self.at_least}"
        if self.enough <= self.at_least:
            return str(self.enough)
        return f"{self.at_least} to {self.enough}"


def run(program: Path, arguments: str) -> Run:
    command = [str(program), "mix", "--format", "json", *shlex.split(arguments)]
    start = time.perf_counter()
    answer = json.loads(subprocess.check_output(command))
    seconds = time.perf_counter() - start
    return Run(seconds, answer["at_least"], answer.get("about"), answer["enough"])


def built(checkout: Path) -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=checkout, check=True)
    return checkout / "target" / "release" / "cardmix"


def released() -> Path:
    checkout = ROOT / "target" / f"release-{RELEASE}"
    checkout.mkdir(parents=True, exist_ok=True)
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    subprocess.run(["tar", "--extract"], input=archive, cwd=checkout, check=True)
    return built(checkout)


def main() -> None:
    ours = built(ROOT)
    theirs = Path(sys.argv[1]) if len(sys.argv) > 1 else released()
    print("| Question | About | `--quick` | Default | Its counts | Released | Its counts |")
    print("|---|---|---|---|---|---|---|")
    for arguments in QUESTIONS:
        quick, default = run(ours, f"{arguments} --quick"), run(ours, arguments)
        before = run(theirs, arguments)
        cells = [f"`{arguments}`", str(quick.about), f"{quick.seconds:.1f} s"]
        cells += [f"{default.seconds:.1f} s", default.counts()]
        cells += [f"{before.seconds:.1f} s", before.counts()]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()

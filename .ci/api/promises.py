"""The list of what a release promised, as it is kept in `releases/`.

A list is made of blocks. A block's first line names a subject, and each indented line is a promise
about it, written almost as in Rust. `perm::Deck` is short for `cardmix_perm::Deck`.

| Subject | Promises |
|---|---|
| `imports` | `use PATH`: an outside name that the signatures use |
| `crate NAME` | `feature NAME` |
| `mod PATH` | `name ITEM`, `use ITEM = HOME` (a re-export), `fn`, `const` and `type` |
| `impl<…> TYPE` | `is TRAIT + …`, `fn`, `const`, `field`, `variant`, `only` (no others) |
| `trait PATH` | `is SUPERTRAIT`, `fn`, `const`, `type`, `dyn`, `needs` (of an impl) |
"""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

RELEASES = Path(__file__).parent / "releases"

# Each subject's promises.
Promises = dict[str, set[str]]


def split(text: str, separator: str) -> list[str]:
    """The parts of `text`, cut only where `separator` is outside all brackets."""
    parts = []
    depth = start = 0
    for at, character in enumerate(text):
        if depth == 0 and at >= start and text.startswith(separator, at):
            parts.append(text[start:at])
            start = at + len(separator)
        if character in "<([{":
            depth += 1
        elif character in ">)]}" and text[at - 1 : at + 1] not in ("->", " >"):
            depth -= 1
    return [part.strip() for part in [*parts, text[start:]] if part.strip()]


def read(files: Iterable[Path]) -> Promises:
    promises: Promises = defaultdict(set)
    for file in files:
        subject = ""
        for line in file.read_text(encoding="utf-8").splitlines():
            if not line or line.startswith("#"):
                continue
            if not line.startswith(" "):
                subject = line
            elif line.startswith("  is "):
                traits = split(line.removeprefix("  is "), " + ")
                promises[subject].update(f"is {trait}" for trait in traits)
            else:
                promises[subject].add(line.strip())
    return promises


def released() -> Promises:
    return read(sorted(RELEASES.glob("*.txt")))


def written(promises: Promises) -> str:
    """The text of a list, in which a subject's traits share one line."""
    lines = []
    for subject in sorted(promises):
        kept = sorted(promises[subject])
        traits = [line.removeprefix("is ") for line in kept if line.startswith("is ")]
        others = [line for line in kept if not line.startswith("is ")]
        if traits:
            others.insert(0, "is " + " + ".join(traits))
        if others:
            lines += [subject, *(f"  {line}" for line in others)]
    return "\n".join(lines) + "\n"

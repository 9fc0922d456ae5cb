"""Prints Rust that imports each name that a façade of one file exports."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

MODULE = re.compile(r"^pub mod (\w+) \{(.*?)^\}", re.MULTILINE | re.DOTALL)
EXPORT = re.compile(r"pub use ([^;]*);")
# The last segment of a path. A trait that is exported `as _` has no name.
NAME = re.compile(r"(\w+)\s*(?:[,}]|$)")


def names(source: str) -> Iterator[str]:
    for export in EXPORT.findall(source):
        yield from (name for name in NAME.findall(export) if name != "_")


def paths(source: str) -> Iterator[str]:
    for module, body in MODULE.findall(source):
        yield from (f"{module}::{name}" for name in names(body))
    yield from names(MODULE.sub("", source))


def main() -> None:
    source = re.sub(r"//.*", "", Path(sys.argv[1]).read_text(encoding="utf-8"))
    found = list(paths(source))
    if not found:
        sys.exit("the façade exports nothing, so it was misread")
    print("#![allow(unused_imports)]")
    for path in found:
        print(f"const _: () = {{ use cardmix::{path}; }};")


if __name__ == "__main__":
    main()

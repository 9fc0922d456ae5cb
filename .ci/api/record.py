"""`record.py CHECKOUT NAME` lists what a release adds to the API, in `releases/NAME.txt`.

It reads rustdoc's JSON, which is unstable. So it runs once for a release, and never in CI.
"""

import json
import os
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import promises
from signatures import Definition, Json, Unnameable, Writer

# The compiler implements these by itself, and stable Rust cannot name them.
UNSTABLE_TRAITS = ("Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin")


@dataclass
class Export:
    """One public path to an item."""

    module: str
    name: str
    item: int

    @property
    def path(self) -> str:
        return f"{self.module}::{self.name}"


class Crate:
    def __init__(self, package: Json, docs: Path) -> None:
        self.package = package["name"]
        self.features = package["features"]
        self.name = self.package.replace("-", "_")
        self.json = json.loads((docs / f"{self.name}.json").read_text(encoding="utf-8"))
        self.exports = list(self.walk(self.json["root"], self.name.removeprefix("cardmix_")))

    def item(self, item: int) -> Json:
        """None for an item that is hidden, or in another crate."""
        return self.json["index"].get(str(item))

    def definition(self, item: int) -> Definition:
        return tuple(self.json["paths"][str(item)]["path"])

    def walk(self, module: int, path: str) -> Iterator[Export]:
        for child in self.item(module)["inner"]["module"]["items"]:
            name = self.item(child)["name"]
            if use := self.item(child)["inner"].get("use"):
                if use["is_glob"]:
                    yield from self.walk(use["id"], path)
                    continue
                name, child = use["name"], use["id"]
            if name == "_" or str(child) not in self.json["paths"]:
                continue
            yield Export(path, name, child)
            if self.item(child) and "module" in self.item(child)["inner"]:
                yield from self.walk(child, f"{path}::{name}")


def homes_of(crates: list[Crate]) -> dict[Definition, str]:
    """The shortest public path to each item, within the crate that defines it."""
    homes: dict[Definition, str] = {}
    for crate in crates:
        for export in sorted(crate.exports, key=lambda export: export.path.count("::")):
            definition = crate.definition(export.item)
            if definition[0] == crate.name:
                homes.setdefault(definition, export.path)
    return homes


class Recorder:
    """Adds one crate's promises to `found`."""

    def __init__(
        self, crate: Crate, homes: dict[Definition, str], found: promises.Promises
    ) -> None:
        self.crate = crate
        self.homes = homes
        self.found = found
        self.writer = Writer(crate.json, homes)

    def record(self) -> None:
        features = {f"feature {feature}" for feature in self.crate.features}
        self.found[f"crate {self.crate.package}"] = {"feature default", *features}
        for export in self.crate.exports:
            self.export(export)
        for item in self.crate.json["index"].values():
            if "impl" in item["inner"] and item["crate_id"] == 0:
                # An impl of a hidden trait, or for a hidden type, is no promise.
                with suppress(Unnameable):
                    self.impl(item["inner"]["impl"])
        self.found["imports"].update(f"use {path}" for path in self.writer.imports)

    def export(self, export: Export) -> None:
        module = self.found[f"mod {export.module}"]
        home = self.homes.get(self.crate.definition(export.item))
        if home != export.path:
            module.add(f"use {export.name} = {home}" if home else f"name {export.name}")
            return
        item = self.crate.item(export.item)
        [(kind, inner)] = item["inner"].items()
        if kind == "function":
            module.add(self.writer.function(export.name, inner))
        elif kind == "constant":
            module.add(self.constant(export.name, inner))
        elif kind == "type_alias":
            parameters = self.writer.parameters(inner["generics"])
            module.add(f"type {export.name}{parameters} = {self.writer.type(inner['type'])}")
        else:
            module.add(f"name {export.name}")
        if kind == "trait":
            self.trait(home, inner)
        elif kind in ("struct", "enum"):
            self.members(home, item)

    def constant(self, name: str, constant: Json) -> str:
        line = f"const {name}: {self.writer.type(constant['type'])}"
        value = constant["const"]["value"]
        # A limit may rise, and never falls.
        return f"{line} >= {value}" if name.startswith("MAX_") and value else line

    def subject(self, generics: Json, owner: str) -> set[str]:
        parameters, where = self.writer.parameters(generics), self.writer.where(generics)
        return self.found[f"impl{parameters} {owner}{where}"]

    def members(self, home: str, item: Json) -> None:
        """The fields of a struct, or the variants of an enum."""
        [(kind, inner)] = item["inner"].items()
        names = [parameter["name"] for parameter in inner["generics"]["params"]]
        lines = self.subject(inner["generics"], home + (f"<{', '.join(names)}>" if names else ""))
        if kind == "enum":
            variants = [self.crate.item(variant) for variant in inner["variants"]]
            lines.update(f"variant {variant['name']}{self.body(variant)}" for variant in variants)
            if not inner["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
                lines.add("only " + " | ".join(variant["name"] for variant in variants))
            return
        lines.update(f"field {name}: {type}" for name, type in self.fields(item))
        if self.is_closed(item):
            lines.add(f"only fields{self.body(item)}")

    def field_items(self, item: Json) -> list[Json]:
        """The fields of a struct or a variant, with None for any that are private."""
        [inner] = item["inner"].values()
        if isinstance(inner["kind"], str):
            return []
        [(kind, shape)] = inner["kind"].items()
        if kind == "tuple":
            return [self.crate.item(field) for field in shape]
        private = [None] if shape["has_stripped_fields"] else []
        return [self.crate.item(field) for field in shape["fields"]] + private

    def fields(self, item: Json) -> list[tuple[str, str]]:
        public = filter(None, self.field_items(item))
        return [(each["name"], self.writer.type(each["inner"]["struct_field"])) for each in public]

    def is_closed(self, item: Json) -> bool:
        """Whether a user may build it, or match it without `..`."""
        return "non_exhaustive" not in item["attrs"] and None not in self.field_items(item)

    def body(self, item: Json) -> str:
        [inner] = item["inner"].values()
        rest = [] if self.is_closed(item) else [".."]
        if "tuple" in inner["kind"] and not rest:
            return f"({', '.join(type for _, type in self.fields(item))})"
        parts = [f"{name}: {type}" for name, type in self.fields(item)] + rest
        return f" {{ {', '.join(parts)} }}" if parts else ""

    def member(self, item: Json) -> str:
        [(kind, inner)] = item["inner"].items()
        if kind == "function":
            return self.writer.function(item["name"], inner)
        if kind == "assoc_const":
            return f"const {item['name']}: {self.writer.type(inner['type'])}"
        return f"type {item['name']}: {self.writer.bounds(inner['bounds']) or 'Sized'}"

    def impl(self, impl: Json) -> None:
        is_unstable = impl["trait"] and impl["trait"]["path"].split("::")[-1] in UNSTABLE_TRAITS
        if impl["blanket_impl"] or impl["is_negative"] or is_unstable:
            return
        generics, owner = impl["generics"], self.writer.type(impl["for"])
        if impl["is_synthetic"]:
            # The impl of an auto trait omits the type's own bounds on its parameters.
            [declared] = self.crate.item(impl["for"]["resolved_path"]["id"])["inner"].values()
            generics = generics | {"params": declared["generics"]["params"]}
        items = list(filter(None, map(self.crate.item, impl["items"])))
        lines = self.subject(generics, owner)
        if impl["trait"] is None:
            for item in items:
                try:
                    lines.add(self.member(item))
                except Unnameable:
                    print(f"left out, as it takes a hidden type: {item['name']}", file=sys.stderr)
        else:
            lines.add(f"is {self.writer.path(impl['trait'], tuple(self.bindings(items)))}")

    def bindings(self, items: list[Json]) -> Iterator[str]:
        for item in items:
            if inner := item["inner"].get("assoc_type"):
                with suppress(Unnameable):
                    yield f"{item['name']} = {self.writer.type(inner['type'])}"

    def trait(self, home: str, trait: Json) -> None:
        if trait["generics"]["params"]:
            raise NotImplementedError(f"{home} is a trait with parameters")
        lines = self.found[f"trait {home}"]
        supertraits = []
        for bound in trait["bounds"]:
            with suppress(Unnameable):
                supertraits.append(f"is {self.writer.bound(bound)}")
        items = list(filter(None, map(self.crate.item, trait["items"])))
        lines.update(supertraits, map(self.member, items))
        if trait["is_dyn_compatible"]:
            types = [item["name"] for item in items if "assoc_type" in item["inner"]]
            lines.add(f"dyn {', '.join(types)}".strip())
        is_sealed = len(supertraits) < len(trait["bounds"])
        if not is_sealed:
            needed = [item["name"] for item in items if not has_default(item)]
            lines.add(f"needs {', '.join(needed)}".strip())


def has_default(item: Json) -> bool:
    [(kind, inner)] = item["inner"].items()
    return bool(inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]])


def documented_libraries(checkout: Path) -> list[Crate]:
    command = ["cargo", "metadata", "--no-deps", "--format-version=1"]
    workspace = json.loads(subprocess.check_output(command, cwd=checkout))
    packages = [
        package
        for package in workspace["packages"]
        if package["publish"] != []
        and any("lib" in each["kind"] for each in package["targets"])
        # What the crates share is no promise to users.
        and package["name"] != "cardmix-core"
    ]
    unstable = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    command = ["cargo", "doc", "--no-deps", "--lib", "--all-features"]
    command += [f"--package={package['name']}" for package in packages]
    subprocess.run(command, cwd=checkout, env=os.environ | unstable, check=True)
    return [Crate(package, Path(workspace["target_directory"]) / "doc") for package in packages]


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    checkout, name = Path(sys.argv[1]), sys.argv[2]
    file = promises.RELEASES / f"{name}.txt"
    if file.exists():
        sys.exit(f"{file} exists, and a release's list never changes")
    crates = documented_libraries(checkout)
    homes = homes_of(crates)
    found: promises.Promises = defaultdict(set)
    for crate in crates:
        Recorder(crate, homes, found).record()
    earlier = promises.released()
    added = {subject: lines - earlier[subject] for subject, lines in found.items()}
    heading = f"# What release {name} added to the API. `../promises.py` explains the lines.\n"
    file.write_text(heading + promises.written(added), encoding="utf-8")


if __name__ == "__main__":
    main()

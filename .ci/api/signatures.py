"""Writes the types, bounds and signatures of rustdoc's JSON as Rust."""

from typing import Any

Json = Any

# An item is the same in every crate's JSON by the path that defines it, which may be private.
Definition = tuple[str, ...]

STANDARD_CRATES = ("std", "core", "alloc")
# Outside names that would clash, and so are written in full.
CLASHING = ("Error", "Result")
# Outside crates that users reach through another.
FRONTS = {"rand_core": "rand", "serde_core": "serde"}
# Outside modules that their crate does not re-export at its root.
OPEN_MODULES = ("distr", "rngs", "strategy", "arbitrary", "collection")


class Unnameable(Exception):
    """A signature holds a hidden or private item, which no user can write."""


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Writer:
    """For one crate's JSON. It notes in `imports` each outside name that it writes."""

    def __init__(self, crate: Json, homes: dict[Definition, str]) -> None:
        self.paths = crate["paths"]
        self.homes = homes
        self.imports: set[str] = set()

    def name(self, item: int) -> str:
        if str(item) not in self.paths:
            raise Unnameable
        definition: Definition = tuple(self.paths[str(item)]["path"])
        if definition in self.homes:
            return self.homes[definition]
        crate, module, name = definition[0], definition[1], definition[-1]
        if crate.startswith("cardmix"):
            raise Unnameable
        if crate in STANDARD_CRATES:
            path = f"std::{module}::{name}"
        elif module in OPEN_MODULES:
            path = f"{crate}::{module}::{name}"
        else:
            path = f"{FRONTS.get(crate, crate)}::{name}"
        if name in CLASHING and module != "result":
            return path
        self.imports.add(path)
        return name

    def path(self, path: Json, bindings: tuple[str, ...] = ()) -> str:
        return self.name(path["id"]) + self.arguments(path["args"], bindings)

    def arguments(self, arguments: Json, bindings: tuple[str, ...] = ()) -> str:
        if arguments is None:
            return angled([*bindings])
        if call := arguments.get("parenthesized"):
            return f"({', '.join(map(self.type, call['inputs']))}){self.output(call['output'])}"
        inner = arguments["angle_bracketed"]
        parts = [self.argument(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            binding = constraint["binding"]
            if "equality" in binding:
                parts.append(f"{constraint['name']} = {self.type(binding['equality']['type'])}")
            else:
                parts.append(f"{constraint['name']}: {self.bounds(binding['constraint'])}")
        return angled([*parts, *bindings])

    def argument(self, argument: Json) -> str:
        if "type" in argument:
            return self.type(argument["type"])
        return str(argument["lifetime"] if "lifetime" in argument else argument["const"]["expr"])

    def output(self, output: Json) -> str:
        return "" if output is None else f" -> {self.type(output)}"

    def type(self, node: Json) -> str:
        [(kind, inner)] = node.items()
        match kind:
            case "generic" | "primitive":
                return str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' if len(inner) == 1 else ''})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                target = self.type(inner["type"])
                if target.startswith(("impl ", "dyn ")) and " + " in target:
                    target = f"({target})"
                return f"&{lifetime}{'mut ' if inner['is_mutable'] else ''}{target}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                bounds = [self.path(bound["trait"]) for bound in inner["traits"]]
                return "dyn " + " + ".join(filter(None, [*bounds, inner["lifetime"]]))
            case "function_pointer":
                inputs = ", ".join(self.type(input) for _, input in inner["sig"]["inputs"])
                return f"fn({inputs}){self.output(inner['sig']['output'])}"
            case "qualified_path":
                owner = self.type(inner["self_type"])
                if inner["trait"] is None or not inner["trait"]["path"]:
                    return f"{owner}::{inner['name']}"
                return f"<{owner} as {self.path(inner['trait'])}>::{inner['name']}"
        raise NotImplementedError(f"a type of the kind {kind}")

    def bound(self, bound: Json) -> str:
        if "outlives" in bound:
            return str(bound["outlives"])
        if "use" in bound:
            captured = [name for argument in bound["use"] for name in argument.values()]
            return f"use<{', '.join(captured)}>"
        inner = bound["trait_bound"]
        prefix = "?" if inner["modifier"] == "maybe" else self.binder(inner["generic_params"])
        return prefix + self.path(inner["trait"])

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(map(self.bound, bounds))

    def binder(self, lifetimes: list[Json]) -> str:
        return f"for{angled([lifetime['name'] for lifetime in lifetimes])} " if lifetimes else ""

    def parameters(self, generics: Json) -> str:
        parts = []
        for parameter in generics["params"]:
            name, [(kind, inner)] = parameter["name"], parameter["kind"].items()
            if kind == "const":
                parts.append(f"const {name}: {self.type(inner['type'])}")
            elif kind == "lifetime":
                parts.append(": ".join(filter(None, [name, " + ".join(inner["outlives"])])))
            elif not inner["is_synthetic"]:
                parts.append(": ".join(filter(None, [name, self.bounds(inner["bounds"])])))
        return angled(parts)

    def where(self, generics: Json) -> str:
        parts = []
        for predicate in generics["where_predicates"]:
            if inner := predicate.get("bound_predicate"):
                subject = self.binder(inner["generic_params"]) + self.type(inner["type"])
                parts.append(f"{subject}: {self.bounds(inner['bounds'])}")
            else:
                inner = predicate["lifetime_predicate"]
                parts.append(f"{inner['lifetime']}: {' + '.join(inner['outlives'])}")
        return f" where {', '.join(parts)}" if parts else ""

    def function(self, name: str, function: Json) -> str:
        """A signature without the names of its arguments, which are no promise."""
        inputs = []
        for argument, node in function["sig"]["inputs"]:
            text = self.type(node)
            inputs.append(text.replace("Self", "self") if argument == "self" else text)
        try:
            output = self.output(function["sig"]["output"])
        except Unnameable:
            output = ""
        generics = function["generics"]
        head = f"{'const ' if function['header']['is_const'] else ''}fn {name}"
        call = f"{self.parameters(generics)}({', '.join(inputs)}){output}"
        return head + call + self.where(generics)

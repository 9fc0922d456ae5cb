"""Turns promises into Rust that compiles only if they are kept: one line for each.

A function is checked by a wrapper that has the released signature and calls it. So whatever still
serves the old callers passes, such as a wider argument, wherever the item now lives.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from promises import Promises, split


@dataclass
class Generics:
    parameters: list[str]
    conditions: list[str]

    def __add__(self, other: "Generics") -> "Generics":
        # Rust wants the lifetimes first.
        parameters = sorted(self.parameters + other.parameters, key=lambda text: text[0] != "'")
        return Generics(parameters, self.conditions + other.conditions)

    @property
    def declared(self) -> str:
        return f"<{', '.join(self.parameters)}>" if self.parameters else ""

    @property
    def names(self) -> list[str]:
        return [parameter.removeprefix("const ").split(":")[0] for parameter in self.parameters]

    @property
    def where(self) -> str:
        return f" where {', '.join(self.conditions)}" if self.conditions else ""


def take_brackets(text: str) -> tuple[list[str], str]:
    """What the brackets at the start of `text` list, and what follows them."""
    # A separator is found only outside brackets, so mark each place where they might end.
    first = split(re.sub(r"(?<!-)[>)]", "\\g<0>\0", text), "\0")[0].replace("\0", "")
    return split(first[1:-1], ","), text[len(first) :].strip()


def take_generics(text: str) -> tuple[Generics, str]:
    """Parts `<PARAMETERS> REST where CONDITIONS`, of which only the rest must be there."""
    text, _, conditions = text.partition(" where ")
    parameters, rest = take_brackets(text) if text.startswith("<") else ([], text.strip())
    return Generics(parameters, split(conditions, ",")), rest


@dataclass
class Signature:
    qualifier: str
    name: str
    generics: Generics
    inputs: list[str]
    output: str

    @staticmethod
    def parse(line: str) -> "Signature":
        qualifier, name, rest = re.split(r"\bfn (\w+)", line, maxsplit=1)
        generics, rest = take_generics(rest)
        inputs, output = take_brackets(rest)
        return Signature(qualifier, name, generics, inputs, output)

    def wrapper(self, owner: str, outer: Generics) -> str:
        inputs, output, generics = list(self.inputs), self.output, outer + self.generics
        if inputs[:1] in (["&self"], ["&mut self"]):
            # A free function has no `self`, from which the result would borrow by itself.
            generics += Generics(["'this"], [])
            inputs[0] = inputs[0].replace("&", "&'this ")
            output = re.sub(r"&(?!')", "&'this ", output).replace("'_", "'this")
        declared = ", ".join(f"a{at}: {input}" for at, input in enumerate(inputs))
        declared = re.sub(r"\bself\b", "Self", declared)
        passed = ", ".join(f"a{at}" for at in range(len(inputs)))
        types = ", ".join(name for name in self.generics.names if not name.startswith("'"))
        call = f"{owner}::{self.name}::<{types}>({passed}){'' if output else ';'}"
        head = f"{self.qualifier}fn check{generics.declared}({declared}) {output}{generics.where}"
        return f"{head} {{ {call} }}"

    def stub(self) -> str:
        inputs = [text if text.endswith("self") else f"_: {text}" for text in self.inputs]
        head = f"fn {self.name}{self.generics.declared}({', '.join(inputs)}) {self.output}"
        # An iterator is the one opaque result that a stub can give.
        body = "std::iter::empty()" if self.output.startswith("-> impl") else "loop {}"
        return f"{head}{self.generics.where} {{ {body} }}"


def is_function(line: str) -> bool:
    return line.startswith(("fn ", "const fn "))


def check(generics: Generics, argument: str, body: str) -> str:
    return f"fn check{generics.declared}({argument}){generics.where} {{ {body} }}"


def has_type(value: str, type: str) -> str:
    """Behind a `PhantomData`, no coercion can make another type pass."""
    return f"let found = type_of(&{value}); let _: PhantomData<{type}> = found;"


def implements(generics: Generics, owner: str, bound: str) -> str:
    trait = f"trait Has{generics.declared}: {bound}{generics.where} {{}}"
    names = ", ".join(generics.names)
    return f"{trait} impl{generics.declared} Has<{names}> for {owner}{generics.where} {{}}"


def of_module(module: str, line: str) -> str:
    if is_function(line):
        return Signature.parse(line).wrapper(module, Generics([], []))
    kind, rest = line.split(" ", 1)
    match kind:
        case "name":
            return f"use {module}::{rest} as _;"
        case "use":
            # A name that two globs give is an error, unless both give the same item.
            name, home = rest.split(" = ")
            here = f"mod here {{ pub use crate::{module}::{name}; }}"
            there = f"mod home {{ pub use crate::{home} as {name}; }}"
            both = f"use self::{{here::*, home::*}}; use self::{name} as _;"
            return f"mod same {{ {here} {there} {both} }}"
        case "const":
            declaration, _, least = rest.partition(" >= ")
            name, type = declaration.split(": ", 1)
            limit = f" const _: () = assert!({module}::{name} >= {least});" if least else ""
            return f"const _: {type} = {module}::{name};{limit}"
        case "type":
            alias, target = rest.split(" = ", 1)
            generics, _ = take_generics(alias.removeprefix(alias.split("<")[0]))
            return check(generics, f"value: {module}::{alias}", has_type("value", target))
    raise ValueError(f"no such promise of a module: {line}")


def pattern(path: str, body: str) -> tuple[str, str]:
    """A pattern for a struct or a variant with this body, and checks of what it binds."""
    if not body:
        return path, ""
    parts = split(body[1:-1], ",")
    if body.startswith("("):
        bound = [f"a{at}" for at in range(len(parts))]
        types, whole = parts, f"{path}({', '.join(bound)})"
    else:
        fields = [part.split(": ", 1) for part in parts if part != ".."]
        bound, types = [f"a{name}" for name, _ in fields], [type for _, type in fields]
        listed = [f"{name}: a{name}" for name, _ in fields] + [".."] * parts.count("..")
        whole = f"{path} {{ {', '.join(listed)} }}"
    return whole, " ".join(has_type(f"*{n}", type) for n, type in zip(bound, types, strict=True))


def of_type(generics: Generics, owner: str, line: str) -> str:
    if is_function(line):
        return Signature.parse(line).wrapper("<Self>", generics)
    kind, rest = line.split(" ", 1)
    path = owner.split("<")[0]
    match kind:
        case "is":
            return implements(generics, owner, rest)
        case "const":
            name, type = rest.split(": ", 1)
            return check(generics, "", f"let _: {type} = <Self>::{name};")
        case "field":
            name, type = rest.split(": ", 1)
            body = has_type(f"value.{name}", type)
        case "variant":
            _, name, fields = re.split(r"^(\w+) ?", rest)
            whole, checks = pattern(f"{path}::{name}", fields)
            body = f"if let {whole} = value {{ {checks} }}"
        case "only" if rest.startswith("fields"):
            whole, _ = pattern(path, rest.removeprefix("fields").strip())
            body = f"let {whole} = value;"
        case "only":
            arms = " | ".join(f"{path}::{name} {{ .. }}" for name in rest.split(" | "))
            body = f"match value {{ {arms} => {{}} }}"
        case _:
            raise ValueError(f"no such promise of a type: {line}")
    return check(generics, "value: &Self", body)


def own_impl(trait: str, needed: list[str], lines: set[str]) -> str:
    """A user's impl, which gives only what the release required."""
    items = []
    for line in sorted(lines):
        named = re.match(r"(fn|type|const) (\w+)", line)
        if not named or named[2] not in needed:
            continue
        if named[1] == "fn":
            items.append(Signature.parse(line).stub())
        else:
            declared = f"type {named[2]}" if named[1] == "type" else line
            items.append(f"{declared} = Any::{named[2]};")
    conditions = [f"Self: {line[3:]}" for line in sorted(lines) if line.startswith("is ")]
    head = f"impl<Any: {trait}> {trait} for Own<Any>{Generics([], conditions).where}"
    return f"struct Own<Any>(Any); {head} {{ {' '.join(items)} }}"


def of_trait(trait: str, line: str, lines: set[str]) -> str:
    kind, _, rest = line.partition(" ")
    if kind == "needs":
        return own_impl(trait, split(rest, ","), lines)
    if kind == "dyn":
        bindings = ", ".join(f"{name} = u8" for name in split(rest, ","))
        return f"fn check(_: &dyn {trait}<{bindings}>) {{}}"
    generics = Generics([f"Any: {trait}"], [])
    if kind == "type":
        name, bounds = rest.split(": ", 1)
        return f"fn has<T: {bounds}>() {{}} " + check(generics, "", f"has::<Any::{name}>();")
    if kind == "fn":
        code = Signature.parse(line).wrapper(f"<Self as {trait}>", generics)
    else:
        code = of_type(generics, "Any", line)
    return re.sub(r"\bSelf\b", "Any", code)


def statements(subject: str, lines: set[str]) -> Iterator[str]:
    for line in sorted(lines):
        if subject == "imports":
            yield f"{line};"
            continue
        if subject.startswith("mod "):
            code = of_module(subject.removeprefix("mod "), line)
        elif subject.startswith("trait "):
            code = of_trait(subject.removeprefix("trait "), line, lines)
        else:
            generics, owner = take_generics(subject.removeprefix("impl"))
            code = re.sub(r"\bSelf\b", owner, of_type(generics, owner, line))
        yield f"const _: () = {{ {code} }};"


def source(promises: Promises, packages: list[str]) -> str:
    lines = [
        "#![allow(warnings)]",
        "#![deny(ambiguous_glob_imports)]",
        "use std::marker::PhantomData;",
        "fn type_of<T: ?Sized>(_: &T) -> PhantomData<T> { PhantomData }",
        "fn main() {}",
    ]
    for package in packages:
        crate = package.replace("-", "_")
        lines.append(f"pub extern crate {crate} as {crate.removeprefix('cardmix_')};")
    for subject in sorted(promises):
        if not subject.startswith("crate "):
            lines += statements(subject, promises[subject])
    return "\n".join(lines) + "\n"

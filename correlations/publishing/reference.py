"""The text of the library reference, from docstrings and declarations."""

import dataclasses
import inspect
import math
import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from correlations.declarations import Declaration
from correlations.publishing.docstrings import docstring_markdown, plain
from correlations.publishing.errata import source_names
from correlations.publishing.library import Entry, Section, declared, members, sections

_LINE = 80


def _interval(quantity: str, low: float, high: float) -> str:
    if low == high:
        return f"`{quantity}` = {low:.4g}"
    ends = ["∞" if math.isinf(end) else f"{float(f'{end:.4g}'):,.10g}" for end in (low, high)]
    return f"`{quantity}` from {ends[0]} to {ends[1]}"


def _declaration(declaration: Declaration, sources: Mapping[str, str]) -> str:
    ranges = "; ".join(_interval(name, *ends) for name, ends in declaration.ranges.items())
    return (
        f"- **Source:** [{sources[declaration.source]}](bibliography.md#{declaration.source})\n"
        f"- **Equation:** {plain(declaration.equation)}\n"
        f"- **Range:** {ranges}\n"
        f"- **Accuracy:** {plain(declaration.accuracy)}"
    )


def _arguments(value: Any) -> list[str]:
    """A callable's arguments and defaults, without the annotations."""
    try:
        signature = inspect.signature(value)
    except ValueError:  # an exception class has none
        return []
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    renamed = {field.name: field.metadata.get("now_called", field.name) for field in fields}
    arguments: list[str] = []
    for parameter in signature.parameters.values():
        parameter = parameter.replace(name=renamed.get(parameter.name, parameter.name))
        if parameter.kind is parameter.KEYWORD_ONLY and not any(a[0] == "*" for a in arguments):
            arguments.append("*")
        text = str(parameter.replace(annotation=parameter.empty))
        if parameter.name != "self" and not parameter.name.startswith("_"):
            # A default's repr may hold an address, or a whole nested object.
            unreadable = "<" in text or len(text) > _LINE - 20
            arguments.append(f"{parameter.name}=..." if unreadable else text)
    return arguments


def _signature(entry: Entry) -> str:
    if not (inspect.isclass(entry.value) or inspect.isroutine(inspect.unwrap(entry.value))):
        value = list(entry.value) if isinstance(entry.value, Mapping) else entry.value
        equals = ", keyed by" if isinstance(entry.value, Mapping) else " ="
        return f"`{entry.name}`{equals} `{value!r}`"
    arguments = _arguments(entry.value)
    call = f"{entry.name}({', '.join(arguments)})"
    if len(call) > _LINE:
        call = f"{entry.name}(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"
    return f"```python\n{call}\n```"


class _Writer:
    def __init__(self, sources: Mapping[str, str]) -> None:
        self.sources = sources
        self.anchors: dict[str, str] = {}
        self.by_identity: dict[int, str] = {}
        seen: Counter[str] = Counter()
        for section in sections():
            named = [(section.name, section.module), *((e.name, e.value) for e in section.entries)]
            for name, value in named:
                # MyST's anchor for a heading; `Fluid` and `fluid` would share one.
                slug = re.sub(r"\W", "", name.lower())
                self.anchors[name] = f"{slug}-{seen[slug]}" if seen[slug] else slug
                self.by_identity[id(value)] = name
                seen[slug] += 1
        values = (entry.value for section in sections() for entry in section.entries)
        self.classes = tuple(filter(inspect.isclass, values))

    def link(self, name: str, text: str = "") -> str:
        code = f"`{text or name}`"
        return f"[{code}](#{self.anchors[name]})" if name in self.anchors else code

    def doc(self, entry: Entry, section: Section) -> str:
        home = getattr(getattr(entry.value, "fget", entry.value), "__module__", None) or ""
        module = sys.modules[home] if home.startswith("correlations.") else section.module
        namespace = vars(module)

        def link(target: str) -> str:
            name = target.removeprefix("correlations.")
            if name in namespace:
                return self.link(self.by_identity.get(id(namespace[name]), ""), name)
            return self.link(name)

        text = docstring_markdown(entry.doc, namespace, link)
        if declaration := declared(entry.value):
            return f"{text}\n\n{_declaration(declaration, self.sources)}"
        return text

    def entry(self, entry: Entry, section: Section) -> Iterator[str]:
        yield from (f"### {plain(entry.name)}", _signature(entry), self.doc(entry, section))
        if not inspect.isclass(entry.value):
            return
        if bases := [base for base in entry.value.__mro__[1:] if base in self.classes]:
            yield f"It has everything that {self.link(self.by_identity[id(bases[0])])} has."
        for member in members(entry, public_classes=self.classes):
            call = f"({', '.join(_arguments(member.value))})" if callable(member.value) else ""
            yield f"**`.{member.name.rpartition('.')[2]}{call}`**: {self.doc(member, section)}"

    def section(self, section: Section) -> Iterator[str]:
        yield f"## {plain(section.name)}"
        yield self.doc(Entry(section.name, section.module, section.module.__doc__ or ""), section)
        yield " · ".join(self.link(e.name, e.name.rpartition(".")[2]) for e in section.entries)
        for entry in section.entries:
            yield from self.entry(entry, section)


def reference_markdown(root: Path) -> str:
    """Every public name, for a page in ``book/back`` of the book in ``root``."""
    writer = _Writer(source_names(root))
    packages: dict[str, list[str]] = {}
    for section in sections():
        link = writer.link(section.name, section.name.rpartition(".")[2])
        packages.setdefault(section.name.partition(".")[0], []).append(link)
    contents = "\n".join(
        f"- **{first}**{': ' if inner else ''}{', '.join(inner)}"
        for first, *inner in packages.values()
    )
    blocks = (block for section in sections() for block in writer.section(section))
    return "\n\n".join([contents, *filter(None, blocks)])

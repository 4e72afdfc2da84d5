"""The library's public names, with what their docstrings and declarations say."""

import ast
import functools
import importlib
import inspect
import itertools
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import correlations
from correlations.declarations import DECLARATIONS, Declaration

# In the order of the book, which is also the order in which they import one another.
_ORDER = ("shapes", "ducts", "exact", "atlas", "surfaces", "design", "properties", "experiments")


@dataclass(frozen=True)
class Entry:
    """One public object; ``name`` is how a user reaches it, such as ``ducts.turbulent.blasius``."""

    name: str
    value: Any
    doc: str


@dataclass(frozen=True)
class Section:
    """A public module and its entries."""

    name: str
    module: ModuleType
    entries: list[Entry]


def declared(value: Any) -> Declaration | None:
    return vars(value).get("declaration") if inspect.isfunction(value) else None


def key_of(function: Any) -> str:
    """A function's key in ``DECLARATIONS`` and in the records of checks."""
    return f"{function.__module__}.{function.__qualname__}"


@functools.cache
def _tree(module: str) -> ast.Module:
    return ast.parse(inspect.getsource(sys.modules[module]))


def _assigned(body: list[ast.stmt]) -> dict[str, str]:
    """Each name assigned in ``body``, with the string that follows it, if any."""
    found = {}
    for statement, following in itertools.zip_longest(body, body[1:]):
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                match following:
                    case ast.Expr(value=ast.Constant(value=str(text))):
                        found[name] = inspect.cleandoc(text)
                    case _:
                        found[name] = ""
    return found


def _constants(module: ModuleType) -> dict[str, str]:
    """The constants that a module assigns, or that a package takes from its modules."""
    body = _tree(module.__name__).body
    found: dict[str, str] = {}
    if hasattr(module, "__path__"):
        for statement in body:
            if isinstance(statement, ast.ImportFrom) and statement.module:
                found |= _assigned(_tree(statement.module).body)
    return {name: doc for name, doc in (found | _assigned(body)).items() if name.isupper()}


def _is_defined_as(value: Any, module: ModuleType, name: str) -> bool:
    """False for what the module only imports, and for a function's former name."""
    is_own = getattr(value, "__module__", None) == module.__name__
    return is_own and (not inspect.isfunction(value) or value.__name__ == name)


def _sections(name: str, module: ModuleType | None = None) -> Iterator[Section]:
    module = module or importlib.import_module(f"correlations.{name}")
    constants = _constants(module)
    names = getattr(module, "__all__", None) or [
        short
        for short, value in vars(module).items()
        if not short.startswith("_")
        and (short in constants or _is_defined_as(value, module, short))
    ]
    entries, inner = [], []
    for short in names:
        value = getattr(module, short)
        if inspect.ismodule(value):
            inner.append((f"{name}.{short}", value))
        else:
            doc = constants[short] if short in constants else inspect.getdoc(value) or ""
            entries.append(Entry(f"{name}.{short}", value, doc))
    yield Section(name, module, entries)
    for submodule in inner:
        yield from _sections(*submodule)


def members(entry: Entry, *, public_classes: tuple[type, ...] = ()) -> list[Entry]:
    """A class's documented fields, properties and methods, less those of ``public_classes``."""
    found: dict[str, Entry] = {}
    for owner in entry.value.__mro__:
        if owner is not entry.value and owner in public_classes:
            break
        if not owner.__module__.startswith("correlations."):
            continue
        definitions = (
            node for node in _tree(owner.__module__).body if isinstance(node, ast.ClassDef)
        )
        fields = next((_assigned(n.body) for n in definitions if n.name == owner.__name__), {})
        for name in (name for name in [*fields, *vars(owner)] if not name.startswith("_")):
            value = None if name in fields else getattr(owner, name)
            doc = fields[name] if name in fields else inspect.cleandoc(value.__doc__ or "")
            if doc or declared(value):
                found.setdefault(name, Entry(f"{entry.name}.{name}", value, doc))
    return list(found.values())


@functools.cache
def sections() -> list[Section]:
    """Every public module, with those whose correlations are reached only through ``model=``."""
    packages = [*_ORDER, *sorted(set(correlations.__all__) - {*_ORDER, "RangeWarning"})]
    found = [section for package in packages for section in _sections(package)]
    reached = {key_of(entry.value) for entry in _with_members(found) if declared(entry.value)}
    hidden = (key for key in DECLARATIONS if key.startswith("correlations.") and key not in reached)
    for name in dict.fromkeys(key.rpartition(".")[0] for key in hidden):
        section = next(_sections(name.removeprefix("correlations.")))
        entries = [entry for entry in section.entries if declared(entry.value)]
        found.append(Section(section.name, section.module, entries))
    return sorted(found, key=lambda section: packages.index(section.name.partition(".")[0]))


def _with_members(found: list[Section]) -> Iterator[Entry]:
    for entry in (entry for section in found for entry in section.entries):
        yield entry
        if inspect.isclass(entry.value):
            yield from members(entry)


def public_correlations() -> dict[str, Entry]:
    """Every declared function and method, by its key in ``DECLARATIONS``."""
    return {key_of(e.value): e for e in _with_members(sections()) if declared(e.value)}

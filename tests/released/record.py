"""Write down a release's public interface, for ``test_released.py`` to hold later ones to.

PYTHONPATH=RELEASED_CHECKOUT python -P tests/released/record.py > tests/released/COMMIT.json
"""

import argparse
import ast
import enum
import importlib
import inspect
import json
import pkgutil
import re
from pathlib import Path

import correlations


def parameters(value):
    """Each parameter as "kind name" or "kind name=default"; None if there is no signature."""
    if isinstance(value, enum.EnumType):  # its signature is Python's, and changes with it
        return None
    try:
        signature = inspect.signature(value)
    except (TypeError, ValueError):
        return None
    return [
        f"{each.kind.name.lower()} {each.name}"
        + ("" if each.default is each.empty else f"={_default(each.default)}")
        for each in signature.parameters.values()
    ]


def _default(value):
    if isinstance(value, Path):
        return "a path"
    return "a function" if inspect.isfunction(value) else re.sub(r" at 0x\w+", "", repr(value))


def _is_ours(value):
    return str(getattr(value, "__module__", "")).startswith("correlations")


def _own_names(module):
    """What a module defines or exports, as against what it only imports."""
    names = set(getattr(module, "__all__", ()))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            stored = (n for n in ast.walk(node) if isinstance(n, ast.Name))
            names |= {n.id for n in stored if isinstance(n.ctx, ast.Store)} & set(vars(module))
    return sorted(name for name in names if not name.startswith("_"))


def members(kind):
    """The public attributes and fields that this project gives a class."""
    names = {
        name
        for owner in filter(_is_ours, kind.__mro__)
        for name in (*vars(owner), *inspect.get_annotations(owner))
    }
    return sorted(name for name in names if not name.startswith("_") or name == "__call__")


def _describe(module):
    found = {}
    for name in _own_names(module):
        value = getattr(module, name)
        is_code = inspect.isclass(value) or inspect.isfunction(inspect.unwrap(value))
        found[name] = parameters(value) if is_code and _is_ours(value) else None
        # A class's members are listed where it is defined, not wherever it is exported.
        if inspect.isclass(value) and value.__module__ == module.__name__:
            for member in members(value):
                method = getattr(value, member, None)
                found[f"{name}.{member}"] = parameters(method) if callable(method) else None
    return found


def command_line():
    """The arguments and flags of each ``ductbook`` command."""
    parser = importlib.import_module("correlations.cli")._parser()
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return {
        name: [word for action in each._actions for word in action.option_strings or [action.dest]]
        for name, each in commands.choices.items()
    }


def page_addresses():
    contents = importlib.import_module("correlations.publishing.contents")
    return [page.name for page in contents.pages(correlations.locations.ROOT)]


def main():
    found = pkgutil.walk_packages(correlations.__path__, "correlations.")
    names = ["correlations", *(each.name for each in found if "__main__" not in each.name)]
    record = {name: _describe(importlib.import_module(name)) for name in names}
    record = {"modules": record, "commands": command_line(), "pages": page_addresses()}
    # One line a name.
    print(re.sub(r"\[\n(?:.*\n)*? *\]", _one_line, json.dumps(record, indent=1)))


def _one_line(match):
    return json.dumps(json.loads(match[0]))


if __name__ == "__main__":
    main()

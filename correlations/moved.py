"""Import paths that were released, and whose modules have since moved."""

import importlib
import sys
from collections.abc import Callable, Mapping
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_NEW_PATHS: dict[str, tuple[str, ...]] = {}


class _OldPaths:
    """Finds and loads them. It skips ``importlib.abc``, which is slow to import."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name in _NEW_PATHS else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        parts = [importlib.import_module(path) for path in _NEW_PATHS[module.__name__]]
        if len(parts) == 1:
            # The very same module, so that both paths share their classes and state.
            sys.modules[module.__name__] = parts[0]
            return
        for part in parts:
            vars(module).update({k: v for k, v in vars(part).items() if not k.startswith("__")})


sys.meta_path.append(_OldPaths())


def keep_old_paths(package: str, moves: Mapping[str, str]) -> Callable[[str], ModuleType]:
    """Keep ``package.old`` importable, and return the ``__getattr__`` that the package needs.

    ``moves`` maps each old name to its path within the package, or to several, separated by
    spaces, if the module was split.
    """
    for old, new in moves.items():
        _NEW_PATHS[f"{package}.{old}"] = tuple(f"{package}.{path}" for path in new.split())

    def moved_module(name: str) -> ModuleType:
        if name in moves:
            return importlib.import_module(f"{package}.{name}")
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return moved_module

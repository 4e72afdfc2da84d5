"""Late imports of optional dependencies."""

import importlib
from types import ModuleType


def require(module: str, *, extra: str) -> ModuleType:
    """Import ``module``, or say which extra of this project installs it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"This needs {error.name or module!r}, which comes with the {extra!r} extra. "
            f'In the project\'s folder, run: pip install ".[{extra}]"; or, if you installed from '
            f"a wheel or a git URL, repeat that command with [{extra}] after the name",
            name=error.name,
        ) from error

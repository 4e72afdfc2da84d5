"""Progress meters, shown only where someone is watching."""

import sys
from typing import Any

from correlations.extras import require


def _is_watched(stream: Any) -> bool:
    # A notebook's stream is no terminal, but it too can redraw a line.
    in_notebook = any(kind.__module__.startswith("ipykernel") for kind in type(stream).__mro__)
    return in_notebook or (hasattr(stream, "isatty") and stream.isatty())


def meter(*arguments: Any, **options: Any) -> Any:
    """A ``tqdm`` meter on standard error, which is silent if that is a file or a pipe."""
    if not _is_watched(sys.stderr):
        options["disable"] = True  # otherwise left unset, so that TQDM_DISABLE still counts
    return require("tqdm", extra="exact").tqdm(*arguments, **options)

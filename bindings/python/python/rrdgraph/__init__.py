"""rrdtool's reading and drawing, and graphs of data in memory.

`graph`, `fetch` and the other commands take and return what those of the `rrdtool` package do.
`plot` and `draw` give a `Figure`, which shows itself in a notebook and saves in any format.
"""

from ._commands import dump, fetch, first, graph, graphv, info, last, lastupdate, xport
from ._commands import list_files as list  # noqa: F401
from ._errors import OperationalError, ProgrammingError
from ._figure import Figure, draw, plot
from ._frames import to_dataframe
from ._native import __version__
from ._writers import create, flushcached, lib_version, resize, tune, update, updatev

# Without `list`, which `import *` must not put in the place of the built-in.
__all__ = [
    "Figure",
    "OperationalError",
    "ProgrammingError",
    "__version__",
    "create",
    "draw",
    "dump",
    "fetch",
    "first",
    "flushcached",
    "graph",
    "graphv",
    "info",
    "last",
    "lastupdate",
    "lib_version",
    "plot",
    "resize",
    "to_dataframe",
    "tune",
    "update",
    "updatev",
    "xport",
]

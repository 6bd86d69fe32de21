"""The commands that read and draw, in the shapes that the `rrdtool` package gives them.

Each takes the arguments of the command of its name, as strings, paths or lists of those.
"""

from __future__ import annotations

from datetime import datetime
from typing import Any

from ._errors import OperationalError, ProgrammingError
from ._series import Named, sources
from ._session import Argument, session, words


def graph(*arguments: Argument, series: Named | None = None) -> tuple[int, int, list[str] | None]:
    """Draws a graph, and gives its width, its height and its printed lines, if it has any.

    If the file is "-", the picture goes to standard output. `series` is as for `graphv`.
    """
    keys = graphv(*arguments, series=series)
    if "image" in keys:
        with open(1, "wb", closefd=False) as stdout:
            stdout.write(keys["image"])
    lines = [keys["image_info"]] if "image_info" in keys else []
    lines += [text for key, text in keys.items() if key.startswith("print[")]
    return keys.get("image_width", 0), keys.get("image_height", 0), lines or None


def graphv(*arguments: Argument, series: Named | None = None) -> dict[str, Any]:
    """Draws a graph, and describes it. If the file is "-", the picture is under "image".

    With `series={"load": (times, values)}`, `DEF:a=load:value:AVERAGE` reads from memory. The
    columns of a DataFrame take the place of `value`.
    """
    keys = dict(session().graph(words(arguments), sources(series)))
    if not keys and "--check" not in words(arguments):
        raise OperationalError("there is nothing to draw or print")
    return keys


def xport(*arguments: Argument, series: Named | None = None) -> dict[str, Any]:
    """Computes series. "data" has their rows, with None for unknown, and "meta" describes those."""
    (start, end, step), times, legend, rows = session().xport(words(arguments), sources(series))
    meta = {"start": start, "end": end, "step": step, "rows": len(rows), "columns": len(legend)}
    # Only the rows of --per can be of unequal length.
    uneven = {"times": times} if times else {}
    return {"meta": {**meta, "legend": legend, **uneven}, "data": rows}


def fetch(
    *arguments: Argument,
) -> tuple[tuple[int, int, int], tuple[str, ...], list[tuple[float | None, ...]]]:
    """Reads an archive: `((start, end, step), names, rows)`, with None for unknown."""
    span, names, rows = session().fetch(words(arguments))
    return span, tuple(names), rows


def info(*arguments: Argument) -> dict[str, Any]:
    """A file's header, with None for unknown."""
    return dict(session().info(words(arguments)))


def first(*arguments: Argument) -> int:
    """The time of an archive's oldest row."""
    return session().first(words(arguments))


def last(*arguments: Argument) -> int:
    """The time of a file's last update."""
    return session().last(words(arguments))


def lastupdate(*arguments: Argument) -> dict[str, Any]:
    """The local "date" of a file's last update, and under "ds" what each data source was given."""
    if not words(arguments):
        raise ProgrammingError("Missing filename argument")
    time, inputs = session().lastupdate(words(arguments))
    return {
        "date": datetime.fromtimestamp(time),
        "ds": {name: _number(text) for name, text in inputs},
    }


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def dump(*arguments: Argument) -> None:
    """Writes a file as XML, to the file that follows it or else to standard output."""
    session().dump(words(arguments))


def list_files(*arguments: Argument) -> list[str]:
    """The RRD files and folders in a folder."""
    return session().files(words(arguments))

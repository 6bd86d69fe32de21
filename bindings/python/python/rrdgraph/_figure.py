"""Graphs as values."""

from __future__ import annotations

import os
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

from . import _frames, _series
from ._native import Dataset
from ._session import Argument, Word, session, words

if TYPE_CHECKING:
    from pandas import DataFrame

Format = Literal["png", "svg", "pdf", "eps"]
Kind = Literal["line", "area", "stack", "bar"]


class Figure:
    """A graph with its data loaded. `plot` and `draw` make one."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset

    @property
    def prints(self) -> list[str]:
        """The text of each PRINT."""
        return self._dataset.prints()

    @property
    def legend(self) -> list[str]:
        """The texts of the legend, with the statistics and each GPRINT."""
        return self._dataset.legend()

    @property
    def warnings(self) -> list[str]:
        """What you should know, such as that a coarser archive had to do."""
        return self._dataset.warnings()

    def to_bytes(self, format: Format = "png") -> bytes:
        """The content of a picture file."""
        return self._dataset.encode(format.lower())

    def save(self, path: Word, format: Format | None = None) -> None:
        """Writes the picture, in the format that the path's ending names unless one is given."""
        self._dataset.save(os.fspath(path), (format or Path(path).suffix[1:]).lower())

    def to_dataframe(self) -> DataFrame:
        """The series that are drawn, indexed by time in UTC. A period stands at its end."""
        return _frames.of_dataset(self._dataset)

    def _repr_png_(self) -> bytes:
        return self.to_bytes()


def draw(*arguments: Argument, series: _series.Named | None = None, **options: Any) -> Figure:
    """The figure of `rrdtool graph`'s options and elements, without the file that comes first.

    `series` is as for `graphv`, and `options` as for `plot`.
    """
    return Figure(session().load(words(arguments) + _words(options), _series.sources(series)))


def plot(
    data: Any,
    *arguments: Argument,
    kind: Kind | None = None,
    statistics: bool = True,
    **options: Any,
) -> Figure:
    """A good graph of some data.

    Args:
        data: A dict of names with a pair `(times, values)` or a pandas Series for each; a pandas
            Series or DataFrame that is indexed by time; or the path of an RRD or CSV file or of a
            folder, a pattern, or a list of those.
            Times are Unix times or datetimes, and None or NaN is a gap.
        arguments: More of rrdtool's options and elements. Series from memory are named `p0`, `p1`
            and so on.
        kind: How the series are drawn. The default goes by what each measures.
        statistics: Whether the legend has the minimum, average, maximum and last value.
        options: The long options of the program, with `_` for `-`, such as `title="Load"`,
            `theme="dark"`, `start="-1week"`, `per="month"` or `as_="amount"`.
    """
    if kind is not None and kind not in get_args(Kind):
        raise ValueError(f"'{kind}' is not line, area, stack or bar")
    options = {"shape": kind, "no_statistics": not statistics, **options}
    if isinstance(data, (str, os.PathLike, list, tuple)):
        try:
            files = words([data])
        except TypeError:
            raise TypeError("a series needs a name, as in {'load': (times, values)}") from None
        return draw(files, *arguments, **options)

    tables = _series.tables(data)
    if not any(columns for _, columns in tables):
        raise ValueError("there is no series to plot")
    zones = {_series.zone(times) for times, _ in tables}
    if len(zones) == 1 and options.get("timezone") is None:
        options["timezone"] = zones.pop()
    frames = [(f"<data {place + 1}>", _series.frame(table)) for place, table in enumerate(tables)]
    command = [name for name, _ in frames] + _words(options) + words(arguments)
    return Figure(session().load(command, frames))


def _words(options: dict[str, Any]) -> list[str]:
    found = []
    for name, given in options.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if isinstance(given, dict):
            given = [f"{source}={value}" for source, value in given.items()]
        # Some options, such as --color, can be repeated.
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, date) or type(value).__name__ == "datetime64":
                found.append(f"{flag}={_series.word(value)}")
            elif value is not None and value is not False:
                found.append(flag if value is True else f"{flag}={value}")
    return found

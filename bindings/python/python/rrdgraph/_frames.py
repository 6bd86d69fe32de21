"""From rows to pandas."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._native import Dataset

if TYPE_CHECKING:
    from pandas import DataFrame


def to_dataframe(result: Any, **options: Any) -> DataFrame:
    """The result of `xport` or `fetch`, or the series of an RRD or CSV file, indexed by time in UTC.

    A file is read as for `plot`, with the same `options`.
    """
    if isinstance(result, (str, os.PathLike)):
        from ._figure import draw

        return draw(result, csv=True, **options).to_dataframe()
    if isinstance(result, Mapping) and "meta" in result:
        meta, rows = result["meta"], result["data"]
        start, step, names = meta["start"], meta["step"], meta["legend"]
        if "times" in meta:
            return _frame(meta["times"], "s", names, rows)
    elif isinstance(result, tuple) and len(result) == 3 and isinstance(result[0], tuple):
        (start, _, step), names, rows = result
    else:
        raise TypeError("expected a path, or the result of xport or fetch")
    return _frame(list(range(start + step, start + step * (len(rows) + 1), step)), "s", names, rows)


def of_dataset(dataset: Dataset) -> DataFrame:
    """Without the plots that have no name, such as a line's tint, unless none has one."""
    import numpy

    packed_times, names, cells = dataset.table()
    times = numpy.frombuffer(packed_times, dtype="int64")
    rows = numpy.frombuffer(cells).reshape(len(times), len(names))
    has_fractions = (times % 1000).any()
    whole = _frame(
        times if has_fractions else times // 1000, "ms" if has_fractions else "s", names, rows
    )
    return whole.loc[:, [bool(name) for name in names]] if any(names) else whole


def _frame(times: Any, unit: Any, names: Sequence[str], rows: Any) -> DataFrame:
    import pandas

    index = pandas.to_datetime(times, unit=unit, utc=True).rename("time")
    return pandas.DataFrame(rows, index=index, columns=list(names), dtype="float64")

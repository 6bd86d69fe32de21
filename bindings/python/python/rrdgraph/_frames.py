"""From rows to pandas."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


def to_dataframe(result: Any) -> DataFrame:
    """The result of `xport` or `fetch`, indexed by the time at which each row ends, in UTC."""
    if isinstance(result, Mapping) and "meta" in result:
        meta, rows = result["meta"], result["data"]
        start, step, names = meta["start"], meta["step"], meta["legend"]
        if "times" in meta:
            return frame(meta["times"], names, rows)
    elif isinstance(result, tuple) and len(result) == 3 and isinstance(result[0], tuple):
        (start, _, step), names, rows = result
    else:
        raise TypeError("expected the result of xport or fetch")
    return frame(range(start + step, start + step * (len(rows) + 1), step), names, rows)


def frame(times: Sequence[int], names: Sequence[str], rows: Sequence[Any]) -> DataFrame:
    """Rows under their Unix times, with NaN for unknown."""
    import pandas

    index = pandas.to_datetime(list(times), unit="s", utc=True).rename("time")
    return pandas.DataFrame(rows, index=index, columns=list(names), dtype="float64")

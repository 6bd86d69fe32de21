"""From lists, NumPy arrays and pandas objects to the native module's frames.

Neither library is imported here: if a caller has made one of their objects, it is loaded already.
Times and values cross over as the bytes of 64-bit arrays, a block at a time.
"""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any

from ._native import Frame

Named = Mapping[str, Any]
"""Names, each with a pair `(times, values)`, a pandas Series or a DataFrame."""

Table = tuple[Any, list[tuple[str, Any]]]
"""Times, and the name and the values of each series that has them."""

_NOT_A_TIME = "a time is missing or is not finite"
_BLOCK = 1 << 15
# As a Unix time this is in 1973. Less is a row's number, or a year.
_LEAST_INDEX = 10**8
_FARTHEST = 2**52
_EPOCH = datetime(1970, 1, 1)
_PERIODS = {"D": "day", "M": "month", "Q": "month", "Y": "year", "A": "year"}


def is_pandas(data: object, kind: str) -> bool:
    """Whether this is pandas' `Series`, `DataFrame`, `Index` or the like."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, getattr(pandas, kind))


def _is_array(data: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(data, numpy.ndarray)


def tables(data: Any) -> list[Table]:
    """Those of a mapping, a DataFrame or a pandas Series."""
    if is_pandas(data, "Series") or is_pandas(data, "DataFrame"):
        return [
            _table(
                "" if getattr(data, "ndim", 1) > 1 or data.name is None else str(data.name), data
            )
        ]
    if isinstance(data, Mapping):
        return [_table(str(name), points) for name, points in data.items()]
    raise TypeError(
        "expected a path, a pandas Series or DataFrame, or a dict such as "
        f"{{'load': (times, values)}}, not {type(data).__name__}"
    )


def _table(name: str, data: Any) -> Table:
    is_frame = is_pandas(data, "DataFrame")
    if is_frame or is_pandas(data, "Series"):
        columns = (
            [(str(own), values) for own, values in data.items()] if is_frame else [(name, data)]
        )
        if len(data) and data.index.dtype.kind in "iuf" and abs(data.index.max()) < _LEAST_INDEX:
            called = f"'{name}'" if name else "the data"
            raise ValueError(
                f"{called} has row numbers for an index; make it the times, by set_index"
            )
        return data.index, columns
    if not (isinstance(data, (tuple, list)) and len(data) == 2 and hasattr(data[0], "__len__")):
        raise TypeError(f"'{name}' must be a pair (times, values) or a pandas Series")
    return data[0], [(name, data[1])]


def sources(named: Named | None) -> list[tuple[str, Frame]]:
    """For each file that a DEF may name, its frame. As in an RRD, a time ends its interval."""
    found = []
    for file, data in (named or {}).items():
        times, columns = _table(file, data)
        if not is_pandas(data, "DataFrame"):
            columns = [("value", columns[0][1])]
        found.append((file, frame((times, columns), are_ends=True)))
    return found


def frame(table: Table, are_ends: bool = False) -> Frame:
    """The native form of a table, which serves one call."""
    times, columns = table
    with _blaming(columns[0][0] if columns else ""):
        made = _frame_of_times(times, are_ends)
    for name, values in columns:
        with _blaming(name):
            made.add_column(name, len(values))
            for block in _blocks(_plain(values)):
                made.add_values(_values(block))
    return made


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    try:
        yield
    except (TypeError, ValueError, OverflowError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"'{name}': {error}") from None


def _frame_of_times(times: Any, are_ends: bool) -> Frame:
    if is_pandas(times, "Series") or is_pandas(times, "Index"):
        times = sys.modules["pandas"].Index(times)
    if is_pandas(times, "PeriodIndex"):
        period = _PERIODS.get(times.freqstr.split("-")[0])
        made = Frame(True, period, False)
        made.add_times(_times(times.start_time.to_numpy(), True), len(times))
        if (
            period is None
            or times.freqstr.startswith("Q")
            or not times.freqstr.endswith(("D", "M", "DEC"))
        ):
            made.add_ends(_times((times + 1).start_time.to_numpy(), True), len(times))
        return made
    is_aware = getattr(getattr(times, "dtype", None), "tz", None) is not None
    times = _plain(times.tz_convert(None) if is_aware else times)
    first = next(iter(times), None)
    is_local = not is_aware and is_naive(first)
    is_date = type(first) is date or str(getattr(times, "dtype", "")) == "datetime64[D]"
    made = Frame(is_local, "day" if is_date and not are_ends else None, are_ends)
    for block in _blocks(times):
        made.add_times(_times(block, is_local), len(times))
    return made


def _plain(items: Any) -> Any:
    """An array for a pandas object, without a copy where that can be."""
    if is_pandas(items, "Series") and not isinstance(items.dtype, sys.modules["numpy"].dtype):
        return items.to_numpy(dtype="float64", na_value=math.nan)
    if is_pandas(items, "Series") or is_pandas(items, "Index"):
        return items.to_numpy()
    if _is_array(items) and items.ndim != 1:
        raise ValueError(f"an array has {items.ndim} dimensions")
    return (
        items if _is_array(items) or isinstance(items, (list, tuple, range, array)) else list(items)
    )


def _blocks(items: Any) -> Iterator[Any]:
    return (items[start : start + _BLOCK] for start in range(0, len(items), _BLOCK))


def zone(times: Any) -> str | None:
    """The name of the zone that an index or an array has, if it has one."""
    given = getattr(getattr(times, "dtype", None), "tz", None)
    # zoneinfo and pytz each have their own word for the name.
    return (
        "UTC"
        if str(given) == "UTC"
        else getattr(given, "key", None) or getattr(given, "zone", None)
    )


def is_naive(moment: Any) -> bool:
    """Whether it is what a clock on the wall showed, in no particular zone."""
    if isinstance(moment, datetime):
        return moment.utcoffset() is None
    return isinstance(moment, date) or type(moment).__name__ == "datetime64"


def word(moment: Any) -> str:
    """A date or a time as an option's value. A naive one is left for `timezone` to place."""
    seconds = _milliseconds(moment, is_naive(moment)) // 1000
    return (_EPOCH + timedelta(seconds=seconds)).isoformat() + ("" if is_naive(moment) else "Z")


def _milliseconds(moment: Any, is_local: bool) -> int:
    if moment is None or isinstance(moment, (str, bytes)):
        raise TypeError(f"a time must be a number or a datetime, not {moment!r}")
    if str(moment) in ("NaT", "nan", "inf", "-inf"):
        raise ValueError(_NOT_A_TIME)
    if is_naive(moment) != is_local:
        raise ValueError("some times have a zone or are Unix times, and some are naive")
    if type(moment).__name__ == "datetime64":
        return int(moment.astype("datetime64[ms]").astype("int64"))
    if isinstance(moment, date):
        whole = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
        since = whole.replace(tzinfo=None) - _EPOCH - (whole.utcoffset() or timedelta())
        return since // timedelta(milliseconds=1)
    return round(max(-_FARTHEST, min(_FARTHEST, float(moment))) * 1000)


def _times(times: Any, is_local: bool) -> bytes:
    if not (_is_array(times) and times.dtype.kind in "iufM"):
        if (
            all(type(moment) is int and abs(moment) < _FARTHEST for moment in times)
            and not is_local
        ):
            return array("q", [moment * 1000 for moment in times]).tobytes()
        return array("q", [_milliseconds(moment, is_local) for moment in times]).tobytes()
    numpy = sys.modules["numpy"]
    if times.dtype.kind in "fM" and not numpy.isfinite(times).all():
        raise ValueError(_NOT_A_TIME)
    if times.dtype.kind == "M":
        return bytes(times.astype("datetime64[ms]", copy=False).tobytes())
    if times.dtype == "int64":
        return bytes((times.clip(-_FARTHEST, _FARTHEST) * 1000).tobytes())
    milliseconds = (times.astype("float64", copy=False).clip(-_FARTHEST, _FARTHEST) * 1000).round()
    return bytes(milliseconds.astype("int64").tobytes())


def _values(values: Any) -> bytes:
    if _is_array(values) and values.dtype.kind in "biuf":
        values = values.astype("float64", copy=False)
        return bytes((values.filled(math.nan) if hasattr(values, "filled") else values).tobytes())
    return array("d", [math.nan if value is None else value for value in values]).tobytes()

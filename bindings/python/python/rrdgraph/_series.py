"""From lists, NumPy arrays and pandas objects to the native module's series.

Neither library is imported here: if a caller has made one of their objects, it is loaded already.
Times and values cross over as the bytes of 64-bit arrays.
"""

from __future__ import annotations

import math
import sys
from array import array
from collections.abc import Mapping
from datetime import date, datetime, time
from typing import Any

from ._native import Series

Named = Mapping[str, Any]
"""Names, each with a pair `(times, values)`, a pandas Series or a DataFrame."""

_NOT_A_TIME = "a time is missing or is not finite"


def is_pandas(data: object, kind: str) -> bool:
    """Whether this is pandas' `Series`, `DataFrame` or `Index`."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, getattr(pandas, kind))


def _is_array(data: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(data, numpy.ndarray)


def columns(data: Any) -> list[tuple[str, Any]]:
    """The names in a mapping, DataFrame or pandas Series, with the points of each."""
    if is_pandas(data, "Series"):
        return [("" if data.name is None else str(data.name), data)]
    if is_pandas(data, "DataFrame") or isinstance(data, Mapping):
        return [(str(name), points) for name, points in data.items()]
    raise TypeError(
        "expected a path, a pandas Series or DataFrame, or a dict such as "
        f"{{'load': (times, values)}}, not {type(data).__name__}"
    )


def _pair(name: str, points: Any) -> tuple[Any, Any]:
    if is_pandas(points, "Series"):
        if isinstance(points.index, sys.modules["pandas"].RangeIndex) and points.index.start == 0:
            raise ValueError(
                f"'{name}' has row numbers for an index; make it the times, by set_index"
            )
        return points.index, points
    if not (
        isinstance(points, (tuple, list)) and len(points) == 2 and hasattr(points[0], "__len__")
    ):
        raise TypeError(f"'{name}' must be a pair (times, values) or a pandas Series")
    return points[0], points[1]


def series(name: str, points: Any) -> Series:
    """The series of a pair `(times, values)` or of a pandas Series."""
    times, values = _pair(name, points)
    try:
        return Series(_times(times), _values(values))
    except (TypeError, ValueError, OverflowError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"'{name}': {error}") from None


def sources(named: Named | None) -> list[tuple[str, str, Series]]:
    """For each series, the file and the data source by which a DEF finds it."""
    found = []
    for file, data in (named or {}).items():
        members = columns(data) if is_pandas(data, "DataFrame") else [("value", data)]
        found += [(file, name, series(file, points)) for name, points in members]
    return found


def zone(name: str, points: Any) -> str | None:
    """The zone in which an array's times read as they were given, if that is not the local one."""
    dtype = getattr(_pair(name, points)[0], "dtype", None)
    if getattr(dtype, "kind", None) != "M":
        return None
    given = getattr(dtype, "tz", None)
    if given is None or str(given) == "UTC":
        return "UTC"
    # zoneinfo and pytz each have their own word for the name.
    return getattr(given, "key", None) or getattr(given, "zone", None)


def seconds(moment: Any) -> int:
    """A Unix time. A part of a second counts to the second that it ends in."""
    if isinstance(moment, datetime):
        moment = moment.timestamp()
    elif isinstance(moment, date):
        moment = datetime.combine(moment, time()).timestamp()
    elif type(moment).__name__ == "datetime64":
        return array("q", _times(sys.modules["numpy"].array([moment])))[0]
    elif moment is None or isinstance(moment, (str, bytes)):
        raise TypeError(f"a time must be a number or a datetime, not {moment!r}")
    if not math.isfinite(moment):
        raise ValueError(_NOT_A_TIME)
    return math.ceil(float(moment))


def _times(times: Any) -> bytes:
    if is_pandas(times, "Series") or is_pandas(times, "Index"):
        if getattr(times.dtype, "tz", None) is not None:
            times = sys.modules["pandas"].DatetimeIndex(times).tz_convert(None)
        times = times.to_numpy()
    if _is_array(times) and times.dtype.kind in "iufM":
        return _array_times(times)
    try:
        return array("q", times).tobytes()
    except TypeError:
        return array("q", map(seconds, times)).tobytes()


def _array_times(times: Any) -> bytes:
    numpy = sys.modules["numpy"]
    if times.ndim != 1:
        raise ValueError(f"the times have {times.ndim} dimensions")
    if times.dtype.kind in "fM" and not numpy.isfinite(times).all():
        raise ValueError(_NOT_A_TIME)
    if times.dtype.kind == "M":
        whole = times.astype("datetime64[s]", copy=False)
        times = whole.astype("int64") + (whole < times)
    elif times.dtype.kind == "f":
        times = numpy.ceil(times.clip(-(2.0**62), 2.0**62))
    return bytes(times.astype("int64", copy=False).tobytes())


def _values(values: Any) -> bytes:
    if is_pandas(values, "Series"):
        values = values.to_numpy(dtype="float64", na_value=math.nan)
    if _is_array(values) and values.dtype.kind in "biuf":
        if values.ndim != 1:
            raise ValueError(f"the values have {values.ndim} dimensions")
        values = values.astype("float64", copy=False)
        return bytes((values.filled(math.nan) if hasattr(values, "filled") else values).tobytes())
    return array("d", [math.nan if value is None else value for value in values]).tobytes()

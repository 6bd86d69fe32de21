"""Data from memory."""

import math
import random
import subprocess
import sys
from datetime import date, datetime, timezone
from pathlib import Path

import numpy
import pandas
import pytest
import rrdgraph

TIMES = [1712100000 + 300 * n for n in range(5)]
VALUES = [1.0, 4.0, None, 2.5, 3.0]
FLOATS = numpy.array(VALUES, dtype=float)
INDEX = pandas.to_datetime(TIMES, unit="s", utc=True)


def test_the_rows_are_the_points():
    figure = rrdgraph.plot({"load": (TIMES, VALUES)})
    expected = pandas.DataFrame({"load": FLOATS}, index=INDEX.rename("time"))
    pandas.testing.assert_frame_equal(figure.to_dataframe(), expected)
    assert figure.legend[4:] == ["load", "1.00", "2.62", "4.00", "3.00"]


@pytest.mark.parametrize(
    "data",
    [
        {"load": (TIMES[::-1], VALUES[::-1])},
        {"load": ([float(time) for time in TIMES], VALUES)},
        {"load": ([datetime.fromtimestamp(time, timezone.utc) for time in TIMES], VALUES)},
        {"load": (numpy.array(TIMES, dtype="uint32"), FLOATS.astype("float32"))},
        {"load": (numpy.array(TIMES, dtype="datetime64[s]").astype("datetime64[ns]"), FLOATS)},
        {"load": (numpy.array(TIMES), numpy.ma.masked_equal(numpy.nan_to_num(FLOATS), 0))},
        {"load": (numpy.repeat(TIMES, 2)[::2], FLOATS.astype(">f8"))},
        {"load": (pandas.Series(INDEX), pandas.Series(VALUES))},
        pandas.Series(VALUES, index=INDEX, name="load", dtype="Float64"),
        pandas.DataFrame({"load": VALUES}, index=INDEX.tz_localize(None)),
    ],
)
def test_every_form_draws_the_same(data):
    assert rrdgraph.plot(data).to_bytes() == rrdgraph.plot({"load": (TIMES, VALUES)}).to_bytes()


def test_times_are_shown_in_their_own_zone():
    local = pandas.Series(VALUES, index=INDEX.tz_convert("Asia/Tokyo"), name="load")
    listed = {"load": (TIMES, VALUES)}
    assert (
        rrdgraph.plot(local).to_bytes() == rrdgraph.plot(listed, timezone="Asia/Tokyo").to_bytes()
    )
    assert rrdgraph.plot(local).to_bytes() != rrdgraph.plot(listed).to_bytes()


def test_the_statistics_are_those_of_all_points():
    generator = random.Random(1)
    values = [generator.uniform(10, 90) for _ in range(50_000)]
    values[12345] = 900.0
    figure = rrdgraph.plot({"v": (range(TIMES[0], TIMES[0] + len(values)), values)})
    expected = [min(values), math.fsum(values) / len(values), 900, values[-1]]
    assert figure.legend[5:] == [f"{value:.2f}" for value in expected]


@pytest.mark.parametrize(
    ("data", "error", "words"),
    [
        ({"a": (TIMES, [1])}, ValueError, "'a': there are 1 values for 5 times"),
        ({"a": (["noon"], [1])}, TypeError, "'a': a time must be a number or a datetime"),
        ({"a": ([math.nan], [1])}, ValueError, "'a': a time is missing"),
        (
            {"a": (numpy.array(["NaT"], dtype="datetime64[s]"), [1])},
            ValueError,
            "a time is missing",
        ),
        ({"a": ([10**15], [1])}, ValueError, "out of range; times are seconds"),
        ({"a": (TIMES, ["x"] * 5)}, TypeError, "'a': must be real number"),
        ({"a": [1, 2]}, TypeError, "'a' must be a pair"),
        ((TIMES, VALUES), TypeError, "a series needs a name"),
        (pandas.Series([1, 2], name="a"), ValueError, "row numbers for an index"),
        (pandas.Series([None, 1, 2], name="a").dropna(), ValueError, "row numbers for an index"),
        ({"a": ([datetime(2024, 1, 1), TIMES[0]], [1, 2])}, ValueError, "some are naive"),
        ({}, ValueError, "no series"),
    ],
)
def test_bad_data_is_named(data, error, words):
    with pytest.raises(error, match=words):
        rrdgraph.plot(data)


def test_a_figure_saves_in_every_format():
    figure = rrdgraph.plot({"load": (TIMES, VALUES)}, "PRINT:p0:MAX:%.0lf", title="<b> & c:\\n")
    assert figure.prints == ["4"]
    for name, start in [
        ("a.png", b"\x89PNG"),
        ("a.SVG", b"<"),
        ("a.pdf", b"%PDF"),
        ("a.eps", b"%!PS"),
    ]:
        figure.save(Path(name))
        assert Path(name).read_bytes().startswith(start)
    assert figure._repr_png_() == Path("a.png").read_bytes()
    with pytest.raises(ValueError, match="'jpg' is not png"):
        figure.save("a.jpg")


def test_a_path_gives_the_programs_automatic_graph():
    Path("meter.csv").write_text("time,kWh\n2024-04-01,3\n2024-04-02,5\n2024-04-03,4\n")
    for file in ["rrd/net.rrd", "meter.csv"]:
        drawn = subprocess.check_output(
            [sys.executable, "-m", "rrdgraph", "-", file, "--theme=dark"]
        )
        assert rrdgraph.plot(Path(file), theme="dark").to_bytes() == drawn


def test_named_series_feed_a_command():
    series = {"one": (TIMES, VALUES), "frame": pandas.DataFrame({"x": FLOATS * 10}, index=INDEX)}
    span = ["-s", str(TIMES[0] - 300), "-e", str(TIMES[-1])]
    defs = ["DEF:a=one:value:AVERAGE", "DEF:b=frame:x:AVERAGE", "CDEF:c=a,b,+"]
    export = rrdgraph.xport(span, defs, "XPORT:c:sum", series=series)
    assert export["data"] == [(11.0,), (44.0,), (None,), (27.5,), (33.0,)]
    assert list(rrdgraph.to_dataframe(export).index) == list(INDEX)


def test_a_fetch_is_the_same_frame_as_its_export():
    span = ["-s", "1712100000", "-e", "1712103599"]
    export = rrdgraph.xport(span, "DEF:a=rrd/net.rrd:in:AVERAGE", "XPORT:a:in")
    fetched = rrdgraph.to_dataframe(rrdgraph.fetch("rrd/net.rrd", "AVERAGE", span))
    pandas.testing.assert_frame_equal(fetched[["in"]], rrdgraph.to_dataframe(export))


def test_warnings_reach_the_figure():
    assert "is ignored" in rrdgraph.draw("HRULE:1", start="-24h*2").warnings[0]


def test_numpy_and_pandas_are_not_loaded():
    script = f"import rrdgraph, sys; rrdgraph.plot({{'a': {TIMES, VALUES}}}); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "rrdgraph" in modules and not {"numpy", "pandas"} & set(modules)


def test_naive_times_are_in_the_given_zone():
    walls = [datetime(2024, 7, 1, hour, 30) for hour in (8, 9, 10)]
    for times in [walls, pandas.DatetimeIndex(walls), numpy.array(walls, dtype="datetime64[m]")]:
        figure = rrdgraph.plot({"a": (times, [1, 2, 3])}, timezone="America/New_York")
        assert figure.to_dataframe().index[0] == pandas.Timestamp("2024-07-01T12:30Z")
    hours = pandas.Series(range(48), pandas.date_range("2024-07-01T00:30", periods=48, freq="h"))
    later = rrdgraph.plot(hours.rename("a"), start=date(2024, 7, 2), timezone="Asia/Tokyo")
    assert later.to_dataframe()["a"].tolist()[-24:] == list(range(24, 48))


def test_periods_add_up_in_bars():
    months = pandas.period_range("2023-11", periods=4, freq="M")
    rain = pandas.Series([1, 2, 4, 8], months, name="Rain (mm)")
    assert rrdgraph.plot(rain).legend[-1] == "15.00 mm"
    assert rrdgraph.plot(rain, per="year").to_dataframe()["Rain"].tolist() == [3, 12]
    plain = rrdgraph.plot(rain.rename("x"), per="year", as_={"x": "amount"}, kind="bar")
    assert plain.to_dataframe()["x"].tolist() == [3, 12]
    assert rrdgraph.plot(rain, kind="bar").to_bytes() != rrdgraph.plot(rain, kind="line").to_bytes()


def test_milliseconds_are_kept():
    times = TIMES[0] + numpy.arange(1000) / 100
    frame = rrdgraph.plot({"a": (times, numpy.sin(times))}).to_dataframe()
    assert frame["a"].tolist() == numpy.sin(times).tolist()
    assert frame.index[1] - frame.index[0] == pandas.Timedelta("10ms")


def test_a_file_has_only_named_columns():
    assert list(rrdgraph.plot("rrd/net.rrd").to_dataframe().columns) == ["in", "out"]
    assert list(rrdgraph.to_dataframe(Path("rrd/net.rrd")).columns) == ["in", "out"]


def test_a_lack_of_memory_is_an_exception():
    script = """
import numpy, resource, rrdgraph
times = numpy.random.default_rng(1).integers(10**9, 2 * 10**9, 2 * 10**6) * 1.0
data = {"a": (numpy.unique(times), numpy.ones(len(numpy.unique(times))))}
held = int(open("/proc/self/statm").read().split()[0]) * 4096
for room in range(4, 200, 12):
    resource.setrlimit(resource.RLIMIT_AS, (held + (room << 20), -1))
    try:
        print(rrdgraph.plot(data).legend[-1])
    except (rrdgraph.OperationalError, MemoryError) as error:
        print(error)
"""
    lines = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert (lines[0], lines[-1]) == ("out of memory", "1.00")


def test_a_folder_is_a_sheet_and_a_pattern_one_graph():
    for host, watts in [("a", 1), ("b", 30), ("c", 7)]:
        Path("fleet", host).mkdir(parents=True)
        rows = "".join(f"{time},{watts}\n" for time in TIMES)
        Path("fleet", host, "load.csv").write_text(f"time,load\n{rows}")
    highest = rrdgraph.plot("fleet/*/load.csv", top=2, statistics=False)
    assert highest.legend == ["b", "c", "The highest 2 of 3 by average; 1 left out"]
    sheet = rrdgraph.plot(Path("fleet"))
    assert sheet.to_bytes().startswith(b"\x89PNG")
    with pytest.raises(rrdgraph.OperationalError, match="several graphs"):
        sheet.to_dataframe()

"""Errors, threads, signals, forks, the golden fixture and the manual."""

import os
import pickle
import re
import signal
import sys
import threading
from pathlib import Path

import pytest
import rrdgraph
from conftest import TOP

LOAD = ["DEF:a=rrd/sys.rrd:load:AVERAGE", "LINE:a#c00:Größe"]
# Seconds of work, in loops over a wide window.
SLOW = ["-s1712060000", "-e1712147000", "-w87000", "-aSVG", "DEF:a=long:value:MAX"]
SLOW += [f"CDEF:b{n}=a,20000,TRENDNAN" for n in range(30)] + ["LINE:b0#c00"]
LONG = {"long": (range(1712060000, 1712147000), [1.0] * 87000)}


def test_an_error_has_its_caret_and_hint():
    with pytest.raises(rrdgraph.OperationalError) as raised:
        rrdgraph.graph("out.png", "DEF:é=rrd/sys.rrd:laod:AVERAGE")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (str(error), error.kind) == ("No DS called 'laod' in 'rrd/sys.rrd'", "not found")
    assert error.argument[slice(*error.span)] == "laod"
    assert error.hints[0] == "did you mean 'load'?"
    assert "^^^^" in error.explanation


@pytest.mark.parametrize(
    "word", ["-w99999999999", "\0", "COMMENT:\udce9", "DEF:a=/dev/zero:a:MAX", "\ud800"]
)
def test_no_argument_ends_the_interpreter(word):
    try:
        assert rrdgraph.graphv("-", "HRULE:1", word)["image"].startswith(b"\x89PNG")
    except (rrdgraph.OperationalError, UnicodeError) as error:
        assert getattr(error, "kind", None) != "internal"


def test_other_threads_run_and_a_signal_ends_a_long_call():
    def interrupt_once_inside():
        # The main thread is seen in this frame only while it has let go of the lock.
        while sys._current_frames()[main].f_code.co_name != "graphv":
            pass
        os.kill(os.getpid(), signal.SIGINT)

    # A shell has its background jobs ignore this signal, and Python then leaves it so.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main = threading.get_ident()
    thread = threading.Timer(0.3, interrupt_once_inside)
    thread.daemon = True
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        rrdgraph.graphv("late.png", SLOW, series=LONG)
    assert not Path("late.png").exists()
    assert rrdgraph.graph("out.png", LOAD) == (481, 155, None)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_child_draws_while_its_parents_threads_do():
    expected, stop = rrdgraph.graphv("-", LOAD)["image"], threading.Event()

    def keep_drawing():
        while not stop.is_set():
            rrdgraph.graphv("-", LOAD)

    thread = threading.Thread(target=keep_drawing)
    thread.start()
    try:
        for _ in range(30):
            if (child := os.fork()) == 0:
                signal.alarm(60)
                os._exit(rrdgraph.graphv("-", LOAD)["image"] != expected)
            assert os.waitpid(child, 0)[1] == 0
    finally:
        stop.set()
        thread.join()


def test_the_golden_fixture_fails_until_blessed_and_on_a_change(pytester, monkeypatch):
    test = """
        import rrdgraph
        def test_it(rrdgraph_golden):
            rrdgraph_golden(rrdgraph.plot(dict(a=([1712100000, 1712100300], [1, {}]))))
    """
    folder = pytester.path / "golden/test_a"
    pytester.makepyfile(test_a=test.format(2))
    pytester.runpytest_subprocess().assert_outcomes(failed=1)
    pytester.runpytest_subprocess("--rrdgraph-bless").assert_outcomes(passed=1)
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    pytester.runpytest_subprocess().assert_outcomes(passed=1)
    assert os.listdir(folder) == ["test_it.png"]

    pytester.makepyfile(test_a=test.format(2.25))
    result = pytester.runpytest_subprocess()
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*pixels differ*test_it.diff.png"])
    assert sorted(os.listdir(folder)) == ["test_it.actual.png", "test_it.diff.png", "test_it.png"]


@pytest.mark.parametrize("page", ["docs/python.md", "bindings/python/README.md"])
def test_the_manuals_examples_run(page, rrdgraph_golden):
    blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (TOP / page).read_text())
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)  # noqa: S102
    for name in [name for name in names if name.startswith("test_")]:
        names[name](type(rrdgraph_golden)(Path("stored"), name, bless=True))
        assert Path(f"stored/{name}.png").exists()

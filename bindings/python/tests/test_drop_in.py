"""The same calls, here and in Debian's python3-rrdtool."""

import os
import pickle
import shlex
import subprocess
from pathlib import Path

import pytest
import rrdgraph
from conftest import NOW, TOP

FILES = sorted(f"rrd/{path.name}" for path in (TOP / "golden/rrd").glob("*.rrd"))


def theirs(function, *arguments):
    # In a process of its own, since that package can crash, and with the clock stopped.
    peer = ["/usr/bin/python3", Path(__file__).with_name("peer.py"), "answer", function]
    command = ["faketime", "-f", "2024-04-03 12:34:56", *peer, *arguments]
    environment = {"PATH": os.environ["PATH"], "TZ": "UTC", "FAKETIME_DONT_FAKE_MONOTONIC": "1"}
    subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)
    return pickle.loads(Path("answer").read_bytes())


def ours(function, *arguments):
    try:
        return getattr(rrdgraph, function)(*arguments)
    except (rrdgraph.OperationalError, rrdgraph.ProgrammingError) as error:
        return (type(error).__name__, str(error))


def picture():
    path = Path("out.png")
    content = path.read_bytes() if path.exists() else None
    path.unlink(missing_ok=True)
    return content


def assert_same(function, *arguments, options=()):
    expected, their_picture = theirs(function, *arguments), picture()
    actual, our_picture = ours(function, *arguments, *options), picture()
    if their_picture:
        assert rrdgraph._native.compare(their_picture, our_picture, 0, 0) is None
    if expected == ("OperationalError", ""):
        expected = ("OperationalError", "there is nothing to draw or print")
    if function in ("graphv", "info") and isinstance(actual, dict):
        # Debian's build loses every known real number of these two.
        actual = {k: v for k, v in actual.items() if k in expected or not isinstance(v, float)}
    assert repr(actual) == repr(expected)


def golden_commands(*topics):
    """The plain commands of some topics, as a name, a verb and arguments."""
    for topic in topics:
        text = (TOP / f"golden/{topic}.txt").read_text().replace("\\\n", " ")
        for case in ("\n" + text).split("\n## ")[1:]:
            name, command = case.split("\n")[:2]
            words = shlex.split(command.removeprefix("$ "))
            # Debian's rrdtool is older than ROUND.
            if words[0] == "rrdgraph" and "ROUND" not in command and not {"|", ">", "&&"} & set(words):
                yield pytest.param(words[1], words[2:], id=f"{topic}/{name}")


@pytest.mark.parametrize(
    ("verb", "arguments"), list(golden_commands("seed", "print", "vdef", "fetch", "rpn"))
)
def test_golden_commands(verb, arguments):
    for function in ["xport"] if verb == "xport" else ["graph", "graphv"]:
        assert_same(function, *arguments, options=["--like=debian12"] * (verb != "xport"))


@pytest.mark.parametrize("file", FILES)
def test_reading(file):
    for function in ["info", "first", "last", "lastupdate"]:
        assert_same(function, file)
    assert_same("fetch", file, "AVERAGE", "--start", str(NOW - 9000), "--end", str(NOW))
    assert theirs("dump", file, "theirs.xml") is ours("dump", file, "ours.xml") is None
    assert Path("ours.xml").read_bytes() == Path("theirs.xml").read_bytes()


@pytest.mark.parametrize("function", ["info", "first", "last", "lastupdate", "dump", "xport"])
def test_errors(function):
    assert_same(function, "DEF:a=nowhere.rrd:a:MAX" if function == "xport" else "nowhere.rrd")
    assert ours(function)[0] == theirs(function)[0]


def test_arguments_come_singly_or_in_lists():
    rows = rrdgraph.fetch("rrd/net.rrd", "AVERAGE", "-s", "-1h")
    assert len(rows[2]) == 13
    assert rrdgraph.fetch([Path("rrd/net.rrd"), "AVERAGE"], ["-s", "-1h"]) == rows
    with pytest.raises(TypeError, match="Element 1 in argument 0 must be str"):
        rrdgraph.last(["rrd/net.rrd", 1])
    with pytest.raises(TypeError, match="Argument 0 must be str or a list of str"):
        rrdgraph.last(b"rrd/net.rrd")


def test_writers_need_the_real_package(monkeypatch):
    create = ["new.rrd", "-b", "1712100000", "DS:a:GAUGE:600:U:U", "RRA:MAX:0.5:1:9"]
    with pytest.raises(rrdgraph.OperationalError, match="create needs the rrdtool package"):
        rrdgraph.create(*create)

    script = f"""if True:
        import rrdgraph as rrdtool
        rrdtool.create({create})
        rrdtool.update("new.rrd", "1712100300:7")
        try:
            rrdtool.update("new.rrd", "1712100300:8")
        except rrdtool.OperationalError:
            print(rrdtool.lastupdate("new.rrd")["ds"])
    """
    monkeypatch.setenv("PYTHONPATH", str(Path(rrdgraph.__file__).parents[1]))
    assert subprocess.check_output(["/usr/bin/python3", "-c", script]) == b"{'a': 7.0}\n"

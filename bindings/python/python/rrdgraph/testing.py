"""Golden-image tests: a pytest plug-in with the fixture `rrdgraph_golden`.

    def test_load(rrdgraph_golden):
        rrdgraph_golden(rrdgraph.plot("load.rrd", end=1712147696))

The stored picture is `golden/MODULE/TEST.png` beside the test's file. `pytest --rrdgraph-bless`
writes it. A failure leaves `TEST.actual.png` and `TEST.diff.png` beside it.
"""

from __future__ import annotations

import os
from pathlib import Path
from urllib.parse import quote

import pytest

from . import _native
from ._figure import Figure


def pytest_addoption(parser: pytest.Parser) -> None:
    """Adds `--rrdgraph-bless`."""
    parser.addoption(
        "--rrdgraph-bless", action="store_true", help="store the pictures of rrdgraph_golden"
    )


class Golden:
    """Holds one test's pictures against the stored ones."""

    def __init__(self, folder: Path, test: str, bless: bool) -> None:
        self._folder, self._test, self._bless = folder, test, bless
        self._seen: set[str] = set()

    def __call__(
        self,
        picture: Figure | bytes | str | os.PathLike[str],
        name: str = "",
        *,
        tolerance: int = 0,
        max_pixels: int = 0,
    ) -> None:
        """Fails the test unless the picture has the stored one's pixels.

        Args:
            picture: A figure, or the bytes or the path of a PNG or SVG file.
            name: Tells apart the pictures of one test.
            tolerance: By how much of 255 a channel may be off.
            max_pixels: How many pixels may be off by more.
        """
        __tracebackhide__ = True
        if name in self._seen:
            raise ValueError("each picture of a test needs a name of its own")
        self._seen.add(name)
        if isinstance(picture, Figure):
            picture = picture.to_bytes()
        actual = picture if isinstance(picture, bytes) else Path(picture).read_bytes()

        stem = quote(f"{self._test}-{name}" if name else self._test, safe="[]=,+")
        ending = ".png" if actual.startswith(b"\x89PNG") else ".svg"
        stored, kept, sheet = (
            self._folder / f"{stem}{rest}" for rest in (ending, f".actual{ending}", ".diff.png")
        )
        kept.unlink(missing_ok=True)
        sheet.unlink(missing_ok=True)
        if self._bless:
            # What is no picture must not become the standard.
            _native.compare(actual, actual, 0, 0)
            _write(stored, actual)
        elif not stored.exists():
            _write(kept, actual)
            pytest.fail(f"{stored} is missing; look at {kept.name}, then run with --rrdgraph-bless")
        elif difference := _native.compare(stored.read_bytes(), actual, tolerance, max_pixels):
            _write(kept, actual)
            _write(sheet, difference[1])
            pytest.fail(f"{difference[0]}; see {sheet}")


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


@pytest.fixture
def rrdgraph_golden(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> Golden:
    """Compares a picture with its stored one. It pins the zone, the fonts and the default options."""
    monkeypatch.setenv("TZ", "UTC")
    monkeypatch.setenv("RRDGRAPH_FONTS", "bundled")
    for name in ("RRDGRAPH_OPTIONS", "RRD_DEFAULT_FONT", "RRDCACHED_ADDRESS"):
        monkeypatch.delenv(name, raising=False)
    test = request.node.nodeid.split("::", 1)[-1].replace("::", ".")
    folder = request.path.parent / "golden" / request.path.stem
    return Golden(folder, test, request.config.getoption("--rrdgraph-bless"))

import os
import time
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[3]
NOW = 1712147696

pytest_plugins = ["pytester"]


@pytest.fixture(autouse=True)
def sandbox(tmp_path, monkeypatch):
    """An empty folder with the samples under rrd/, in the surroundings of the golden commands."""
    (tmp_path / "rrd").symlink_to(TOP / "golden/rrd")
    (tmp_path / "golden").symlink_to(TOP / "golden")
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("RRD")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("TZ", "UTC")
    monkeypatch.setenv("RRDGRAPH_FONTS", "bundled")
    monkeypatch.setenv("RRDGRAPH_NOW", str(NOW))
    time.tzset()

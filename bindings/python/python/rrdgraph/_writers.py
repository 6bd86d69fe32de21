"""The commands that change files. rrdgraph never does, so they go to the `rrdtool` package."""

from __future__ import annotations

import importlib
import sys
from types import ModuleType
from typing import Any

from ._errors import OperationalError, ProgrammingError
from ._session import Argument, words


def _real() -> ModuleType | None:
    try:
        module = importlib.import_module("rrdtool")
    except ImportError:
        return None
    # A program may have put this package under that name.
    return None if module is sys.modules["rrdgraph"] else module


def _hand_over(name: str, arguments: tuple[Argument, ...]) -> Any:
    real = _real()
    if real is None:
        raise OperationalError(
            f"rrdgraph never changes an RRD file, so {name} needs the rrdtool package: "
            "apt install python3-rrdtool, or pip install rrdtool"
        )
    try:
        return getattr(real, name)(*words(arguments))
    except real.OperationalError as error:
        raise OperationalError(*error.args) from error
    except real.ProgrammingError as error:
        raise ProgrammingError(*error.args) from error


def create(*arguments: Argument) -> None:
    """Creates a file, by the `rrdtool` package."""
    _hand_over("create", arguments)


def update(*arguments: Argument) -> None:
    """Adds values to a file, by the `rrdtool` package."""
    _hand_over("update", arguments)


def updatev(*arguments: Argument) -> dict[str, Any]:
    """Adds values to a file and describes the change, by the `rrdtool` package."""
    return dict(_hand_over("updatev", arguments))


def tune(*arguments: Argument) -> None:
    """Changes a file's settings, by the `rrdtool` package."""
    _hand_over("tune", arguments)


def resize(*arguments: Argument) -> None:
    """Changes the length of an archive, by the `rrdtool` package."""
    _hand_over("resize", arguments)


def flushcached(*arguments: Argument) -> None:
    """Has rrdcached write files out, by the `rrdtool` package."""
    _hand_over("flushcached", arguments)


def lib_version() -> str:
    """The release of rrdtool whose behaviour rrdgraph has."""
    return "1.9.0"

"""The fonts and connections that calls share, and the arguments that they take."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Union

from ._native import Session

Word = Union[str, "os.PathLike[str]"]
Argument = Union[Word, Sequence[Word]]

_sessions: dict[str | None, Session] = {}

# A child must not share a connection with its parent, or wait for a lock that a thread of the
# parent held.
os.register_at_fork(after_in_child=_sessions.clear)


def session() -> Session:
    """The one for the fonts that the environment asks for now."""
    fonts = os.environ.get("RRDGRAPH_FONTS")
    if fonts not in _sessions:
        _sessions[fonts] = Session()
    return _sessions[fonts]


def words(arguments: Sequence[Argument]) -> list[str]:
    """The arguments as one list, since each may be a list itself."""
    found = []
    for place, argument in enumerate(arguments):
        if isinstance(argument, (str, os.PathLike)):
            found.append(os.fsdecode(argument))
        elif isinstance(argument, (list, tuple)):
            for index, word in enumerate(argument):
                if not isinstance(word, (str, os.PathLike)):
                    raise TypeError(f"Element {index} in argument {place} must be str")
                found.append(os.fsdecode(word))
        else:
            raise TypeError(f"Argument {place} must be str or a list of str")
    return found

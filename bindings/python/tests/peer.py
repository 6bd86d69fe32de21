"""Runs one call of Debian's rrdtool package, and pickles its result or its error to a file."""

import pickle
import sys
from pathlib import Path

import rrdtool

try:
    answer = getattr(rrdtool, sys.argv[2])(*sys.argv[3:])
except (rrdtool.OperationalError, rrdtool.ProgrammingError) as error:
    answer = (type(error).__name__, str(error))
Path(sys.argv[1]).write_bytes(pickle.dumps(answer))

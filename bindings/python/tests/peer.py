"""Runs one call of Debian's rrdtool package, and pickles its result or its error to a file."""

import os
import pickle
import sys
from pathlib import Path

import rrdtool

try:
    answer = getattr(rrdtool, sys.argv[2])(*sys.argv[3:])
except (rrdtool.OperationalError, rrdtool.ProgrammingError) as error:
    answer = (type(error).__name__, str(error).rstrip("\n"))
Path(sys.argv[1]).write_bytes(pickle.dumps(answer))
# An orderly exit can crash, under a thread of Pango's that is still looking for fonts.
os._exit(0)

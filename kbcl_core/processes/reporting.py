"""A background process's output, on which it reports to whoever started it."""

import os
import sys
from typing import IO


def take_output() -> IO[bytes]:
    """Return standard output for reports alone.

    From now on a stray print, which would garble a report, goes to standard error.
    """
    reports = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return reports

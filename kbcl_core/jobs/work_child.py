"""The process that does one piece of `Work`. It ends at once when its input closes."""

import pickle
import sys
import tempfile
from contextlib import suppress

from kbcl_core.jobs.lending import borrow, give_back
from kbcl_core.jobs.work import LAST_STAGE, UnfinishedError
from kbcl_core.model.errors import InputError
from kbcl_core.processes.lifeline import end_when_cut, leave_ctrl_c_to_the_server
from kbcl_core.processes.reporting import take_output


def main() -> None:
    leave_ctrl_c_to_the_server()
    reports = take_output()
    (work, tempfile.tempdir), borrowed = borrow(sys.stdin.buffer)
    end_when_cut()

    def report(kind: str, value: object) -> None:
        give_back((kind, value), borrowed, reports)

    try:
        result = work.do(lambda stage: report("stage", stage))
        report("stage", LAST_STAGE)
        report("result", result)
    except (InputError, MemoryError) as error:
        report("error", error)
    except OSError as error:  # such as a full disk
        report("error", UnfinishedError(f"{work.title} failed: {error.strerror or error}."))


if __name__ == "__main__":
    with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError):  # the server has gone
        main()

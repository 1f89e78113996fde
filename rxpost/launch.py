"""Start a Python module as a short job, in which imports would otherwise take most of the time.

python -m rxpost.launch MODULE ARGUMENTS...
"""

import atexit
import gc
import runpy
import sys


def collect_rarely() -> None:
    """By default, collecting garbage during imports and at exit takes a third of such a job."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def python_command(module: str, *arguments: object) -> list[str]:
    """The command line. -P keeps a user's files in the working folder from standing in for modules."""
    return [sys.executable, "-P", "-m", "rxpost.launch", module, *map(str, arguments)]


if __name__ == "__main__":
    collect_rarely()
    runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)

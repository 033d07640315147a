"""The commands that pip installs. Each becomes the real program."""

import os
import signal
import sys

from ._library import PREFIX


def _become(name: str) -> None:
    # Python ignores these two, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    os.execv(os.path.join(PREFIX, "bin", name), [name, *sys.argv[1:]])


def arbisect() -> None:
    _become("arbisect")


def verify() -> None:
    _become("arbisect-verify")

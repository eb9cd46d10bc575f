"""The command `zetadb`."""

import signal
import sys

from . import _native


def main() -> None:
    # The program handles Ctrl-C itself.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.run_program(["zetadb", *sys.argv[1:]]))


if __name__ == "__main__":
    main()

"""The `cutlift` program of a wheel. It is a package apart, so that the command starts without importing anything."""

import os
import sys

PATH = f"{__path__[0]}{os.sep}bin{os.sep}CutLift.Cli{'.exe' if sys.platform == 'win32' else ''}"


def main() -> None:
    """Becomes the program, so that signals and the exit code are its own."""
    if sys.platform != "win32":
        os.execv(PATH, [PATH, *sys.argv[1:]])
    else:
        import signal
        import subprocess

        signal.signal(signal.SIGINT, lambda *_: None)  # the console sends Ctrl-C to the program too
        sys.exit(subprocess.call([PATH, *sys.argv[1:]]))

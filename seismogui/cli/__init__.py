"""The `seismogui` command: the window, or a subcommand that needs no display."""

import gc
import os
import sys
from collections.abc import Sequence

from seismogui.assets import system_language, use_language
from seismogui.cli.commands import run
from seismogui.cli.parser import parse
from seismogui.cli.streams import standard_streams
from seismogui.missing import advice_for

_ALLOCATIONS = 50_000  # between collections; loading the libraries makes many, and no garbage


def _start(arguments: Sequence[str] | None) -> int:
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if options.command is None:
        from seismogui.shell.launch import launch

        return launch(options.project)
    if options.json:  # programs read it, and some of its keys are names
        use_language("en")
    if arguments is not None:  # a script called, whose process this is
        return run(options)
    gc.set_threshold(_ALLOCATIONS)
    status = run(options)
    gc.freeze()  # or Python would take every library apart before it exits
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices are small, and threads inside the linear algebra only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    use_language(system_language())
    with standard_streams():
        try:
            return _start(arguments)
        except (ImportError, OSError) as error:
            if (advice := advice_for(error)) is None:
                raise
            print(f"seismogui: {advice}", file=sys.stderr)
            return 1

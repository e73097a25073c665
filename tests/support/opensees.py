"""Running the exported OpenSeesPy script, which shares no mechanics with the solver."""

import os
from types import SimpleNamespace

import pytest

from seismogui.report.opensees import opensees_script


def load_opensees():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        if os.environ.get("SEISMOGUI_REQUIRE_OPENSEES"):
            raise
        pytest.skip("OpenSeesPy is not available here")
    ops.logFile(os.devnull, "-noEcho")
    return ops


def load_script(project, *arguments):
    load_opensees()
    names = {"__name__": "exported"}
    exec(compile(opensees_script(project, *arguments), "exported.py", "exec"), names)
    return SimpleNamespace(**names)

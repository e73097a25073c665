"""Put the built program to work as a user would, and measure it.

python -m installer.check_package [--command PROGRAM]

It runs from a copy in another folder, with an empty PATH and a new home. On Linux the copy is
read-only, and the window is worked too, which needs Xvfb, xdotool and openbox.
"""

import argparse
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl

from installer.package import APPLICATION, BUILD, DIST, NOTICES
from installer.screen import Screen, running
from seismogui.assets import EXAMPLES
from seismogui.widgets.theme import LIGHT

START_LIMIT, MEMORY_LIMIT = 2.0, 400.0  # s and MB
PICTURES = BUILD / "check"
_NOBODY = 65534
_DRIFT_PLOT, _DEVICE_LOOP = np.s_[140:320, 1090:1350], np.s_[180:380, 560:1000]
_CURVE = 150  # pixels: more than a legend's sample has


def judge(holds: object, claim: str) -> bool:
    print(f"{'ok' if holds else 'FAILED':8}{claim}", flush=True)
    return bool(holds)


def require(holds: object, claim: str) -> None:
    if not judge(holds, claim):
        raise SystemExit(1)


class User:
    """Someone with a new home folder and no Python."""

    def __init__(self, folder: Path, program: Path) -> None:
        self.program, self.home = program, folder / "José Núñez"
        self.home.mkdir()
        self.environment = {"PATH": str(self.home / "nothing"), "HOME": str(self.home)}
        self._options: dict[str, Any] = {"cwd": self.home, "env": self.environment}
        if sys.platform == "win32":
            # Windows takes the cache's folder from the account, whatever the environment says.
            self.environment = self._options["env"] = {**os.environ, **self.environment}
            self.environment["NUMBA_CACHE_DIR"] = str(self.home)
        elif os.geteuid() == 0 and program.is_relative_to(folder):  # root could write anywhere
            os.chown(self.home, _NOBODY, _NOBODY)
            self._options.update(user=_NOBODY, group=_NOBODY, extra_groups=[])

    def run(self, *words: str) -> str:
        done = subprocess.run([self.program, *words], capture_output=True, **self._options)
        if done.returncode or b"Traceback" in done.stderr:
            raise SystemExit(f"FAILED  {' '.join(words)}\n{done.stderr.decode(errors='replace')}")
        return str(done.stdout, errors="replace")

    @contextmanager
    def window(self, screen: Screen, *words: str) -> Iterator[int]:
        """Open the window and give its process number; then quit as a user does."""
        self.environment["DISPLAY"] = screen.display
        log = PICTURES / "window.log"
        with (
            log.open("wb") as stream,
            running([str(self.program), *words], stderr=stream, **self._options) as process,
        ):
            try:
                yield process.pid
                screen.send("key", "ctrl+q")
                screen.wait("the program to quit", lambda: process.poll() is not None)
            finally:
                screen.save(PICTURES / "last.png")
                print(errors := log.read_text(errors="replace"), end="", file=sys.stderr)
            if process.returncode or "Traceback" in errors:
                raise SystemExit(f"FAILED  the window ended with status {process.returncode}")

    def compiled(self) -> dict[Path, int]:
        """Return when each loop was compiled. Compiling one always writes its file."""
        return {file: file.stat().st_mtime_ns for file in self.home.rglob("*.nbc")}


def timed_history(user: User) -> tuple[list[Any], float]:
    start = time.monotonic()
    runs = json.loads(user.run("history", "concrete-tadas.seismo", "--json"))["runs"]
    return [run["drift_ratio"] for run in runs], time.monotonic() - start


def check_workbook(path: Path, source: str) -> None:
    sheets = openpyxl.load_workbook(path).worksheets
    numbers = sum(isinstance(cell, float) for s in sheets for row in s.values for cell in row)
    require(numbers > 100, f"{source} writes a workbook: {len(sheets)} sheets, {numbers} numbers")


def check_commands(user: User) -> list[Any]:
    for name in EXAMPLES:
        user.run("example", name, "-o", f"{name}.seismo")
        periods = json.loads(user.run("analyze", f"{name}.seismo", "--json"))["periods"]
        require(periods[0] > 0, f"{name} is analysed: {periods[0]:.3f} s")
    drifts, seconds = timed_history(user)
    require(np.min(drifts) > 0, f"{len(drifts)} histories run: {seconds:.1f} s, with compiling")
    require(user.compiled(), f"{len(user.compiled())} loops are cached in the user's folder")
    user.run("history", "steel-viscous.seismo", "--opensees", "check.py")
    require("openseespy" in (user.home / "check.py").read_text("utf-8"), "a script is exported")
    user.run("report", "concrete-tadas.seismo", "-o", "command.xlsx")
    user.run("report", "concrete-tadas.seismo", "-o", "command.docx")
    check_workbook(user.home / "command.xlsx", "the command")
    return drifts


def peak_memory(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(r"VmHWM:\s+(\d+)", status)[0]) * 1024 / 1e6


def wait_for_curve(screen: Screen, colour: str, area: tuple[slice, slice]) -> None:
    screen.wait(f"a curve in {colour}", lambda: screen.count(colour, area) > _CURVE)


def work_window(user: User, screen: Screen, workbook: str) -> None:
    with user.window(screen, "concrete-tadas.seismo") as process:
        screen.wait("the project", lambda: "concrete-tadas" in screen.title())
        wait_for_curve(screen, LIGHT.history, _DRIFT_PLOT)
        screen.send("key", "ctrl+5")
        wait_for_curve(screen, LIGHT.accent, _DEVICE_LOOP)
        screen.save(PICTURES / "history.png")
        screen.send("key", "ctrl+e")
        screen.wait("the export dialog", lambda: "Excel" in screen.title())
        screen.send("type", workbook)
        screen.send("key", "Return")
        screen.wait("the workbook", (user.home / workbook).exists)
        screen.wait("the window", lambda: "concrete-tadas" in screen.title())
        check_workbook(user.home / workbook, "the window draws its histories and")
        print(f"        that took {peak_memory(process):.0f} MB at most")


def measure(user: User, screen: Screen) -> None:
    starts = []
    for _attempt in range(5):
        start = time.monotonic()
        with user.window(screen):
            screen.wait("the start screen", lambda: screen.count(LIGHT.accent) > 2000)
            starts.append(time.monotonic() - start)
            screen.save(PICTURES / "start.png")
            screen.wait("the focus", screen.title)
    start = time.monotonic()
    with user.window(screen, "castillo-2014.seismo") as process:
        screen.wait("the project", lambda: "castillo-2014" in screen.title())
        wait_for_curve(screen, LIGHT.history, _DRIFT_PLOT)
        print(
            f"        castillo-2014 has its histories' drifts {time.monotonic() - start:.1f} s in"
        )
        wait_until_idle(process, screen)
        screen.save(PICTURES / "castillo-2014.png")
        memory = peak_memory(process)
    median, each = statistics.median(starts), ", ".join(f"{seconds:.2f}" for seconds in starts)
    verdicts = (
        judge(median < START_LIMIT, f"the window is drawn in {median:.2f} s (median of {each})"),
        judge(memory < MEMORY_LIMIT, f"castillo-2014 takes {memory:.0f} MB at most"),
    )
    if not all(verdicts):
        raise SystemExit(f"The goals are {START_LIMIT:g} s and {MEMORY_LIMIT:g} MB.")


def wait_until_idle(process: int, screen: Screen) -> None:
    def ticks() -> int:
        return sum(map(int, Path(f"/proc/{process}/stat").read_text().split()[13:15]))

    def idle() -> bool:
        before = ticks()
        time.sleep(2)
        return ticks() - before < 3

    screen.wait("the work in the background to end", idle)


def copy_application(folder: Path) -> Path:
    """Return the command of a copy of the application."""
    source, program = {
        "win32": (APPLICATION, "seismogui-cli.exe"),
        "darwin": (DIST / "SeismoGUI.app", "Contents/MacOS/SeismoGUI"),
    }.get(sys.platform, (APPLICATION, "seismogui"))
    copy = shutil.copytree(source, folder / "first place" / source.name, symlinks=True)
    libraries = ("python_calamine", "shapely", "lxml", "docx/templates", "qtbase_es.qm")
    for name in (NOTICES, "resources/docs/installing.md", "resources/fonts/*.ttf", *libraries):
        require(any(copy.rglob(name)), f"{name} is packaged")
    if sys.platform == "linux":
        subprocess.run(["chmod", "-R", "a=rX", copy], check=True)
    return copy / program


def check(folder: Path, command: Path | None, stack: ExitStack) -> None:
    user = User(folder, command or copy_application(folder))
    screen = Screen(folder, stack) if sys.platform == "linux" else None
    drifts = check_commands(user)
    if screen:
        work_window(user, screen, "first.xlsx")
    compiled = user.compiled()
    if command is None:
        inside = user.program.relative_to(folder / "first place")
        user.program = (folder / "first place").rename(folder / "second place") / inside
    again, seconds = timed_history(user)
    require(again == drifts, f"a second start gives the same histories: {seconds:.1f} s")
    if screen:
        work_window(user, screen, "second.xlsx")
    require(user.compiled() == compiled, "nothing was compiled again")
    if screen:
        measure(user, screen)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m installer.check_package", description=__doc__)
    parser.add_argument("--command", type=Path, help="check this installed seismogui instead")
    command = parser.parse_args().command
    if sys.platform == "linux" and not all(map(shutil.which, ("Xvfb", "xdotool", "openbox"))):
        raise SystemExit("Run this, then try again:\n\n  sudo apt-get install xvfb xdotool openbox")
    if not (command or APPLICATION).exists():
        raise SystemExit(f"{command or APPLICATION} is missing; `installer.package` builds it.")
    PICTURES.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        Path(name).chmod(0o755)
        check(Path(name), command and command.absolute(), stack)
    print(f"All passed. Pictures of the window are in {PICTURES}.")


if __name__ == "__main__":
    main()

"""From input to repainted plot, on 20 storeys by 5 bays; and from launch to the window.

Run `python -m tests.benchmarks.live` on a display.
"""

import statistics
import subprocess
import sys
import time
from functools import partial

from tests.benchmarks.timing import Stopwatch, open_window

# isort: split
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from solver.design.energy.method import design_dampers
from solver.design.starter import Brief, new_project
from solver.model.member_edits import Item, place
from solver.model.settings import EnergyDesign
from tests.support.driver import LEFT

LAUNCH = """
import os
from seismogui.shell.start import StartScreen
StartScreen.paintEvent = lambda self, event: os._exit(0)
from seismogui.cli import main
main([])
"""


def building(storeys=20, bays=5, device="tadas"):
    project = new_project(Brief(storeys=storeys, bays=bays))
    places = [Item("dampers", bay, s + 1) for s in range(storeys) for bay in range(2, bays + 1, 2)]
    project = place(project, "A", places, layout="chevron")
    return design_dampers(project, EnergyDesign(device=device)).sizing.project


def drag(user, key, done, steps=60):
    slider = user.bench.dampers.result.tuning.tuners[key].slider
    watch, start = Stopwatch(user, done), user.handle(slider)
    QTest.mousePress(slider, LEFT, pos=start)
    for step in range(steps):
        reach = 4 + 3 * abs(step % 20 - 10)
        watch.measure(partial(QTest.mouseMove, slider, start + QPoint(reach, 0)))
    QTest.mouseRelease(slider, LEFT, pos=start)
    user.keys("Ctrl+Z")
    return watch


def section_change(user):
    model = user.go(user.bench.model)
    user.click(model.canvas, user.at(0.5, 3))
    field, watch = (
        model.inspector.form.editor("section.depth"),
        Stopwatch(user, lambda: not user.store.stale),
    )
    for step in range(60):
        field.setText(str(101 + step))
        watch.measure(partial(QTest.keyClick, field, Qt.Key.Key_Return))
    watch.report("Section change")


def launch():
    times = []
    for _run in range(5):
        start = time.perf_counter()
        subprocess.run([sys.executable, "-c", LAUNCH], check=True)
        times.append(time.perf_counter() - start)
    print(f"{'Launch to first paint':42} median {statistics.median(times):6.2f} s")


def main():
    launch()
    user = open_window(building())
    user.go(user.bench.dampers)
    for key in user.bench.dampers.result.tuning.tuners:
        drag(user, key, lambda: not user.store.stale).report(f"Slider: {key}")
    section_change(user)
    user.store.close()


if __name__ == "__main__":
    main()

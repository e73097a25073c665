"""Record the README's animation and the manual's pictures from the real window.

Run `python -m tests.pictures` on a display. Add `stills` or `tour` to record only those.
"""

import os
import sys
from dataclasses import replace
from pathlib import Path

from tests.benchmarks.timing import open_window

# isort: split
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from solver.design.concrete.checks import own_combinations
from solver.design.concrete.giving import as_existing
from solver.design.concrete.proposal import design_reinforcement
from solver.model.criteria import Criteria
from solver.model.motions import History
from solver.model.reinforcement import BeamBars
from solver.model.tuning import Tuning
from solver.model.yielding import Yielding
from tests.support import tutorial
from tests.support.buildings import example, quiet
from tests.support.driver import wait_until
from tests.support.retrofit import retrofit

FOLDER = Path(__file__).parents[1] / "docs" / "images"
STILLS = {"tuned": "tuning", "history": "history"}
FOLDERS = {"en": "", "es": "es/"}
WIDTH = 1024  # of the animation


def picture(user):
    QTest.qWait(80)
    image = user.window.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
    return Image.frombytes("RGBA", image.size().toTuple(), bytes(image.constBits())).convert("RGB")


def keep(image, name):
    image.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
        FOLDER / f"{name}.png", optimize=True
    )


def stills(user):
    user.open(quiet(example("eccentric-wall")))  # its histories are slow
    user.go(user.bench.plan)
    user.await_verdict()
    keep(picture(user), "plan")
    for language in ("es", "en"):  # ending in that of the animation
        user.store.undo_stack.setClean()
        user.keys("Ctrl+W")
        user.window.set_language(language)
        for name in tutorial.steps(user):
            if name in STILLS:
                user.await_verdict()
                keep(picture(user), FOLDERS[language] + STILLS[name])


def old_building():
    """Return one with a setback and a wall to one side, under few motions so as to record soon."""
    bare = retrofit(
        storeys=4,
        marked=False,
        name="Building with a setback",
        target_drift=0.005,
        history=History(count=3),
        criteria=Criteria(motions_for_mean=3),
        yielding=Yielding(),
        tuning=Tuning().to_whole_verdict(),
    )
    bare = replace(bare, loads=replace(bare.loads, combinations=own_combinations(bare)))
    built = as_existing(design_reinforcement(bare))
    bars = {  # no jacket helps a beam in shear
        name: replace(each, stirrup="#4") if isinstance(each, BeamBars) else each
        for name, each in built.reinforcements.items()
    }
    return replace(built, reinforcements=bars, spectrum=example("corner-building").spectrum)


def job(user):
    """Retrofit it, and stop at each state that the animation shows."""
    user.open(old_building())
    user.go(user.bench.plan)
    user.await_verdict(600)
    yield
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards["viscous"])
    yield
    user.click(wizard.next)
    user.click(wizard.bays.perimeter)
    user.await_verdict(600)
    yield
    user.click(wizard.next)
    user.click(wizard.next)
    user.click(wizard.search.start)
    wait_until(lambda: not user.store.search.running, 900)
    user.await_verdict(600)
    yield
    members = user.go(user.bench.concrete)
    wait_until(lambda: not members.stale)
    user.choose(members.frame, "Whole building")
    yield
    user.on_dialog(tutorial.choosing("Jacket in concrete"))
    user.click(user.finding("Members").button)
    user.await_verdict(600)
    user.await_histories(details=True)
    wait_until(lambda: not members.stale)
    yield
    browser = user.go(user.bench.report).browser
    user.await_histories(details=True)
    wait_until(lambda: not browser.busy)
    yield


def tour(user):
    frames = [picture(user) for _state in job(user)]
    size = WIDTH, round(WIDTH * user.window.height() / user.window.width())
    small = [image.resize(size, Image.Resampling.LANCZOS) for image in frames]
    sheet = Image.new("RGB", (size[0], size[1] * len(small)))
    for at, image in enumerate(small):
        sheet.paste(image, (0, at * size[1]))
    palette = sheet.quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in small)
    first.save(FOLDER / "tour.gif", save_all=True, append_images=rest, duration=2500, loop=0)


def main():
    user = open_window(quiet(example("concrete-tadas")))
    for record in (stills, tour):
        if record.__name__ in sys.argv or not sys.argv[1:]:
            record(user)


if __name__ == "__main__":
    main()
    os._exit(0)  # the window would ask about its unsaved project

"""The steps of `docs/tutorial.md`, which a test follows and the manual's pictures are taken of."""

from PySide6.QtTest import QTest

from solver.model.text import _
from tests.support.driver import LEFT, wait_until


def choosing(title):
    """Return an answer to the dialog of remedies."""
    return lambda dialog: QTest.mouseClick(dialog.buttons[_(title)], LEFT)


def steps(user):
    """Do the tutorial, and name each state that it passes through."""
    user.on_dialog(lambda dialog: QTest.mouseClick(dialog.confirm, LEFT))
    user.click(user.window.start.new)
    yield "model"
    wizard = user.go(user.bench.dampers)
    user.click(wizard.device.cards["tadas"])
    yield "device"
    user.click(wizard.next)
    user.tag("width", 2, wizard.bays.canvas)
    yield "bays"
    user.click(wizard.next)
    user.click(wizard.next)
    yield "ready"
    user.click(wizard.search.start)
    wait_until(lambda: not user.store.search.running, 300)
    user.await_verdict()
    yield "tuned"
    user.on_dialog(choosing("Design the frame"))
    user.click(user.finding(_("Members")).button)
    user.await_verdict()
    yield "designed"
    history = user.go(user.bench.history)
    user.await_histories(details=True)
    wait_until(lambda: history.played is not None)
    yield "history"

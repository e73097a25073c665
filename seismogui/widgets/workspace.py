"""What the window needs from each workspace."""

from PySide6.QtWidgets import QWidget

from seismogui.document.store import Store
from solver.record_check import Depth


class Workspace(QWidget):
    """The middle of the window. `side` goes under the drift plot while it is in front."""

    side: QWidget
    needs: Depth = "peaks"  # of the nonlinear check
    shows_code = True  # if not, an edit's drifts are shown ahead of the code's checks

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store

    def settle(self) -> None:
        """Bring any unfinished work into the history, before the user turns to something else."""

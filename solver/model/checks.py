"""A demand against its limit."""

import math
from enum import Enum
from typing import NamedTuple

from solver.model.text import N_, Message, Spot, _
from solver.model.units import Quantity

NOT_CHECKED_HERE, FOR_INFORMATION = N_("Not checked here"), N_("For information")


class Verdict(Enum):
    PASSES = N_("✓ Passes")
    DOUBTFUL = N_("? Not confirmed")
    FAILS = N_("✗ Fails")

    @property
    def severity(self) -> int:
        return list(Verdict).index(self)

    @property
    def key(self) -> str:
        """Its name in the output of `verify`."""
        return ("passes", "not-confirmed", "fails")[self.severity]


class Remedy(Enum):
    """The next step for a check that does not pass. The value is its button's text."""

    SHOW = N_("Show")  # go to the check's spot
    WAIT = N_("Wait")  # the histories are running
    RUN = N_("Run the histories")
    APPLY = N_("Apply the draft")
    MARK_BAYS = N_("Mark bays")
    TUNE = N_("Tune")
    TUNE_FOR_CODE = N_("Tune for this too")
    SCALE = N_("Scale the motions")
    SIMULATE = N_("Add simulations")
    LET_YIELD = N_("Let members yield")
    ASSUME_BARS = N_("Assume bars…")
    REINFORCE = N_("Reinforce…")  # design the frame, or assume bars
    MEND_MEMBERS = N_("Remedies…")
    CRITERIA = N_("Criteria…")
    DESIGN_SUPPORTS = N_("Design the supports")
    ELSEWHERE = N_("Checked elsewhere…")


def judge(demand: float, limit: float, doubt: str = "") -> Verdict:
    if not demand <= limit * (1 + 1e-6):  # a solved design sits on its limit, to rounding
        return Verdict.FAILS
    return Verdict.DOUBTFUL if doubt else Verdict.PASSES


class Check(NamedTuple):
    """`doubt` says why a demand within its limit is still no pass."""

    label: str
    demand: float
    limit: float
    quantity: Quantity
    source: str
    doubt: str = ""
    direction: str = ""  # if it is of one
    group: str = ""  # of the verdict
    detail: Message | None = None  # where it governs, or why it is not known
    remedy: Remedy = Remedy.SHOW
    spot: Spot | None = None
    proviso: str = ""  # a few words that stand beside the verdict if it passes
    firm: bool = False  # whether its doubt outlasts a mark as checked elsewhere
    instead: str = ""  # what it reads in place of "Passes", since nothing was checked
    combined: bool = False  # whether its forces are the load combinations', and no history's

    @classmethod
    def unknown(
        cls, label: str, why: Message, remedy: Remedy, spot: Spot | None = None, advice: str = ""
    ) -> "Check":
        """Return a check that has no figures, and so is not confirmed."""
        made = cls(label, 0.0, 1.0, Quantity.TEXT, "", N_("not checked"))
        return made._replace(detail=why.advising(advice or why.advice), remedy=remedy, spot=spot)

    def unopposed(self, words: str) -> "Check":
        """Return one that keeps no design from passing, and yet never reads as a pass itself."""
        return self._replace(doubt="", instead=words)

    @property
    def title(self) -> str:
        """Its label, which says so if the forces are not those of the histories."""
        name = _(self.label)
        return _("{check} (load combinations)").format(check=name) if self.combined else name

    @property
    def outcome(self) -> Verdict | Message:
        """What a reader is told of it."""
        return Message(self.instead) if self.instead else self.verdict

    @property
    def sign(self) -> str:
        return "–" if self.instead else self.verdict.value[0]

    @property
    def measured(self) -> bool:
        """Whether `demand` and `limit` mean anything."""
        return self.quantity is not Quantity.TEXT

    @property
    def ratio(self) -> float:
        """Infinite for a count of faults, of which none is allowed."""
        return self.demand / self.limit if self.limit else math.inf if self.demand else 0.0

    @property
    def verdict(self) -> Verdict:
        return judge(self.demand, self.limit, self.doubt)

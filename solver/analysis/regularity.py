"""Flagging soft storeys, heavy floors and torsional irregularity from the results."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.model.arrays import Array
from solver.model.provisions import Regularity
from solver.model.text import N_, Message, storeys_named

_SOFT = N_("Soft storey along {direction}, in {storeys}.")
_DROP = N_(
    "Irregular stiffness along {direction}: in {storeys} it is much less than in the storey below."
)
_FACTOR = N_("Check the code's irregularity factor.")
_HEAVY = N_("Irregular mass: the floor over {storeys} is much heavier than a neighbour.")
_TWIST = N_(
    "Irregular in torsion along {direction}: with accidental torsion, one edge in {storeys} drifts "
    "up to {ratio:.2f} times the mean of both (limit {limit:g}). Accidental torsion alone can "
    "cause this in a symmetric plan."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Ratios:
    """By storey; NaN where there is nothing to compare with."""

    limits: Regularity
    stiffness: Array  # storey shear over drift
    over_next: Array
    over_three: Array
    weight: Array  # over the lighter neighbour
    twist: Array
    base: int = 0

    @classmethod
    def of(
        cls,
        limits: Regularity,
        stiffness: Array,
        weights: Array,
        twist: Array | None,
        base: int = 0,
    ) -> "Ratios":
        count, nothing = len(weights), np.full(3, np.nan)
        above = np.lib.stride_tricks.sliding_window_view(np.r_[stiffness[1:], nothing], 3)
        # A roof lighter than the floor below it is exempt.
        neighbours = np.r_[np.nan, weights[:-1]], np.r_[weights[1:-1], nothing][:count]
        return cls(
            limits=limits,
            stiffness=stiffness,
            over_next=stiffness / above[:, 0],
            over_three=stiffness / above.mean(axis=1),
            weight=weights / np.fmin(*neighbours),
            twist=np.full(count, np.nan) if twist is None else twist,
            base=base,
        )

    @property
    def soft(self) -> list[int]:
        limits = self.limits
        found = (self.over_next < (limits.soft or 0)) | (self.over_three < (limits.soft_mean or 0))
        return _storeys(found)

    @property
    def over_below(self) -> Array:
        ratios: Array = np.r_[np.nan, 1 / self.over_next[:-1]]
        return ratios

    @property
    def dropping(self) -> list[int]:
        first = self.base + 1  # every storey is less stiff than a basement that supports hold
        found = _storeys(self.over_below[:-1] < (self.limits.drop or 0))
        return [storey for storey in found if storey > first]

    @property
    def heavy(self) -> list[int]:
        return _storeys(self.weight > (self.limits.heavy or np.inf))

    @property
    def twisted(self) -> list[int]:
        return _storeys(self.twist > (self.limits.twist or np.inf))

    def flags(self, direction: str, *, mass: bool = True) -> Iterator[Message]:
        found = (_SOFT, self.soft), (_DROP, self.dropping), (_HEAVY, self.heavy * mass)
        for template, storeys in found:
            if storeys:
                said = Message(template, direction=direction, storeys=storeys_named(storeys))
                yield said.advising(_FACTOR)
        if self.twisted:
            yield Message(
                _TWIST,
                direction=direction,
                storeys=storeys_named(self.twisted),
                ratio=float(self.twist.max()),
                limit=self.limits.twist,
            ).advising(_FACTOR)


def _storeys(found: Array | np.typing.NDArray[np.bool_]) -> list[int]:
    return [int(level) + 1 for level in np.flatnonzero(found)]

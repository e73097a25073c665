"""What one history did to the members."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from solver.model.arrays import Array
from solver.model.text import N_, Message, ranges
from solver.model.yielding import Yielding
from solver.nonlinear.stepper import Turning
from solver.nonlinear.system import DASHPOT, KIND, STIFFNESS, STRENGTH, System
from solver.nonlinear.yielding import Yielders, may_yield

YIELDED = 1e-7  # rad or m; a smaller inelastic deformation is rounding
_TRACE = 0.02  # of a device's yield displacement; a smooth law always flows a little
Flags = NDArray[np.bool_]


def yielded_devices(system: System, travel: Array) -> Flags:
    """Flag the devices that yield or slip, and whose inelastic travel is more than a trace."""
    laws = system.laws
    beyond: Flags = travel > _TRACE * laws[:, STRENGTH] / laws[:, STIFFNESS] + YIELDED
    beyond[laws[:, KIND] == DASHPOT] = False
    return beyond


def grades(rotations: Array, settings: Yielding) -> NDArray[np.intp]:
    """Return 0 for a light plastic rotation, 1 for a moderate one and 2 for a severe one."""
    return np.digitize(rotations, (settings.moderate_rotation, settings.severe_rotation))


@lru_cache(maxsize=2)
def standing_strengths(yielders: Yielders) -> Array:
    """Return each hinge's two strengths under the axial force of gravity, one hinge to a row."""
    axial = np.r_[yielders.start[len(yielders.hinges) :], 0.0][yielders.axial_of]
    return np.array(
        [
            [np.interp(force, hinge.surface.axial, sense) for sense in hinge.surface[1:]]
            for hinge, force in zip(yielders.hinges, axial, strict=True)
        ]
    )


def gravity_forces(yielders: Yielders) -> Array:
    """Return each hinge's elastic force under gravity, in one copy of its frame."""
    return yielders.initial / [hinge.copies for hinge in yielders.hinges]


def overloaded(yielders: Yielders, axial: Array) -> Flags:
    """Flag the hinges that some row of axial forces takes past their surface."""
    least, most = axial.min(axis=0), axial.max(axis=0)
    return np.array(
        [
            at >= 0
            and not hinge.surface.axial[0] <= least[at] <= most[at] <= hinge.surface.axial[-1]
            for hinge, at in zip(yielders.hinges, yielders.axial_of, strict=True)
        ]
    )


@lru_cache(maxsize=2)
def without_strength(yielders: Yielders) -> int:
    """Count the beams, columns and braces that could yield if they had a strength."""
    known = {hinge.side for hinge in yielders.hinges}
    lacking = {
        # The bars of a drawn brace count as one.
        (spans.placement, side.place.name or side.source): spans.copies
        for spans in yielders.listed.groups
        for side in spans.sides
        if may_yield(side) and side not in known
    }
    return sum(lacking.values())


def carries_gravity(yielders: Yielders | None) -> bool:
    """Say whether member forces start from gravity. Floor weights alone put none on members."""
    return yielders is not None and yielders.loaded


def _storeys(yielders: Yielders, flags: Flags) -> str:
    return ranges(yielders.hinges[at].side.storey for at in np.flatnonzero(flags))


def member_cautions(yielders: Yielders, past_surface: Flags) -> Iterator[Message]:
    """Yield what limits any nonlinear analysis of these members."""
    forces, strengths = gravity_forces(yielders), standing_strengths(yielders)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = np.abs(forces) / np.where(forces > 0, *strengths.T)
    powers = np.nan_to_num(shares, posinf=2.0) ** yielders.listed.contours
    if (early := powers + yielders.of_partners(powers) > 1).any():
        yield Message(
            "Members yield under gravity alone. Storeys: {storeys}.",
            storeys=_storeys(yielders, early),
        ).advising(N_("Check their strengths and loads."))
    if not carries_gravity(yielders):
        yield Message(
            "The members carry no gravity load, so their hinges may come too late."
        ).advising(N_("Give loads under Loads."))
    if past_surface.any():
        yield Message(
            "A column passes its squash or tension load. It stays elastic along its axis here, so "
            "the results are unsafe. Storeys: {storeys}.",
            storeys=_storeys(yielders, past_surface),
        )
    if count := without_strength(yielders):
        yield Message(
            "Members with no strength stay elastic, whatever their forces: {count} of them.",
            count=count,
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class Damage:
    """By hinge. Deformations are rotations, or a brace's change of length.

    Two partners are one hinge, so they have the same peak, travel, first yield and usage.
    """

    yielders: Yielders
    most: Array  # inelastic deformation when sagging or in tension
    least: Array  # in the other sense, below zero
    peak: Array  # its largest size
    travel: Array
    first: Array  # the time of first yield; NaN for none
    first_backward: Array  # the same, of hogging or buckling
    usage: Array  # the largest force over the strength; 1 once it has yielded
    overloaded: Flags  # whether its column passed its squash or tension load

    @property
    def yielded(self) -> Flags:
        return self.peak > YIELDED

    @property
    def buckled(self) -> Flags:
        return self.yielders.is_brace & (self.least < -YIELDED)

    @property
    def stretched(self) -> Flags:
        return self.yielders.is_brace & (self.most > YIELDED)

    @cached_property
    def ratio(self) -> float:
        return self.yielders.damage_ratio(self.yielded)

    @cached_property
    def mechanisms(self) -> list[int]:
        return self.yielders.mechanisms(self.yielded)

    @property
    def rotation(self) -> float:
        """The largest plastic rotation of any beam or column."""
        return float(self.peak[~self.yielders.is_brace].max(initial=0))

    @cached_property
    def demand(self) -> Array:
        """The force over the strength; after yield, the deformation over that at yield."""
        strengths = standing_strengths(self.yielders)
        strengths = np.maximum(strengths, 1e-9 * strengths.max())  # gravity may use one up
        turns = np.column_stack([self.most, -self.least]) * self.yielded[:, None]
        stiffness = np.array([hinge.stiffness for hinge in self.yielders.hinges])
        demand: Array = self.usage + self.yielders.sizes(
            stiffness * (turns / strengths).max(axis=1)
        )
        return demand

    def count(self, flags: Flags) -> int:
        """Count flagged hinges in all the copies of their frames."""
        counted = np.flatnonzero(flags & self.yielders.is_first)
        return sum(self.yielders.hinges[at].copies for at in counted)


class DamageTally:
    def __init__(self, yielders: Yielders) -> None:
        self._yielders = yielders
        self._most, self._least, self._peak, self._travel = np.zeros((4, len(yielders.hinges)))
        self._first = np.full((2, len(yielders.hinges)), np.nan)  # either way, then backward

    def add(self, turning: Turning, time: Array) -> tuple[Array, Array]:
        """Take a block. Return each hinge's largest deformation before it, and some sizes in it.

        The sizes are those of the hinges that turn in it, at each of its steps.
        """
        at, own, before = turning.hinges, turning.turns, self._peak.copy()
        column_of, partners = np.zeros(len(before), np.intp), self._yielders.listed.partner_of[at]
        column_of[at] = np.arange(len(at))
        across = own[:, column_of[partners]] * (partners >= 0)
        sizes = np.sqrt(own**2 + across**2)[1:]
        self._peak[at] = np.maximum(self._peak[at], sizes.max(axis=0))
        self._most[at] = np.maximum(self._most[at], own.max(axis=0))
        self._least[at] = np.minimum(self._least[at], own.min(axis=0))
        for first, beyond in zip(self._first, (sizes > YIELDED, own[1:] < -YIELDED), strict=True):
            fresh = beyond.any(axis=0) & np.isnan(first[at])
            first[at[fresh]] = time[beyond[:, fresh].argmax(axis=0)]
        steps = np.diff(own, axis=0) ** 2 + np.diff(across, axis=0) ** 2
        self._travel[at] += np.sqrt(steps).sum(axis=0)
        return before, sizes

    def result(self, usage: Array, axial: Array) -> Damage:
        """`axial` has rows that bound the axial forces."""
        return Damage(
            yielders=self._yielders,
            most=self._most,
            least=self._least,
            peak=self._peak,
            travel=self._travel,
            first=self._first[0],
            first_backward=self._first[1],
            usage=np.where(np.isnan(self._first[0]), usage.clip(max=1), 1.0),
            overloaded=overloaded(self._yielders, axial),
        )

"""From sizes to devices, and the rules that sizes keep to up the height.

A cell is one storey in one direction; arrays by cell hold one direction's storeys, then the
other's. A group is the cells that share one size.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise, product
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.analysis.directions import along
from solver.analysis.linear import analyze
from solver.design.fit import room_for
from solver.design.places import Place, install, target_stroke
from solver.design.plates import Room, strongest_plates
from solver.design.products import buildable, strength, typical_force
from solver.model.arrays import Array, Mask, from_above
from solver.model.bounds import scaled
from solver.model.builds import Plates
from solver.model.devices import Device, Viscous
from solver.model.errors import AnalysisError
from solver.model.project import Project

Indices = NDArray[np.intp]
GROWN_SUPPORT = 10.0  # a grown support takes a tenth of the stroke
_STRONGEST = 2.0  # a storey's devices may carry this many times the weight above them
_WEAKEST = 0.002  # and are not worth making under this share of it
_CONTINUOUS = 0.25  # of the storey above: the least that counts as carrying its devices down
_BASEMENT = 0.2  # of the largest bare drift
_MOST_PASSES = 40


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """The devices that sizes multiply, one for each place, and each cell's group."""

    bases: tuple[Device, ...]
    groups: Indices
    idle: int | None = None  # the group of the cells that are to stay without devices
    # Supports scale with their devices, or are kept as typed, or grow to stay the stiffer part.
    supports: Literal["scaled", "kept", "grown"] = "scaled"
    braced: bool = False  # whether the supports had to be stiffened

    def largest_in_groups(self, by_cell: Array) -> Array:
        largest = np.zeros(self.groups.max() + 1)
        np.maximum.at(largest, self.groups, by_cell)
        return largest


class Caps(NamedTuple):
    """What the members allow, by direction and level. A storey that is left out is free."""

    forces: Mapping[tuple[str, int], float]  # of one device
    drifts: Mapping[tuple[str, int], float]


NO_CAPS = Caps({}, {})


@dataclass(frozen=True, eq=False)
class Site:
    """The places that a search fills."""

    project: Project
    places: Sequence[Place]
    directions: str
    # Whether devices get real braces. A layout's supports then say how stiff those must be.
    supported: bool = False
    caps: Caps = NO_CAPS

    @property
    def storeys(self) -> int:
        return len(self.project.storeys)

    @property
    def size(self) -> int:
        return len(self.directions) * self.storeys

    def cell(self, direction: str, level: int) -> int:
        return self.directions.index(direction) * self.storeys + level

    @cached_property
    def cells(self) -> Indices:
        """Each place's."""
        return np.array([self.cell(p.direction, p.level) for p in self.places], dtype=np.intp)

    def summed(self, by_place: Sequence[float] | Array) -> Array:
        """Add up, by cell, a value of each single device."""
        weights = np.multiply(by_place, [place.devices for place in self.places])
        return np.bincount(self.cells, weights, self.size).astype(float)

    def largest(self, cells: Sequence[int] | Indices, values: Sequence[float] | Array) -> Array:
        largest = np.zeros(self.size)
        np.maximum.at(largest, np.asarray(cells, dtype=np.intp), values)
        return largest

    @cached_property
    def counts(self) -> Array:
        return self.summed(np.ones(len(self.places)))

    @cached_property
    def weights(self) -> Array:
        """The weight above each cell."""
        above = from_above(np.array([storey.weight for storey in self.project.storeys]))
        return np.tile(above, len(self.directions))

    @cached_property
    def most_force(self) -> Array:
        """Of one device of each cell."""
        by_weight = _STRONGEST * self.weights / np.maximum(self.counts, 1)
        most: Array = np.minimum(by_weight, self.project.tuning.force_limit or np.inf)
        return np.minimum(most, self._capped(self.caps.forces))

    @cached_property
    def least_force(self) -> Array:
        """Of one device of each cell, if it is to be worth making."""
        least: Array = _WEAKEST * self.weights / np.maximum(self.counts, 1)
        return least

    @cached_property
    def most_drift(self) -> Array:
        return self._capped(self.caps.drifts)

    def _capped(self, caps: Mapping[tuple[str, int], float]) -> Array:
        cells = product(self.directions, range(self.storeys))
        return np.array([caps.get(cell, np.inf) for cell in cells])

    @cached_property
    def rooms(self) -> list[Room]:
        if not self.project.tuning.device_limits:
            return [Room()] * len(self.places)
        return [room_for(self.project, place) for place in self.places]

    def forces(self, layout: Layout) -> Array:
        """Return the order of the force of each cell's strongest device, at size 1."""
        strokes = (target_stroke(self.project, place) for place in self.places)
        return self.largest(self.cells, list(map(typical_force, layout.bases, strokes)))

    def plate_usage(self, layout: Layout, sizes: Array) -> Array:
        """Return each cell's plates over the strongest that have room there."""
        most = [
            strongest_plates(base.build, room) if isinstance(base.build, Plates) else math.inf
            for base, room in zip(layout.bases, self.rooms, strict=True)
        ]
        own = sizes[layout.groups[self.cells]] * list(map(strength, layout.bases))
        return self.largest(self.cells, own / np.maximum(most, 1.0))

    def _sized(self, layout: Layout, place: Place, base: Device, size: float) -> Device:
        device = scaled(base, size, support=layout.supports != "kept")
        if layout.supports == "grown" and base.support_stiffness:
            stroke = target_stroke(self.project, place)
            needed = GROWN_SUPPORT * typical_force(device, stroke) / stroke
            needed = max(base.support_stiffness, needed)
            return replace(device, support_stiffness=needed, support=None)
        return device

    def devices(self, layout: Layout, sizes: Array, *, rounded: bool) -> list[Device | None]:
        """Return each place's device. A `rounded` one can be made, and suits all its places."""
        own = zip(self.places, layout.bases, sizes[layout.groups[self.cells]].tolist(), strict=True)
        exact = [self._sized(layout, *each) if each[-1] else None for each in own]
        if not rounded:
            return exact
        hand, made = self.project.energy_design, dict[Device | None, Device | None]({None: None})
        restock = self.project.tuning.device_limits and not (hand and hand.plate_thickness)
        for device in filter(None, dict.fromkeys(exact)):
            rooms = (room for room, each in zip(self.rooms, exact, strict=True) if each == device)
            step, room = hand.plate_rounding if hand else None, reduce(Room.shared, rooms)
            built = buildable(device, step, room=room, restock=restock)
            if layout.supports == "kept":
                stiffness = device.support_stiffness
                built = replace(built, support_stiffness=stiffness, support=device.support)
            made[device] = built
        return [made[device] for device in exact]

    def filled(self, devices: Sequence[Device | None]) -> Project:
        return install(self.project, devices, self.places)

    def storey_strengths(self, devices: Sequence[Device | None]) -> Array:
        """Return two measures by cell: the summed ratings, and their horizontal parts.

        Where ratings of unlike laws would not add up, a dashpot's is its typical force.
        """
        mixed = len({getattr(device, "exponent", 0) for device in devices if device}) > 1
        rated = np.array(
            [
                (
                    typical_force(device, target_stroke(self.project, place))
                    if mixed
                    else strength(device)
                )
                if device
                else 0.0
                for device, place in zip(devices, self.places, strict=True)
            ]
        )
        powers = [1 + d.exponent if isinstance(d, Viscous) and not mixed else 1 for d in devices]
        cosines = np.array([place.cosine for place in self.places]) ** powers
        return np.array([self.summed(rated), self.summed(rated * cosines)])

    @cached_property
    def basements(self) -> Mask:
        """The cells, from the ground up, that hardly drift beside those above them.

        Their walls take what the devices above bring down, and would leave a device idle.
        """
        found = np.zeros((len(self.directions), self.storeys), dtype=bool)
        for own, direction in zip(found, self.directions, strict=True):
            with suppress(AnalysisError):  # a frame that needs its devices has none
                bare = analyze(along(self.project, direction), devices=False).spectral.drift_ratio
                own[:] = np.logical_and.accumulate(bare < _BASEMENT * bare.max())
        return found.ravel()

    @cached_property
    def stacked(self) -> list[tuple[int, int]]:
        """Each cell that has places, with the next such cell above it; from the top down."""
        marked = np.flatnonzero(self.counts * ~self.basements).tolist()
        pairs = pairwise(marked)
        return [(low, high) for low, high in pairs if low // self.storeys == high // self.storeys][
            ::-1
        ]

    @property
    def least_ratio(self) -> float:
        settings = self.project.tuning
        return max(settings.least_ratio or 0.0, _CONTINUOUS * settings.continuous)

    def shortfalls(self, sizes: Array, strengths: Array) -> dict[tuple[int, int], float]:
        """Return the size that each cell needs under the one above, where it has less.

        `sizes` are by cell here, and `strengths` are `storey_strengths` for a size of 1.
        """
        found = {}
        for low, high in self.stacked:
            if sizes[low] or self.project.tuning.continuous:
                needed = (
                    self.least_ratio * sizes[high] * (strengths[:, high] / strengths[:, low]).max()
                )
                if needed > sizes[low] * (1 + 1e-9):
                    found[low, high] = float(needed)
        return found

    def raised(
        self, layout: Layout, sizes: Array, *, eased: bool = False
    ) -> tuple[Array, set[tuple[int, int]]]:
        """Raise groups that are too weak for one above, and name the cells where that has no end.

        It has none where two types each stand under the other, and each must be the larger.
        If `eased`, the rule is held for single devices, whatever their number.
        """
        sizes, strengths = sizes.copy(), self.storey_strengths(layout.bases)
        if eased:
            strengths = strengths[:1] / np.maximum(self.counts, 1)
        endless: set[tuple[int, int]] = set()
        for done in range(2 * len(sizes) if self.least_ratio else 0):
            short = self.shortfalls(sizes[layout.groups], strengths).items()
            apart = {(a, b): size for (a, b), size in short if layout.groups[a] != layout.groups[b]}
            if not apart:
                break
            for (low, _high), size in apart.items():
                sizes[layout.groups[low]] = max(sizes[layout.groups[low]], size)
            endless.update(apart if done >= len(sizes) else ())
        return sizes, endless

    def reachable(self, layout: Layout, most: Array) -> Array:
        """Lower the largest sizes of groups until the storeys under them can be strong enough."""
        most, strengths = most.copy(), self.storey_strengths(layout.bases)
        for low, high in reversed(self.stacked) if self.least_ratio else ():
            under, over = layout.groups[[low, high]]
            if under != over and under != layout.idle:
                needed = self.least_ratio * (strengths[:, high] / strengths[:, low]).max()
                most[over] = min(most[over], most[under] / needed)
        return most

    def tapered(self, layout: Layout, sizes: Array) -> Array:
        """Return sizes raised until no storey is too weak for the one above, as far as can be."""
        raised, endless = self.raised(layout, sizes)
        if endless:
            raised, endless = self.raised(layout, sizes, eased=True)
        return sizes.copy() if endless else raised

    def rounded(self, layout: Layout, sizes: Array) -> tuple[Array, list[Device | None]]:
        """Return sizes, and devices that can be made, whose rounding has broken no rule."""
        for _pass in range(_MOST_PASSES):
            devices = self.devices(layout, sizes, rounded=True)
            strengths = self.storey_strengths(devices)
            held = (strengths[0] > 0).astype(float)
            short = self.shortfalls(held, np.where(held > 0, strengths, 1.0))
            weak = [
                layout.groups[a]
                for a, b in short
                if held[a] and layout.groups[a] != layout.groups[b]
            ]
            if not weak:
                break
            sizes = sizes * np.where(np.isin(np.arange(len(sizes)), weak), 1.01, 1.0)
        return sizes, devices

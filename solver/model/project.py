"""The project: storeys, plane frames or a space model on rigid floors, a spectrum, settings."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from immutabledict import immutabledict

from solver.model import limits
from solver.model.braced_steel import BracedSteel
from solver.model.concrete import ConcreteDesign
from solver.model.criteria import Criteria
from solver.model.devices import Device
from solver.model.errors import InputError
from solver.model.fields import (
    Checked,
    check_count,
    check_names,
    choice,
    flag,
    positive,
    specs,
    text,
)
from solver.model.foundation import Foundation
from solver.model.frames import MEMBER_GROUPS, Frame, SpringsFrame, off_grid
from solver.model.hazard import Hazard
from solver.model.imported import Imported
from solver.model.layout import Placement, Storey, TorsionCore, check_floors, placement_names
from solver.model.loads import Loads
from solver.model.materials import Material
from solver.model.memo import remembered
from solver.model.motions import History, Record
from solver.model.preliminary import Preliminary
from solver.model.reinforcement import Reinforcement
from solver.model.report import Report
from solver.model.sections import Section
from solver.model.settings import CodeCheck, Damping, EnergyDesign
from solver.model.siting import Siting
from solver.model.space.geometry import lines_of
from solver.model.space.model import SpaceModel
from solver.model.space.surfaces import surfaces_of
from solver.model.spectrum import Spectrum
from solver.model.steel import SteelDesign
from solver.model.stiffness_ratio import StiffnessRatio
from solver.model.supports import SupportDesign
from solver.model.take_off import centred, outlined, take_off
from solver.model.text import N_, Message
from solver.model.tuning import Sweep, Tuning
from solver.model.units import UNIT_SYSTEMS, Quantity, UnitSystem
from solver.model.yielding import Pushover, Yielding

__all__ = ["LIBRARIES", "Alternative", "Placement", "Project", "Storey"]

LIBRARIES = (
    "materials",
    "sections",
    "devices",
    "frames",
    "cores",
    "reinforcements",
    "records",
    "alternatives",
)
_UNKNOWN = {
    "materials": N_("there is no material named “{name}”"),
    "sections": N_("there is no section named “{name}”"),
    "devices": N_("there is no device named “{name}”"),
    "frames": N_("there is no frame named “{name}”"),
    "reinforcements": N_("there is no reinforcement named “{name}”"),
    "records": N_("there is no record named “{name}”"),
}


@dataclass(frozen=True, kw_only=True)
class Alternative(Checked):
    """A snapshot of the structure. It shares the project's spectrum, motions and settings."""

    storeys: tuple[Storey, ...]
    materials: Mapping[str, Material] = field(default_factory=dict)
    sections: Mapping[str, Section] = field(default_factory=dict)
    devices: Mapping[str, Device] = field(default_factory=dict)
    reinforcements: Mapping[str, Reinforcement] = field(default_factory=dict)
    frames: Mapping[str, Frame] = field(default_factory=dict)
    placements: tuple[Placement, ...] = ()
    space: SpaceModel | None = None
    share_columns: bool = False
    cores: Mapping[str, TorsionCore] = field(default_factory=dict)

    @classmethod
    def of(cls, project: "Project") -> "Alternative":
        return cls(**{each.name: getattr(project, each.name) for each in fields(cls)})

    def check(self) -> None:
        for name, held in vars(self).copy().items():
            if isinstance(held, dict):
                object.__setattr__(self, name, immutabledict(held))


@dataclass(frozen=True, kw_only=True)
class Project(Checked):
    """Everything that a project file holds, in SI units."""

    name: str = text(N_("Project name"), default="")
    units: str = choice(
        N_("Units"), {key: system.label for key, system in UNIT_SYSTEMS.items()}, default="kN-m"
    )
    storeys: tuple[Storey, ...]
    materials: Mapping[str, Material] = field(default_factory=dict)
    sections: Mapping[str, Section] = field(default_factory=dict)
    devices: Mapping[str, Device] = field(default_factory=dict)
    reinforcements: Mapping[str, Reinforcement] = field(default_factory=dict)
    frames: Mapping[str, Frame] = field(default_factory=dict)
    placements: tuple[Placement, ...] = ()
    space: SpaceModel | None = None
    share_columns: bool = flag(
        N_("Shared columns"),
        help=N_("Frames whose column lines meet in plan share that column's shortening."),
    )
    cores: Mapping[str, TorsionCore] = field(default_factory=dict)
    loads: Loads = field(default_factory=Loads)
    spectrum: Spectrum
    overlays: tuple[Spectrum, ...] = ()  # drawn beside the spectrum, and used for nothing else
    code_check: CodeCheck = field(default_factory=CodeCheck)
    hazard: Hazard | None = None
    damping: Damping = field(default_factory=Damping)
    direction: str = choice(N_("Direction"), {"x": "x", "y": "y"}, default="x")
    p_delta: bool = flag(
        N_("P-delta"), help=N_("Each storey loses the weight above it over its height.")
    )
    combination: str = choice(
        N_("Modal combination"), {"cqc": N_("CQC"), "srss": N_("SRSS")}, default="cqc"
    )
    target_drift: float = positive(
        N_("Target drift"),
        Quantity.DRIFT,
        default=0.008,
        maximum=0.2,
        help=N_("The storey drift ratio allowed under the collapse spectrum."),
    )
    drift_at: str = choice(
        N_("Target applies at"),
        {"centre": N_("Centre of mass"), "frame": N_("Worst frame")},
        default="centre",
        help=N_("Where floors twist, the drift that the design and the tuning hold to the target."),
    )
    preliminary: Preliminary = field(default_factory=Preliminary)
    energy_design: EnergyDesign | None = None
    stiffness_ratio: StiffnessRatio | None = None
    concrete: ConcreteDesign = field(default_factory=ConcreteDesign)
    steel: SteelDesign = field(default_factory=SteelDesign)
    braced_steel: BracedSteel | None = None
    supports: SupportDesign = field(default_factory=SupportDesign)
    foundation: Foundation = field(default_factory=Foundation)
    yielding: Yielding = field(default_factory=Yielding)
    pushover: Pushover = field(default_factory=Pushover)
    history: History = field(default_factory=History)
    criteria: Criteria = field(default_factory=Criteria)
    tuning: Tuning = field(default_factory=Tuning)
    siting: Siting = field(default_factory=Siting)
    sweep: Sweep | None = None
    report: Report = field(default_factory=Report)
    imported: Imported | None = None
    alternatives: Mapping[str, Alternative] = field(default_factory=dict)
    records: Mapping[str, Record] = field(default_factory=dict)

    @property
    def unit_system(self) -> UnitSystem:
        return UNIT_SYSTEMS[self.units]

    @property
    def heights(self) -> tuple[float, ...]:
        return tuple(storey.height for storey in self.storeys)

    @property
    def total_weight(self) -> float:
        return sum(storey.weight for storey in self.storeys)

    @property
    def twists(self) -> bool:
        """Whether the floors have a plan, and so rotate as well as translate."""
        return self.storeys[0].plan is not None

    def _body(self, devices: bool) -> tuple[Hashable, ...]:
        parts = (self.storeys, self.materials, self.sections, self.frames, self.placements)
        options = (self.share_columns, self.cores, self.reinforcements, self.p_delta)
        space = self.space and (self.space.key, self.loads.live_share, self.loads.self_weight)
        return (*parts, *options, space, self.devices if devices else None)

    def structure(self, *, devices: bool = True) -> Hashable:
        """Return what decides the building's stiffness and mass, as a key for caches."""
        return (*self._body(devices), self.direction, self.drift_at)

    def dynamics(self, *, as_shown: bool = True) -> Hashable:
        """Return what decides its nonlinear response to a given motion, as a key for caches.

        Unless `as_shown`, that is without the direction and the place whose drifts are reported.
        """
        strengths = self.concrete, self.steel, self.braced_steel
        members = self.yielding.enabled and (self.loads, strengths)
        shown = as_shown and (self.direction, self.drift_at)
        return self._body(True), self.damping, members and self.yielding, members, shown

    def restored(self, name: str) -> "Project":
        """Return the project with an alternative's structure, whose devices are then the design."""
        tuning = replace(self.tuning, adopted=True)
        return replace(self, tuning=tuning, **vars(self.alternatives[name]))

    def with_parameter(self, key: str, value: float | None) -> "Project":
        """Return the project with one of the values that sliders and sweeps vary."""
        changes: dict[str, Any] = {key: value}
        if key == "target_drift":
            return replace(self, **changes)
        if key == "site_period":
            return replace(self, spectrum=replace(self.spectrum, **changes))
        return replace(self, energy_design=replace(self.energy_design or EnergyDesign(), **changes))

    def frame_label(self, placement: int) -> str:
        """Name a placed frame in results. Without a plan, a frame's copies all move alike."""
        own = self.placements[placement].frame
        return placement_names(self.placements)[placement] if self.twists else own

    def frame_title(self, frame: str, most: int | None = None) -> str:
        """Name a frame with at most so many of its copies, if the plan gives them other names."""
        own = [at for at, placed in enumerate(self.placements) if placed.frame == frame]
        if not (self.twists and any(self.placements[at].grid for at in own)):
            return frame
        lines = ", ".join(map(self.frame_label, own[:most]))
        return f"{frame} ({lines}{'…' * (own[:most] != own)})"

    def copies(self, frame: str) -> int:
        return sum(placement.frame == frame for placement in self.placements)

    def check(self) -> None:
        check_count(len(self.storeys), least=1, most=limits.MAX_STOREYS, name="storeys")
        least = int(self.space is None)
        check_count(len(self.frames), least=least, most=limits.MAX_FRAMES, name="frames")
        check_count(
            len(self.placements), least=least, most=limits.MAX_PLACEMENTS, name="placements"
        )
        check_count(len(self.records), least=0, most=limits.MAX_RECORDS, name="records")
        if sum(record.count for record in self.records.values()) > limits.MAX_STORED_SAMPLES:
            message = Message("hold over {limit} samples in all", limit=limits.MAX_STORED_SAMPLES)
            raise InputError(message, "records")
        check_count(len(self.cores), least=0, most=limits.MAX_CORES, name="cores")
        check_count(len(self.overlays), least=0, most=limits.MAX_OVERLAYS, name="overlays")
        for library in LIBRARIES:
            self._freeze(library)
        self._check_parts()
        for name, record in self.records.items():
            self._check_references(record, ("records", name))
        self._check_alternatives()
        if factors := self.criteria.factors:
            lower, upper = factors.bounds
            tuning = replace(self.tuning, lower_bound=lower, upper_bound=upper)
            object.__setattr__(self, "tuning", tuning)
        if self.space and (self.loads.weights == "loads" or not self.twists):
            object.__setattr__(self, "storeys", outlined(self))
        if self.loads.weights == "loads":
            object.__setattr__(self, "storeys", self._weighed())

    def _weighed(self) -> tuple[Storey, ...]:
        weights = take_off(self).seismic.tolist()
        if min(weights) <= 0:
            message = Message("has no load to take its weight from")
            raise InputError(message, "storeys", weights.index(min(weights)))
        pairs = zip(centred(self) if self.space else self.storeys, weights, strict=True)
        return tuple(s if s.weight == weight else replace(s, weight=weight) for s, weight in pairs)

    @remembered(lambda self: self.alternatives)
    def _check_alternatives(self) -> None:
        check_count(
            len(self.alternatives), least=0, most=limits.MAX_ALTERNATIVES, name="alternatives"
        )
        for name, alternative in self.alternatives.items():
            try:
                Project(spectrum=self.spectrum, **vars(alternative))
            except InputError as error:
                raise error.within("alternatives", name) from None

    @remembered(lambda self: (self.structure(devices=False), tuple(self.devices)))
    def _check_parts(self) -> None:
        check_floors(self.storeys)
        for name, frame in self.frames.items():
            self._check_storeys(name, frame)
        for place, item in self._drawn_parts():
            self._check_references(item, place)
        if self.space:
            self._check_space(self.space)
            lines_of(self)  # these two refuse shapes that make no sense
            surfaces_of(self)
            for name, damper in self.space.dampers.items():
                self._check_references(damper, ("space", "dampers", name))

    @remembered(
        lambda self, space: (
            space.without_dampers,
            space.members,
            *(tuple(names) for names in (self.materials, self.sections, self.reinforcements)),
        )
    )
    def _check_space(self, space: SpaceModel) -> None:
        for place, item in space.parts(dampers=False):
            self._check_references(item, place)

    def parts(self) -> Iterator[tuple[tuple[str | int, ...], Checked]]:
        """Yield everything that can refer to a library by name, with its place."""
        yield from self._drawn_parts()
        if self.space:
            yield from self.space.parts()

    def _drawn_parts(self) -> Iterator[tuple[tuple[str | int, ...], Checked]]:
        for name, section in self.sections.items():
            yield ("sections", name), section
        for name, core in self.cores.items():
            yield ("cores", name), core
        for index, placement in enumerate(self.placements):
            yield ("placements", index), placement
        for name, frame in self.frames.items():
            for group in MEMBER_GROUPS:
                for index, member in enumerate(frame.members(group)):
                    yield ("frames", name, group, index), member

    def _freeze(self, library: str) -> None:
        entries: Mapping[str, Any] = getattr(self, library)
        if isinstance(entries, immutabledict):
            return
        check_count(len(entries), least=0, most=limits.MAX_LIBRARY_ENTRIES, name=library)
        check_names(entries, library)
        object.__setattr__(self, library, immutabledict(entries))

    def _check_storeys(self, name: str, frame: Frame) -> None:
        count = len(self.storeys)
        if isinstance(frame, SpringsFrame) and len(frame.stiffness) != count:
            message = Message(
                "has {given} values for {count} storeys", given=len(frame.stiffness), count=count
            )
            raise InputError(message, "frames", name, "stiffness")
        for group in MEMBER_GROUPS:
            for index, member in enumerate(frame.members(group)):
                if member.storey > count:
                    message = off_grid(member.storey, count)
                    raise InputError(message, "frames", name, group, index, "storey")

    def _check_references(self, item: Checked, place: tuple[str | int, ...]) -> None:
        for key, spec in specs(type(item)).items():
            if spec.library is not None:
                name = getattr(item, key)
                if name is not None and name not in getattr(self, spec.library):
                    raise InputError(Message(_UNKNOWN[spec.library], name=name), *place, key)

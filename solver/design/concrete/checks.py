"""Checking whatever bars the members have."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from solver.design.concrete import beams, columns, joints
from solver.design.concrete.demands import AXIAL, Demands, demands_of, forces_key
from solver.design.concrete.kinds import LEFT_UNCHECKED, Found, Kind, worst
from solver.design.concrete.places import Place, is_existing, lacking_strength, members_of, twins_of
from solver.design.concrete.torsion import threshold
from solver.design.concrete.walls import wall_checks
from solver.members import Side, list_members
from solver.members.meetings import chains
from solver.model.arrays import Array
from solver.model.checks import Check, Verdict
from solver.model.errors import SeismoError
from solver.model.loads import COMBINATIONS, Combination
from solver.model.memo import remembered
from solver.model.project import Project
from solver.model.reinforcement import BeamBars, Reinforcement
from solver.model.take_off import lacks_loads
from solver.model.text import N_, Message
from solver.model.units import Quantity
from solver.strength.collector import collector_strengths
from solver.strength.concrete import bars_of, collector_of, outline_of, suits
from solver.strength.concrete_rules import RULES, Ntc2023, Rules
from solver.strength.concrete_section import Outline
from solver.strength.joint_shear import joint_strength
from solver.strength.wall_capacity import WallCapacity, is_concrete_wall, wall_capacity
from solver.strength.wall_sections import wall_section

_OWN_COMBINATIONS = {
    "aci-318-19": "ACI 318 and ASCE 7",
    "ntc-2023": "Mexico City, NTC 2017",
    "ntc-1987": "Mexico City, 1987 and 2004",
}
_TWISTED = N_("Its torsion is too large to neglect, and is left out.")
_UNLIKE = N_("It runs on into a member with another section or other bars.")


class Omission(Enum):
    """Why a member is not checked."""

    UNREINFORCED = N_("It has no reinforcement.")
    NO_STRENGTH = N_("Its material has no f′c.")
    NOT_CONCRETE = N_("It is not of concrete.")
    SHAPE = N_("Only rectangular beams, and rectangular or circular columns, are covered.")
    HAUNCHED = N_("Haunched members are not covered.")
    UNSUITED = N_("Its bars are of another kind of member, or lie outside its section.")
    NO_FORCES = N_("It is part of a wall, or its frame is left out of the analysis.")
    WALL = N_("Only walls whose material has an f′c are covered.")
    BRACE = N_("Braces are not covered here.")


@dataclass(frozen=True, kw_only=True, eq=False)
class CheckedMember:
    outline: Outline
    name: str  # of its bars
    bars: Reinforcement
    checks: dict[Kind, Check]

    @cached_property
    def governing(self) -> Check:
        """The worst of its strengths and of whatever else fails."""
        counted = (c for k, c in self.checks.items() if k.strength or c.verdict is Verdict.FAILS)
        return max(counted, key=lambda check: check.ratio)

    @property
    def doubt(self) -> str:
        return next((check.doubt for check in self.checks.values() if check.doubt), "")

    @property
    def verdict(self) -> Verdict:
        return self.governing._replace(doubt=self.doubt).verdict


class CheckedJoint(NamedTuple):
    """Strengths as the frame sways to the right, and to the left."""

    joint: joints.Joint
    columns: Array
    beams: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class ConcreteResults:
    project: Project
    rules: Rules
    demands: Demands
    members: dict[Place, CheckedMember]
    omitted: dict[Place, Omission]
    joints: tuple[CheckedJoint, ...]

    @cached_property
    def governing(self) -> dict[Kind, tuple[Place, Check]]:
        """The worst check of each kind, in the kinds' order."""
        found: dict[Kind, tuple[Place, Check]] = {}
        doubts: dict[Kind, str] = {}
        for place, member in self.members.items():
            for kind, check in member.checks.items():
                doubts[kind] = doubts.get(kind) or check.doubt
                if kind not in found or check.ratio > found[kind][1].ratio:
                    found[kind] = place, check
        own = ((kind, *found[kind]) for kind in Kind if kind in found)
        return {k: (at, c._replace(doubt=c.doubt or doubts[k])) for k, at, c in own}

    def where(self, kind: Kind) -> Message:
        """Name the member that governs, and the one in doubt if that is another."""
        place, check = self.governing[kind]
        if self.members[place].checks[kind].doubt == check.doubt:
            return Message("{member}.", member=_named(place))
        own = ((at, member.checks.get(kind)) for at, member in self.members.items())
        other = next(at for at, each in own if each and each.doubt)
        return Message(
            "{member}. The doubt is about another: {other}.",
            member=_named(place),
            other=_named(other),
        )

    @cached_property
    def worst_sides(self) -> dict[Place, Place]:
        """For each checked member, by its first side, the side that says most against it."""

        def standing(place: Place) -> tuple[bool, bool, float]:
            own = self.members[place]
            return own.verdict is Verdict.FAILS, bool(own.doubt), own.governing.ratio

        worst = {place.first: place for place in sorted(self.members, key=standing)}
        return {place: worst[place] for place in self.members if not place.turned}

    @cached_property
    def left_out(self) -> dict[Place, Omission]:
        """`omitted`, with each member in space once."""
        return {place.first: why for place, why in self.omitted.items()}

    @cached_property
    def unchecked(self) -> list[tuple[Place, Omission]]:
        """`left_out` as the building stands: each copy of a frame, and a shared column once."""
        firsts = (own[0].place.first for own in list_members(self.project).by_member)
        return [(place, self.left_out[place]) for place in firsts if place in self.left_out]

    def cautions(self) -> Iterator[Message]:
        yield from (message for _brief, message in _missing_loads(self.project, self.demands))
        if not has_own_combinations(self.project):
            yield Message(
                "The load combinations are not those that {code}'s resistance factors go with.",
                code=self.rules.name,
            )


def _named(place: Place) -> Message:
    if place.name:
        return place.message()
    return Message("{member}, frame {frame}", member=place.message(), frame=place.frame)


def _missing_loads(project: Project, demands: Demands) -> Iterator[tuple[str, Message]]:
    """Yield what keeps every member from being confirmed: in brief, and whole."""
    if demands.weightless:
        message = Message("The frames carry no dead load.").advising(
            N_("Give the floors theirs under Loads.")
        )
        yield N_("The frames carry no dead load."), message
    elif lacks_loads(project):
        message = Message("The gravity loads are under half the seismic weight.").advising(
            N_("Give the floors theirs under Loads.")
        )
        yield N_("The gravity loads are under half the seismic weight."), message
    typed = any(storey.lateral_load for storey in project.storeys)
    if not any(c.earthquake or (typed and c.lateral) for c in project.loads.combinations):
        message = Message("No load combination holds the earthquake.").advising(
            N_("Add one in Loads.")
        )
        yield N_("No load combination holds the earthquake."), message


def own_combinations(project: Project) -> tuple[Combination, ...]:
    return COMBINATIONS[_OWN_COMBINATIONS[project.concrete.edition]]


def has_own_combinations(project: Project) -> bool:
    """Say whether each of the edition's dead-load factors is in some combination."""
    wanted = {each.dead for each in own_combinations(project) if each.dead > 1}
    return wanted <= {each.dead for each in project.loads.combinations}


def _omission(project: Project, member: Side, lacking: list[str]) -> Omission | None:
    material, outline = project.sections[member.section].material, outline_of(project, member)
    if outline is None:
        if project.materials[material].compressive_strength:
            return Omission.HAUNCHED if member.haunched else Omission.SHAPE
        return Omission.NO_STRENGTH if material in lacking else Omission.NOT_CONCRETE
    if (bars := bars_of(project, member)) is None:
        return Omission.UNREINFORCED
    return None if suits(bars, member, outline) else Omission.UNSUITED


class _Checker:
    def __init__(self, project: Project, demands: Demands) -> None:
        self.project, self.demands, self.rules = project, demands, RULES[project.concrete.edition]
        self.omitted: dict[Place, Omission] = {}
        self.beams: dict[Place, tuple[Outline, BeamBars]] = {}
        self.columns: dict[Place, tuple[Outline, columns.Cage]] = {}
        self._chains = chains(project)
        self.found: dict[Place, Found] = {}
        self.doubts: dict[Place, str] = {}
        self.missing = next((brief for brief, _message in _missing_loads(project, demands)), "")
        self.members, lacking = members_of(project), lacking_strength(project)
        for place, member in self.members.items():
            outline, why = outline_of(project, member), _omission(project, member, lacking)
            if outline and place not in demands.beams and place not in demands.columns:
                why = Omission.NO_FORCES
            if why:
                self.omitted[place] = why
            elif outline and (bars := bars_of(project, member)) and suits(bars, member, outline):
                if isinstance(bars, BeamBars):
                    self.beams[place] = outline, bars
                else:
                    self.columns[place] = outline, bars
        self.existing = {at for at, m in self.members.items() if is_existing(project, m)}
        self.joint_sources: dict[Place, str] = {}
        self.walls: dict[Place, WallCapacity] = {}
        for place, side in list_members(project).by_place.items():
            if side.role == "brace":
                self.omitted[place.first] = Omission.BRACE
            elif side.role == "wall" and not side.turned:
                self._add_wall(side)

    def _add_wall(self, side: Side) -> None:
        place, section = side.place, wall_section(self.project, side)
        if not is_concrete_wall(self.project, section):
            self.omitted[place] = Omission.WALL
        elif place not in self.demands.walls:
            self.omitted[place] = Omission.NO_FORCES
        elif wall := wall_capacity(self.project, side):
            self.walls[place] = wall
            self.existing |= {place} if wall.strengths.existing or wall.assumed else set()
        else:
            named = all(leg.reinforcement for leg in section.legs)
            self.omitted[place] = Omission.UNSUITED if named else Omission.UNREINFORCED

    def _is_unlike_its_span(self, place: Place) -> bool:
        own = self.beams if place.role == "beam" else self.columns
        return any(own.get(at) != own[place] for at in self._chains.get(place, ()))

    def _is_ductile(self, place: Place) -> bool:
        return self.project.concrete.ductile and place not in self.existing

    def check_beams(self) -> None:
        for place, (outline, bars) in self.beams.items():
            given, ductile = (
                (self.rules, outline, bars, self.demands.beams[place]),
                self._is_ductile(place),
            )
            found = self.found[place] = beams.flexure(*given, ductile=ductile)
            if given[3].together.size:
                found[Kind.BEAM_INTERACTION] = beams.interaction(*given).max(), 1.0
            for zone in (0, 1):
                for kind, pair in beams.stirrups(*given, zone, ductile=ductile).items():
                    found[kind] = worst(pair, found.get(kind, pair))
            pressed = -given[3].together[..., 0].min(initial=0.0)
            if collector := collector_of(self.project, self.members[place]):
                pairs = zip(given[3].axial, collector_strengths(collector), strict=True)
                found[Kind.COLLECTOR], pressed = worst(*pairs), given[3].axial[0]
            if beams.needs_struts(*given) or (ductile and beams.is_deep(*given)):
                self.doubts[place] = N_("It is a deep beam, whose own rules are not covered.")
            elif ductile and pressed > outline.area * outline.strength / 10:
                self.doubts[place] = N_(
                    "Its compression, over 0.1 f′c Ag, asks for a column's hoops."
                )
            elif ductile and self._is_unlike_its_span(place):
                self.doubts[place] = _UNLIKE

    def check_columns(self) -> None:
        twins, bounds = twins_of(self.project), joints.moments_from_beams(self.project, self.beams)
        needs_beams = self.project.concrete.ductile or joints.required_ratio(self.project)
        upright = (m for m in list_members(self.project).members if m.role in ("column", "wall"))
        standing = Counter(member.storey for member in upright)
        for place, (outline, bars) in self.columns.items():
            rules, demand, ductile = (
                self.rules,
                self.demands.columns[place],
                self._is_ductile(place),
            )
            given = rules, outline, bars, demand
            found = self.found[place] = columns.bending(*given)
            for zone in (0, 1):
                found |= columns.ties(*given, zone, ductile=ductile, from_beams=bounds[place])
            found |= columns.detailing(rules, outline, bars, ductile=ductile)
            found |= columns.tie_layout(*given, ductile=ductile)
            found |= columns.proportions(rules, outline, demand, ductile=ductile)
            seen = {False: (outline, bars), True: (outline.turned(), bars.turned())}
            # Where others stand beside it, their shears hold the floor once it cracks in torsion.
            alone, new = standing[place.storey] < 3, place not in self.existing
            if any(self.columns.get(at) != seen[turn] for at, turn in twins.get(place, {}).items()):
                self.doubts[place] = N_("Another frame gives this column another section or bars.")
            elif new and needs_beams and not all(twins.get(place, {}).values()):
                self.doubts[place] = N_("The beams of a frame in line with its own are left out.")
            elif alone and demand.torque > threshold(outline, float(demand.points[AXIAL].min())):
                self.doubts[place] = _TWISTED
            elif self._is_unlike_its_span(place):
                self.doubts[place] = _UNLIKE

    def check_walls(self) -> None:
        for place, wall in self.walls.items():
            demand = self.demands.walls[place]
            self.found[place] = wall_checks(wall, demand)
            if wall.doubt:
                self.doubts[place] = wall.doubt
            elif demand.torque > (wall.torque or math.inf):
                self.doubts[place] = _TWISTED
            elif self._is_ductile(place):
                self.doubts[place] = N_(
                    "A ductile wall's confinement and raised shear are not covered."
                )

    def check_joint_shears(self) -> None:
        probable = {
            joint.columns[0]: joints.probable_shear(self.project, joint, self.beams)
            for joint in joints.joints_of(self.project)
            if joint.heads[0] and self._is_ductile(joint.columns[0])
            if all(place in self.beams for place in joint.beams)
        }
        for place, (panel, shear) in self.demands.joint_shears.items():
            if place in self.columns:
                strength, self.joint_sources[place] = joint_strength(self.project, panel)
                self.found[place][Kind.JOINT_SHEAR] = max(shear, probable.get(place, 0.0)), strength

    def check_joints(self) -> Iterator[CheckedJoint]:
        rules = self.rules
        for joint in joints.joints_of(self.project) if joints.required_ratio(self.project) else ():
            ratio = joints.required_ratio(self.project, joint)
            if not ratio or joints.is_exempt(rules, joint, self.demands, self.columns):
                continue
            if any(place in self.omitted for place in (*joint.columns, *joint.beams)):
                doubt = N_("Its joint is not checked, since a member that meets there is not.")
                self.doubts = dict.fromkeys(joint.columns, doubt) | self.doubts
                continue
            strong = joints.column_strengths(rules, joint, self.demands, self.columns)
            weak = joints.beam_strengths(rules, joint, self.beams)
            pair = worst(*zip((ratio * weak).tolist(), strong.tolist(), strict=True))
            for found in (self.found[place] for place in joint.columns):
                found[Kind.JOINT] = worst(pair, found.get(Kind.JOINT, pair))
            yield CheckedJoint(joint, strong, weak)

    def _made_of(self, place: Place) -> tuple[Outline, Reinforcement]:
        """A wall is given by its longest leg."""
        if not (wall := self.walls.get(place)):
            return self.beams.get(place) or self.columns[place]
        leg, bars = max(zip(wall.section.legs, wall.bars, strict=True), key=lambda e: e[0].length)
        return Outline(leg.thickness, leg.length, wall.strength), bars

    def member(self, place: Place) -> CheckedMember:
        outline, bars = self._made_of(place)
        doubt, old = self.doubts.get(place, ""), place in self.existing
        if place in self.demands.unshaken:
            doubt = N_("Its frame lies across the analysed earthquake, and takes none of it.")
        elif self.missing:
            doubt = self.missing
        elif not doubt and place in self.demands.interrupted:
            doubt = N_("A joint lies between the member's ends, and it is checked as one span.")
        elif not doubt and self._is_ductile(place) and isinstance(self.rules, Ntc2023):
            doubt = N_("The rules of ACI 318-19 for ductile frames stand in for this edition's.")
        checks = {
            kind: kind.check(pair, self.rules, doubt * kind.strength)
            for kind, pair in self.found[place].items()
            if not (old and kind.is_detailing)
        }
        if source := self.joint_sources.get(place):
            checks[Kind.JOINT_SHEAR] = checks[Kind.JOINT_SHEAR]._replace(source=source)
        name = list_members(self.project).by_place[place].reinforcement or ""
        return CheckedMember(outline=outline, name=name, bars=bars, checks=checks)


def _key(project: Project) -> Hashable:
    return forces_key(project), project.structure(), project.concrete


def check_concrete(project: Project) -> ConcreteResults:
    """Check every member under `project.concrete`."""
    results = _check(project)
    return results if results.project is project else replace(results, project=project)


@remembered(_key, size=3)
def _check(project: Project) -> ConcreteResults:
    return check_under(project, demands_of(project))


def check_under(project: Project, demands: Demands) -> ConcreteResults:
    """Check every member for other forces than those of the combinations."""
    checker = _Checker(project, demands)
    checker.check_beams()
    checker.check_columns()
    checker.check_walls()
    checker.check_joint_shears()
    checked = tuple(checker.check_joints())
    return ConcreteResults(
        project=project,
        rules=checker.rules,
        demands=checker.demands,
        members={
            at: checker.member(at)
            for at in (*checker.members, *checker.walls)
            if at in checker.found
        },
        omitted=checker.omitted,
        joints=checked,
    )


def is_reinforced(project: Project) -> bool:
    return bool(project.reinforcements) and any(
        member.reinforcement for member in list_members(project).by_place.values()
    )


@remembered(_key)
def concrete_checks(project: Project) -> tuple[Check, ...]:
    """Return the governing check of each kind; none if nothing is reinforced.

    Concrete members that could not be checked make one more check, which does not pass.
    """
    if not is_reinforced(project):
        return ()
    label, source = LEFT_UNCHECKED, RULES[project.concrete.edition].name
    unchecked = Check(label, 0, 1, Quantity.TEXT, source)
    try:
        results = check_concrete(project)
    except SeismoError:
        doubt = N_("The member forces could not be found.")
        label = N_("Strength of the members")
        return (unchecked._replace(label=label, doubt=doubt, detail=Message(doubt)),)
    checks = [c._replace(detail=results.where(k)) for k, (_at, c) in results.governing.items()]
    mendable = Omission.UNREINFORCED, Omission.NO_STRENGTH, Omission.UNSUITED, Omission.SHAPE
    sides = list_members(project).by_place

    def counts(place: Place, why: Omission) -> bool:
        if why is Omission.BRACE:
            material = project.sections[sides[place].section].material
            return bool(project.materials[material].compressive_strength)
        return why in (*mendable, Omission.HAUNCHED)

    if left := sum(counts(*each) for each in results.unchecked):
        doubt = N_("They lack bars that suit them, or an f′c.")
        detail = Message(
            "Members not checked: {left} of {count}. {why}",
            left=left,
            count=left + len(list_members(project).members) - len(results.unchecked),
            why=Message(doubt),
        ).advising(N_("See the Concrete workspace."))
        checks.append(unchecked._replace(doubt=doubt, detail=detail))
    return tuple(checks)

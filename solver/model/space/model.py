"""The space model: its objects by name, and the keys under which their results are kept."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from operator import attrgetter
from typing import Any
from weakref import WeakValueDictionary

from immutabledict import immutabledict

from solver.model import limits
from solver.model.errors import InputError
from solver.model.fields import Checked, check_count, check_names, flag, number, positive
from solver.model.memo import Key, remembered
from solver.model.space.objects import (
    Force,
    GridLine,
    Joint,
    LoadLine,
    Panel,
    Restraint,
    Slab,
    SpaceDamper,
    SpaceMember,
)
from solver.model.text import N_, Message
from solver.model.units import Quantity

TOLERANCE = 0.005  # m; points this close are one, and a joint this close to a level is on it
SPACE = -1  # stands for the space model, where drawn frames have their placement
GROUPS = {
    "joints": limits.MAX_JOINTS,
    "members": limits.MAX_MEMBERS,
    "walls": limits.MAX_PANELS,
    "floors": limits.MAX_PANELS,
    "supports": limits.MAX_JOINTS,
    "joint_loads": limits.MAX_JOINTS,
    "load_lines": limits.MAX_MEMBERS,
    "grids": limits.MAX_LIBRARY_ENTRIES,
    "dampers": limits.MAX_DAMPER_PLACES,
}
Place = tuple[str | int, ...]
_IN_USE: WeakValueDictionary[Hashable, Mapping[str, Any]] = WeakValueDictionary()


def _factor(label: str, about: str, default: float | None = 1.0, **spec: Any) -> Any:
    return number(
        label, Quantity.NUMBER, default=default, minimum=0.0, maximum=100.0, help=about, **spec
    )


@dataclass(frozen=True, kw_only=True)
class SpaceModel(Checked):
    """`supports` and `joint_loads` go by the name of their joint.

    Edit it with `dataclasses.replace`, and leave alone the mappings that do not change: each is
    hashed once, and compared by identity first.
    """

    title = N_("Space model")

    joints: Mapping[str, Joint] = field(default_factory=dict)
    members: Mapping[str, SpaceMember] = field(default_factory=dict)
    walls: Mapping[str, Panel] = field(default_factory=dict)
    floors: Mapping[str, Slab] = field(default_factory=dict)
    supports: Mapping[str, Restraint] = field(default_factory=dict)
    joint_loads: Mapping[str, Force] = field(default_factory=dict)
    load_lines: Mapping[str, LoadLine] = field(default_factory=dict)
    grids: Mapping[str, GridLine] = field(default_factory=dict)
    dampers: Mapping[str, SpaceDamper] = field(default_factory=dict)
    own_mass: float = _factor(
        N_("Self-weight in the mass"), N_("How many times the self-weight counts as seismic mass.")
    )
    p_delta_dead: float = _factor(
        N_("Dead load in P-delta"), N_("The factor on the dead load whose forces give P-delta.")
    )
    p_delta_live: float | None = _factor(
        N_("Live load in P-delta"),
        N_("The factor on the live load whose forces give P-delta."),
        None,
        blank=N_("As in the weight"),
    )
    mesh_size: float | None = positive(
        N_("Mesh size"),
        Quantity.LENGTH,
        default=None,
        maximum=1e3,
        blank=N_("Automatic"),
        help=N_("The longest side of the elements of walls, and of slabs that bend."),
    )
    sized_joints: bool = flag(
        N_("Members meet shells over their size"),
        default=True,
        help=N_(
            "A beam holds a wall over its depth, and a column a flat slab over its outline. Off, "
            "they meet at a point, and the stiffness depends on the mesh."
        ),
    )

    @cached_property
    def without_dampers(self) -> Hashable:
        """The structure and its loads, without bars, as a key. Results follow its names' order."""
        groups = [getattr(self, name) for name in GROUPS if name not in ("grids", "dampers")]
        settings = self.own_mass, self.p_delta_dead, self.p_delta_live, self.mesh_size
        held = (_without_bars(g) if g is self.members or g is self.walls else g for g in groups)
        return Key((*held, *settings, self.sized_joints, *map(_order, groups)))

    @cached_property
    def without_devices(self) -> Hashable:
        """The same with its damper places, whatever they hold."""
        places = tuple((name, d.joints, d.layout) for name, d in self.dampers.items())
        return Key((self.without_dampers, places))

    @cached_property
    def key(self) -> Hashable:
        """All that results depend on."""
        return Key((self.without_devices, self.members, self.walls, self.dampers))

    def parts(self, *, dampers: bool = True) -> Iterator[tuple[Place, Checked]]:
        """Yield everything that can refer to a library by name, with its place."""
        for group in ("members", "walls", "floors", "dampers")[: 3 + dampers]:
            for name, item in getattr(self, group).items():
                yield ("space", group, name), item
                for index, station in enumerate(getattr(item, "stations", ())):
                    yield ("space", group, name, "stations", index), station

    def check(self) -> None:
        for group, most in GROUPS.items():
            if not isinstance(entries := getattr(self, group), immutabledict):
                check_count(len(entries), least=0, most=most, name=group)
                check_names(entries, group)
                object.__setattr__(self, group, _shared(entries))
        self._check_structure()
        self._check_joints("dampers")

    @remembered(lambda self: self.without_dampers)
    def _check_structure(self) -> None:
        for group in ("members", "walls", "floors", "load_lines"):
            self._check_joints(group)
        for group in ("supports", "joint_loads"):
            for name in getattr(self, group):
                if name not in self.joints:
                    raise InputError(_no_joint(name), group)

    def _check_joints(self, group: str) -> None:
        points = _points(self.joints)
        for name, item in getattr(self, group).items():
            try:
                own = [points[joint] for joint in item.joints]
            except KeyError as missing:
                raise InputError(_no_joint(missing.args[0]), group, name) from None
            if min(map(math.dist, own, own[1:] + own[:1])) <= TOLERANCE:
                raise InputError(Message("has two joints in the same place"), group, name)


def _shared(entries: Mapping[str, Any]) -> Mapping[str, Any]:
    """Freeze a mapping, or return an equal one that is in use.

    A file that is opened again, and each alternative in it, repeats the structure. Caches would
    compare the copies object by object at every look.
    """
    frozen = immutabledict(entries)
    known = _IN_USE.setdefault((hash(frozen), tuple(frozen)), frozen)
    return known if known is frozen or known == frozen else frozen


@remembered(lambda entries: _Same(entries), size=64)
def _order(entries: Mapping[str, Any]) -> Key:
    return Key(tuple(entries))


@remembered(lambda members: _Same(members))
def _without_bars(members: Mapping[str, SpaceMember | Panel]) -> Key:
    described = fields(next(iter(members.values()), SpaceMember))
    own = attrgetter(*(each.name for each in described if each.name != "reinforcement"))
    return Key(tuple(map(own, members.values())))


@remembered(lambda joints: joints)
def _points(joints: Mapping[str, Joint]) -> dict[str, tuple[float, float, float]]:
    return {name: joint.point for name, joint in joints.items()}


class _Same:
    """A key that matches only the very same object."""

    def __init__(self, held: object) -> None:
        self.held = held

    def __hash__(self) -> int:
        return id(self.held)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.held is self.held


def _no_joint(name: str) -> Message:
    return Message("there is no joint named “{name}”", name=name)

"""Random asymmetric buildings that use every option of the analysis, and ways to move a plan."""

import math
from dataclasses import replace
from functools import cache
from itertools import accumulate

import numpy as np

from solver.codes import Ntc2004A
from solver.model.devices import Bilinear, Viscous
from solver.model.frames import (
    BRACE_LAYOUTS,
    Beam,
    Brace,
    Column,
    GridFrame,
    JointLoad,
    RigidZones,
    SpringsFrame,
    Support,
    Wall,
)
from solver.model.layout import Placement, Storey, TorsionCore
from solver.model.materials import Material
from solver.model.project import Project
from tests.support.buildings import _random_dampers, _random_sections

SEEDS = range(24)
DEVICES = {
    "plate": Bilinear(stiffness=6e7, yield_force=1e5, hardening=0.03, support_stiffness=1.5e8),
    "oil": Viscous(coefficient=1e6, support_stiffness=2e8),
}


class _Dice:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def pick(self, *options):
        return options[self.rng.integers(len(options))]

    def size(self, low, high):
        return float(self.rng.uniform(low, high))

    def chance(self, share):
        return bool(self.rng.random() < share)


def _walls(dice, widths, bays):
    """Fill some bays, over all the storeys or a run of them."""
    walls = []
    for bay in bays:
        reach = sum(width >= bay for width in widths)
        first, last = dice.pick(1, 1, 1, 2), dice.pick(reach, reach, reach - 1)
        kind = {
            "material": "concrete",
            "thickness": dice.size(0.1, 0.25),
            "action": dice.pick("wall", "wall", "wall", "panel"),
            "cracking": dice.pick(1.0, dice.size(0.3, 1)),
        }
        walls += [Wall(bay=bay, storey=storey, **kind) for storey in range(first, last + 1)]
    return tuple(walls)


def _frame(dice, bays, storeys, wall_bays):
    def section():
        return dice.pick("rectangle", "circle", "box", "i", "general")

    def loads(most):
        return {"dead_load": dice.size(0, most), "live_load": dice.size(0, most / 2)}

    widths = [len(bays)] * storeys
    if dice.chance(0.3):
        widths[-1] = max(len(bays) - 1, 1)
    walls = _walls(dice, widths, wall_bays)
    filled = {(wall.bay, wall.storey) for wall in walls}
    cells = [(bay + 1, s + 1) for s in range(storeys) for bay in range(widths[s])]
    lines = {(line + 1, s + 1) for s in range(storeys) for line in range(widths[s] + 1)}
    if dice.chance(0.5):  # the walls have no columns at their edges
        lines -= {(w.bay + side, w.storey) for w in walls if w.action == "wall" for side in (0, 1)}
    empty = [cell for cell in cells if cell not in filled]
    zones = RigidZones(
        factor=dice.size(0.3, 1),
        column_top_share=dice.pick(0.0, 0.5, 1.0),
        clear_axial_length=dice.chance(0.5),
    )
    pins = (None, None, None, None, "left", "right", "both")
    return GridFrame(
        bays=tuple(bays),
        base=dice.pick("fixed", "pinned"),
        supports=(Support(line=1, base="fixed"),),
        shear_deformation=dice.chance(0.5),
        join_walls=bool(dice.rng.spawn(1)[0].random() < 0.6),
        rigid_zones=dice.pick(zones, None),
        columns=tuple(Column(line=at, storey=s, section=section()) for at, s in sorted(lines)),
        beams=tuple(
            Beam(bay=bay, storey=s, section=section(), pinned=dice.pick(*pins), **loads(4e4))
            for bay, s in dice.pick(cells, empty)
        ),
        braces=tuple(
            Brace(bay=bay, storey=s, layout=dice.pick(*BRACE_LAYOUTS), section="tube")
            for bay, s in empty
            if dice.chance(0.2)
        ),
        walls=walls,
        loads=(JointLoad(line=2, storey=storeys, **loads(3e5)),),
        dampers=_random_dampers(dice.rng, empty, DEVICES),
    )


def _storey(dice, size, planned):
    # The lateral load is too small to yield a device.
    storey = Storey(
        height=dice.size(3, 4.5), weight=dice.size(1.5e6, 3e6), lateral_load=dice.size(2e3, 1e4)
    )
    if not planned:
        return storey
    return replace(
        storey,
        plan=size,
        plan_centre=(size[0] / 2, size[1] / 2),
        mass_centre=tuple(length * dice.size(0.3, 0.7) for length in size),
        gyration_radius=dice.pick(None, None, dice.size(4, 7)),
    )


@cache
def whole_building(seed, *, storeys=None, bays=3, walls=0.35):
    """Frames on a grid, and others askew. One seed in four has no plan; one in eight, no skew."""
    dice, planned = _Dice(seed), seed % 4 != 3
    storeys = storeys or dice.pick(2, 3, 4)
    spans = [[dice.size(3.5, 7) for _bay in range(count)] for count in (bays, max(bays - 1, 1))]
    xs, ys = (list(accumulate(each, initial=0.0)) for each in spans)
    frames, placements = {}, []

    def add(name, widths, origin, angle, *, top=storeys, wall_bays=None):
        if wall_bays is None:
            wall_bays = [bay + 1 for bay in range(len(widths)) if dice.chance(walls)]
        frames[name] = _frame(dice, widths, top, wall_bays)
        placements.append(Placement(frame=name, origin=origin, angle=angle))

    add("south", spans[0], (0.0, 0.0), 0.0)
    add("north", spans[0][::-1], (xs[-1], ys[-1]), 180.0)
    add("west", spans[1], (0.0, 0.0), 90.0)
    placements.append(Placement(frame="west", origin=(xs[-1], 0.0), angle=90.0))
    if bays > 2 and dice.chance(0.6):  # two inner frames, whose walls may cross
        crossed = [1, 2] if dice.chance(2 * walls) else None
        top = dice.pick(storeys, storeys - 1) or 1
        add("inner x", spans[0], (0.0, ys[1]), 0.0, wall_bays=crossed)
        add("inner y", spans[1], (xs[1], ys[0]), 90.0, top=top, wall_bays=crossed)
    if seed % 8 != 7 and dice.chance(0.7):  # from one column of the grid to another, or free
        diagonal = math.hypot(xs[1], ys[1]), math.degrees(math.atan2(ys[1], xs[1]))
        width, angle = dice.pick(diagonal, (dice.size(4, 6), dice.size(-180, 180)))
        origin = (0.0, 0.0) if width == diagonal[0] else (dice.size(1, 3), dice.size(1, 3))
        add("skew", [width], origin, angle, top=dice.pick(storeys, storeys - 1) or 1)
    if dice.chance(0.4):
        frames["springs"] = SpringsFrame(
            bays=(5.0,),
            stiffness=tuple(dice.size(1e7, 8e7) for _storey in range(storeys)),
            dampers=_random_dampers(dice.rng, [(1, s + 1) for s in range(storeys)], DEVICES),
        )
        angle = 0.0 if seed % 8 == 7 else dice.size(0, 180)
        placements.append(Placement(frame="springs", origin=(xs[1], 0.0), angle=angle))
    core = TorsionCore(
        material="concrete",
        torsion_constant=dice.pick(0.0, dice.size(0.5, 5), dice.size(0.5, 5)),
        warping_constant=dice.pick(0.0, dice.size(5, 50), dice.size(5, 50)),
        top=dice.pick(None, storeys - 1 or None),
    )
    return Project(
        storeys=tuple(_storey(dice, (xs[-1], ys[-1]), planned) for _level in range(storeys)),
        materials={
            "concrete": Material(elastic_modulus=2.2e10, poisson=0.2),
            "steel": Material(elastic_modulus=2e11, poisson=0.3),
        },
        sections=_random_sections(dice.rng),
        devices=DEVICES,
        frames=frames,
        placements=tuple(placements),
        share_columns=dice.chance(0.65) if planned else seed % 16 != 3,
        cores={"core": core} if dice.chance(0.6) else {},
        spectrum=Ntc2004A(site_period=dice.size(0.5, 2)),
        direction=dice.pick("x", "y"),
        p_delta=dice.chance(0.5),
    )


def moved(project, *, angle=0.0, shift=(0.0, 0.0), mirror=False):
    """Mirror the whole plan in the x axis, turn it about the origin, and then shift it."""
    sense, turn = -1 if mirror else 1, np.exp(1j * math.radians(angle))

    def point(old):
        if old is None:
            return None
        new = complex(old[0], sense * old[1]) * turn + complex(*shift)
        return float(new.real), float(new.imag)

    return replace(
        project,
        storeys=tuple(
            replace(s, mass_centre=point(s.mass_centre), plan_centre=point(s.plan_centre))
            for s in project.storeys
        ),
        placements=tuple(
            replace(p, origin=point(p.origin), angle=sense * p.angle + angle)
            for p in project.placements
        ),
    )

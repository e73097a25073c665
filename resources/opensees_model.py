"""A SeismoGUI model for OpenSeesPy, to check the program's results independently.

Run it with `python FILE` after `pip install openseespy`. It prints the periods and, for each
motion, the peak storey drift ratios, which can take minutes a motion.
Units are N, m, s and kg; storeys count from 1.
"""

import itertools
import math

import openseespy.opensees as ops

MODEL: dict = {}

GRAVITY = 9.80665
RIGID = 1e14  # N/m, for supports that the model calls rigid
STUCK = 1e6  # a slider on a rigid support gives 1/STUCK m before it slips
CREEP = 1e-4  # m/s; below it a dashpot on a rigid support is taken as linear
# Where each bar of a layout starts and ends across its bay, in half bays, from foot to head.
BARS = {
    "diagonal": [(0, 2)],
    "anti-diagonal": [(2, 0)],
    "x": [(0, 2), (2, 0)],
    "chevron": [(0, 1), (2, 1)],
    "v": [(1, 0), (1, 2)],
}
HEIGHTS = [storey["height"] for storey in MODEL["storeys"]]
LEVELS = [0.0, *itertools.accumulate(HEIGHTS)]
FLOORS = list(range(1, len(LEVELS) + 1))  # node tags, the ground first
tags = itertools.count(1000)


def material(kind: str, *values: float) -> int:
    tag = next(tags)
    ops.uniaxialMaterial(kind, tag, *values)
    return tag


def node(x: float, y: float, fixity: tuple[int, int, int] = (0, 0, 0)) -> int:
    tag = next(tags)
    ops.node(tag, x, y)
    if any(fixity):
        ops.fix(tag, *fixity)
    return tag


def floor_node(x: float, level: int, *, slides_only: bool = False, rotates: bool = True) -> int:
    """Return a new node that sways with a rigid floor."""
    held = slides_only or level == 0
    tag = node(x, LEVELS[level], (int(level == 0), int(held), int(slides_only or not rotates)))
    if level:
        ops.equalDOF(FLOORS[level], tag, 1)
    return tag


def bar(start: int, end: int, law: int, *, damped: bool = False) -> None:
    """Join two nodes by a pin-ended bar whose law gives force against elongation."""
    (x0, y0), (x1, y1) = ops.nodeCoord(start), ops.nodeCoord(end)
    options = ["-orient", x1 - x0, y1 - y0, 0.0, y0 - y1, x1 - x0, 0.0, "-doRayleigh", int(damped)]
    ops.element("zeroLength", next(tags), start, end, "-mat", law, "-dir", 1, *options)


def storey_spring(storey: int, stiffness: float) -> None:
    ends, law = FLOORS[storey - 1 : storey + 1], material("Elastic", stiffness)
    ops.element("zeroLength", next(tags), *ends, "-mat", law, "-dir", 1, "-doRayleigh", 1)


def beam_column(ends: list[int], section: dict, offsets: list[float], **options: object) -> None:
    """Add an elastic member between rigid offsets, with pins and shear deformation if asked."""
    transform = next(tags)
    ops.geomTransf("Linear", transform, "-jntOffset", *offsets)
    modulus, inertia = section["modulus"], section["inertia"]
    area = section["area"] * options.get("axial_factor", 1.0)
    pins = options.get("pins", (False, False))
    if not (options["shear"] and section["shear_area"]):
        release = ["-release", pins[0] + 2 * pins[1]]
        ops.element(
            "elasticBeamColumn", next(tags), *ends, area, modulus, inertia, transform, *release
        )
        return
    # Two Gauss points integrate the member exactly; a pin is a third, almost without stiffness.
    points = [(0.5 + side / math.sqrt(12), 0.5, 1.0) for side in (-1, 1)]
    points += [(float(end), 1e-9, 1e-17) for end in (0, 1) if pins[end]]
    shear = section["shear_modulus"], section["shear_area"] / area
    sections = [next(tags) for _point in points]
    for tag, (_at, _weight, share) in zip(sections, points, strict=True):
        ops.section("Elastic", tag, modulus, area, share * inertia, *shear)
    rule, (places, weights, _shares) = next(tags), zip(*points, strict=True)
    ops.beamIntegration("UserDefined", rule, len(points), *sections, *places, *weights)
    ops.element("forceBeamColumn", next(tags), *ends, transform, rule)


class Frame:
    """One plane frame. A joint is (level, half bays from the left)."""

    def __init__(self, data: dict) -> None:
        self.data, self.joints = data, {}
        self.x = [0.0, *itertools.accumulate(bay / 2 for bay in data["bays"] for _half in "ab")]
        self.apexes = {
            (brace["storey"] - (brace["layout"] == "v"), 2 * brace["bay"] - 1)
            for brace in data.get("braces", [])
            if brace["layout"] in ("chevron", "v")
        }
        self.columns = [
            ([(c["storey"] - 1, 2 * c["line"] - 2), (c["storey"], 2 * c["line"] - 2)], c)
            for c in data.get("columns", [])
        ]
        self.beams = []
        for beam in data.get("beams", []):
            left, middle, right = ((beam["storey"], 2 * beam["bay"] - back) for back in (2, 1, 0))
            pinned = {left: "left", right: "right"}
            for ends in (
                [[left, middle], [middle, right]] if middle in self.apexes else [[left, right]]
            ):
                pins = [end in pinned and beam["pinned"] in (pinned[end], "both") for end in ends]
                self.beams.append((ends, {**beam, "pins": pins}))
        self.bending = {end for ends, _column in self.columns for end in ends}
        self.bending |= {
            e for ends, b in self.beams for e, pin in zip(ends, b["pins"], strict=True) if not pin
        }

    def joint(self, at: tuple[int, int]) -> int:
        if at not in self.joints:
            level, across = at
            fixed = level == 0 and self.data.get("bases", {}).get(across // 2 + 1) == "fixed"
            self.joints[at] = floor_node(
                self.x[across],
                level,
                slides_only=self.data["kind"] == "springs",
                rotates=at in self.bending and not fixed,
            )
        return self.joints[at]

    def rigid_depth(self, members: list, at: tuple[int, int]) -> float:
        depths = [
            MODEL["sections"][m["section"]]["depth"] or 0 for ends, m in members if at in ends
        ]
        return self.data["rigid_zones"]["factor"] * max(depths, default=0.0)

    def add_members(self) -> None:
        for storey, stiffness in enumerate(self.data.get("stiffness", []), 1):
            storey_spring(storey, stiffness)
        sections, shear = MODEL["sections"], self.data.get("shear_deformation")
        for ends, column in self.columns:
            zones, height = self.data["rigid_zones"], HEIGHTS[column["storey"] - 1]
            foot = (1 - zones["column_top_share"]) * self.rigid_depth(self.beams, ends[0])
            head = zones["column_top_share"] * self.rigid_depth(self.beams, ends[1])
            factor = 1.0 if zones["clear_axial_length"] else (height - foot - head) / height
            nodes, offsets = [self.joint(end) for end in ends], [0.0, foot, 0.0, -head]
            beam_column(
                nodes, sections[column["section"]], offsets, shear=shear, axial_factor=factor
            )
        for ends, beam in self.beams:
            left, right = (self.rigid_depth(self.columns, end) / 2 for end in ends)
            nodes, offsets = [self.joint(end) for end in ends], [left, 0.0, -right, 0.0]
            beam_column(nodes, sections[beam["section"]], offsets, shear=shear, pins=beam["pins"])
        for brace in self.data.get("braces", []):
            section = sections[brace["section"]]
            for foot, head in self.bar_ends(brace):
                law = material("Elastic", section["modulus"])
                ends = self.joint(foot), self.joint(head)
                ops.element("Truss", next(tags), *ends, section["area"], law, "-doRayleigh", 1)

    def bar_ends(self, member: dict) -> list:
        storey, first = member["storey"], 2 * member["bay"] - 2
        return [((storey - 1, first + a), (storey, first + b)) for a, b in BARS[member["layout"]]]

    def add_dampers(self, *, stiff: bool) -> None:
        """Add the dampers that count in the modes, or those that do not."""
        for damper in self.data["dampers"]:
            device, bars = MODEL["devices"][damper["device"]], self.bar_ends(damper)
            if device["counts_in_modes"] != stiff:
                continue
            if damper["layout"] == "chevron":
                # The apex stands on two rigid braces; the device joins it to the floor above.
                level, across = bars[0][1]
                start = node(self.x[across], LEVELS[level], (0, 0, 1))
                for foot, _head in bars:
                    bar(self.joint(foot), start, material("Elastic", RIGID))
                end = floor_node(self.x[across] + 1.0, level, slides_only=True)
            else:
                start, end = map(self.joint, bars[0])
            add_device(start, end, device, damper["count"])


def behind_support(start: int, end: int, support: float) -> int:
    """Put a spring over the first half of a line, and return the node where the device starts."""
    if support == math.inf:
        return start
    # Held only vertically, a node half way along passes the force on unchanged.
    (x0, y0), (x1, y1) = ops.nodeCoord(start), ops.nodeCoord(end)
    middle = node((x0 + x1) / 2, (y0 + y1) / 2, (0, 1, 1))
    bar(start, middle, material("Elastic", support))
    return middle


def add_device(start: int, end: int, device: dict, count: int) -> None:
    """Add identical devices, each in series with its support."""
    kind, support = device["kind"], count * (device["support_stiffness"] or math.inf)
    if kind == "friction":
        stuck = min(support, STUCK * count * device["slip_force"])
        bar(start, end, material("Steel01", count * device["slip_force"], stuck, 0.0))
    elif kind == "viscous":
        coefficient, exponent = count * device["coefficient"], device["exponent"]
        if support < math.inf and exponent < 1:
            bar(start, end, material("ViscousDamper", support, coefficient, exponent))
        else:
            law = material("Viscous", coefficient, exponent, CREEP)
            bar(behind_support(start, end, support), end, law)
    else:
        add_yielding(start, end, device, count, support)


def add_yielding(start: int, end: int, device: dict, count: int, support: float) -> None:
    stiffness, strength = count * device["stiffness"], count * device["yield_force"]
    share, initial = device["hardening"], 1 / (1 / stiffness + 1 / support)
    if MODEL["damping"]["model"] == "rayleigh" and MODEL["damping"]["include_devices"]:
        bar(start, end, material("Elastic", initial), damped=True)  # damping without stiffness
        bar(start, end, material("Elastic", -initial))
    if device["kind"] == "bilinear":
        hardened = share * stiffness / (1 + share * stiffness / support)
        bar(start, end, material("Steel01", strength, initial, hardened / initial))
        return
    shape = 0.5 * (stiffness / strength) ** device["sharpness"]
    law = material(
        "BoucWen", share, stiffness, device["sharpness"], shape, shape, 1.0, 0.0, 0.0, 0.0
    )
    bar(behind_support(start, end, support), end, law)


def build(*, devices: bool = True) -> list[Frame]:
    """Build the model whose modes count: without dashpots, or without any device."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for level, floor in enumerate(FLOORS):
        ops.node(floor, 0.0, 0.0)
        ops.fix(floor, int(level == 0), 1, 1)
    for storey, data in enumerate(MODEL["storeys"], 1):
        ops.mass(FLOORS[storey], data["weight"] / GRAVITY, 0.0, 0.0)
        if MODEL["p_delta"]:
            carried = sum(above["weight"] for above in MODEL["storeys"][storey - 1 :])
            storey_spring(storey, -carried / data["height"])
    frames = [Frame(MODEL["frames"][name]) for name in MODEL["placed"]]
    for frame in frames:
        frame.add_members()
        if devices:
            frame.add_dampers(stiff=True)
    ops.constraints("Plain")
    ops.numberer("RCM")
    return frames


def frequencies(*, devices: bool = True) -> list[float]:
    """Return every circular frequency, in rad/s."""
    build(devices=devices)
    return [math.sqrt(value) for value in ops.eigen("-fullGenLapack", len(HEIGHTS))]


def add_modal_damping(ratio: float) -> None:
    """Damp every mode alike, by dashpots between the floors; `modalDamping` converges slowly."""
    floors, masses = FLOORS[1:], [storey["weight"] / GRAVITY for storey in MODEL["storeys"]]
    matrix = dict.fromkeys(itertools.product(floors, floors), 0.0)
    for mode, square in enumerate(ops.eigen("-fullGenLapack", len(floors)), 1):
        shape = [ops.nodeEigenvector(floor, mode, 1) for floor in floors]
        inertia = {f: mass * x for f, mass, x in zip(floors, masses, shape, strict=True)}
        modal_mass = sum(inertia[floor] * x for floor, x in zip(floors, shape, strict=True))
        for i, j in matrix:
            matrix[i, j] += 2 * ratio * math.sqrt(square) * inertia[i] * inertia[j] / modal_mass
    for i, j in itertools.combinations(FLOORS, 2):
        constant = sum(matrix[j, k] for k in floors) if i == FLOORS[0] else -matrix[i, j]
        ops.element(
            "zeroLength", next(tags), i, j, "-mat", material("Elastic", 0.0, constant), "-dir", 1
        )


def prepare(dt: float, accelerations: list[float]) -> None:
    """Build the model with its inherent damping, standing on a ground motion."""
    damping = MODEL["damping"]
    ratio, rayleigh = damping["ratio"], damping["model"] == "rayleigh"
    omega = frequencies(devices=damping["include_devices"] or not rayleigh)
    frames = build()
    if damping["model"] == "modal":
        add_modal_damping(ratio)
    for frame in frames:
        frame.add_dampers(stiff=False)
    if rayleigh:
        first, second = (omega[min(mode, len(omega)) - 1] for mode in damping["modes"])
        factor = 2 * ratio / (first + second)
        ops.rayleigh(factor * first * second, 0.0, factor, 0.0)
    elif damping["model"] == "mass":
        ops.rayleigh(2 * ratio * omega[0], 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 1, "-dt", dt, "-values", *accelerations)
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def advance(step: float, halvings: int = 8) -> None:
    """Take one step, trying other algorithms and then halves of it if it does not converge."""
    if ops.analyze(1, step) == 0:
        return
    for algorithm in ("KrylovNewton", "NewtonLineSearch"):
        ops.algorithm(algorithm)
        failed = ops.analyze(1, step)
        ops.algorithm("Newton")
        if not failed:
            return
    if not halvings:
        raise RuntimeError(f"no convergence at {ops.getTime():.3f} s")
    advance(step / 2, halvings - 1)
    advance(step / 2, halvings - 1)


def peak_drift_ratios(step: float, dt: float, accelerations: list[float]) -> list[float]:
    prepare(dt, accelerations)
    peaks = [0.0] * len(HEIGHTS)
    for _step in range(round((len(accelerations) - 1) * dt / step)):
        advance(step)
        sways = [ops.nodeDisp(floor, 1) for floor in FLOORS]
        drifts = (abs(upper - lower) for lower, upper in itertools.pairwise(sways))
        peaks = list(map(max, peaks, drifts))
    return [peak / height for peak, height in zip(peaks, HEIGHTS, strict=True)]


def main() -> None:
    ops.logFile("opensees.log", "-noEcho")  # it warns of every bar, which has a length on purpose
    print("Periods (s):", *(f"{2 * math.pi / omega:.4f}" for omega in frequencies()))
    for motion in MOTIONS:
        accelerations = [float(value) for value in motion["accelerations"].split()]
        ratios = peak_drift_ratios(motion["step"], motion["dt"], accelerations)
        print(f"\n{motion['name']!a}: peak drift ratios\nStorey   OpenSees  SeismoGUI")
        for storey, pair in enumerate(zip(ratios, motion["seismogui"], strict=True), 1):
            print(f"{storey:6} {pair[0]:10.6f} {pair[1]:10.6f}")


# Each motion as scaled, in m/s², with the step and the peak drift ratios that SeismoGUI found.
MOTIONS: list = []

if __name__ == "__main__":
    main()

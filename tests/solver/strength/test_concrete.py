"""Reinforced sections against Silva (1993), chapter 4, and hand calculations to ACI 318-19."""

import math

import numpy as np
import pytest

from solver.codes import Ntc2004A
from solver.design.concrete import beams, columns, joints
from solver.design.concrete.slenderness import bowed
from solver.model.concrete import ConcreteDesign
from solver.model.errors import AnalysisError, InputError
from solver.model.frames import Beam, Column, GridFrame
from solver.model.materials import Material
from solver.model.project import Placement, Project, Storey
from solver.model.reinforcement import BARS, Bar, BeamBars, ColumnBars, RingBars, area_of
from solver.model.sections import Rectangle
from solver.model.units import KGF_PER_CM2, TONF
from solver.strength.concrete import yield_surface
from solver.strength.concrete_rules import RULES, Web
from solver.strength.concrete_section import (
    CrossSection,
    Outline,
    Placed,
    beam_section,
    column_section,
    strength_of,
)
from tests.support.references import Source

ACI, NTC = RULES["aci-318-19"], RULES["ntc-1987"]
FC, FY = 200 * KGF_PER_CM2, 4200 * KGF_PER_CM2


def surface(bars, width, depth, *, factored=True, strength=FC, edition="ntc-1987", kind=None):
    beam = (kind or type(bars)) is BeamBars
    own = {"storey": 1, "section": "S", "reinforcement": "R"}
    member = Beam(bay=1, **own) if beam else Column(line=1, **own)
    project = Project(
        storeys=(Storey(height=3.0, weight=1e5),),
        materials={"M": Material(elastic_modulus=1.1e10, compressive_strength=strength)},
        sections={"S": Rectangle(material="M", width=width / 100, depth=depth / 100)},
        reinforcements={"R": bars},
        frames={"A": GridFrame(bays=(5.0,), **{"beams" if beam else "columns": (member,)})},
        placements=(Placement(frame="A"),),
        spectrum=Ntc2004A(site_period=2.0),
        concrete=ConcreteDesign(edition=edition),
    )
    return yield_surface(project, member, factored=factored)


# Tables 4.20, 4.35 and 4.37: b, h, bars, My+, My−, Pyc, Pyt, and the ratios of points A and B.
BEAMS = [
    (25, 53, "2#8+1#4", "3#8", 19.63, 25.95, 262.8, 100.62, (1.7, 0.3, 1.3, 0.2)),
    (25, 53, "3#6", "2#8+2#4", 14.77, 21.65, 242.43, 80.25, (1.9, 0.4, 1.3, 0.2)),
    (25, 53, "2#6", "2#6+3#4", 9.94, 16.31, 219.67, 57.49, (2.4, 0.4, 1.4, 0.3)),
    (25, 53, "3#4", "2#6", 6.72, 9.92, 198.13, 35.95, (2.8, 0.4, 1.9, 0.3)),
    (35, 75, "2#8+3#6", "3#8+1#10", 47.62, 58.66, 479.38, 158.08, (1.7, 0.3, 1.4, 0.3)),
    (35, 75, "2#8+1#6", "2#10", 33.19, 40.35, 430.28, 108.98, (2.0, 0.4, 1.6, 0.3)),
    (35, 75, "2#6+1#4", "3#6", 17.95, 21.95, 379.97, 58.67, (2.8, 0.4, 2.3, 0.4)),
    (35, 75, "2#6+2#4", "4#6", 21.17, 29.16, 395.54, 74.24, (2.6, 0.4, 1.9, 0.3)),
]


@pytest.mark.parametrize("row", BEAMS)
def test_silvas_beams(row):
    width, depth, bottom, top, sagging, hogging, squash, pull, points = row
    bars = BeamBars(top=top, bottom=bottom, cover=0.04)
    found = surface(bars, width, depth)
    assert found.axial == (0.0,)
    Source.SILVA.agrees(
        "Strengths of beams and columns: beam's moment (tonf·m)",
        np.r_[found.sagging, found.hogging] / TONF,
        [sagging, hogging],
        rel=5e-3,
    )
    section, ratios = beam_section(Outline(width / 100, depth / 100, FC), bars), []
    for own in (strength_of(section, NTC), strength_of(section.inverted(), NTC)):
        curve, peak = own.nominal, own.nominal.moment.argmax()
        Source.SILVA.agrees(
            "Strengths of beams and columns: beam's axial load (tonf)",
            0.9 * curve.axial[[-1, 0]] / TONF,
            [squash, -pull],
            rel=2e-3,
        )
        ratios += [curve.moment[peak] / own.moment, curve.axial[peak] / curve.axial[-1]]
    Source.SILVA.agrees(
        "Ratios of the interaction diagrams, printed to one decimal", ratios, points, abs=0.075
    )


# Tables 4.21, 4.31, 4.36 and 4.38: side, corners, faces, bars a face, cover, My, Pyc, Pyt, peak.
COLUMNS = [
    (40, "#12", "#10", 1, 6, 33.87, 433.74, 259.66, 1.1, 0.2),
    (40, "#12", "#8", 1, 6, 30.39, 395.44, 221.36, 1.1, 0.2),
    (38, "#10", "#8", 1, 5, 24.01, 331.69, 174.59, 1.1, 0.2),
    (35, "#10", "#7", 1, 5, 19.55, 291.87, 158.59, 1.1, 0.2),
    (30, "#10", None, 0, 5, 11.0, 204.37, 106.45, 1.3, 0.2),
    (40, "#10", "#8", 1, 6, 24.18, 348.67, 174.59, 1.2, 0.2),
    (38, "#8", "#4", 1, 4, 13.06, 242.32, 85.21, 1.5, 0.3),
    (35, "#5", None, 1, 4, 7.44, 186.5, 53.22, 1.5, 0.3),
    (30, "#5", None, 0, 4, 3.18, 124.53, 26.61, 2.0, 0.3),
    (56, "#12", None, 1, 6, 66.13, 647.63, 306.43, 1.1, 0.2),
    (56, "#10", "#8", 1, 6, 39.19, 515.78, 174.59, 1.4, 0.3),
    (54, "#10", "#8", 1, 5, 38.78, 491.85, 174.59, 1.3, 0.3),
    (50, "#8", None, 1, 4, 28.7, 408.28, 136.28, 1.3, 0.3),
    (42, "#6", None, 1, 4, 13.29, 268.53, 76.61, 1.5, 0.3),
    (56, "#8", None, 2, 4, 47.38, 545.62, 204.42, 1.2, 0.3),
    (54, "#8", None, 2, 4, 45.09, 521.68, 204.42, 1.2, 0.3),
    (50, "#8", None, 2, 4, 40.47, 476.42, 204.42, 1.2, 0.3),
    (42, "#8", None, 2, 4, 31.72, 396.35, 204.42, 1.1, 0.2),
]


def cage(corner, face, between, cover):
    return ColumnBars(
        corner=corner, face=face, along_width=between, along_depth=between, cover=cover / 100
    )


@pytest.mark.parametrize("row", COLUMNS)
def test_silvas_column_hexagons(row):
    side, *bars, moment, squash, pull, peak_moment, peak_load = row
    found = surface(cage(*bars), side, side)
    crushed, balanced, none, pulled = np.array(found.axial) / TONF
    Source.SILVA.agrees(
        "Strengths of beams and columns: column's axial load (tonf)",
        (-crushed, none, pulled),
        (squash, 0, pull),
        rel=2e-3,
    )
    Source.SILVA.agrees(
        "Strengths of beams and columns: column's moment (tonf·m)",
        found.sagging[2] / TONF,
        moment,
        rel=0.01,
    )
    ratios = found.sagging[1] / found.sagging[2], balanced / crushed
    Source.SILVA.agrees(
        "Ratios of the interaction diagrams, printed to one decimal",
        ratios,
        (peak_moment, peak_load),
        abs=0.075,
    )
    assert found.sagging == found.hogging
    assert min(found.sagging) > 0


def test_silvas_level_7_beam():
    """Section 4.2.2.2.1. Its fourth area, 1.6050, is a slip for 0.6071 × 2.6136."""
    outline = Outline(0.25, 0.53, FC)
    moments = np.array([11.4536, 6.2457, 14.4681, 2.6136, 4.3219, 9.1475]) * TONF
    arm = beams.lever_arm(NTC, outline, depth=0.49, moment=moments.max())
    Source.SILVA.agrees("Bars of a beam: lever arm (m)", arm, 0.435747, rel=1e-3)
    areas = np.array(beams.steel_areas(NTC, outline, moments, depth=0.49, yield_stress=FY)) * 1e4
    Source.SILVA.agrees(
        "Bars of a beam: required area (cm²)",
        areas,
        [6.9537, 3.7919, 8.7839, 1.587, 2.6239, 5.5536],
        rel=2e-3,
    )
    found = surface(BeamBars(top="2#6+3#4", bottom="2#6", cover=0.04), 25, 53, factored=False)
    Source.SILVA.agrees(
        "Strengths of beams and columns: nominal moment (tonf·m)",
        np.r_[found.sagging, found.hogging] / TONF,
        [11.044, 18.127],
        rel=3e-3,
    )


def test_silvas_steel_limits():
    """Section 4.2.2.2. Yielded compression bars add three quarters of their area to the most."""
    face = beams.face_of(NTC, Outline(0.25, 0.53, FC), "3#8", "2#4", 0.04, FY)
    ratios = np.array([face.least, face.most - 0.75 * area_of("2#4")]) / (0.25 * 0.49)
    assert ratios == pytest.approx([0.002357, 0.011429], rel=1e-3)
    assert NTC.column_ratios(FY, ductile=False)[0] == pytest.approx(0.004762, rel=1e-3)


SIDE_35 = Outline(0.35, 0.35, FC)
UNIT_LOAD = 0.8 * 0.35**2 * 136 * KGF_PER_CM2
CHART_K = np.array([0.065, 0.437, 0.367, 0.444, 0.016, 0.349, 0.231, 0.363])


def chart_moments(index, loads):
    """R of the design chart for steel spread over four faces, with d / h = 0.9."""
    bar = Bar("", 1e-3, index * 136 / 4200 * 0.35**2 / 80)
    inside = (0.035 + 0.28 * (np.arange(20) + 0.5) / 20).tolist()
    placed = tuple(Placed(0, y, bar) for y in [0.035, 0.315] * 20 + inside * 2)
    curve = strength_of(CrossSection(SIDE_35, FY, placed), NTC).nominal.scaled(0.8)
    return curve.moment_at(loads * UNIT_LOAD) / (UNIT_LOAD * 0.35)


@pytest.mark.parametrize(
    ("index", "read", "tolerance"),
    [
        (0.399, [0.175, 0.23, 0.225, 0.23, 0.16, 0.225, 0.21, 0.225], 0.04),
        (1.190, [0.425, 0.45, 0.45, 0.45, 0.42, 0.45, 0.445, 0.45], 0.06),
    ],
)
def test_silvas_chart_readings(index, read, tolerance):
    """Tables 4.23 to 4.30, which were read from a chart by eye."""
    Source.SILVA.agrees(
        "Read from a design chart: moment ratio", chart_moments(index, CHART_K), read, rel=tolerance
    )


def test_silvas_storey_7_interior_column():
    """Table 4.16. The source reads q = 0.35 on the safe side, and gives it 8 #5."""
    point = columns.chart_point(NTC, SIDE_35, axial=59.1306 * TONF, moment=9.4981 * TONF)
    assert point == pytest.approx((0.444, 0.204), abs=5e-4)
    assert chart_moments(0.25, point[0]) < point[1] < chart_moments(0.35, point[0])
    axial, moment = np.array([[73.8445, 48.8734, 59.1306], [1.0021, 8.0487, 9.4981]]) * TONF
    ratios = columns.interaction(NTC, SIDE_35, cage("#5", None, 1, 4), axial, moment, 0 * moment)
    assert ratios.argmax() == 2
    # It passes with the source's 0.8, but fails in compression, for which the rules give 0.7.
    nominal = strength_of(column_section(SIDE_35, cage("#5", None, 1, 4)), NTC).nominal
    as_the_source = nominal.scaled(0.8).ratio(axial, moment)[2]
    assert as_the_source < 1
    assert ratios[2] == pytest.approx(as_the_source * 0.8 / 0.7)


@pytest.mark.parametrize(
    ("index", "printed", "tolerance"),
    [
        (0.399, [1.57, 1.3, 0.77, 0.81], 0.04),
        (1.190, [3.97, 2.57, 1.59, 1.6], 0.06),
    ],
)
def test_silvas_level_7_joints(index, printed, tolerance):
    """Section 4.2.2.3.4 b, which reads the columns from the chart."""
    moments = chart_moments(index, CHART_K) * UNIT_LOAD * 0.35
    own = {"beam": (Outline(0.25, 0.53, FC), BeamBars(top="2#6+3#4", bottom="2#6", cover=0.04))}
    sums = [
        joints.beam_strengths(
            NTC, joints.Joint("A", 1, 7, (), ("beam",) * len(shares), shares), own
        )
        for shares in ((1,), (-1, 1))
    ]
    Source.SILVA.agrees(
        "Read from a design chart: columns over beams",
        (moments[:4] + moments[4:]) / np.ravel(sums),
        printed,
        rel=tolerance,
    )


def test_a_column_counts_at_a_joint_with_its_tabulated_strengths():
    """Table 4.31, storeys 7 and 8: My, and none left at Pyc."""
    axial = np.array([0, 291.88 * TONF])
    moments = joints.column_moments(NTC, SIDE_35, cage("#10", "#7", 1, 5), axial)
    assert moments / TONF == pytest.approx([19.55, 0], rel=0.01)


def test_aci_singly_reinforced_beam():
    """a = As fy / (0.85 f'c b) and Mn = As fy (d − a / 2); φ falls as the strain does."""
    for area, factor in ((15e-4, 0.9), (40e-4, None)):
        section = CrossSection(
            Outline(0.3, 0.6, 28e6), 420e6, (Placed(0, 0.54, Bar("", 0.02, area)),)
        )
        block = area * 420e6 / (0.85 * 28e6 * 0.3)
        strain = 0.003 * (0.54 * 0.85 / block - 1)
        nominal, found = area * 420e6 * (0.54 - block / 2), strength_of(section, ACI)
        factor = factor or 0.65 + 0.25 * (strain - 0.0021) / 0.003
        Source.CLOSED_FORMS.agrees(
            "Concrete by hand, ACI 318-19: beam's strength (N·m)",
            (found.moment, found.beam_moment),
            (nominal, factor * nominal),
            rel=1e-3,
        )


def test_aci_column_control_points():
    """400 × 400 with four bars of 25 mm 60 mm in, f'c = 35 MPa (β1 = 0.8) and fy = 420 MPa."""
    bars, layer = ColumnBars(corner="Ø25", cover=0.06, yield_stress=420e6), 2 * 4.909e-4
    outline = Outline(0.4, 0.4, 35e6)
    squash = 0.85 * 35e6 * (0.16 - 2 * layer) + 420e6 * 2 * layer
    points = [(0.8 * 0.65 * squash, 0.0), (-0.9 * 420e6 * 2 * layer, 0.0)]
    for strain, factor in ((0.0, 0.65), (0.0021, 0.65), (0.0036, 0.775), (0.0051, 0.9)):
        axis = 0.34 * 0.003 / (0.003 + strain)
        block = 0.85 * 35e6 * 0.4 * 0.8 * axis
        pressed = layer * (min(600e6 * (1 - 0.06 / axis), 420e6) - 0.85 * 35e6)
        pulled = layer * min(200e9 * strain, 420e6)
        moment = block * (0.2 - 0.4 * axis) + (pressed + pulled) * 0.14
        points.append((factor * (block + pressed - pulled), factor * moment))
    axial, moment = np.transpose(points)
    for scale in (1, 0.4):
        ratios = columns.interaction(ACI, outline, bars, scale * axial, scale * moment, 0 * moment)
        Source.CLOSED_FORMS.agrees(
            "Concrete by hand, ACI 318-19: column's strength ratio", ratios, scale, rel=1e-3
        )


def fibre_point(section, angle, axis):
    """Return φP, φMx and φMy of a skew neutral axis, from a grid of fibres."""
    outline, grid = section.outline, (np.arange(300) + 0.5) / 300 - 0.5
    x, y = (each.ravel() for each in np.meshgrid(grid * outline.width, grid * outline.depth))
    inside = np.hypot(x, y) <= (outline.depth / 2 if outline.circular else np.inf)
    bx, by, area = np.array(
        [(b.x - outline.width / 2, b.y - outline.depth / 2, b.bar.area) for b in section.bars]
    ).T
    cos, sin = math.cos(angle), math.sin(angle)
    top = outline.depth / 2 if outline.circular else (outline.depth * cos + outline.width * sin) / 2
    concrete = inside * (top - y * cos - x * sin < 0.85 * axis) * 0.85 * 28e6
    concrete *= outline.width * outline.depth / 300**2
    depths = top - by * cos - bx * sin
    strains = 0.003 * (1 - depths / axis)
    steel = area * ((200e9 * strains).clip(-420e6, 420e6) - 0.85 * 28e6 * (depths < 0.85 * axis))
    factor = np.interp(-strains.min(), (0.0021, 0.0051), (0.65, 0.9))
    return factor * np.array(
        [concrete.sum() + steel.sum(), concrete @ y + steel @ by, concrete @ x + steel @ bx]
    )


def test_a_circle_agrees_with_fibres_whichever_way_it_bends():
    outline, bars = Outline(0.5, 0.5, 28e6, True), RingBars(bar="Ø20", count=12, yield_stress=420e6)
    section = column_section(outline, bars)
    axial, moment, _ = np.transpose([fibre_point(section, 0, c) for c in (0.1, 0.2, 0.3, 0.42)])
    ratios = columns.interaction(ACI, outline, bars, axial, 0.6 * moment, 0.8 * moment)
    assert ratios == pytest.approx(1, rel=0.01)  # fibres, and bars cut by the block's edge


def test_biaxial_bending_agrees_with_fibres_and_is_the_same_from_both_frames():
    outline = Outline(0.4, 0.6, 28e6)
    bars = ColumnBars(corner="Ø25", along_width=1, along_depth=3, yield_stress=420e6)
    section = column_section(outline, bars)
    points = [
        fibre_point(section, a, c) for a in (0.4, 0.9, 1.3) for c in np.arange(0.12, 0.55, 0.06)
    ]
    axial, moment, across = np.transpose(points)
    ratios = columns.interaction(ACI, outline, bars, axial, moment, across)
    cap = 0.8 * 0.65 * (0.85 * 28e6 * (0.24 - section.steel) + 420e6 * section.steel)
    assert ratios == pytest.approx(np.maximum(axial / cap, 1), rel=0.01)
    turned = columns.interaction(ACI, outline.turned(), bars.turned(), axial, across, moment)
    assert turned == pytest.approx(ratios)


@pytest.mark.parametrize(
    ("foot", "head", "length", "expected"),
    [
        (100e3, 50e3, 6.0, 100e3 * 0.8 / (1 - 1000 / 2924.3)),  # single curvature
        (100e3, -100e3, 6.0, 100e3),  # double curvature: Cm = 0.2
        (0.0, 0.0, 6.0, 27e3 / (1 - 1000 / 2924.3)),  # 15 mm + 0.03 h
        (100e3, 100e3, 2.5, 100e3),  # k l / r under 22
    ],
)
def test_aci_magnification(foot, head, length, expected):
    """EI = 0.4 × 25e9 × 0.4⁴ / 12 / 1.5, so 0.75 π² EI / 6² is 2924.3 kN."""
    given = {"axial": 1e6, "sustained": 5e5, "foot": foot, "head": head, "length": length}
    given |= {"depth": 0.4, "radius": 0.4 / 12**0.5, "rigidity": 25e9 * 0.4**4 / 12}
    found = bowed(ACI, **{key: np.array([value]) for key, value in given.items()})
    assert found.moment == pytest.approx(expected, rel=1e-4)


def test_the_concretes_share_of_shear():
    web = Web(0.3, 0.5, 0.55, 0.165, 25e6, 0.008, 0.0, 5e5)
    axial = np.array([0, 495e3, 5e6, -1e6])  # the third meets the cap of 0.05 f'c
    assert ACI.concrete_shear(web, axial) == pytest.approx([127.5e3, 202.5e3, 315e3, 0])
    bare = 0.66 * math.sqrt(2 / 3) * 0.2 * 5e6 * 0.15  # Table 22.5.5.1 (c)
    assert ACI.concrete_shear(web._replace(stirrups=0), axial[:1]) == pytest.approx(bare)
    old = NTC.concrete_shear(web._replace(strength=FC), np.array([0, 0.165 * 20 * KGF_PER_CM2]))
    assert old / 9.80665 == pytest.approx(0.44 * 160**0.5 * 1500 * np.array([1, 1.14]))


def test_nominal_aci_surfaces_enclose_the_factored_ones():
    own = {"edition": "aci-318-19", "strength": 28e6}
    nominal, design = (surface(cage("#8", None, 1, 6), 50, 50, factored=f, **own) for f in (0, 1))
    assert np.all(np.diff(design.axial) > 0)
    assert np.all(np.interp(design.axial, nominal.axial, nominal.sagging) > design.sagging)


def test_bars_that_cannot_give_a_strength_are_refused():
    bars = BeamBars(top="2#6", bottom="2#6")
    with pytest.raises(AnalysisError, match="no f′c"):
        surface(bars, 25, 50, strength=None)
    with pytest.raises(AnalysisError, match="do not suit"):
        surface(bars, 25, 50, kind=ColumnBars)


def test_bars_are_read_as_engineers_write_them():
    assert area_of("2 No. 8 + 1#2,5") == pytest.approx(2 * 5.07e-4 + 0.49e-4)
    assert {area_of(each) for each in ("4Ø20", "4d20", "4 φ 20 mm", "4×ø20")} == {
        4 * BARS["Ø20"].area
    }
    for wrong, cause in (("3#13", "not one of"), ("three", "is not like"), ("1#8", "from 2")):
        with pytest.raises(InputError, match=f"top: .*{cause}"):
            BeamBars(top=wrong, bottom="2#6")

"""What AISC 360-22 needs of a section, whatever its member's length. The depth is along axis 2."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

from solver.model.catalogue import Shape
from solver.model.materials import Material
from solver.model.sections import Box, General, IShape, Rolled, Section
from solver.strength.steel_shapes import ASSUMED_TENSILE_RATIO, Figure, form_of, upright_shape

I_SHAPE, BOX, ROUND, SOLID = range(4)
_FORMS = {"i": I_SHAPE, "box": BOX, "round": ROUND, "solid": SOLID}


class Steel(NamedTuple):
    """Moments and shears are nominal. `flange` and `web` are those of the shape stood upright."""

    form: Figure
    turned: Figure  # 1 if the major axis is axis 2
    yield_stress: Figure
    tensile_strength: Figure
    modulus: Figure
    area: Figure
    radius: Figure  # about axis 3
    radius_across: Figure
    depth: Figure  # upright
    flange: Figure  # width over thickness
    web: Figure
    flange_area: Figure  # of the flats
    web_area: Figure
    flange_limit: Figure  # λr in compression
    web_limit: Figure
    flange_flaw: Figure  # c₁ of table E7.1
    web_flaw: Figure
    twisting: Figure  # G J; infinity in a closed section
    warping: Figure  # E Cw
    plastic: Figure  # about the major axis
    major: Figure  # the moment that local buckling allows
    minor: Figure
    plastic_minor: Figure
    full: Figure  # the moment up to `short`, which falls to `residual` at `long`
    residual: Figure
    short: Figure
    long: Figure
    by_twisting: Figure  # beyond that, M = k √(by_twisting + k² by_warping), with k = π / L
    by_warping: Figure
    shear: Figure  # along the web
    shear_minor: Figure
    shear_factor: Figure  # φ along the web

    @property
    def root(self) -> Figure:
        return (self.modulus / self.yield_stress) ** 0.5

    def at(self, index: Any) -> "Steel":
        return Steel(*(each[index] for each in self))


def _between(full: float, least: float, ratio: float, compact: float, slender: float) -> float:
    return full - (full - least) * max(ratio - compact, 0.0) / (slender - compact)


def _girder_factor(web: float, areas: float, root: float) -> float:
    """Return Rpg (eq. F5-6), given the web's area over that of a flange."""
    areas = min(areas, 10.0)
    return min(max(1 - areas / (1200 + 300 * areas) * (web - 5.7 * root), 0.05), 1.0)


def _buckled_shear(ratio: float, coefficient: float, root: float) -> float:
    """Return Cv2 (eq. G2-9 to G2-11)."""
    stocky = 1.10 * math.sqrt(coefficient) * root / ratio
    return min(stocky, 1.0) if stocky >= 1.10 / 1.37 else 1.51 * coefficient * (root / ratio) ** 2


def _i_shape(s: Shape, fy: float, e: float, welded: bool) -> dict[str, float]:
    """F2, F3, F6, G2.1 and G6. A web that is not compact follows F5, as F4 allows."""
    root, flange, web = math.sqrt(e / fy), s.flange_flat / s.flange, s.web_flat / s.web
    kc = min(max(4 / math.sqrt(web), 0.35), 0.76)
    slender = 0.95 * math.sqrt(kc / 0.7) * root if welded else root
    if web <= 3.76 * root:
        full, elastic = fy * s.zx, s.sx
        rts, twist = math.sqrt(math.sqrt(s.iy * s.cw) / s.sx), s.j / s.sx / (s.depth - s.flange)
        short = 1.76 * math.sqrt(s.iy / s.area) * root
        inner = math.sqrt(twist**2 + 6.76 * (0.7 / root**2) ** 2)
        long = 1.95 * rts * root**2 / 0.7 * math.sqrt(twist + inner)
        by_warping = (e * s.sx * rts**2) ** 2
        by_twisting = by_warping * 0.078 * twist * (math.pi / rts) ** 2
    else:
        areas = s.web_flat * s.web / (s.width * s.flange)
        elastic, rt = _girder_factor(web, areas, root) * s.sx, s.width / math.sqrt(12 + 2 * areas)
        full, short, long = fy * elastic, 1.1 * rt * root, math.pi * rt * root / math.sqrt(0.7)
        by_twisting, by_warping = 0.0, (e * elastic * rt**2) ** 2
    major = _between(full, 0.7 * fy * elastic, flange, 0.38 * root, slender)
    plastic_minor = fy * min(s.zy, 1.6 * s.sy)
    minor = _between(plastic_minor, 0.7 * fy * s.sy, flange, 0.38 * root, root)
    stocky = not welded and web <= 2.24 * root
    return {
        "flange_area": 4 * s.flange_flat * s.flange,
        "web_area": s.web_flat * s.web,
        "flange_limit": (0.64 * math.sqrt(kc) if welded else 0.56) * root,
        "web_limit": 1.49 * root,
        "flange_flaw": 0.22,
        "major": major if flange <= slender else 0.9 * e * kc * elastic / flange**2,
        "minor": minor if flange <= root else 0.69 * e * s.sy / flange**2,
        "plastic_minor": plastic_minor,
        "full": full,
        "residual": 0.7 * fy * elastic,
        "short": short,
        "long": long,
        "by_twisting": by_twisting,
        "by_warping": by_warping,
        "shear": 0.6 * fy * s.depth * s.web * min(1.10 * math.sqrt(5.34) * root / web, 1.0),
        "shear_minor": 1.2 * fy * s.width * s.flange * _buckled_shear(flange, 1.2, root),
        "shear_factor": 1.0 if stocky else 0.9,
    }


def _box_moment(s: Shape, fy: float, root: float, welded: bool) -> float:
    """F7.1 to F7.3, about the shape's x axis."""
    flange, web = s.flange_flat / s.flange, s.web_flat / s.web
    slender, elastic = (1.49 if welded else 1.40) * root, s.sx
    by_flange = _between(s.zx, s.sx, flange, 1.12 * root, slender)
    if flange > slender:
        kept = min(1.92 * root / flange * (1 - (0.34 if welded else 0.38) * root / flange), 1.0)
        lost, arm = (1 - kept) * s.flange_flat * s.flange, (s.depth - s.flange) / 2
        shift = lost * arm / (s.area - lost)
        inertia = s.ix - lost * arm**2 - (s.area - lost) * shift**2
        by_flange = elastic = inertia / (s.depth / 2 + shift)
    by_web = _between(s.zx, s.sx, web, 2.42 * root, 5.70 * root)
    if web > 5.70 * root:
        areas = 2 * s.web_flat * s.web / (s.flange_flat * s.flange)
        by_web = _girder_factor(web, areas, root) * elastic
    return fy * min(by_flange, by_web)


def _box(s: Shape, fy: float, e: float, welded: bool) -> dict[str, float]:
    """F7 and G4."""
    root, both = math.sqrt(e / fy), (s, s.turned())
    major, minor = (_box_moment(each, fy, root, welded) for each in both)
    shear, shear_minor = (
        1.2 * fy * each.web_flat * each.web * _buckled_shear(each.web_flat / each.web, 5, root)
        for each in both
    )
    limit, flaw = (1.49 * root, 0.18) if welded else (1.40 * root, 0.20)
    found = {"major": major, "minor": minor, "shear": shear, "shear_minor": shear_minor}
    found |= {"flange_area": 2 * s.flange_flat * s.flange, "web_area": 2 * s.web_flat * s.web}
    found |= {"flange_limit": limit, "web_limit": limit, "flange_flaw": flaw, "web_flaw": flaw}
    if s.ix > 1.001 * s.iy:
        stiff = e * math.sqrt(s.iy * s.j)
        found |= {"short": 0.13 * stiff / (fy * s.zx), "long": 2 * stiff / (0.7 * fy * s.sx)}
        found |= {"by_twisting": (2 * stiff / math.pi) ** 2}
    return found


def _round(s: Shape, fy: float, e: float) -> dict[str, float]:
    """F8, and G5 for a tube of any length."""
    ratio = s.depth / s.web
    moment = fy * s.zx
    if ratio > 0.07 * e / fy:
        stress = 0.021 * e / ratio + fy if ratio <= 0.31 * e / fy else 0.33 * e / ratio
        moment = min(stress * s.sx, moment)
    shear = min(0.78 * e / ratio**1.5, 0.6 * fy) * s.area / 2
    found = {"flange": ratio, "web": ratio, "major": moment, "minor": moment}
    return found | {"shear": shear, "shear_minor": shear}


def _solid(s: Shape, fy: float, e: float, general: bool) -> dict[str, float]:
    """F11. Nothing is known of a general section's web, which is given a third of its area."""
    shear = 0.6 * fy * s.area * (1 / 3 if general else 2 / 3)
    found = {"shear": shear, "shear_minor": shear}
    if not general and s.depth > s.width:
        reach = e / fy * s.width**2 / s.depth
        found |= {"short": 0.08 * reach, "long": 1.9 * reach, "residual": fy * s.zx / 1.5}
        found |= {"by_twisting": (1.9 * reach * fy * s.zx / 1.5 / math.pi) ** 2}
    return found


@lru_cache(maxsize=8192)
def steel_of(section: Section, material: Material, yield_stress: float) -> Steel:
    form, s, fy, e = (
        form_of(section),
        upright_shape(section),
        yield_stress,
        material.elastic_modulus,
    )
    turned, welded = getattr(section, "axis", "") == "weak", not isinstance(section, Rolled)
    if isinstance(section, Box):
        s = s._replace(j=section.across.torsion)
    elif isinstance(section, General) and (across := section.inertia_across):
        s = s._replace(iy=across, zy=s.zx * math.sqrt(across / s.ix))
    if s.iy > s.ix and not isinstance(section, IShape):
        s, turned = s.turned(), not turned
    if form == "round":
        own = _round(s, fy, e)
    elif form == "solid":
        own = _solid(s, fy, e, isinstance(section, General))
    else:
        own = (_i_shape if form == "i" else _box)(s, fy, e, welded)
    radii = math.sqrt(s.ix / s.area), math.sqrt(s.iy / s.area)
    stocky = Steel(
        form=_FORMS[form],
        turned=float(turned),
        yield_stress=fy,
        tensile_strength=material.tensile_strength or ASSUMED_TENSILE_RATIO * fy,
        modulus=e,
        area=s.area,
        radius=radii[turned],
        radius_across=radii[not turned],
        depth=s.depth,
        flange=s.flange_flat / (s.flange or 1),
        web=s.web_flat / (s.web or 1),
        flange_area=0.0,
        web_area=0.0,
        flange_limit=1e3,
        web_limit=1e3,
        flange_flaw=0.18,
        web_flaw=0.18,
        twisting=e / 2.6 * s.j if form == "i" else math.inf,
        warping=e * s.cw,
        plastic=fy * s.zx,
        major=fy * s.zx,
        minor=fy * s.zy,
        plastic_minor=fy * s.zy,
        full=fy * s.zx,
        residual=0.7 * fy * s.sx,
        short=1e6,
        long=2e6,
        by_twisting=0.0,
        by_warping=0.0,
        shear=0.0,
        shear_minor=0.0,
        shear_factor=0.9,
    )
    return stocky._replace(**own)

"""The kinds of check on a concrete member."""

from enum import Enum

from solver.model.checks import Check, Verdict, judge
from solver.model.text import N_
from solver.model.units import Quantity
from solver.strength import aisc
from solver.strength.concrete_rules import Aci318, Rules

_MOMENT, _FORCE, _AREA, _SIZE = Quantity.MOMENT, Quantity.FORCE, Quantity.AREA, Quantity.SIZE

LEFT_UNCHECKED = N_("Concrete members left unchecked")


class Kind(Enum):
    """A label, a quantity, the clauses of ACI 318-19, and whether it is a strength."""

    END_HOGGING = N_("Beam ends, hogging"), _MOMENT, "22.2", True
    END_SAGGING = N_("Beam ends, sagging"), _MOMENT, "22.2", True
    MIDDLE_HOGGING = N_("Beam middle, hogging"), _MOMENT, "22.2", True
    MIDDLE_SAGGING = N_("Beam middle, sagging"), _MOMENT, "22.2", True
    BEAM_INTERACTION = N_("Beam P–M–M"), Quantity.NUMBER, "22.4", True
    COLLECTOR = N_("Collector, axial force"), _FORCE, "D2, E3", True
    END_SHEAR = N_("Beam ends, shear"), _FORCE, "22.5, 18.6.5", True
    MIDDLE_SHEAR = N_("Beam middle, shear"), _FORCE, "22.5, 18.6.5", True
    SIDEWAYS_SHEAR = N_("Beam, shear sideways"), _FORCE, "22.5", True
    END_TORSION = N_("Beam ends, torsion with shear"), Quantity.NUMBER, "22.7", True
    MIDDLE_TORSION = N_("Beam middle, torsion with shear"), Quantity.NUMBER, "22.7", True
    LEAST_STEEL = N_("Least beam steel"), _AREA, "9.6.1.2", False
    MOST_STEEL = N_("Most beam steel"), _AREA, "9.3.3.1, 18.6.3.1", False
    REVERSAL = N_("Beam strength on reversal"), _MOMENT, "18.6.3.2", False
    LAYERS = N_("Layers of beam bars"), Quantity.COUNT, "25.2.1", False
    BEAM_GAP = N_("Gap between beam bars"), _SIZE, "25.2.1", False
    END_STIRRUPS = N_("Stirrup spacing, ends"), _SIZE, "9.6.3.4, 9.7.6.2.2, 18.6.4.4", False
    MIDDLE_STIRRUPS = N_("Stirrup spacing, middle"), _SIZE, "9.6.3.4, 9.7.6.2.2", False
    INTERACTION = N_("Column P–M"), Quantity.NUMBER, "22.4", True
    BIAXIAL = N_("Column P–M–M"), Quantity.NUMBER, "22.4", True
    COLUMN_END_SHEAR = N_("Column ends, shear"), _FORCE, "22.5, 18.7.6", True
    COLUMN_MIDDLE_SHEAR = N_("Column middle, shear"), _FORCE, "22.5, 18.7.6", True
    JOINT = N_("Strong column, weak beam"), _MOMENT, "18.7.3.2", True
    JOINT_SHEAR = N_("Joint shear"), _FORCE, "15.4.2, 18.8.4", True
    BUCKLING = N_("Column buckling"), _FORCE, "6.6.4.5.2", False
    SECOND_ORDER = N_("Second-order magnification"), Quantity.NUMBER, "6.2.5.3", False
    LEAST_COLUMN_STEEL = N_("Least column steel"), _AREA, "10.6.1.1", False
    MOST_COLUMN_STEEL = N_("Most column steel"), _AREA, "10.6.1.1, 18.7.4.1", False
    COLUMN_GAP = N_("Gap between column bars"), _SIZE, "25.2.3", False
    END_TIES = N_("Tie spacing, ends"), _SIZE, "25.7.2.1, 10.7.6.5, 18.7.5", False
    MIDDLE_TIES = N_("Tie spacing, middle"), _SIZE, "25.7.2.1, 10.7.6.5, 18.7.5.5", False
    TIE_SIZE = N_("Tie diameter"), _SIZE, "25.7.2.2", False
    TIE_LEGS = N_("Tie legs"), Quantity.COUNT, "25.7.2.3, 18.7.5.2", False
    SIDE = N_("Smaller side of a ductile member"), _SIZE, "18.6.2.1, 18.7.2.1", False
    WALL_BENDING = N_("Wall P–M–M"), Quantity.NUMBER, "22.4", True
    WALL_SHEAR = N_("Wall shear"), _FORCE, "11.5.4, 18.10.4", True
    WALL_MESH = N_("Least wall steel ratio"), Quantity.NUMBER, "11.6.2, 18.10.2.1", False
    WALL_SPACING = N_("Spacing of wall bars"), _SIZE, "11.7.2, 11.7.3", False

    def __init__(self, label: str, quantity: Quantity, clause: str, strength: bool) -> None:
        self.label, self.quantity, self.clause, self.strength = label, quantity, clause, strength

    @property
    def is_detailing(self) -> bool:
        """Whether it is a rule for new work, which an existing member is not held to."""
        return not self.strength and self not in (Kind.BUCKLING, Kind.SECOND_ORDER)

    def check(self, pair: tuple[float, float], rules: Rules, doubt: str = "") -> Check:
        cited = rules.name == Aci318.name or self in _ALWAYS_ACI
        source = f"{Aci318.name}, {self.clause}" if cited else rules.name
        source = f"{aisc.SOURCE}, {self.clause}" if self is Kind.COLLECTOR else source
        demand, limit = float(pair[0]), max(float(pair[1]), 1e-9)
        return Check(self.label, demand, limit, self.quantity, source, doubt)


_ALWAYS_ACI = {Kind.END_TORSION, Kind.MIDDLE_TORSION, Kind.JOINT_SHEAR}
_ALWAYS_ACI |= {Kind.WALL_SHEAR, Kind.WALL_MESH, Kind.WALL_SPACING}
Found = dict[Kind, tuple[float, float]]  # a demand and its limit


def fails(pair: tuple[float, float]) -> bool:
    return judge(*pair) is Verdict.FAILS


def passes(found: Found) -> bool:
    return not any(map(fails, found.values()))


def worst(*pairs: tuple[float, float]) -> tuple[float, float]:
    return max(pairs, key=lambda pair: pair[0] / max(pair[1], 1e-9))

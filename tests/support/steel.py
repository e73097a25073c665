"""A steel portal of the shapes in the AISC design examples."""

from solver.codes import Ntc2004A
from solver.members import list_members
from solver.model.frames import Beam, Brace, Column, GridFrame
from solver.model.layout import Placement, Storey
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.sections import Rolled
from solver.model.steel import SteelDesign
from solver.model.units import INCH, KIP
from solver.model.yielding import Yielding
from solver.strength.capacities import capacities_of

FOOT, KSI = 12 * INCH, KIP / INCH**2
STEEL = Material(elastic_modulus=29000 * KSI, poisson=0.3, yield_stress=50 * KSI)


def portal(*, span=35 * FOOT, height=4.0, column="W14X132", brace=None, beam=None, **settings):
    names = {"C": column, "B": "W18X50", "D": brace or "HSS8X8X1/2"}
    frame = GridFrame(
        bays=(span,),
        columns=tuple(Column(line=line, storey=1, section="C") for line in (1, 2)),
        beams=(Beam(bay=1, storey=1, section="B", **(beam or {})),),
        braces=(Brace(bay=1, storey=1, layout="diagonal", section="D"),) if brace else (),
    )
    usual = {"steel": SteelDesign(rules="aisc-360"), "yielding": Yielding(expected=True)}
    return Project(
        storeys=(Storey(height=height, weight=2e5),),
        materials={"S": STEEL},
        sections={key: Rolled(material="S", designation=name) for key, name in names.items()},
        frames={"A": frame},
        placements=(Placement(frame="A"),),
        spectrum=Ntc2004A(site_period=2.0),
        **usual | settings,
    )


def capacity(project, role):
    pairs = zip(list_members(project).members, capacities_of(project), strict=True)
    return next(own for member, own in pairs if member.role == role)

"""A reinforced portal that is simple enough to check by hand."""

from dataclasses import replace

from solver.codes import Ntc2004A
from solver.model.concrete import ConcreteDesign
from solver.model.frames import Beam, Column, GridFrame
from solver.model.loads import Combination, Loads
from solver.model.materials import Material
from solver.model.project import Placement, Project, Storey
from solver.model.reinforcement import BeamBars, ColumnBars
from solver.model.sections import Rectangle


def portal(pinned="both", push=0.0, **settings):
    """Span 6 m with 20 kN/m, on columns 3 m high."""
    columns = (Column(line=n, storey=1, section="C", reinforcement="C") for n in (1, 2))
    beam = Beam(bay=1, storey=1, section="B", pinned=pinned, dead_load=2e4, reinforcement="B")
    return Project(
        storeys=(Storey(height=3.0, weight=1.2e5, lateral_load=push),),
        materials={"M": Material(elastic_modulus=25e9, compressive_strength=25e6)},
        sections={
            "C": Rectangle(material="M", width=0.4, depth=0.4),
            "B": Rectangle(material="M", width=0.3, depth=0.56),
        },
        reinforcements={
            "B": BeamBars(
                top="3Ø20", bottom="3Ø20", stirrup="Ø10", middle_spacing=0.2, yield_stress=420e6
            ),
            "C": ColumnBars(corner="Ø25", stirrup="Ø10", yield_stress=420e6),
        },
        frames={"A": GridFrame(bays=(6.0,), columns=tuple(columns), beams=(beam,))},
        placements=(Placement(frame="A"),),
        spectrum=Ntc2004A(site_period=2.0),
        loads=Loads(combinations=(Combination(name="U", dead=1.4, lateral=1.0),)),
        concrete=ConcreteDesign(**settings),
    )


def existing(project):
    materials = {name: replace(each, existing=True) for name, each in project.materials.items()}
    return replace(project, materials=materials)

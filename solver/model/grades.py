"""The usual grades of structural steel. Ry is that of AISC 341, not checked against its text."""

from solver.model.library_edits import free_name, put
from solver.model.materials import Material
from solver.model.project import Project
from solver.model.units import KGF_PER_CM2, TONF


def _steel(yield_stress: float, tensile_strength: float, expected: float) -> Material:
    """Take stresses in kgf/cm², as the Mexican tables round them."""
    return Material(
        elastic_modulus=2.039e6 * KGF_PER_CM2,
        poisson=0.3,
        unit_weight=7.85 * TONF,
        yield_stress=yield_stress * KGF_PER_CM2,
        tensile_strength=tensile_strength * KGF_PER_CM2,
        expected_ratio=expected,
    )


GRADES = {
    "A36": _steel(2530, 4080, 1.5),
    "A572 Gr. 50": _steel(3515, 4570, 1.1),
    "A992": _steel(3515, 4570, 1.1),
    "A500 Gr. B": _steel(3235, 4080, 1.4),
    "A500 Gr. B, round": _steel(2950, 4080, 1.4),
    "A500 Gr. C": _steel(3515, 4360, 1.3),
    "A1085": _steel(3515, 4570, 1.25),
}


def with_grade(project: Project, grade: str) -> tuple[Project, str]:
    """Return a project that has a grade among its materials, and that material's name."""
    if project.materials.get(grade) == GRADES[grade]:
        return project, grade
    name = free_name(project.materials, grade)
    return put(project, "materials", name, GRADES[grade]), name

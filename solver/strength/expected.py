"""The strengths that a material is expected to have, and those that it can be relied on for.

Hinges take the first, and brittle actions the second. Each function returns a factor on the
specified strength. The defaults are ASCE 41's (tables 9-3 and 10-1), not checked against its text.
"""

from solver.model.materials import Material

CONCRETE, BARS, STEEL = 1.5, 1.25, 1.1


def concrete_factor(material: Material) -> float:
    """Return the expected f′c over the specified one; 1 in new concrete."""
    return (material.expected_concrete or CONCRETE) if material.existing else 1.0


def bar_factor(material: Material) -> float:
    """Return the same for the yield stress of the bars in this concrete."""
    return (material.expected_bars or BARS) if material.existing else 1.0


def steel_factor(material: Material, *, expected: bool) -> float:
    """Return Ry, for existing steel or if the project asks for `expected` strengths."""
    return (material.expected_ratio or STEEL) if material.existing or expected else 1.0


def lower_factor(material: Material) -> float:
    """Return the lower-bound strength of concrete, its bars or steel over the specified one."""
    return material.lower_bound if material.existing else 1.0


def knowledge(material: Material) -> float:
    """Return κ, which multiplies a member's brittle strengths and its limits of rotation."""
    return material.knowledge if material.existing else 1.0

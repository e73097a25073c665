"""Reinforcing the final frame for unreduced forces, and the conventional one for the code's."""

from collections.abc import Iterator
from dataclasses import replace

from solver.design.concrete.checks import Omission, check_concrete
from solver.design.concrete.proposal import design_reinforcement
from solver.design.stiffness_ratio.sections import members_of
from solver.model.checks import Verdict
from solver.model.errors import SeismoError
from solver.model.project import Project
from solver.model.text import N_, Message, storeys_named
from solver.strength.concrete import outline_of


def is_concrete(project: Project) -> bool:
    members = (member for group in ("columns", "beams") for member in members_of(project, group))
    return any(outline_of(project, member) for member in members)


def _elastic(project: Project) -> Project:
    return replace(project, concrete=replace(project.concrete, unreduced=True))


def with_bars(project: Project, *, elastic: bool) -> Project:
    """Return the project with new bars. ΦM divides only the `elastic` forces."""
    if not is_concrete(project):
        return project
    if elastic:
        return design_reinforcement(_elastic(project))
    reduced = replace(project, concrete=replace(project.concrete, unreduced=False, divisor=1.0))
    return replace(design_reinforcement(reduced), concrete=project.concrete)


def bar_cautions(project: Project) -> Iterator[Message]:
    """Check the model's bars under the forces that the method designs them for."""
    if not is_concrete(project):
        yield Message(
            "No beam or column is of a material with an f′c, so none is reinforced. Without a "
            "strength, a member stays elastic in the histories."
        )
        return
    try:
        results = check_concrete(_elastic(project))
    except SeismoError as error:
        yield Message("The bars could not be checked. {why}", why=error.cause)
        return
    yield from results.cautions()
    failing = [at.storey for at, own in results.members.items() if own.verdict is Verdict.FAILS]
    failing += [at.storey for at, why in results.omitted.items() if why is Omission.UNREINFORCED]
    if failing:
        yield Message(
            "Some beams or columns in {storeys} fail their concrete checks under the unreduced "
            "forces over ΦM.",
            storeys=storeys_named(failing),
        ).advising(N_("Raise α1 or ΦM, or type larger sizes."))

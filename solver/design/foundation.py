"""The supports' reactions under gravity plus the histories, with the devices and without them."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.analysis.building import assemble
from solver.analysis.footings import UP, on_feet
from solver.analysis.recovery import MemberForces
from solver.model.arrays import Array, Indices
from solver.model.memo import remembered
from solver.model.packs import Singles
from solver.model.places import every_damper, with_devices
from solver.model.project import Project
from solver.nonlinear.cases import Case
from solver.nonlinear.envelope import Envelope, Outcome, run_cases, steps_of
from solver.nonlinear.hinge_list import hinge_list
from solver.nonlinear.instants import Instants
from solver.nonlinear.members import gravity_factors, slot_shares
from solver.nonlinear.motions import Progress, unwatched
from solver.nonlinear.reliefs import Reliefs
from solver.nonlinear.yielding import free_to_yield

_FORCES = 5


class Reactions(NamedTuple):
    """One support's. Each peak is the statistic over the motions, in its own worst case."""

    gravity: float  # upward, on the building
    peaks: tuple[float, ...]  # compression, uplift, shear and moment; an uplift is negative if none
    cases: tuple[Case, ...]  # of those


class _Ground:
    """One structure's reactions as functions of the causes, wherever its mass is."""

    def __init__(self, project: Project) -> None:
        self._project, self._building = project, assemble(project)
        self._forces = MemberForces(project, self._building)
        loaded = (each for group in self._forces.under_gravity() for each in group.reactions())
        weights = on_feet(project, list(loaded))
        self.names = list(weights)
        self.gravity = np.reshape([*weights.values()], (-1, _FORCES, 2)) @ gravity_factors(project)
        self._direct: dict[Hashable, Array] = {}
        self._peaks: WeakKeyDictionary[Instants, Array] = WeakKeyDictionary()

    def _stacked(self, found: dict[str, Array]) -> Array:
        return np.concatenate([found[name] for name in self.names])

    def _by_causes(self, project: Project) -> Array:
        if project.storeys not in self._direct:
            building = assemble(project)
            shares, size = slot_shares(project, building), len(building.mass)
            unknowns, slots = np.split(np.eye(size + shares.shape[1]), [size])
            found = MemberForces(project, building).reactions(unknowns, shares @ slots)
            self._direct[project.storeys] = self._stacked(on_feet(project, found))
        return self._direct[project.storeys]

    @cached_property
    def _by_turns(self) -> Reliefs:
        project, building = self._project, self._building
        hinges, places = hinge_list(project, building).hinges, len(slot_shares(project, building))

        def solve(some: Indices) -> Array:
            held = (np.zeros((rows, len(some))) for rows in (len(building.mass), places))
            sites = [hinges[at].site for at in some]
            found = self._forces.reactions(next(held), next(held), sites, np.eye(len(some)))
            return self._stacked(on_feet(project, found)).T

        return Reliefs(len(hinges), self.gravity.size, solve)

    def in_time(self, project: Project, instants: Instants) -> Singles:
        """Return supports × five forces × instants, in a history that was run with `project`."""
        rows, turns = self._by_causes(project), instants.flows and self._by_turns.of(instants.moved)
        shaken = instants.values(rows.astype(np.float32), turns, instants.causes)[:, : len(rows)].T
        gravity = self.gravity[..., None].astype(np.float32)
        forces: Singles = shaken.reshape(*self.gravity.shape, -1) + gravity
        return forces

    def _of_run(self, project: Project, instants: Instants) -> Array:
        if instants not in self._peaks:
            forces = self.in_time(project, instants)
            shear, moment = (np.hypot(forces[:, at], forces[:, at + 1]) for at in (0, UP + 1))
            each = forces[:, UP], -forces[:, UP], shear, moment
            self._peaks[instants] = np.column_stack([own.max(axis=1) for own in each]).astype(float)
        return self._peaks[instants]

    def judged(self, outcome: Outcome) -> Array:
        """Return supports × `Reactions.peaks`, for one case."""
        motions = [
            np.max([self._of_run(outcome.project, r.instants) for r in runs if r.instants], axis=0)
            for runs in outcome.standing.values()
        ]
        return outcome.statistic(np.array(motions))


def _key(project: Project) -> Hashable:
    held = tuple(bool(damper.device) for damper in every_damper(project).values())
    settings = project.loads, project.yielding, project.concrete, project.steel
    return project.structure(devices=False), held, settings, project.braced_steel


@remembered(_key, size=4)
def ground_of(project: Project) -> _Ground:
    """Return that of a model with its mass at its centre."""
    return _Ground(replace(project, alternatives={}))


def reactions_under(
    project: Project, envelope: Envelope, progress: Progress = unwatched
) -> dict[str, Reactions]:
    """Return those of each support, by name. `project` is the model that the envelope ran."""
    found: dict[str, list[tuple[float, Array, Case]]] = {}
    outcomes = [each for each in envelope.judging("foundation").outcomes if each.standing]
    for done, outcome in enumerate(outcomes):
        progress(done / len(outcomes))
        if (ground := ground_of(Case(outcome.case.view).model(project))).names:
            rows = zip(ground.names, ground.gravity[:, UP], ground.judged(outcome), strict=True)
            for name, gravity, peaks in rows:
                found.setdefault(name, []).append((float(gravity), peaks, outcome.case))
    return {name: _worst(*zip(*rows, strict=True)) for name, rows in found.items()}


def _worst(
    gravity: tuple[float, ...], peaks: tuple[Array, ...], cases: tuple[Case, ...]
) -> Reactions:
    governing = tuple(cases[at] for at in np.argmax(peaks, axis=0))
    return Reactions(max(gravity), tuple(np.max(peaks, axis=0).tolist()), governing)


def without_devices(
    project: Project, envelope: Envelope, progress: Progress = unwatched
) -> tuple[Project, Envelope]:
    """Run the bare building through the motions and the positions of the mass of an envelope.

    Raises:
        AnalysisError: If it cannot stand without its devices.
    """
    bare = free_to_yield(with_devices(project, dict.fromkeys(every_damper(project))))
    shakings = {
        (case := each.case._replace(bound="nominal")): each.shaking._replace(case=case)
        for each in envelope.judging("foundation").outcomes
    }
    steps = steps_of([each for each in envelope.outcomes if each.case == Case(each.case.view)])
    return bare, Envelope(run_cases(bare, list(shakings.values()), steps, progress))

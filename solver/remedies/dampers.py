"""Tuning the dampers again for the members: within what these can take, or over more bays."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.design import device_demands
from solver.design.assessment.checker import Action
from solver.design.siting.spreading import spread
from solver.design.tuning.layout import NO_CAPS, Caps
from solver.design.tuning.method import Tuned, tune_project
from solver.model import marking
from solver.model.project import Alternative, Project
from solver.model.text import Message, joined
from solver.remedies.outcome import Remedied, concluded, faults_of, is_collector, what_fails
from solver.remedies.standing import Pace, Standing, confirmed
from solver.verification import Progress, Verification

Level = tuple[str, int]  # a direction, and a storey from 0
_MOST_TUNINGS = 2
_SPARE = 0.95  # of what a member is thought to allow
_LEAST_FORCE, _LEAST_DRIFT = 0.25, 0.7  # of the present ones
_BESIDE = 0.5  # m, from a bay's corner to its column
_LOADED = 0.3  # of its strength in tension: the dampers' axial force that a column's faults are of
_AXIAL = [Action.COMPRESSION, Action.TENSION]


class _Loads:
    """The devices' forces, and roughly what they put into each column."""

    def __init__(self, standing: Standing) -> None:
        project, lifts = standing.project, defaultdict[Level, float](float)
        self.forces = defaultdict[Level, float](float)
        for each in standing.envelope.demands:
            level = each.place.direction, each.place.level
            force = max(each.force, device_demands.capacity(project.devices[each.name], each))
            self.forces[level] = max(self.forces[level], force)
            lifts[level] = max(lifts[level], each.analysed_force * each.place.lift)
        self._corners = []
        for cell, dampers in marking.held(project).items():
            level = marking.direction_of(project, cell.placement), cell.storey - 1
            lift = lifts[level] * sum(each.count for each in dampers if each.device)
            ends = sorted(marking.ends_of(project, marking.Bay(*cell[:2])).tolist(), key=sum)
            self._corners += [(ends[0], level, -lift), (ends[1], level, lift)]

    def on(self, foot: tuple[float, ...], storey: int) -> tuple[float, set[Level]]:
        """Return a column's axial force from the dampers, and the storeys that it comes from."""
        sums, levels = defaultdict[str, float](float), set[Level]()
        for corner, level, lift in self._corners:
            if level[1] + 1 >= storey and math.dist(corner, foot[:2]) < _BESIDE:
                sums[level[0]] += lift
                levels.add(level)
        return sum(map(abs, sums.values())), levels


def _asked(standing: Standing, loads: _Loads) -> Iterator[tuple[bool, Level, float]]:
    """Yield what failing members ask: whether of forces or of drift, where, and what share."""
    found = standing.found
    for member, fault in faults_of(standing).items():
        own, capacity = found.members.members[member], found.capacities[member]
        directions = "xy"
        if own.role == "beam":
            directions = "xy"[int(np.abs(found.members.axes[member, 0, :2]).argmax())]
        action = standing.action_of(member) if member in standing.failing else Action.BENDING
        lift, levels = loads.on(own.ends[0], own.storey) if own.role == "column" else (0.0, set())
        if action is not Action.ROTATION and is_collector(standing, member):
            yield True, (directions, own.storey - 1), 1 / fault.ratio
        elif lift and action in _AXIAL:
            excess = found.demands[member, action] * (1 - 1 / standing.worst[member])
            yield from ((True, level, 1 - excess / lift) for level in levels)
        elif capacity and action is not Action.ROTATION and lift > _LOADED * capacity.axial[1]:
            yield from ((True, level, 1 / fault.ratio) for level in levels)
        else:  # only the plastic part of the drift turns a hinge
            yield from ((False, (d, own.storey - 1), fault.ratio**-0.5) for d in directions)


def caps_for(standing: Standing, known: Caps = NO_CAPS) -> Caps:
    """Return limits on the devices' forces and on the drifts, under which no member should fail."""
    loads, profiles = _Loads(standing), standing.envelope.drifts
    forces, drifts = dict(known.forces), dict(known.drifts)
    for of_forces, level, share in _asked(standing, loads):
        if of_forces and loads.forces[level]:
            most = _SPARE * max(share, _LEAST_FORCE) * loads.forces[level]
            forces[level] = min(most, forces.get(level, most))
        elif not of_forces and level[0] in profiles:
            most = _SPARE * max(share, _LEAST_DRIFT) * float(profiles[level[0]].ratios[level[1]])
            drifts[level] = min(most, drifts.get(level, most))
    return Caps(forces, drifts)


def _tuned(project: Project, progress: Progress, caps: Caps = NO_CAPS) -> Tuned:
    project = replace(
        project,
        tuning=project.tuning.to_whole_verdict(),
        yielding=replace(project.yielding, enabled=True),
    )
    return tune_project(project, lambda share, _seen: progress(share), caps=caps)


def tuned_for_members(project: Project, known: Verification | None, progress: Progress) -> Remedied:
    """Tune with yielding members, under the caps that the failing ones set.

    Raises:
        SeismoError: If no bay is marked, or the histories cannot be run.
    """
    pace, caps, done = Pace(progress, 3), NO_CAPS, list[Message]()
    standing = confirmed(project, pace.step(), known)
    advice = Message(
        "Spread the dampers over more bays, strengthen the members that fail, or relax the target."
    )
    for _round in range(_MOST_TUNINGS):
        caps = caps_for(standing, caps)
        tuned = _tuned(standing.project, pace.step(), caps)
        if tuned.outcome == "unreachable":
            why = Message(
                "No size of the dampers meets the target within what the members can take. {why}",
                why=tuned.explanation,
            )
            said = [
                *(done or [Message("Nothing was changed.")]),
                why,
                *what_fails(standing),
                advice,
            ]
            return Remedied(standing.project, False, joined(said, " "))
        standing, done = confirmed(tuned.project, pace.step()), [tuned.explanation]
        if not faults_of(standing):
            break
    return concluded(standing, done, advice)


def _without_empty(tuned: Project, cells: set[marking.Cell]) -> Project:
    """Clear those of some cells that got no device, in the design that Compare keeps too."""
    held = marking.held(tuned)
    kept = marking.clear(tuned, {at for at in cells if not any(d.device for d in held[at])})
    old, new = Alternative.of(tuned), Alternative.of(kept)
    designs = {name: new if each == old else each for name, each in kept.alternatives.items()}
    return replace(kept, alternatives=designs)


def spread_and_tuned(project: Project, _known: Verification | None, progress: Progress) -> Remedied:
    """Mark up to twice the bays, staggered, and tune with yielding members.

    Raises:
        SeismoError: If the histories cannot be run.
    """
    wider, pace = spread(project), Pace(progress, 1.5)
    if not (added := marking.marked(wider) - marking.marked(project)):
        why = Message(
            "Nothing was changed: every allowed bay already has dampers. Allow inner bays under "
            "Dampers ▸ Bays ▸ Suggest, or strengthen the members that fail."
        )
        return Remedied(project, False, why)
    tuned = _tuned(wider, pace.step())
    if tuned.outcome == "unreachable":
        why = Message(
            "Nothing was changed, since {count} more places would not do. {why}",
            count=len(added),
            why=tuned.explanation,
        )
        return Remedied(project, False, why)
    kept = _without_empty(tuned.project, added)
    count = len(added & marking.marked(kept))
    done = [Message("Damper places added: {count}.", count=count), tuned.explanation]
    advice = Message(
        "Strengthen the members that fail, tune again for the members, or spread the dampers "
        "further."
    )
    return concluded(confirmed(kept, pace.step()), done, advice)

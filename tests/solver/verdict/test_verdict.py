"""The cases, the groups, and what stands beside the word."""

import math
from dataclasses import replace

import numpy as np
import pytest

from solver.codes.countries import COUNTRIES, is_stand_in
from solver.design.products import core_device, plate_device
from solver.design.starter import Brief, new_project
from solver.model.builds import Core, Plates
from solver.model.checks import Remedy, Verdict
from solver.model.criteria import Criteria, Elsewhere
from solver.model.devices import Friction, Viscous
from solver.model.frames import Damper
from solver.model.layout import Placement
from solver.model.motions import History, Record
from solver.model.settings import CodeCheck, Damping, EnergyDesign
from solver.nonlinear import runs
from solver.nonlinear.cases import Case
from solver.nonlinear.damping import bare_first_mode_damping, basis_of, damping_statement
from solver.nonlinear.motions import unwatched
from solver.study import evaluate, with_result
from solver.verdict import verdict_of, verified
from solver.verdict.premises import of_spectrum
from solver.verification import next_verification
from tests.support.buildings import example, springs
from tests.support.motions import excerpt
from tests.support.retrofit import retrofit, saved_design

MASS, FREQUENCY = 1e6 / 9.80665, 2 * math.pi
ELSEWHERE = Elsewhere(supports="By the supplier", members="In ETABS", foundation="By others")


def record(ground, **changes):
    return Record(dt=ground.dt, samples=Record.encode(ground.acceleration), **changes)


def resonant(device, amplitude=0.3, **changes):
    """One storey of 1 s, shaken at that period until it is steady."""
    time = np.arange(4001) * 0.01
    values = amplitude * np.sin(FREQUENCY * time) * np.minimum(time / 10, 1)
    return springs(
        MASS * FREQUENCY**2,
        dampers=[Damper(bay=1, storey=1, layout="chevron", device="D")],
        devices={"D": device},
        records={"R": Record(dt=0.01, samples=Record.encode(values))},
        **changes,
    )


def check_of(study, label):
    return next(check for check in verdict_of(study).checks if check.label == label)


def test_drift_is_at_the_lower_bound_and_force_at_the_upper():
    """At resonance the amplitude is a/(2ζω²), and a dashpot's force is c·ω times that."""
    added = 0.15
    coefficient = 2 * added * MASS * FREQUENCY
    envelope = verified(resonant(Viscous(coefficient=coefficient))).envelope
    lower, upper = (0.3 / (2 * (0.05 + f * added) * FREQUENCY**2) for f in (0.85, 1.2))
    (demand,) = envelope.demands
    assert envelope.drifts["x"].ratios == pytest.approx([lower / 3], rel=0.01)
    assert demand.stroke == pytest.approx(lower, rel=0.01)
    assert demand.force == pytest.approx(1.2 * coefficient * FREQUENCY * upper, rel=0.01)
    assert envelope.runs == 3  # records have no unseen set


def test_the_statistic_is_taken_within_a_case_and_then_the_worst_case_governs():
    project = resonant(Viscous(coefficient=2e5))
    once = project.records["R"]
    both = replace(project, records={"R": once, "S": replace(once, factor=3.0)})
    one, two = (verified(each).envelope for each in (project, both))
    assert two.drifts["x"].ratios == pytest.approx(2 * one.drifts["x"].ratios, rel=1e-4)  # linear
    assert two.demands[0].peak_force == pytest.approx(3 * one.demands[0].force, rel=1e-4)


@pytest.mark.parametrize(("form", "triangles"), [("tadas", 1), ("adas", 2)])
def test_plates_strain_by_their_curvature(form, triangles):
    sizes = {"thickness": 0.02, "height": 0.2, "width": 0.1}
    plates = Plates(form=form, count=1, yield_stress=2.5e8, modulus=2e11, **sizes)
    study = verified(resonant(plate_device(plates, None), criteria=Criteria(plate_strain=0.05)))
    stroke = study.envelope.demands[0].stroke
    assert check_of(study, "Plate strain").demand == pytest.approx(triangles * 0.02 * stroke / 0.04)


def test_a_short_core_fails_by_strain_and_a_long_one_does_not_fit():
    def core(length):
        made = Core(area=1e-5, length=length, yield_stress=2.5e8, modulus=2e11)
        return verified(resonant(core_device(made, None)))

    short = core(0.5)
    assert check_of(short, "Core strain").demand == short.envelope.demands[0].stroke / 0.5
    assert check_of(short, "Core strain").verdict is Verdict.FAILS
    assert check_of(core(20.0), "Core length in its bay").verdict is Verdict.FAILS


def test_plates_that_no_longer_match_their_law_leave_the_strain_unknown():
    project = saved_design("frame-yields")
    devices = {n: replace(d, yield_force=2 * d.yield_force) for n, d in project.devices.items()}
    study = verified(replace(project, devices=devices, history=History(count=1)))
    assert verdict_of(study).group("devices").verdict is Verdict.DOUBTFUL


def sound(**changes):
    project = replace(
        example("steel-viscous"), target_drift=0.03, code_check=CodeCheck(damping=0.3)
    )
    unknown = {name: replace(each, yield_stress=None) for name, each in project.materials.items()}
    project = replace(project, materials=unknown)
    return replace(project, tuning=replace(project.tuning, adopted=True), **changes)


def test_what_is_not_checked_is_named_until_the_engineer_answers_for_it():
    unaided = verdict_of(verified(sound()))
    assert str(unaided.headline) == "? Not confirmed (Supports, Members)"
    assert "one direction, x, and no torsion" in str(unaided.scope)
    marked = verdict_of(verified(sound(criteria=Criteria(elsewhere=ELSEWHERE))))
    assert str(marked.headline) == "✓ Passes (checked elsewhere: Supports, Members, Foundation)"
    unmarked = Criteria(elsewhere=replace(ELSEWHERE, foundation=""))
    headline = verdict_of(verified(sound(criteria=unmarked))).headline
    assert str(headline) == "✓ Passes (foundation by others, checked elsewhere: Supports, Members)"
    assert str(marked.group("members").checks[0].detail) == "In ETABS"


def test_no_reason_overrules_a_failure_or_the_wait():
    everything = Criteria(elsewhere=replace(ELSEWHERE, drift="Trust me", motions="", devices="Yes"))
    assert (
        verdict_of(verified(sound(criteria=everything, target_drift=0.001))).verdict
        is Verdict.FAILS
    )
    waiting = verdict_of(evaluate(sound(criteria=everything)))
    assert (waiting.verdict, waiting.running) == (Verdict.DOUBTFUL, True)


def test_it_passes_at_no_stage_before_the_last():
    study, seen = evaluate(sound(criteria=Criteria(elsewhere=ELSEWHERE))), []
    while study.awaits_verification:
        seen.append(verdict_of(study).verdict)
        study = with_result(study, next_verification(study.project, study.verification, unwatched))
    assert set(seen) == {Verdict.DOUBTFUL}
    assert verdict_of(study).verdict is Verdict.PASSES
    assert [each.case.unseen for each in study.envelope.outcomes] == [False] * 3 + [True]


def test_too_few_motions_fail_unless_their_envelope_is_judged():
    def count(**history):
        return check_of(verified(sound(history=History(**history))), "Number of motions").verdict

    assert [count(count=6), count(count=7)] == [Verdict.FAILS, Verdict.PASSES]
    assert [count(count=n, statistic="envelope") for n in (2, 3)] == [Verdict.FAILS, Verdict.PASSES]


def test_without_histories_only_a_bare_building_has_a_drift():
    off = History(enabled=False)
    assert verdict_of(verified(sound(history=off))).group("drift").checks[0].remedy is Remedy.RUN
    bare = replace(example("castillo-2014"), history=off, energy_design=None)
    assert verdict_of(verified(bare)).group("drift").verdict is Verdict.FAILS


def test_a_draft_is_no_part_of_the_verdict():
    project = replace(example("castillo-2014"), history=History(count=2))
    drafted, plain = (verified(replace(project, energy_design=e)) for e in (EnergyDesign(), None))
    assert drafted.sizing and not drafted.applied
    assert (drafted.envelope.drifts["x"].ratios == plain.envelope.drifts["x"].ratios).all()
    assert check_of(drafted, "Storey drift").remedy is Remedy.APPLY


def test_a_collapse_fails_and_hides_no_other_motion():
    ground = excerpt("simulated", 4, 14)
    records = {"mild": record(ground, factor=0.01), "wild": record(ground, factor=30.0)}
    project = springs(
        1e5,  # under the 3.3e5 N/m that P-delta takes
        dampers=[Damper(bay=1, storey=1, layout="chevron", device="D")],
        devices={"D": Friction(slip_force=5e4, support_stiffness=1e7)},
        records=records,
        p_delta=True,
    )
    study = verified(project)
    fallen = check_of(study, "Motions under which it collapses")
    assert (fallen.demand, fallen.verdict, "wild" in str(fallen.detail)) == (1, Verdict.FAILS, True)
    assert study.envelope.drifts["x"].ratios.max() < 0.01


def test_a_building_that_cannot_stand_fails():
    assert verdict_of(verified(springs(1e7, 0.0))).verdict is Verdict.FAILS


def small_retrofit(**changes):
    device = Viscous(coefficient=4e6, support_stiffness=5e8)
    return retrofit(device, storeys=2, **{"history": History(count=1)} | changes)


def test_the_mass_moves_by_the_accidental_eccentricity_and_the_outline_stays():
    project = small_retrofit(code_check=CodeCheck(accidental=0.05))
    moved = Case("x", shift="−y").model(project).storeys[0]
    assert moved.mass_centre == pytest.approx((14.0, 8.0 - 0.05 * 16.0))
    assert moved.outline == project.storeys[0].outline
    cases = {each.case for each in verified(project).envelope.outcomes if not each.case.unseen}
    assert len(cases) == 1 + 4 * 2  # matched pairs are not turned


def test_a_recorded_pair_is_turned_and_a_lone_record_acts_each_way():
    first, second = excerpt("simulated", 4, 6), excerpt("simulated", 10, 6)
    still = CodeCheck(accidental=0.0)
    pair = {"A": record(first, partner="B"), "B": record(second, used=False)}
    outcomes = verified(small_retrofit(records=pair, code_check=still)).envelope.outcomes
    assert {(each.case.bound, each.case.turned) for each in outcomes} >= {
        (bound, turned) for bound in ("lower", "upper") for turned in (False, True)
    }
    lone = verified(small_retrofit(records={"A": record(first)}, code_check=still))
    assert check_of(lone, "Pairs of components").verdict is Verdict.DOUBTFUL
    assert lone.envelope.drifts["y"].ratios.max() > 0.3 * lone.envelope.drifts["x"].ratios.max()


def test_a_plane_model_with_frames_both_ways_is_judged_in_both():
    project = springs(4e7, history=History(count=1), p_delta=True)
    frames = {"A": project.frames["A"], "B": replace(project.frames["A"], stiffness=(2e6,))}
    placements = (Placement(frame="A"), Placement(frame="B", angle=90.0))
    study = verified(replace(project, frames=frames, placements=placements))
    verdicts = {c.direction: c.verdict for c in verdict_of(study).group("drift").checks}
    assert verdicts == {"x": Verdict.PASSES, "y": Verdict.FAILS}


def test_an_edit_that_changes_no_number_runs_nothing_again(monkeypatch):
    project = small_retrofit()
    verified(project)
    monkeypatch.setattr(runs, "peaks_of", lambda *_given: pytest.fail("a history was run again"))
    changed = replace(project, name="Torre", units="kN-m", target_drift=0.02, direction="y")
    changed = replace(changed, devices={**project.devices, "spare": Viscous(coefficient=1.0)})
    assert verified(changed).envelope.drifts.keys() == {"x", "y"}


@pytest.mark.parametrize(
    ("damping", "share"),
    [
        (Damping(), 0.05),
        (Damping(model="rayleigh"), 0.05),
        # The device makes the storey four times as stiff, and so halves its period.
        (Damping(model="mass"), 0.10),
        (Damping(include_devices=True), 0.10),
    ],
)
def test_the_damping_that_the_bare_mode_really_gets(damping, share):
    slider = Friction(slip_force=1.0, support_stiffness=3 * MASS * FREQUENCY**2)
    project = resonant(slider, damping=damping)
    assert bare_first_mode_damping(project) == pytest.approx(share)
    assert f"gets {100 * share:g} %" in str(damping_statement(project))


@pytest.mark.parametrize(("frame", "kind"), [(1e5, "without-p-delta"), (0.0, "secant")])
def test_a_frame_that_cannot_stand_alone_is_damped_on_a_stated_basis(frame, kind):
    slider = Friction(slip_force=6e4, support_stiffness=1e8)
    place = Damper(bay=1, storey=1, layout="chevron", device="D")
    project = springs(frame, dampers=[place], devices={"D": slider}, p_delta=True)
    basis = basis_of(project)
    assert basis.kind == kind
    assert basis.building.stiffness[0, 0] == pytest.approx(frame or 6e4 / (0.01 * 3.0))


@pytest.mark.parametrize("country", COUNTRIES)
def test_a_pass_says_that_the_site_is_a_stand_in_until_the_spectrum_changes(country):
    project = new_project(Brief(storeys=2))
    assert not list(of_spectrum(project))
    spectrum = COUNTRIES[country].spectrum("steel", braced=True)
    provisos = [check.proviso for check in of_spectrum(replace(project, spectrum=spectrum))]
    assert "at the stand-in site" in provisos


def test_another_site_of_the_same_code_is_no_stand_in():
    spectrum = COUNTRIES["mexico-city"].spectrum("steel", braced=False)
    assert not is_stand_in(replace(spectrum, c=1.1 * spectrum.c))

import json
import os
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.api import InputError, SeismoError, load_project, save_project
from solver.project_file import format_project, parse_project
from solver.study import evaluate
from tests.support.buildings import random_building

VERSION_1 = Path(__file__).parents[1] / "files" / "version-1.seismo"
TEXT = VERSION_1.read_text(encoding="utf-8")


def leaves(data, path=()):
    if not isinstance(data, dict | list):
        return {path: data}
    pairs = data.items() if isinstance(data, dict) else enumerate(data)
    return {at: leaf for key, value in pairs for at, leaf in leaves(value, (*path, key)).items()}


def changed(path, value):
    data = holder = json.loads(TEXT)
    for key in path[:-1]:
        holder = holder[key]
    if value is ...:
        del holder[path[-1]]
    else:
        holder[path[-1]] = value
    return json.dumps(data)


def test_a_version_1_file_opens_whole():
    saved = json.loads(format_project(load_project(VERSION_1)))
    assert leaves(json.loads(TEXT)).items() <= leaves(saved).items()


@given(st.integers(0, 1000))
def test_any_project_survives_saving(seed):
    project = random_building(seed)
    assert parse_project(format_project(project)) == project


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_other_encodings_and_line_ends(tmp_path, encoding):
    path = tmp_path / "other.seismo"
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert load_project(path) == load_project(VERSION_1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            changed(("storeys", 1, "height"), -3.0),
            "storeys, item 2, height: must be greater than zero, not -3 m",
        ),
        (
            changed(("storeys", 0, "weight"), float("nan")),
            "storeys, item 1, weight: must be a finite number",
        ),
        (
            changed(("frames", "A", "bays", 0), float("inf")),
            "frames, A, bays, item 1: must be a finite",
        ),
        (changed(("storeys", 0, "height"), "4"), 'height: must be a number, not "4"'),
        (changed(("storeys", 0, "height"), True), "height: must be a number, not true"),
        (changed(("storeys", 0, "height"), ...), "storeys, item 1, height: is missing"),
        (TEXT.replace('"weight"', '"wieght"', 1), "storeys, item 1, wieght: is an unknown key"),
        (changed(("colour",), 1), "colour: is an unknown key"),
        (changed(("sections", "C50", "diameter"), 1), "sections, C50, diameter: is an unknown key"),
        (
            changed(("frames", "A", "beams", 0, "section"), "B9"),
            "beams, item 1, section: there is no section named “B9”",
        ),
        (changed(("sections", "B1", "material"), "wood"), "no material named “wood”"),
        (
            changed(("frames", "A", "columns", 1, "line"), 3),
            "columns, item 2, line: 3 is off the grid",
        ),
        (
            changed(("frames", "A", "beams", 0, "storey"), 9),
            "beams, item 1, storey: 9 is off the grid",
        ),
        (changed(("frames", "A", "columns", 1, "line"), 1), "columns, item 2: repeats"),
        (
            changed(("frames", "S", "stiffness"), [1e7]),
            "frames, S, stiffness: has 1 values for 2 storeys",
        ),
        (
            changed(("frames", "A", "dampers", 0, "layout"), "k"),
            "layout: “k” is not one of: chevron",
        ),
        (
            changed(("spectrum", "code"), "other"),
            "spectrum, code: “other” is not one of: ntc-2004-a",
        ),
        (
            changed(("sections", "I40", "flange_thickness"), 0.2),
            "I40, flange_thickness: the two flanges",
        ),
        (changed(("version",), 2), "version 2, from a later release"),
        (changed(("format",), "other"), "not a SeismoGUI project"),
        (
            changed(("storeys",), [{"height": 3, "weight": 1}] * 201),
            "storeys: has 201; the limit is 200",
        ),
        (TEXT[: len(TEXT) // 2], "cut short"),
        (TEXT.replace("4.0,", "4,0,", 1), "line 6: write numbers with a decimal point"),
        (TEXT.replace('"R60": {', '"C50": {'), "“C50” appears twice"),
        ("", "empty"),
        ("[" * 100_000, "not a SeismoGUI project"),
    ],
    ids=lambda value: value[:40] if value[:1] not in "{[" else "file",
)
def test_a_bad_file_names_file_place_and_cause(tmp_path, text, message):
    path = tmp_path / "bad.seismo"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        load_project(path)
    assert str(caught.value).startswith(str(path))
    assert message in str(caught.value)


@given(
    st.sampled_from(list(leaves(json.loads(TEXT)))),
    st.sampled_from([..., None, 0, -1, 1e-19, 1e29, 10**400, "", "\ud800", [], {}, True, 2.5]),
)
def test_any_changed_value_gives_a_study_or_a_clear_error(path, value):
    try:
        study = evaluate(parse_project(changed(path, value)))
    except SeismoError as error:
        assert str(error)
    else:
        assert study.error or study.analysis.spectral.peak_drift_ratio < float("inf")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "kept.seismo"
    path.write_text("old")

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_project(random_building(1), path)
    assert [entry.read_text() for entry in tmp_path.iterdir()] == ["old"]

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.model import grid_edits, library_edits
from solver.model.errors import InputError
from solver.model.member_edits import set_bases
from tests.support.buildings import example, random_building

SETBACK = example("steel-viscous")


def column_heights(project):
    frame = project.frames["A"]
    return [sum(c.line == line + 1 for c in frame.columns) for line in range(len(frame.bays) + 1)]


@given(st.integers(0, 30), st.integers(1, 2))
def test_deleting_an_inserted_storey_restores_the_building(seed, storey):
    project = random_building(seed)
    taller = grid_edits.insert_storey(project, storey)
    assert taller.storeys[storey] == project.storeys[storey - 1]
    assert grid_edits.delete_storeys(taller, [storey + 1]) == project


@pytest.mark.parametrize(
    ("edit", "bay", "heights"),
    [
        (grid_edits.insert_bay, 1, [7, 7, 7, 7, 7, 4]),
        (grid_edits.insert_bay, 4, [7, 7, 7, 7, 4, 4]),
        (grid_edits.delete_bay, 3, [7, 7, 7, 4]),
        (grid_edits.delete_bay, 4, [7, 7, 7, 7]),
    ],
)
def test_bay_edits_keep_a_setback(edit, bay, heights):
    assert column_heights(edit(SETBACK, "A", bay)) == heights


def test_copying_a_bay_brings_its_dampers():
    frame = grid_edits.copy_bay(SETBACK, "A", 1, [2, 3]).frames["A"]
    assert {(d.bay, d.layout) for d in frame.dampers} == {(bay, "diagonal") for bay in (1, 2, 3)}


def test_supports_follow_their_lines():
    pinned = set_bases(SETBACK, "A", [5], "pinned")
    frame = grid_edits.delete_bay(pinned, "A", 1).frames["A"]
    assert [frame.base_of(line) for line in range(1, 5)] == ["fixed"] * 3 + ["pinned"]


@pytest.mark.parametrize("library", ["materials", "sections", "devices", "frames"])
def test_renaming_follows_every_use(library):
    old = next(iter(getattr(SETBACK, library)))
    renamed = library_edits.rename(SETBACK, library, old, "=new")
    assert (
        library_edits.uses(renamed, library, "=new")
        == library_edits.uses(SETBACK, library, old)
        > 0
    )
    assert library_edits.rename(renamed, library, "=new", old) == SETBACK


def test_what_is_in_use_or_last_cannot_be_removed():
    with pytest.raises(InputError, match="is used in"):
        library_edits.remove(SETBACK, "materials", ["Steel"])
    with pytest.raises(InputError, match="at least one frame"):
        library_edits.remove_frame(SETBACK, "A")
    with pytest.raises(InputError, match="at least one storey"):
        grid_edits.delete_storeys(SETBACK, range(1, 8))


def test_a_project_cannot_be_changed_in_place():
    with pytest.raises(TypeError):
        replace(SETBACK, devices=dict(SETBACK.devices)).devices["x"] = None

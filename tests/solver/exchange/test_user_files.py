"""Users' files through the command line: each gives its right values, or puts its question."""

import json
import struct

import numpy as np
import pytest

from seismogui.cli import main
from seismogui.cli.motions import motion_in
from seismogui.cli.parser import parse
from solver.exchange import spectra
from solver.exchange.questions import Questions
from solver.exchange.spectrum_layouts import upright
from solver.exchange.user_table import Row, UserTable, parse_table
from solver.model.errors import InputError
from solver.model.units import TONF
from solver.project_file import load_project
from solver.records.reading import read_record_file
from tests.support.user_files import FOLDER, RIGHT

SAC = (FOLDER / "record-binary.sac").read_bytes()
SMC = (FOLDER / "record-usgs.smc").read_text()
LACKING = ("--height", "3", "--weight", "1e6", "--stiffness", "1e8")
HEADING = "Story,Height (m),Weight (kN)\n"


@pytest.fixture
def run(capsys):
    def run(*arguments, code=0):
        assert main([*map(str, arguments), "--json"]) == code
        said = capsys.readouterr()
        return said.err if code else json.loads(said.out)

    return run


@pytest.fixture
def written(tmp_path):
    def written(content, name="file.txt"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return written


@pytest.fixture
def stiffness(run, tmp_path):
    def stiffness(*arguments):
        run("import", *arguments, "-o", tmp_path / "new.seismo")
        return list(load_project(tmp_path / "new.seismo").frames["A"].stiffness)

    return stiffness


@pytest.mark.parametrize("name", [name for name in RIGHT if name.startswith("record")])
def test_a_record_gives_its_channels(run, name):
    found = run("record", FOLDER / name, "--periods", "0")["channels"]
    for channel, right in zip(found, RIGHT[name]["channels"], strict=True):
        assert channel["name"].startswith(right["name"])
        assert (channel["points"], channel["dt"]) == (right["points"], right["dt"])
        assert channel["peak"] == pytest.approx(right["peak"], rel=1e-7)  # SAC's single precision


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("record-count-before-title.txt", "Line 1 is taken as a title"),
        ("record-geonet.V2A", "velocities or displacements"),
        ("record-notes-column.csv", "“Nota” holds text"),
    ],
)
def test_what_a_record_leaves_out_is_said(capsys, name, words):
    assert main(["record", str(FOLDER / name), "--periods", "0"]) == 0
    assert words in capsys.readouterr().err


def peaks(*arguments):
    options = parse(["history", "project.seismo", *map(str, arguments)])
    return [np.abs(motion_in(each, options).ground.acceleration).max() for each in options.records]


def test_a_history_runs_a_horizontal_channel_unless_told(capsys):
    path = FOLDER / "record-vertical-first.dat"
    assert peaks(path) == pytest.approx([0.4458])
    assert "using channel 2" in capsys.readouterr().err
    assert peaks(path, "--channel", 1) == pytest.approx([0.0892])
    assert "U is vertical" in capsys.readouterr().err


def test_the_user_s_unit_overrides_the_file_s_unless_another_file_needs_it(written, capsys):
    path = FOLDER / "record-title-letter-g.txt"
    assert peaks(path, "--unit", "cm/s2") == pytest.approx([0.011145])
    assert "read in cm/s2, as you asked" in capsys.readouterr().err
    bare = written("0 50.0\n0.02 -20.0\n0.04 10.0\n")
    assert peaks(path, bare, "--unit", "cm/s2") == pytest.approx([1.1145, 0.5])
    assert "keeps its own unit, m/s2" in capsys.readouterr().err


@pytest.mark.parametrize(("floor", "warned"), [(12, True), (1, False), (-32768, False)])
def test_a_record_from_an_upper_floor_is_not_taken_for_the_ground_s(written, floor, warned):
    lines = SMC.splitlines()
    lines[13] = f"{lines[13][:20]}{1:10}{lines[13][30:]}"  # a building
    lines[14] = f"{floor:10}{lines[14][10:]}"
    warnings = read_record_file(written("\n".join(lines))).warnings
    assert ["floor 12 of a building" in str(each) for each in warnings] == [True] * warned


@pytest.mark.parametrize("station", ["Station No. 00001", "Station Id. TST"])
def test_a_csmip_station_is_known_by_a_number_or_a_code(written, station):
    text = (FOLDER / "record-csmip-v1.V1").read_text().replace("Station No. 00001", station)
    assert read_record_file(written(text)).title == "Test site"


def sac_with(word, value):
    return SAC[: 4 * word] + struct.pack("<i", value) + SAC[4 * word + 4 :]


def test_sac_in_the_other_byte_order_and_as_text(written):
    words = np.frombuffer(SAC, "<i4")
    swapped = words[:110].byteswap().tobytes() + SAC[440:632] + words[158:].byteswap().tobytes()
    reals = np.frombuffer(SAC, "<f4")

    def rows(values, spec):
        fives = (values[at : at + 5] for at in range(0, len(values), 5))
        return ["".join(format(value, spec) for value in five) for five in fives]

    names = ["-12345  " * 3] * 6 + ["-12345  -12345  HNZ     ", "-12345  " * 3]
    lines = [*rows(reals[:70], "#15.7g"), *rows(words[70:110], "10d"), *names]
    for content in (swapped, "\n".join([*lines, *rows(reals[158:], "#15.7g")])):
        (channel,) = read_record_file(written(content)).channels
        assert (channel.values.size, channel.dt) == (24, 0.01)
        assert channel.acceleration.max() == pytest.approx(0.4458)
    assert channel.is_vertical


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"000001D TEST   HNZXX\x07\xe4\x00\x02" + bytes(488), "miniSEED"),
        (b"MS\x03" + bytes(100), "miniSEED"),
        (b"000001V 011  21  1TEST      4010  98 2.3" + bytes(100), "SEED"),
        (sac_with(86, 5), "counts, not accelerations"),
        (sac_with(86, 7), "holds velocity"),
        (sac_with(105, 0), "uneven time steps"),
        (SAC[:-8], "22 values where 24"),
        ((FOLDER / "storeys.ods").read_bytes(), "Save the sheet as CSV"),
        ((FOLDER / "record-geonet.V2A").read_text().replace("   199.2", ""), "71 values where 72"),
        (SMC.replace("2 CORRECTED ACCELEROGRAM", "3 VELOCITY"), "holds velocity"),
        (
            SMC.replace("2.0000000E+02", "1.7000000E+38").partition("a test\n")[0]
            + "\n 0.0000E+0-6.0000E-1 6.0000E-3-3.0000E+0 1.5000E-2-5.0000E+0 1.7000E-2-8.0000E+0",
            "Choose the corrected accelerogram",
        ),
        ("A title\n" * 9 + "1 2 3 4\n" * 3 + "0.5 0.1\n" * 9, "no known format"),
    ],
    ids=lambda value: value if len(value) < 30 else "",
)
def test_a_record_that_is_not_read_says_what_it_is(run, written, content, words):
    assert words in run("record", written(content), code=2)


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("storeys-heading-repeated.csv", "P-delta"),
        ("storeys-story-forces.csv", "accumulated"),
        ("storeys-beside-notes.xlsx", "outside the table are left out: 4–6, 9–10"),
    ],
)
def test_a_table_gives_its_storeys(run, name, note):
    found = run("import", FOLDER / name, *LACKING)
    for key, right in RIGHT[name].items():
        assert [storey[key] for storey in found["storeys"]] == pytest.approx(right)
    assert note in " ".join(found["notes"])


@pytest.mark.parametrize(
    ("name", "question", "x", "y"),
    [("storeys-x-above-y.csv", "block", 1, 2), ("storeys-api-headings.csv", "stiffness", 4, 5)],
)
def test_the_direction_of_the_stiffnesses_is_asked(run, stiffness, name, question, x, y):
    command = (FOLDER / name, *LACKING)
    asked = run("import", *command, code=2)
    assert all(words in asked for words in (name, f"--answer '{question}=", "StiffX", "StiffY"))
    assert stiffness(*command, "--answer", f"{question}={x}") == RIGHT[name]["stiffness_x"]
    assert stiffness(*command, "--answer", f"{question}={y}") == RIGHT[name]["stiffness_y"]


def test_tables_with_one_heading_are_told_apart_by_their_titles(run, stiffness, written):
    table = "Nivel;K (kN/m)\n2;{}\n1;{}\n"
    path = written(f"Dirección X\n{table.format(5, 6)}Dirección Y\n{table.format(7, 8)}")
    assert "2 (Lines 7–8: Dirección Y)" in run("import", path, *LACKING, code=2)
    assert stiffness(path, *LACKING, "--answer", "block=2") == [8000, 7000]
    notes = run("import", path, *LACKING, "--answer", "block=2")["notes"]
    assert "left out: 3–4" in " ".join(notes)


def test_weights_that_grow_by_a_floor_a_row_are_asked_about(run, written):
    def weights(text, *flags):
        found = run("import", written(text), "--stiffness", "1e8", *flags)
        return [storey["weight"] / 1000 for storey in found["storeys"]]

    text = HEADING + "2,3,900\n1,3,1950\n"
    assert "its own alone" in run("import", written(text), *LACKING)["notes"][0]
    text += "0,3,3000\n"
    assert "weights=" in run("import", written(text), code=2)
    assert weights(text, "--answer", "weights=floor") == [3000, 1950, 900]
    assert weights(text, "--answer", "weights=accumulated") == [1050, 1050, 900]
    assert weights(text.replace("Weight", "Peso acumulado")) == [1050, 1050, 900]
    assert weights(HEADING + "4,3,200\n3,3,980\n2,3,990\n1,3,1000\n") == [1000, 990, 980, 200]


@pytest.mark.parametrize(
    "text",
    [
        HEADING + "3,3,800\nPage 1 of 2\n" + HEADING.upper() + "2,3,900\n1,4,950\n",
        "Story Weight (kN)\nRoof 800\nStory Weight (kN)\nL2 900\nL1 950\n",
        "Peso (kN);Nivel\n800;Azotea\n900;N2\n950;N1\n2650;Total\n",
    ],
)
def test_no_storey_is_lost_to_a_page_break_or_to_the_order_of_the_columns(run, written, text):
    found = run("import", written(text), *LACKING)["storeys"]
    assert [storey["weight"] for storey in found] == [950e3, 900e3, 800e3]


def test_all_that_a_table_lacks_is_asked_at_once(run):
    asked = run("import", FOLDER / "storeys-story-forces.csv", code=2)
    assert "--height H" in asked and "--stiffness K" in asked


@pytest.mark.parametrize("name", ["storeys.xls", "storeys.ods"])
def test_other_workbooks(run, stiffness, written, name):
    assert stiffness(FOLDER / name) == pytest.approx([100 * TONF * k for k in (900, 750.25, 500)])
    assert "damaged" in run("import", written((FOLDER / name).read_bytes()[:900]), code=2)


def spectrum_of(table):
    unit = spectra.UNITS["g"]
    return spectra.spectrum_from(table, periods=0, ordinates=1, unit=unit, holds="elastic")


def test_spectra_one_under_another_are_asked_about_and_pages_are_joined():
    first = "T;Sa\n0;0,1\n1;0,2\n2;0,3\n"
    assert spectrum_of(parse_table(first + "T;Sa\n3;0,2\n4;0,1")).periods == (0, 1, 2, 3, 4)
    table, questions = parse_table(first + "Servicio\n0;0,01\n1;0,02\n2;0,03"), Questions()
    assert questions.with_block(table).blocks and questions.unanswered == ["block"]
    questions.answers["block"] = 1
    assert spectrum_of(questions.with_block(table)).ordinates == (0.01, 0.02, 0.03)


def test_a_spectrum_along_two_rows():
    found = spectrum_of(upright(parse_table("T (s),0,0.5,2,4\nSa (g),0.2,0.6,0.3,0.1")))
    assert (found.periods, found.ordinates) == ((0, 0.5, 2, 4), (0.2, 0.6, 0.3, 0.1))


def test_a_table_may_have_a_hundred_thousand_rows():
    table = parse_table("T (s),Sa (g)\n" + "".join(f"{row},1\n" for row in range(100_000)))
    assert len(table.rows) == 100_000 and table.rows[-1].cells == ("99999", "1")


def test_a_long_spectrum_is_kept_in_fewer_points_that_give_every_row():
    def table(ordinates):
        cells = zip(map(repr, periods.tolist()), map(repr, ordinates.tolist()), strict=True)
        rows = tuple(Row(line, each) for line, each in enumerate(cells, 1))
        return UserTable(headings=("T", "Sa"), units=("", ""), rows=rows)

    periods = np.arange(24_000) / 2000
    ordinates = np.minimum(0.4 + 3 * periods, 1 / np.maximum(periods, 1))
    found = spectrum_of(table(ordinates))
    assert found.elastic(periods) == pytest.approx(ordinates, abs=1.001e-5)
    assert "24000 rows are kept" in str(*spectra.import_cautions(found, len(periods)))
    with pytest.raises(InputError, match="too ragged"):
        spectrum_of(table(ordinates + np.random.default_rng(1).random(periods.size)))

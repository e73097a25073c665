"""The calculation report in Word."""

import io
from dataclasses import replace

import docx
import numpy as np
import pytest
from openxml_audit import OpenXmlValidator
from PIL import Image

from seismogui.cli import main
from seismogui.report.content.calculation.whole import calculation_report
from seismogui.report.content.devices.supply import order_table, velocities_table
from seismogui.report.content.sheets import as_reported, report_sheets
from seismogui.report.story import Figure, Heading, Paragraph, Plot, Signatures
from seismogui.report.tables import Table, column
from seismogui.report.writers.excel.workbook import workbook_of
from seismogui.report.writers.raster import text_width
from seismogui.report.writers.word.document import document_of, write_document
from seismogui.report.writers.word.pagination import paginate
from seismogui.report.writers.word.pieces import grid_of, pieces_of
from solver.model.criteria import Criteria, Elsewhere
from solver.model.devices import Viscous
from solver.model.errors import InputError
from solver.model.report import SECTIONS, Report, Signer
from solver.model.text import using_catalogue
from solver.model.units import SI, TONF, Quantity
from solver.nonlinear.motions import unwatched
from solver.project_file import save_project
from solver.study import evaluate
from solver.verdict import verdict_of, verified
from tests.support.buildings import example, springs
from tests.support.documents import fields_of, prose_of, rows_of
from tests.support.language import marked_catalogue
from tests.support.retrofit import retrofit

TYPED = Report(
    address="Calle <b>5</b> & {0}",
    soil="Zona III\x00",
    description='{ INCLUDETEXT "other" }\n=1+1',
    engineer="Ing. Luna",
    signers=(Signer(role="Perito", name="Año Núñez", licence="A-17"), Signer()),
    without_sections=tuple(set(SECTIONS) - {"dampers", "envelope", "drawings"}),
)


def quiet(project, **changes):
    return replace(project, history=replace(project.history, enabled=False), **changes)


def said_in(story):
    texts = (block.text for block in story.blocks if isinstance(block, Paragraph | Heading))
    return [str(text) for text in texts]


@pytest.fixture(scope="module")
def study():
    project = retrofit(Viscous(coefficient=2e6, exponent=0.5, support_stiffness=5e8), storeys=2)
    history = replace(project.history, count=1)
    return verified(replace(project, history=history, report=TYPED, name="Torre\tA"))


@pytest.fixture(scope="module")
def story(study):
    return calculation_report(study)


@pytest.fixture(scope="module")
def written(study, story):
    return document_of(story, study.project)


@pytest.fixture(scope="module")
def document(written):
    return docx.Document(io.BytesIO(written))


def test_the_report_and_the_workbook_are_valid_ooxml(study, written, tmp_path):
    book = workbook_of(report_sheets(study), study.project)
    for name, data in (("report.docx", written), ("book.xlsx", book)):
        (tmp_path / name).write_bytes(data)
        found = OpenXmlValidator().validate(tmp_path / name).errors
        # Strings kept in their cells are valid; the validator only remarks on them.
        assert [each.description for each in found if each.id != "Excel_InlineStrCells"] == []


def test_a_failure_is_on_the_cover_and_at_the_foot_of_every_page(document):
    cover = prose_of(document)[: prose_of(document).index("Contents")]
    # One motion is too few for any rule.
    assert any(text.startswith("✗ Fails") and "Motions" in text for text in cover)
    assert document.sections[0].footer.paragraphs[0].text.startswith("✗ Fails")


def test_a_foundation_left_to_others_never_reads_as_checked(document):
    cover = prose_of(document)[: prose_of(document).index("Contents")]
    assert "Proviso: foundation by others." in cover
    rows = [row for row in rows_of(document, "Governing checks") if row["Group"] == "Foundation"]
    assert [row["Verdict"] for row in rows] == ["Not checked here"]


def test_the_reactions_kept_are_the_largest(study, document):
    largest = max(each.peaks[0] for each in study.verification.reactions.values()) / TONF
    printed = [
        float(r["Compression after (tonf)"]) for r in rows_of(document, "Foundation reactions")
    ]
    assert len(printed) < len(study.verification.reactions)
    assert max(printed) == pytest.approx(largest, abs=0.051)


def test_the_sources_of_the_code_s_rules_take_the_report_s_language():
    project = quiet(example("concrete-tadas"), report=Report(language="es"))
    study = evaluate(project)
    with using_catalogue(marked_catalogue()):
        sources = [each.rule.source for each in as_reported(study).code_estimates]
    assert sources
    assert all("sëcänt" in each for each in sources)


def test_users_text_stays_text(document):
    texts = prose_of(document)
    assert {'{ INCLUDETEXT "other" }', "=1+1", "Address: Calle <b>5</b> & {0}"} <= set(texts)
    assert {"Soil: Zona III", "Torre A"} <= set(texts)
    assert {each.split()[0] for each in fields_of(document)} == {"TOC", "PAGEREF", "SEQ", "REF"}
    signed = [cell.text for row in document.tables[-1].rows for cell in row.cells]
    assert [text.splitlines()[:2] for text in signed] == [
        ["Ing. Luna", "Prepared by"],
        ["Año Núñez", "Perito"],
    ]


def test_the_contents_list_every_heading_and_every_reference_has_its_target(document):
    styled = [(each.style.name, each.text) for each in document.paragraphs]
    listed = [text.split("\t") for style, text in styled if style.startswith("toc")]
    assert [each[1] for each in listed] == [t for style, t in styled if style.startswith("Heading")]
    pages = [int(each[2]) for each in listed]
    assert pages == sorted(pages)
    assert pages[:2] == [3, 4]  # the summary has one page, after the cover and the contents
    targets = {each.split()[1] for each in fields_of(document) if "REF" in each.split()[0]}
    assert targets <= set(document.element.xpath("//w:bookmarkStart/@w:name"))
    assert all(table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader") for table in document.tables[:-1])
    assert document.styles.element.xpath("w:docDefaults//w:lang/@w:val") == ["en-US"]


def test_figures_are_sharp_and_fit_the_page(document):
    section = document.sections[0]
    assert len(document.inline_shapes) >= 8
    for shape in document.inline_shapes:
        link = shape._inline.graphic.graphicData.pic.blipFill.blip.embed
        image = Image.open(io.BytesIO(document.part.related_parts[link].blob))
        assert image.width / shape.width.inches > 400
        assert shape.width <= section.page_width - section.left_margin - section.right_margin


def test_the_drifts_and_the_dampers_are_those_of_the_envelope(study, story, document):
    for direction, profile in study.envelope.drifts.items():
        printed = [row[f"With devices, {direction}"] for row in rows_of(document, "Storey drifts")]
        assert printed == [f"{each:.5f}" for each in profile.ratios]
        assert f"to {profile.ratios.max():.5f}".rstrip("0") in " ".join(prose_of(document))
    # Two bays on each of four façades, in two storeys.
    assert (
        sum(int(row["Quantity"]) for row in rows_of(document, "Devices to supply"))
        == sum(int(row["Devices"]) for row in rows_of(document, "Device positions"))
        == sum(demand.slot.devices for demand in study.envelope.demands)
    )
    loops = next(b for b in story.blocks if isinstance(b, Figure) and b.title.startswith("Loops"))
    assert all(isinstance(plot, Plot) for plot in loops.panels)
    for plot in loops.panels:
        (loop,) = plot.series
        assert 0 < np.abs(loop.x).max() <= max(each.peak_stroke for each in study.envelope.demands)
        assert np.trapezoid(loop.y, loop.x) > 0  # it dissipates


def test_the_velocity_to_order_gives_the_largest_force_at_one_of_the_bounds(study):
    tables = order_table(study.project, study), velocities_table(study)
    columns = {each.title: np.array(each.cells) for table in tables for each in table.columns}
    tuning, velocity = study.project.tuning, columns["Largest velocity"]
    nominal = 2e6 * velocity**0.5
    assert np.all(tuning.lower_bound * nominal <= columns["Largest force"] * (1 + 1e-9))
    assert np.all(columns["Largest force"] <= tuning.upper_bound * nominal * (1 + 1e-9))


def test_the_direction_on_show_changes_no_sentence(study, story):
    turned = replace(
        evaluate(replace(study.project, direction="y")), verification=study.verification
    )
    assert said_in(calculation_report(turned)) == said_in(story)


def test_a_report_without_histories_says_so_and_names_what_was_checked_elsewhere():
    criteria = Criteria(elsewhere=Elsewhere(foundation="Estudio G-12"))
    story = calculation_report(evaluate(quiet(springs(1e10, 1e10), criteria=criteria)))
    cover = [str(each) for each in story.standing]
    assert cover[0].startswith("? Not confirmed")
    assert "Foundation, checked elsewhere: Estudio G-12" in cover
    assert {"No nonlinear history was run."} <= set(said_in(story))
    assert "The dampers" not in said_in(story)


def test_only_a_mexican_code_brings_its_signers():
    def roles(project):
        block = calculation_report(evaluate(quiet(project))).blocks[-1]
        assert isinstance(block, Signatures)
        return [each.role for each in block.signers]

    mexican = replace(springs(1e8), spectrum=example("concrete-tadas").spectrum)
    assert roles(mexican)[1:] == [
        "Director Responsable de Obra (DRO)",
        "Corresponsable en Seguridad Estructural",
    ]
    assert (
        roles(replace(mexican, report=Report(signers=()))) == roles(springs(1e8)) == ["Prepared by"]
    )
    with pytest.raises(InputError, match="signers"):
        Report(signers=(Signer(),) * 5)


def test_the_command_writes_it_and_refuses_what_is_for_the_workbook(tmp_path, capsys):
    source, target = str(tmp_path / "p.seismo"), tmp_path / "p.docx"
    save_project(quiet(springs(1e8)), tmp_path / "p.seismo")
    assert main(["report", source, "-o", str(target), "--without", "modes"]) == 2
    assert "only to the workbook" in capsys.readouterr().err
    assert main(["report", source, "-o", str(target), "--paper", "a4", "--client", "Sosa"]) == 0
    document = docx.Document(target)
    assert document.sections[0].page_width.mm == pytest.approx(210, abs=0.1)
    assert "Client\tSosa" in prose_of(document)


def test_the_font_has_the_widths_of_arial():
    # Arial's metrics, in 2048ths of the size: M 1706, i 455, 0 1139 and the space 569.
    assert text_width("Mi 0", 2048) == 1706 + 455 + 569 + 1139


@pytest.mark.parametrize(("lines", "page"), [(29, 1), (30, 2)])
def test_a_heading_goes_to_the_next_page_with_its_first_line(lines, page):
    # A line takes 20 points, and a section's heading 27: 29 lines, it and one more make 627.
    blocks = [*[Paragraph("Line")] * lines, Heading("Next", 2), Paragraph("Line")]
    pages = paginate(list(pieces_of(blocks, SI, 400, unwatched)), (400, 640), 1)
    assert list(pages.of_heading.values()) == [page]


def test_a_table_keeps_to_its_width_whatever_its_text():
    texts = column("Name", Quantity.TEXT, ["W" * 200, "many words " * 40])
    table = Table(title="", columns=[texts, column("Force", Quantity.FORCE, [123456.0, 1.0])])
    widths = grid_of(table, SI, 400).widths
    assert sum(widths) == pytest.approx(400)
    assert widths[1] > text_width("123456.0", 8)


def test_the_report_gives_findings_and_leaves_the_advice_to_the_window(study, tmp_path):
    lean = evaluate(quiet(study.project))
    write_document(lean, tmp_path / "r.docx")
    text = " ".join(prose_of(docx.Document(tmp_path / "r.docx")))
    said = [*lean.warnings, *(check.detail for check in verdict_of(lean).checks if check.detail)]
    advised = [each for each in said if each.advice]
    assert {
        "Check the code's irregularity factor.",
        "To check it here, type its capacities under Model ▸ Foundation.",
    } <= {each.advice for each in advised}
    for each in advised:
        assert each.advice in str(each) and each.advice not in text
    assert "No capacity was given" in text and "Irregular in torsion" in text

"""A story as an editable Word document."""

import io
import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any

from docx.shared import Pt, RGBColor
from docx.text.paragraph import Paragraph

from seismogui.report.content.calculation.whole import calculation_report
from seismogui.report.content.sheets import as_reported
from seismogui.report.language import speaking
from seismogui.report.story import Story
from seismogui.report.tables import Shown, printable
from seismogui.report.writers.word import looks, markup
from seismogui.report.writers.word.looks import Look
from seismogui.report.writers.word.markup import element, twips
from seismogui.report.writers.word.pagination import SIGNING_ROOM, Pages, paginate, row_keeps_next
from seismogui.report.writers.word.pieces import (
    Drawn,
    Grid,
    Signing,
    Text,
    pieces_of,
    rendered,
)
from seismogui.report.writers.word.template import TABLE_STYLE, empty_document
from solver.model.checks import Verdict
from solver.model.files import write_atomically
from solver.model.project import Project
from solver.model.text import _, without_advice
from solver.study import Study

Progress = Callable[[float], None]
_COLOURS = {Verdict.PASSES: "1B6B3A", Verdict.DOUBTFUL: "8A5A00", Verdict.FAILS: "A8231B"}
_LONGEST_HEADER = 70


def write_document(study: Study, path: Path, progress: Progress = lambda _share: None) -> None:
    """Write a study's calculation report. If that fails, the old file is left whole."""
    with speaking(study.project.report.language), without_advice():
        study = as_reported(study)
        story = calculation_report(study, lambda share: progress(0.5 * share))
        data = document_of(story, study.project, lambda share: progress(0.5 + 0.45 * share))
    progress(1.0)  # the last chance to cancel
    write_atomically(path, data)


def _bookmark(heading: Text) -> str:
    chapter, _dot, section = heading.number.partition(".")
    return f"_Toc9{chapter:0>4}{section:0>4}"


class _Writer:
    def __init__(self, story: Story, project: Project) -> None:
        self._story, self._units, self._marks = story, project.unit_system, count()
        self._width = looks.text_area(project.report.paper)[0]
        # Translators: the tag of the document's language, by which Word checks its spelling.
        language = _("en-US")
        self.document = empty_document(project.report.paper, language)
        self._styles = {look: self.document.styles[look.name].style_id for look in looks.ALL}
        about = self.document.core_properties
        about.title, about.subject = story.title, printable(story.subject)
        about.author = about.last_modified_by = printable(project.report.engineer) or "SeismoGUI"
        about.language, about.comments = language, ""
        about.created = about.modified = datetime.now(UTC)

    def _styled(self, paragraph: Paragraph, look: Look, text: str = "") -> Paragraph:
        paragraph._p.style = self._styles[look]  # far quicker than finding the style by its name
        if text:
            paragraph.add_run(text)
        return paragraph

    def _paragraph(self, look: Look, text: str = "") -> Paragraph:
        return self._styled(self.document.add_paragraph(), look, text)

    def cover(self) -> None:
        story = self._story
        self._paragraph(looks.TITLE, story.title)
        self._paragraph(looks.SUBTITLE, printable(story.subject))
        for label, value in story.particulars:
            self._paragraph(looks.PARTICULAR, f"{label}\t{printable(value)}")
        headline, *terms = (rendered(each, self._units) for each in story.standing)
        self.text(Text(looks.VERDICT, headline)).paragraph_format.space_before = Pt(30)
        for term in terms:
            self._paragraph(looks.BODY, term)

    def margins(self, pages: int) -> None:
        story, section = self._story, self.document.sections[0]
        subject = printable(story.subject)
        subject = subject if len(subject) <= _LONGEST_HEADER else f"{subject[:_LONGEST_HEADER]}…"
        self._styled(section.header.paragraphs[0], looks.HEADER, f"{subject}\t{story.title}")
        standing = _(story.verdict.value) * (story.verdict is not Verdict.PASSES)
        footer = self._styled(section.footer.paragraphs[0], looks.FOOTER, f"{standing}\t")
        markup.field(footer, "PAGE", 2)
        footer.add_run(" / ")
        markup.field(footer, "NUMPAGES", pages)

    def contents(self, pages: Pages) -> None:
        self._paragraph(
            looks.CONTENTS_HEADING, _("Contents")
        ).paragraph_format.page_break_before = True
        lines = [self._paragraph(looks.CONTENTS["." in each.number]) for each in pages.of_heading]
        markup.field_start(lines[0], r'TOC \o "1-2" \h \z \u')
        for line, (heading, page) in zip(lines, pages.of_heading.items(), strict=True):
            with markup.linked(line, _bookmark(heading)):
                line.add_run(f"{heading.number}\t{heading.text}\t")
                markup.field(line, rf"PAGEREF {_bookmark(heading)} \h", page)
        markup.field_end(lines[-1])

    def text(self, piece: Text) -> Paragraph:
        paragraph, label = self._paragraph(piece.look), piece.label
        if piece.leads_in:
            paragraph.paragraph_format.keep_with_next = True
        if piece.number:
            with markup.bookmarked(paragraph, _bookmark(piece), next(self._marks)):
                paragraph.add_run(piece.text)
        elif label and piece.is_caption:
            with markup.bookmarked(paragraph, label.bookmark, next(self._marks)):
                paragraph.add_run(label.text.removesuffix(str(label.number)))
                markup.field(paragraph, rf"SEQ {label.word} \* ARABIC", label.number)
            paragraph.add_run(piece.around_label[1])
        elif label:
            paragraph.add_run(piece.around_label[0])
            markup.field(paragraph, rf"REF {label.bookmark} \h", label.text)
            paragraph.add_run(piece.around_label[1])
        else:
            run = paragraph.add_run(piece.text)
            if piece.look is looks.VERDICT:
                run.font.color.rgb = RGBColor.from_string(_COLOURS[self._story.verdict])
        return paragraph

    def _table(self, widths: Sequence[float]) -> Any:
        table = self.document.add_table(0, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        return table

    def _row(self, table: Any, *properties: Any) -> Any:
        row = table.add_row()
        row._tr.get_or_add_trPr().extend([element("cantSplit"), *properties])
        return row.cells

    def _cell(self, cell: Any, shown: Shown, *, keeps_next: bool) -> None:
        look = looks.CELL if isinstance(shown.value, str) else looks.NUMBER
        paragraph = self._styled(cell.paragraphs[0], look, shown.text)
        if keeps_next:
            paragraph.paragraph_format.keep_with_next = True
        if shown.verdict:
            paragraph.runs[0].font.color.rgb = RGBColor.from_string(_COLOURS[shown.verdict])

    def grid(self, grid: Grid) -> None:
        table = self._table(grid.widths)
        table.style = self.document.styles[TABLE_STYLE]
        parts = element("tblLook", val="0620" if grid.headings else "0600")  # 20 is the first row
        table._tbl.tblPr.replace(table._tbl.tblPr[-1], parts)
        if grid.headings:
            cells = self._row(table, element("tblHeader"))
            for cell, heading in zip(cells, grid.headings, strict=True):
                self._styled(cell.paragraphs[0], looks.COLUMN_HEADING, heading)
        for at, row in enumerate(grid.rows):
            for cell, shown in zip(self._row(table), row, strict=True):
                self._cell(cell, shown, keeps_next=row_keeps_next(grid, at))

    def picture(self, drawn: Drawn) -> None:
        run = self._paragraph(looks.FIGURE).add_run()
        shape = run.add_picture(io.BytesIO(drawn.picture), *map(Pt, drawn.size))
        for side in "TBLR":  # LibreOffice leaves room round a picture that does not say
            shape._inline.set(f"dist{side}", "0")
        shape._inline.docPr.set("descr", drawn.description)

    def signing(self, signing: Signing) -> None:
        table = self._table([self._width / 2] * 2)
        for signers in signing.rows:
            for cell, lines in zip(self._row(table), signers, strict=False):
                paragraph = self._styled(cell.paragraphs[0], looks.SIGNATURE, "\n".join(lines))
                rule = element("top", val="single", sz=6, space=1, color="auto")
                paragraph._p.get_or_add_pPr().extend(
                    [
                        element("pBdr", rule),
                        element("spacing", before=twips(SIGNING_ROOM)),
                        element("ind", left=twips(15), right=twips(15)),
                    ]
                )
        self._paragraph(looks.FIGURE).paragraph_format.space_before = Pt(0)  # a table cannot end it


def document_of(story: Story, project: Project, progress: Progress = lambda _share: None) -> bytes:
    area = looks.text_area(project.report.paper)
    pieces = list(pieces_of(story.blocks, project.unit_system, area[0], progress))
    listed = (looks.CONTENTS["." in p.number] for p in pieces if isinstance(p, Text) and p.number)
    contents = sum(each.before + each.leading for each in (looks.CONTENTS_HEADING, *listed))
    pages = paginate(pieces, area, first_page=2 + math.ceil(contents / area[1]))
    writer = _Writer(story, project)
    writer.cover()
    writer.margins(pages.last)
    writer.contents(pages)
    for piece in pieces:
        match piece:
            case Text():
                paragraph = writer.text(piece)
                if piece in pages.fresh:
                    paragraph.paragraph_format.page_break_before = True
            case Grid():
                writer.grid(piece)
            case Drawn():
                writer.picture(piece)
            case Signing():
                writer.signing(piece)
    stream = io.BytesIO()
    writer.document.save(stream)
    return stream.getvalue()

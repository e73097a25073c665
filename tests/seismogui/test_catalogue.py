"""All text goes through one gettext catalogue."""

import gettext
import subprocess
import sys
from pathlib import Path

from seismogui.report.sheets import report_sheets
from solver.model.text import use_catalogue
from solver.study import evaluate
from tests.support.buildings import example

ROOT = Path(__file__).parents[2]
EXTRACT = "extract -k Message --omit-header --no-location --sort-output -w 100 solver seismogui -o"


def test_the_template_is_up_to_date(tmp_path):
    command = [sys.executable, "-m", "babel.messages.frontend", "-q", *EXTRACT.split()]
    subprocess.run([*command, tmp_path / "fresh.pot"], cwd=ROOT, check=True)
    kept = "resources/translations/seismogui.pot"
    same = (tmp_path / "fresh.pot").read_text("utf-8") == (ROOT / kept).read_text("utf-8")
    assert same, f"run: pybabel {EXTRACT} {kept}"


def test_the_report_is_written_in_the_catalogue_s_language():
    class Marked(gettext.NullTranslations):
        def gettext(self, message):
            return f"«{message}»"

    use_catalogue(Marked())
    try:
        study = evaluate(example("castillo-2014"))
        tables = [table for sheet in report_sheets(study) for table in sheet.tables]
        titles = [each.title for table in tables for each in (table, *table.columns)]
        assert all(text.startswith("«") for text in (*titles, *map(str, study.warnings)))
    finally:
        use_catalogue(gettext.NullTranslations())

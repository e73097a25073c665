"""Reading tables back from a written workbook."""

import os
import shutil
import subprocess

import pytest


def column_under(sheet, heading):
    """Return the values under the first cell that holds a heading, down to the table's end."""
    start = next(cell for row in sheet.iter_rows() for cell in row if cell.value == heading)
    values = []
    for (cell,) in sheet.iter_rows(
        min_row=start.row + 1, min_col=start.column, max_col=start.column
    ):
        if cell.value is None:
            break
        values.append(cell.value)
    return values


def texts(book):
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return [cell.value for cell in cells if isinstance(cell.value, str)]


def formulas(book):
    """Return each formula by its sheet and address."""
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return {(c.parent.title, c.coordinate): c.value for c in cells if c.data_type == "f"}


def cell_at(sheet, text, *, down=0, across=0):
    found = next(cell for row in sheet.iter_rows() for cell in row if cell.value == text)
    return found.offset(down, across)


def converted(paths, kind, folder):
    """Have LibreOffice convert files, all in one call, and return the new paths."""
    program = shutil.which("soffice")
    if program is None:
        assert not os.environ.get("SEISMOGUI_REQUIRE_LIBREOFFICE"), "LibreOffice is missing"
        pytest.skip("LibreOffice is not installed")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", kind, "--outdir", folder / kind]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=600)
    return [folder / kind / f"{path.stem}.{kind}" for path in paths]


def printed_size(sheet):
    """Return a sheet's smallest lettering on paper, in points, by its widths and page set-up.

    A column's width counts digits of 10-point Arial, which are 5.56 points wide.
    """
    setup, margins = sheet.page_setup, sheet.page_margins
    sides = {1: (612, 792), 9: (595, 842)}[setup.paperSize]
    room = sides[setup.orientation == "landscape"] - 72 * (margins.left + margins.right)
    first, *others = (5.56 * each.width for each in sheet.column_dimensions.values())
    across = setup.fitToWidth
    scale = min(1, across * room / (across * first + sum(others)))  # the first is repeated
    sizes = [cell.font.sz for row in sheet.iter_rows() for cell in row if cell.value is not None]
    return scale * min(*sizes, sheet.oddFooter.right.size)

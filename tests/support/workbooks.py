"""Reading tables back from a written workbook."""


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

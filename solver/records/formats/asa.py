"""The Mexican Archivo Estándar de Aceleración, version 2.0: one column a channel, no time."""

from solver.model.text import N_
from solver.records.cells import field_width, header_number, step_of_rate
from solver.records.contents import Contents, Trace, stated_peak, title_of
from solver.records.limits import check_size
from solver.records.lines import Lines
from solver.records.rows import first_row, read_rows
from solver.records.vocabulary import require_acceleration, unit_in

NAME = N_("ASA 2.0")

_CHANNELS_A_LINE = 6
_RULER = r"-{3,}\+"
_TITLE_LINES = 6


def recognises(lines: Lines) -> bool:
    return lines.find(r"^ARCHIVO EST.{1,2}NDAR DE ACELERACI|^ORIENTACI.{1,2}N,? ?C1") is not None


def _listed(header: Lines, key: str, channel: int) -> str:
    """Return a channel's item from the lists for channels 1 to 6 and 7 to 12."""
    line, place = divmod(channel, _CHANNELS_A_LINE)
    first = 1 + line * _CHANNELS_A_LINE
    items = header.entry(rf"{key}(?![^:]*EN LA MUESTRA)[^:]*C{first} ?-").removeprefix("/")
    return "".join(items.split("/")[place : place + 1]).strip()


def _data(section: Lines) -> Lines:
    """Return what follows the column titles, which may themselves be numbers."""
    rulers = list(section[:_TITLE_LINES].starting(_RULER))
    return section[rulers[1] + 1 if rulers[1:] else first_row(section) :]


def read(lines: Lines) -> Contents:
    start = lines.require(r"^DATOS DE ACELERACI.{1,2}N ?:?$", "DATOS DE ACELERACION:")
    header = lines[:start]
    units = header.entry("UNIDADES")
    require_acceleration(units)
    rows = read_rows(_data(lines[start:]), width=field_width(header.entry("FORMATO (?:DE )?DATOS")))
    width = int(header_number(header.entry("N.{1,2}MERO DE CANALES")) or rows.counts[0])
    check_size(channels=width)
    decimated = (header_number(header.entry("FACTOR DE DECIMACI")) or 1) != 1
    traces = (
        Trace(
            name=_listed(header, "ORIENTACI", channel),
            values=values,
            unit=unit_in(units),
            dt=header_number(_listed(header, "INTERVALO DE MUESTREO", channel)),
            declared_dt=(
                None if decimated else step_of_rate(_listed(header, r"VEL\S* DE MUESTREO", channel))
            ),
            declared_count=header_number(_listed(header, r"N.M\S* ?TOTAL DE MUESTRAS", channel)),
            declared_peak=stated_peak(_listed(header, r"ACEL\.? ?M.X", channel), "cm/s2"),
        )
        for channel, values in enumerate(rows.table(width).T)
    )
    title = title_of(header.entry("NOMBRE DE LA ESTACI"), header.entry("FECHA DEL SISMO"))
    return Contents(title=title, traces=tuple(traces), warnings=rows.warnings)

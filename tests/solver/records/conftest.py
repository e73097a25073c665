"""Small files of every format, written from one made-up motion, and a way to read text."""

import math

import pytest

from solver.records.reading import read_record_file

COUNT = 23  # leaves a short last row at every row length used here
STEP = 0.02
# In Gal. Several are at or below -100, where ten-wide fields with five decimals touch.
MOTION = [round(150 * math.sin(1.3 * n) * math.cos(0.2 * n), 2) for n in range(COUNT)]
PEAK = max(map(abs, MOTION))
HALF = [value / 2 for value in MOTION]


def _wrap(values, spec, across):
    cells = [format(value, spec) for value in values]
    return "".join("".join(cells[i : i + across]) + "\n" for i in range(0, len(cells), across))


def _asa():
    ruler = "---------+" * 8
    return f"""INSTITUTO DE PRUEBAS
ARCHIVO ESTANDAR DE ACELERACION:
NOMBRE DE LA ESTACION                  : CAÑADA
NUMERO DE CANALES                      : 2
ORIENTACION C1-C6 (rumbo;orientacion)  : /+V/N90E
ORIENTACION C7-C12 (rumbo;orientacion) :
VEL. DE MUESTREO, C1-C6 (muestras/s)   : /50/50
INTERVALO DE MUESTREO, C1-C6 (s)       : /0.02/0.02
NUM. TOTAL DE MUESTRAS, C1-C6          : /{COUNT}/{COUNT}
ACEL. MAX., C1-C6, EN LA MUESTRA       : /7/7
ACEL. MAX.(Gal), C1-C6                 : /{PEAK / 2}/-{PEAK}
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
FORMATO DATOS (FORTRAN,10 campos/dato) : 2F10.5
DATOS DE ACELERACION:
{ruler}
   CANAL-1   CANAL-2
        +V      N90E
{ruler}
""" + _wrap([value for pair in zip(HALF, MOTION, strict=True) for value in pair], "10.5f", 2)


def _peer():
    return f"""PEER NGA STRONG MOTION DATABASE RECORD
Nowhere-01, 1/2/2003, Test Hill, 090
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=   {COUNT}, DT=   .0200 SEC,
""" + _wrap([value / 980.665 for value in MOTION], "15.7E", 5)


def _csmip():
    def channel(number, name, values):
        return f"""Corrected accelerogram   00001       Chan  {number}:  {name}     from
Uncorrected Accelerogram Data
Station No. 00001
Test Hill                     CGS
Chan  {number}:  {name}
Peak acceleration =   {max(map(abs, values)):.3f}    cm/sec/sec  at   1.000   sec.
    1  100    1    3
  .0101833  .6400000 75.000000
   {COUNT} points of accel data equally spaced at  .020 sec, in cm/sec2. (8f10.6)
{_wrap(values, "10.6f" if name == "Up" else "10.5f", 8)}\
   {COUNT} points of veloc data equally spaced at  .020 sec, in cm/sec.  (8f10.7)
{_wrap([1.0] * COUNT, "10.7f", 8)}\
/&  ----------  End of data for channel  {number}  ----------
"""

    return channel(1, "Up", HALF) + channel(2, "90 Deg", MOTION)


def _renadic():
    pairs = [x for n, value in enumerate(MOTION) for x in (99.9 + STEP * n, value / 98.0665)]
    return f"""UNCORRECTED ACCELEROGRAM DATA
STATION NO.          0.000N    0.000E
CERRO DE PRUEBA
CHAN  1: L        (STA CHN:  1)
NO. OF POINTS =  {COUNT}  RECORD LENGTH =  0.460 SEC
UNITS OF UNCOR ACCEL ARE SEC AND G/10.     MAX  = {PEAK / 980.665:.3f} G, AT  0.025 SEC
{_wrap([0] * 100, "5d", 16)}{_wrap([0.5] * 50, "10.3f", 8)}{_wrap(pairs, "7.3f", 10)}\
/&  ----------  END OF DATA FOR CHANNEL 1  ----------
"""


def _cosmos():
    reals = [-999.0] * 100
    reals[33], reals[61] = 0.005, 20.0
    return f"""Corrected acceleration    (Format v01.20 with 4 text lines)
Statn No: 01-000001 Code:XX-TST  Test Hill
Sta Chan   1: 90 Deg   (Rcrdr Chan  1)
Processed:2003-01-02, Max = {PEAK:.3f} cm/sec2 at 0.020 sec
  10 Integer-header values follow on   1 lines, Format= (10I8)
{_wrap([-999] * 10, "8d", 10)}\
 100 Real-header values follow on  20 lines, Format= (5F15.6)
{_wrap(reals, "15.6f", 5)}\
   1 Comment line(s) follow, each starting with a "|":
| Made up
      {COUNT} acceleration pts, approx  1 secs, units=cm/sec2(04),Format=(8F10.5)
{_wrap(MOTION, "10.5f", 8)}\
End-of-data for Chan 1 acceleration
"""


def _knet():
    return f"""Origin Time       2003/01/02 03:04:00
Station Code      TST001
Sampling Freq(Hz) 50Hz
Duration Time(s)  0.46
Dir.              E-W
Scale Factor      2000(gal)/200000
Max. Acc. (gal)   {max(abs(value - sum(MOTION) / COUNT) for value in MOTION):.3f}
Memo.
""" + _wrap([round(100 * value) + 2500 for value in MOTION], "9d", 8)


def _esm():
    return f"""EVENT_NAME: NOWHERE
STATION_NAME: Test Hill
SAMPLING_INTERVAL_S: 0.020000
NDATA: {COUNT}
STREAM: HNE
UNITS: cm/s^2
PGA_CM/S^2: {PEAK}
HEADER_FORMAT: DYNA 1.2
DATA_TYPE: ACCELERATION
USER5:
""" + _wrap(MOTION, ".6f", 1)


def _timed(spec, separator):
    rows = ((STEP * n, HALF[n], MOTION[n]) for n in range(COUNT))
    return "".join(separator.join(format(value, spec) for value in row) + "\n" for row in rows)


def _cismid():
    return f"""1. INFORMATION ABOUT THE SEISMIC STATION
STATION NAME               :  Cerro de Prueba
SAMPLING FREQUENCY (Hz)    :   50
NUMBER OF SAMPLES          :      {COUNT}
MAXIMUM ACCELERATION       :   {PEAK / 2}   -{PEAK}
DATA UNITS                 :  cm/s2
5. ACCELERATION DATA
               T              UD              EW
""" + _timed("16.4f", "")


SAMPLES = {
    "ASA 2.0": _asa(),
    "PEER AT2": _peer(),
    "CSMIP V2": _csmip(),
    "RENADIC V1": _renadic(),
    "COSMOS": _cosmos(),
    "K-NET": _knet(),
    "ESM": _esm(),
    "CISMID": _cismid(),
    "Plain text": "Tiempo (s),Vertical (cm/s²),Dirección EW (cm/s²)\n" + _timed(".3f", ","),
}


@pytest.fixture(scope="session")
def samples():
    return SAMPLES


@pytest.fixture(params=SAMPLES)
def format_name(request):
    return request.param


@pytest.fixture(scope="session")
def motion():
    """The last channel of every sample, in m/s²."""
    return [value / 100 for value in MOTION]


@pytest.fixture
def read(tmp_path):
    def read(content, **answers):
        path = tmp_path / "record.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_record_file(path, **answers)

    return read

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.model.errors import InputError
from solver.model.numbers import decimal_mark, parse_number
from solver.model.units import UNIT_SYSTEMS, Measure, Quantity, Unit


def metres(text, **options):
    return parse_number(text, Quantity.LENGTH, Unit("m", 1.0), **options)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3,5", 3.5),
        (" 3.5 ", 3.5),
        ("0,125", 0.125),
        ("1.250", 1.25),
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("1,250,000", 1250000),
        ("1\u00a0250,5", 1250.5),
        ("2,5E+03", 2500),
        ("−4", -4),
        (".5", 0.5),
        ("350 cm", 3.5),
        ("10FT", 3.048),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert metres(text) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "3 5", "1,2,3", "1.2.3", "3 kN", "4-2"]
)
def test_what_is_no_number(text):
    with pytest.raises(InputError):
        metres(text)


def test_an_ambiguous_number_is_refused_unless_its_neighbours_settle_it():
    with pytest.raises(InputError, match=r"could be 1250 or 1\.250"):
        metres("1,250")
    assert metres("1,250", mark=decimal_mark(["3,5", "1,250"])) == 1.25
    assert metres("1,250", mark=decimal_mark(["3.5", "1,250"])) == 1250
    assert metres("1.250", mark=decimal_mark(["3,5", "1.250"])) == 1250


@given(st.text("0123456789.,eE+- cm", max_size=12))
def test_any_text_gives_a_finite_number_or_a_clear_error(text):
    try:
        assert abs(metres(text)) < float("inf")
    except InputError as error:
        assert str(error)


@pytest.mark.parametrize(
    ("system", "measure", "text"),
    [
        ("tonf-cm", Measure(9.80665e5, Quantity.STIFFNESS), "1 tonf/cm"),
        ("tonf-m", Measure(98066.5, Quantity.STRESS), "1 kgf/cm²"),
        ("kN-m", Measure(0.0381, Quantity.SIZE), "38.1 mm"),
        ("kip-in", Measure(4448.2216, Quantity.FORCE), "1 kip"),  # NIST SP 811
        ("kip-in", Measure(6.894757e6, Quantity.STRESS), "1 ksi"),
        ("kip-in", Measure(47.88026, Quantity.FLOOR_LOAD), "1 psf"),
    ],
)
def test_unit_conversions(system, measure, text):
    assert UNIT_SYSTEMS[system].describe(measure) == text

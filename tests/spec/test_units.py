"""Expected factors are the definitions in NIST SP 811, appendix B."""

import math
import pickle

import pytest

from shall._spec.units import (
    UnitError,
    compatible,
    convert,
    describe,
    parse_unit,
    si_text,
    symbols,
)

POUND_FORCE = 0.45359237 * 9.80665


def converted(value, source, target=None, **options):
    return convert(value, parse_unit(source), parse_unit(target) if target else None, **options)


@pytest.mark.parametrize(
    ("spellings", "factor", "si"),
    [
        ("Nm|N.m|N·m|N m|N*m|N-m|N⋅m|newton meter|J", 1, "N*m"),
        ("kNm|kN.m", 1000, "N*m"),
        ("Nmm|mNm", 0.001, "N*m"),
        ("rpm|RPM|tr/min|tr/mn|U/min|r/min|rev/min|revolutions per minute", math.tau / 60, "rad/s"),
        ("m/s^2|m/s²|m/s2|m·s⁻²|m.s-2|m s^-2|m/s/s|m/s**2|m / s^(2)", 1, "m/s^2"),
        ("um|µm|μm|micron|micrometre|Micrometers", 1e-6, "m"),
        ('in|"|inch|inches', 0.0254, "m"),
        ("°|º|deg|degrees", math.pi / 180, "rad"),
        ("psi|lbf/in^2", POUND_FORCE / 0.0254**2, "Pa"),
        ("MPa|N/mm²|N/mm2", 1e6, "Pa"),
        ("kgf|kp", 9.80665, "N"),
        ("g", 0.001, "kg"),
        ("g0|gn|standard_gravity", 9.80665, "m/s^2"),
        ("kg*m^2|kgm2|kgm²|kg m^2", 1, "kg*m^2"),
        ("Ns/m|N*s/m|N/(m/s)", 1, "kg/s"),
        ("mPas|mPa.s|cP", 0.001, "Pa*s"),
        ("Nm/rad|N·m/rad", 1, "N*m/rad"),
        ("Nm/°", 180 / math.pi, "N*m/rad"),
        ("°C/W|K/W|degC/W", 1, "K/W"),
        ("°F/W", 5 / 9, "K/W"),
        ("ppm/°C|um/(m K)", 1e-6, "1/K"),
        ("km/h|kph", 1 / 3.6, "m/s"),
        ("PS|ch", 75 * 9.80665, "W"),
        ("kΩ|kohm|kOhm", 1000, "ohm"),
        ("mAh", 3.6, "A*s"),
        ("%|percent", 0.01, ""),
        ("|1|-|dimensionless|cycles|Cycles", 1, ""),
        ("Hz|cycles/s|hertz", 1, "Hz"),
        ("1/s|/s|s^-1|s-1", 1, "1/s"),
        ("MPa*m^0.5|MPa*m^(1/2)", 1e6, "kg/(m^0.5*s^2)"),
    ],
)
def test_each_spelling_has_its_defined_size(spellings, factor, si):
    for text in spellings.split("|"):
        assert converted(1, text) == pytest.approx(factor, rel=1e-14), text
        assert si_text(parse_unit(text)) == si, text
        assert parse_unit(si).dimension == parse_unit(text).dimension


def test_every_listed_symbol_is_a_unit():
    products = symbols.PRODUCTS.keys() - {"kgcm"}  # known, so as to be refused as ambiguous
    for text in [*symbols.PLAIN, *symbols.PREFIXABLE, *products, *symbols.SPELLINGS]:
        assert parse_unit(text).scale > 0, text


def test_each_prefix_is_its_power_of_ten():
    sizes = [converted(1, f"{prefix}F") for prefix in "fpnumkMGT"]
    assert sizes == [1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9, 1e12]


def test_conversion_rounds_once():
    assert converted(12.5, "mm") == 0.0125
    assert converted(360, "deg") == math.tau
    assert converted(6, "cm") == converted(60, "mm") == 0.06
    assert converted(0.07, "m", "cm") == 7
    assert converted(36, "km/h") == 10
    assert converted(0.1 + 0.2, "deg", "°") == 0.1 + 0.2


def test_a_cycle_is_a_turn():
    assert converted(3000, "rpm", "Hz") == 50
    assert converted(50, "Hz", "rpm") == 3000
    assert converted(50, "Hz", "rad/s") == pytest.approx(100 * math.pi, rel=1e-15)
    assert converted(50, "Hz") == converted(50, "Hz", "1/s") == 50


def test_a_temperature_has_an_offset_and_a_difference_has_none():
    assert converted(20, "degC") == converted(68, "°F") == converted(20, "℃") == 293.15
    assert converted(-40, "deg C", "degF") == -40
    assert converted(5, "°C", "K", difference=True) == 5
    assert converted(9, "°F", "delta_degC") == converted(5, "delta_degC", "°C") == 5


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("%", "deg"),
        ("", "rad"),
        ("1/s", "rad/s"),
        ("1/min", "rad/s"),
        ("N*m", "N*m/rad"),
        ("g", "m/s^2"),
        ("dB", ""),
        ("dBm", "W"),
        ("dBA", "dB"),
        ("EUR", "USD"),
    ],
)
def test_other_dimensions_do_not_convert(a, b):
    assert not compatible(parse_unit(a), parse_unit(b))
    with pytest.raises(UnitError, match="is needed"):
        convert(1, parse_unit(a), parse_unit(b))


def test_a_level_is_passed_on_as_written():
    assert converted(85, "dB(A)") == converted(85, "dB(A)", "dBA") == 85


def test_what_is_not_finite_or_overflows_stays_so():
    assert math.isnan(converted(math.nan, "mm"))
    assert converted(-1e308, "km") == converted(-math.inf, "km") == -math.inf


@pytest.mark.parametrize(
    "text",
    ["mil", "t/min", "G", "ton", "Gallons", "turns", "W/mK", "ft-lb", "kg/cm2", "Nm3/h", "psig"],
)
def test_ambiguous_units_are_refused_with_a_remedy(text):
    with pytest.raises(UnitError, match="ambiguous") as caught:
        parse_unit(text)
    assert caught.value.remedy.startswith("Write")


MISREAD = (
    "k|M|U|pi|MM|neper|decibel|gauss|megacycles|W/m*K|J/kg K|m**9**9**9|m^99|m^0|m^(1/0)|(m|m)|2*m"
    "|Tm^12|__import__('os')|H7|V3"
)


@pytest.mark.parametrize("text", MISREAD.split("|"))
def test_what_pint_would_misread_or_evaluate_is_refused(text):
    with pytest.raises(UnitError):
        parse_unit(text)


def test_wrong_capitals_are_named():
    with pytest.raises(UnitError) as caught:
        parse_unit("mpa")
    assert "MPa or mPa" in caught.value.remedy


def test_dimensions_have_the_engineers_names():
    names = [describe(parse_unit(text)) for text in ("kN", "%", "rpm", "m^5")]
    assert names == ["a force", "a bare number", "an angular speed", "a quantity in m^5"]


def test_a_unit_stays_exact_in_another_process():
    copy = pickle.loads(pickle.dumps(parse_unit("arcmin")))
    assert convert(10800, copy, None) == math.pi

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shall._spec.grammar import parse_value
from shall._spec.problems import NotationError
from shall._spec.values import Quantity, Unknown, Word

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=400)


def parts(text):
    value = parse_value(text)
    return value.low, value.nominal, value.high, value.unit.text


@pytest.mark.parametrize(
    ("spellings", "expected"),
    [
        (
            "12.5 mm|12,5 mm|12.5mm|+12.5 mm|1.25e1 mm|12,5\xa0mm|125×10^-1 mm",
            (12.5,) * 3 + ("mm",),
        ),
        ("0,05 mm|.05 mm|0,050 mm|5 x 10⁻² mm|5·10^(-2) mm|5E-2mm", (0.05,) * 3 + ("mm",)),
        ("1 500 rpm|1\u202f500 rpm|1'500 rpm|1_500 rpm|1,500.0 rpm", (1500,) * 3 + ("rpm",)),
        ("1,234,567.5|1.234.567,5|1 234 567,5", (1234567.5,) * 3 + ("",)),
        ("−5 mm|-5 mm|–5 mm|- 5 mm", (-5, -5, -5, "mm")),
        ("10^-4|10⁻⁴", (1e-4, 1e-4, 1e-4, "")),
        ("3 000 tr/min", (3000, 3000, 3000, "tr/min")),
        ("10 ± 0.1", (9.9, 10, 10.1, "")),
        (
            "12.5 ± 0.05 mm|12,5±0,05mm|12.5 mm +/- 50 um|12.5 +- 0.05 mm|(12.5 ± 0.05) mm"
            "|12.5 mm ± 0.05|12.5 mm ± 0.4 %",
            (12.45, 12.5, 12.55, "mm"),
        ),
        ("12.5 +0.1/-0.05 mm|12.5 mm -50 um/+0.1 mm|12.5 +0.1 -0.05 mm", (12.45, 12.5, 12.6, "mm")),
        ("20 +0.05/+0.02 mm", (20.02, 20.035, 20.05, "mm")),
        ("20 0/-0.1 mm|20 +0/-0.1 mm|20 mm -0.1/0", (19.9, 20, 20, "mm")),
        ("100 N +5/-2 %", (98, 100, 105, "N")),
        ("3000 rpm ± 2 %", (2940, 3000, 3060, "rpm")),
        ("-50 N ± 2%", (-51, -50, -49, "N")),
        ("80 ± 2 %", (78.4, 80, 81.6, "")),
        ("10 MHz ± 50 ppm", (9.9995, 10, 10.0005, "MHz")),
        ("20 °C ± 5 K|20 ± 5 °C|20 °C ± 9 °F", (15, 20, 25, "°C")),
        ("300 K ± 5 degC", (295, 300, 305, "K")),
        ("± 10 deg|0 ± 10 deg|-10 .. 10 deg|-10 to +10 deg|-10…10 deg", (-10, 0, 10, "deg")),
        ("0 .. 6000 kg|0..6000kg|0 kg .. 6 t|0 à 6 000 kg|0...6000 kg", (0, 3000, 6000, "kg")),
        ("78 .. 82 %|80 % ± 2", (78, 80, 82, "%")),
        ("1 in to 2 in", (1, 1.5, 2, "in")),
        ("(2 ± 0.1) × 10³ N|(2.0 ± 0.1)e3 N|2e3 ± 1×10^2 N", (1900, 2000, 2100, "N")),
        ("(1 .. 3)·10⁻³|(2 ± 1)e-3", (0.001, 0.002, 0.003, "")),
        ("0 .. 2×10^5 Pa", (0, 1e5, 2e5, "Pa")),
        ("5 L per min", (5, 5, 5, "L per min")),
        ("5 1/s", (5, 5, 5, "1/s")),
        ("4 m/s² ± 25 %|3 .. 5 m/s²", (3, 4, 5, "m/s²")),
        ("2 µm", (2, 2, 2, "µm")),
        ("4.7e-6 F", (4.7e-6, 4.7e-6, 4.7e-6, "F")),
    ],
)
def test_values_as_typed_give_exactly_the_clean_floats(spellings, expected):
    for text in spellings.split("|"):
        assert parts(text) == expected, text


def test_only_a_bare_whole_number_is_an_int():
    assert all(parse_value(text).integer for text in ("15", "+1", "-1", "010", "1 000"))
    assert not any(parse_value(text).integer for text in ("15.0", "15.", "1e3", "15 m", "1 .. 1"))
    assert parse_value("010").nominal == 10


def test_words_are_passed_on():
    assert [parse_value(text) for text in ("steel", "True", "false", "M8", "TBD", "tbd mm")] == [
        *(Word("steel"), Word(True), Word(False), Word("M8")),
        *(Unknown(), Unknown()),
    ]


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ("1,500 mm|12,500 ± 0,005 mm|1.500 ± 0,5 mm|3.000 U/min", "thousands separator"),
        ("2 ± 0.1 × 10^3 N|1 .. 5×10³ m", "power of ten"),
        ("5 N min|0.2 mm min", "minimum or minutes"),
        ("12.5 ± 2 % mm", "multiplies a percentage"),
        ("9.81 ms⁻²|4 ms-1", "per millisecond"),
        ("5 Nm3|5 Nm³/min", "normal cubic"),
        ("5 foot pounds|5 inch-lbs|5 lb/ft|5 pounds/ft^2", "mass or on a force"),
        ("(2)100|(2 ± 1) x 1000 N", "cannot read"),
        ("80 % ± 2 %|80 percent +1/-1 %", "relative or in points"),
        ("20 °C ± 5 %|85 dB ± 1 %", "zero is a convention"),
        ("± 5 %|0 ± 5 %", "nominal value other than 0"),
        ("3000 1/min|3000 min⁻¹|3000/minute", "turns or events"),
        ("20 C|70 F|0 .. 40 C", "could be °"),
        ("5 K .. 40 °C", "two ways"),
        ("5 .. 3 mm|1 m .. 5 mm", "backwards"),
        ("5 ± -1 mm", "no sign"),
        ("5 mm ± 1 kg|1 mm .. 2 s|5 deg ± 1 mm", "is needed"),
        ("nan|NaN mm|inf|-inf|.inf|∞", "not a finite number"),
        ("1e999 mm|1e-999|1e99999999999", "out of range"),
        ("12345678901234567890", "too long"),
        ("yes|No|off", "truth value"),
        ("TBC|n/a", "missing value"),
        ("10-20 mm|10 – 20 mm|20 +0.1 mm", "neither a range"),
        ("1.2.3|1,2,3|12 3456", "as a number"),
        ("9**9**9 m|1/2 in|1 1/2 in|1:30|2*3|5 ft 3 in|2027-03-31|(80 ± 2) %", "cannot read"),
        ("<= 40 N|~5 mm|1 .. 2 .. 3|1 ± 2 ± 3|5 ± 1 .. 7|20 H7|20 m6|3V3|1m5|0x1F", "cannot read"),
        ("5 furlongz|1½ in", "unknown unit"),
        (" ", "empty"),
        ("1" * 201, "at most 200"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_cause(texts, cause):
    for text in texts.split("|"):
        with pytest.raises(NotationError, match=cause) as caught:
            parse_value(text)
        assert caught.value.remedy, text


PIECES = (
    "0 1 5 12 000 500 . , ' e E-3 e99 - + ± +/- / .. to ( ) ^ ** ×10^ ⁻ ² % ° °C K mm m s min Hz"
    " rpm N kg in dB 1/ TBD"
)


@SEEDED
@given(st.text() | st.lists(st.sampled_from(PIECES.split() + [" "] * 8), max_size=12).map("".join))
def test_any_text_gives_a_sound_value_or_a_refusal(text):
    try:
        value = parse_value(text)
    except NotationError as error:
        outcome = bool(str(error) and error.remedy)
    else:
        outcome = not isinstance(value, Quantity) or (
            -1e300 < value.low <= value.nominal <= value.high < 1e300
        )
    assert outcome


@SEEDED
@given(
    nominal=st.decimals(-(10**6), 10**6, places=4),
    tolerance=st.decimals(0, 1000, places=2),
    mark=st.sampled_from(".,"),
    group=st.sampled_from(["", " ", "\u202f"]),
    sign=st.sampled_from([" ± ", "±", " +/- ", "+-"]),
)
def test_a_tolerance_agrees_with_decimal_arithmetic(nominal, tolerance, mark, group, sign):
    def typed(number: Decimal):
        return f"{number:,f}".replace(",", group).replace(".", mark).replace("-", "−")

    expected = float(nominal - tolerance), float(nominal), float(nominal + tolerance), "mm"
    assert parts(f"{typed(nominal)}{sign}{typed(abs(tolerance))} mm") == expected

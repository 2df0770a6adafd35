"""What a model receives and what the report says, for each way of writing a unit."""

import math
import sys

import pytest

from shall import InputError, Reading

IDENTITY = "def f(x): return x"


def annotated(takes, returns):
    return f"def f(x: Annotated[float, '{takes}']) -> Annotated[float, '{returns}']: return x"


@pytest.mark.parametrize(
    ("written", "received"),
    [
        ("12.5 mm", 0.0125),
        ("3000 rpm", 100 * math.pi),
        ("50 Hz", 50),
        ("2 %", 0.02),
        ("20 degC", 293.15),
        ("180 deg", math.pi),
    ],
)
def test_a_model_with_no_annotation_receives_coherent_si(check, written, received):
    analysis = check(IDENTITY, "at_most: 1e6", f"{{x: {written}}}")
    assert analysis.nominal == pytest.approx(received, rel=1e-14)
    assert not analysis.units_checked


@pytest.mark.parametrize(
    ("written", "unit", "received"),
    [
        ("1 in", "mm", 25.4),
        ("3000 rpm", "Hz", 50),
        ("50 Hz", "rad/s", 100 * math.pi),
        ("212 degF", "degC", 100),
        ("20 degC", "delta_degC", 20),
        ("0.02", "%", 2),
    ],
)
def test_an_annotated_model_receives_its_own_unit(check, written, unit, received):
    analysis = check(annotated(unit, "kg"), "at_most: 1e6 kg", f"{{x: {written}}}")
    assert analysis.nominal == pytest.approx(received, rel=1e-13)
    assert analysis.units_checked


def test_values_are_in_the_limits_unit_and_points_in_their_own(check):
    analysis = check(annotated("rad/s", "rad/s"), "at_most: 100 Hz", "{x: 6000 rpm ± 2 %}")
    assert analysis.verdict == "violated"
    assert analysis.unit == "Hz"
    assert analysis.observed == pytest.approx((98, 102))
    assert analysis.margin == pytest.approx(-2)
    assert analysis.relative_margin == pytest.approx(-0.02)
    assert analysis.worst_case == {"x": Reading(6120, "rpm")}


@pytest.mark.parametrize(
    ("limit", "parameter", "verdict"),
    [
        ("at_most: 10.1 mm", "10 ± 0.1 mm", "satisfied"),
        ("below: 10.1 mm", "10 ± 0.1 mm", "violated"),
        ("above: 8", "8", "violated"),
        ("at_least: 0.99 cm", "10 ± 0.1 mm", "satisfied"),
    ],
)
def test_a_value_on_the_limit_has_no_margin(check, limit, parameter, verdict):
    analysis = check(IDENTITY, limit, f"{{x: {parameter}}}")
    assert analysis.verdict == verdict
    assert analysis.margin == pytest.approx(0, abs=1e-14)
    assert analysis.margin >= 0


def test_a_rise_of_300_kelvin_does_not_meet_40_celsius(check):
    analysis = check(annotated("K", "delta_degC"), "at_most: 40 degC", "{x: 300 K}")
    assert (analysis.verdict, analysis.nominal) == ("violated", 300)


def test_a_span_in_celsius_is_a_difference(check):
    analysis = check(IDENTITY, "over: {x: 20 .. 70 degC}, measure: span, at_most: 40 degC")
    assert analysis.verdict == "violated"
    assert analysis.nominal == pytest.approx(50)


@pytest.mark.parametrize("unit", ["K", "degC", "degF"])
def test_a_peak_in_celsius_does_not_depend_on_the_models_unit(check, unit):
    verify = "over: {x: -50 .. 20 degC}, measure: peak, at_most: 40 degC"
    analysis = check(annotated(unit, unit), verify)
    assert analysis.nominal == pytest.approx(50)
    assert analysis.verdict == "violated"


@pytest.mark.parametrize(
    ("model", "limit", "parameter", "message"),
    [
        (annotated("m", "N"), "40 kg", "1 m", "the limit of R is a mass, but .* returns a force"),
        (annotated("m", "m"), "1 m", "1 kg", "x is a mass, but .* takes a length"),
        (annotated("rad", "m"), "1 m", "0.5", "x is a bare number, but .* takes an angle"),
        (annotated("m", "m"), "1 m", "steel", "x is the word steel"),
        (annotated("degC", "m"), "1 m", "5 delta_degC", "x is a temperature difference"),
        (annotated("mmm_", "m"), "1 m", "1 m", "annotates x with 'mmm_'"),
        (IDENTITY, "40 degC", "300 K", "whether it returns a temperature or a difference"),
        ("def f(x: 'mm'): return x", "1", "1 mm", "the bare text 'mm'"),
    ],
)
def test_units_that_do_not_fit_are_refused(check, model, limit, parameter, message):
    with pytest.raises(InputError, match=message):
        check(model, f"at_most: {limit}", f"{{x: {parameter}}}")


SPELLINGS = {
    "alias": "MM = Annotated[float, 'mm']\ndef f(x: MM): return x",
    "optional": "def f(x: Annotated[float, 'mm'] | None = None): return x",
    "described": "def f(x: Annotated[float, 'the length of the arm', 'mm']): return x",
    "quoted": "def f(x: \"Annotated[float, 'mm']\"): return x",
    "new type": (
        "import typing\nMM = typing.NewType('MM', Annotated[float, 'mm'])\ndef f(x: MM): return x"
    ),
    "for type checkers": (
        "from typing import TYPE_CHECKING\n"
        "if TYPE_CHECKING:\n    from numpy.typing import ArrayLike\n"
        "    MM = Annotated[ArrayLike, 'mm']\n"
        "def f(x: 'MM'): return x"
    ),
    "decorated": (
        "import functools\n@functools.lru_cache\ndef f(x: Annotated[float, 'mm']): return x"
    ),
    "partial": (
        "import functools\ndef g(k, x: \"Annotated[float, 'mm']\"): return k * x\n"
        "f = functools.partial(g, 1)"
    ),
    "object": "class F:\n    def __call__(self, x: Annotated[float, 'mm']): return x\nf = F()",
}
if sys.version_info >= (3, 12):
    SPELLINGS["type statement"] = "type MM = Annotated[float, 'mm']\ndef f(x: MM): return x"


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_unit_is_found_however_the_annotation_is_spelt(check, spelling):
    assert check(SPELLINGS[spelling], "at_most: 100", "{x: 2 cm}").nominal == 20


RESULTS = {
    "1": "def f(x) -> tuple[Annotated[float, 'N'], Annotated[float, 'mm']]: return 0.0, x",
    "-1": "def f(x) -> list[Annotated[float, 'mm']]: return [0.0, x]",
    "key": "def f(x) -> dict[str, Annotated[float, 'mm']]: return {'key': x}",
    "count": (
        "import typing\nclass R(typing.NamedTuple):\n"
        "    force: Annotated[float, 'N']\n    count: Annotated[float, 'mm']\n"
        "def f(x) -> R: return R(0.0, x)"
    ),
    "double": (
        "import dataclasses\n@dataclasses.dataclass\nclass f:\n    x: float\n"
        "    @property\n    def double(self) -> Annotated[float, 'mm']: return self.x"
    ),
}


@pytest.mark.parametrize("output", RESULTS)
def test_an_output_has_its_own_unit(check, output):
    analysis = check(RESULTS[output], f"output: {output}, at_most: 1 cm", "{x: 5.0}")
    assert analysis.nominal == pytest.approx(0.5)


def test_a_result_of_mixed_units_needs_an_output(check):
    with pytest.raises(InputError, match="returns several things"):
        check(RESULTS["1"], "at_most: 1 cm", "{x: 5.0}")

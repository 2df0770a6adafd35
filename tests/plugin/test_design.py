"""The object behind the `design` fixture."""

import math
from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
import pytest
from hypothesis import find, given
from hypothesis import strategies as st

from shall._plugin.design import Design
from shall._spec.load import load_project

Millimetres = Annotated[float, "mm"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    for folder, text in {
        "requirements": "requirements: [{id: 1}]",
        "designs": "designs: {d: {parameters: {length: 10 +0.2/-0.1 mm, rate: 50 Hz, "
        "teeth: {one_of: [13, 15]}, ambient: 20 degC, grade: steel, load: TBD}}}",
    }.items():
        (root / folder).mkdir()
        (root / folder / "s.yaml").write_text(text)
    return Design(load_project(root).systems["s"].designs["d"], root)


def test_nominal_is_in_si(built):
    expected = {"length": 0.01, "rate": 50, "teeth": 13, "ambient": 293.15, "grade": "steel"}
    assert built.nominal == pytest.approx(expected)


@given(data=st.data())
def test_samples_stay_within_tolerance(built, data):
    unit = data.draw(built.samples())
    assert 0.0099 <= unit["length"] <= 0.0102
    assert unit["teeth"] in (13, 15)


def test_samples_reach_the_very_edge_and_leave_the_rest_at_nominal(built):
    unit = find(built.samples(), lambda unit: unit["length"] == 0.0102)
    assert unit == built.nominal | {"length": 0.0102}


def test_call_converts_arguments_in_and_the_result_out(built):
    seen = {}

    def model(
        length: Millimetres,
        rate: Annotated[float, "rpm"],
        ambient: Annotated[float, "degF"],
        angle: Annotated[float, "deg"],
    ) -> Millimetres:
        seen.update(length=length, rate=rate, ambient=ambient, angle=angle[1])
        return length * np.cos(np.radians(angle))

    result = built.call(model, built.nominal, angle=np.array([0, math.pi]))
    assert seen == pytest.approx({"length": 10, "rate": 3000, "ambient": 68, "angle": 180})
    assert result == pytest.approx([0.01, -0.01])


class Pair(NamedTuple):
    size: Millimetres
    ratio: float


@dataclass
class Record:
    size: Millimetres
    ratio: float


@pytest.mark.parametrize("kind", [Pair, Record])
def test_each_part_of_a_result_comes_out_in_si(built, kind):
    def model() -> kind:
        return kind(5.0, 5.0)

    result = built.call(model, built.nominal)
    assert (result.size, result.ratio) == pytest.approx((0.005, 5))


def test_needing_a_tbd_skips_even_where_there_is_a_default(built):
    for use in (
        lambda: built.nominal["load"],
        lambda: built.nominal.get("load", 0),
        lambda: built.call(lambda load=0: load, {**built.nominal}),
    ):
        with pytest.raises(pytest.skip.Exception, match="load is TBD"):
            use()
    assert built.call(lambda load: load, built.nominal, load=3) == 3


def test_a_mistyped_argument_is_not_dropped(built):
    with pytest.raises(TypeError, match="Did you mean angle"):
        built.call(lambda angle=0: angle, built.nominal, angel=1)

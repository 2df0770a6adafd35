import pytest

from shall._run import computing
from shall._spec.problems import InputError
from tests.explore.rig import ends, explored, rig

CHECK = {"R": ("x: x", "at_most: 5")}


def add_requirements(project, text):
    path = project.root / "requirements/rig.yaml"
    path.write_text(path.read_text() + text)


def test_the_only_gated_design_is_the_default_and_a_filter_chooses_another(project):
    rig(project, CHECK, "x: 1.0", designs="  other: {extends: base, gate: false}")
    assert explored(project, "x=1, 2").design.name == "base"
    assert explored(project, "x=1, 2", designs=("other",)).design.name == "other"


def test_among_several_designs_it_does_not_guess(project):
    rig(project, CHECK, "x: 1.0", designs="  other: {extends: base}")
    with pytest.raises(InputError, match="--design: base, other"):
        explored(project, "x=1, 2")


def test_what_no_model_can_decide_is_listed_and_left_out(project):
    rig(project, {**CHECK, "T": ("x, t: x + t", "at_most: 0")}, "x: 1.0, t: TBD")
    add_requirements(
        project,
        "- {id: I, verify: {method: inspection, reference: Log, passed: [base]}}\n"
        "- {id: W, text: Words}\n- {id: N, kind: note}\n",
    )
    found = explored(project, "x=0 .. 10")
    assert ends(found) == [0, 5]
    assert {each.requirement.id: each.reason for each in found.left_out} == {
        "T": "t is TBD",
        "I": "it rests on a recorded inspection, not on a model",
        "W": "it has no model",
    }


def test_varying_what_was_not_known_makes_it_known(project):
    assert ends(explored(rig(project, CHECK, "x: TBD"), "x=0 .. 10")) == [0, 5]


def test_nothing_is_feasible_on_no_requirement_at_all(project):
    rig(project, {"T": ("x, t: x + t", "at_most: 0")}, "x: 1.0, t: TBD")
    with pytest.raises(InputError, match="T: t is TBD"):
        explored(project, "x=0 .. 10")


def test_a_filter_on_requirements_is_owned_up_to(project):
    rig(project, {**CHECK, "S": ("x: x", "at_most: 2")}, "x: 1.0")
    found = explored(project, "x=0 .. 10", requirements=("R",))
    assert (ends(found), found.filtered) == ([0, 5], True)


def test_a_checks_own_condition_is_not_varied(project):
    rig(project, {**CHECK, "G": ("x: x", "given: {x: 1.0}, at_most: 2")}, "x: 1.0")
    found = explored(project, "x=0 .. 10")
    assert ends(found) == [0, 5]
    assert "no effect on G, whose `given` sets it" in found.warnings[0].message


def test_a_requirement_is_computed_once_for_each_value_that_it_depends_on(project, monkeypatch):
    models, computation = [], computing.Computation

    def counted(question, *others):
        models.append(question.model)
        return computation(question, *others)

    monkeypatch.setattr(computing, "Computation", counted)
    checks = {"K": ("k: k", "at_most: 5"), **CHECK, "XY": ("x, y: x * y", "at_most: 5")}
    explored(rig(project, checks, "k: 1.0, x: 1.0, y: 1.0"), "x=1, 2, 3", "y=1, 2")
    assert [models.count(f"models:f{each}") for each in range(3)] == [1, 3, 6]


def test_two_workers_find_the_same(project):
    rig(project, {"R": ("x, y: np.sin(x) * y", "at_least: 0.5")}, "x: 1 ± 0.1, y: 1 ± 0.1")
    assert explored(project, "x=0 .. 3", jobs=2) == explored(project, "x=0 .. 3")

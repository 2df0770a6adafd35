import pytest

from shall._spec.load import load_project, read_project
from shall._spec.problems import InputError
from shall._spec.project import Key


def listing(*items):
    return "requirements:\n" + "".join(f"  - {{{item}}}\n" for item in items)


def test_every_key_is_read_as_the_text_that_was_written(read):
    system = read.system("""
        title: A head
        requirements:
          - id: 1.1
          - id: 010
          - id: 1.10
            name: NO
            text: >
              It shall
              cut.
            derived_from: [1.1]
            refines: 010
            satisfied_by: [Blade, Motor]
            applies_to: [a]
            rationale: 1:30
            source: 2018
            tags: [safety]
            assumed: yes
            attributes: {Owner: 007, list: [1.0, ~]}
    """)
    item = system.requirements["1.10"]
    assert (system.title, list(system.requirements)) == ("A head", ["1.1", "010", "1.10"])
    assert (item.name, item.text, item.rationale) == ("NO", "It shall cut.", "1:30")
    assert (item.derived_from, item.refines) == ((Key("s", "1.1"),), (Key("s", "010"),))
    assert (item.satisfied_by, item.applies_to) == (("Blade", "Motor"), ("a",))
    assert (item.source, item.tags, item.assumed) == ("2018", ("safety",), True)
    assert item.attributes == {"Owner": "007", "list": ["1.0", None]}
    assert str(item.location) == "requirements/s.yaml:5"


def test_the_parent_is_written_or_the_nearest_prefix(read):
    items = ["id: 1.2.3.4", "id: 1", "id: 1.2", "id: 1.20", "id: 1.3, parent: 1.2"]
    system = read.system(listing(*items, "id: 1.4, parent: null"))
    parents = [each.parent and each.parent.id for each in system.requirements.values()]
    assert parents == ["1.2", None, "1", "1", "1.2", None]


def test_a_link_is_looked_up_in_its_own_system_first(read):
    system = read.system(
        listing("id: t/1", "id: É 2, refines: [t/1, t/2, a/b/c/d]"),
        others={
            "requirements/t.yml": listing("id: 1", "id: 2"),
            "requirements/more/u.YAML": "system: a/b\n" + listing("id: c/d"),
        },
    )
    assert system.requirements["É 2"].refines == (("s", "t/1"), ("t", "2"), ("a/b", "c/d"))


def test_a_mistake_is_shown_with_its_line_and_a_remedy(read):
    assert read.problem("""
        requirements:
          - id: 1
            verify:
              model: m:f
              at_most: 40 MN.M
    """) == (
        "requirements/s.yaml:5: unknown unit M\n"
        "    5 |       at_most: 40 MN.M\n"
        "      |                      ^\n"
        "   Capitals matter in a unit. Did you mean m?"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (listing("id: 1, txt: a"), "Did you mean text?"),
        (listing("id: 1, priority: a"), "go under attributes"),
        (listing("id: 1, model: 'm:f'"), "belongs under verify"),
        (listing("idd: 1", "id: 2, parent: 1"), "Did you mean id?"),
        (listing("text: a"), "lacks the key id"),
        (listing("id: "), "id has no value"),
        (listing('id: "a\\nb"'), "not on one line"),
        (listing("id: 1", "id: 1"), "It first stands at requirements/s.yaml:2"),
        (listing("id: 1, text: a, text: b"), "duplicate key text"),
        (listing("id: 1, text: a, Text: b"), "duplicate key Text"),
        (listing("id: 1, text: [a]"), "must be text, not a list"),
        (listing("id: 1, kind: headline"), "Did you mean heading?"),
        (listing("id: 1, assumed: maybe"), "true or false"),
        (listing("id: 1, attributes: a"), "must be a mapping"),
        (listing("id: REQ-1", "id: 2, derived_from: [REQ1]"), "Did you mean REQ-1?"),
        (listing("id: 1, refines: other/1"), "there is no requirement other/1"),
        (listing("id: 1", "id: 2", "id: 3, refines: '1, 2'"), "go in brackets"),
        (listing("id: 1, parent: 1"), "parent goes round in a circle: 1 -> 1"),
        (listing("id: 1, parent: 1.1", "id: 1.1"), "circle: 1 -> 1.1 -> 1"),
        (listing("id: 1, refines: 2", "id: 2, refines: 1"), "refines goes round"),
        (listing("id: 1, derived_from: s/1"), "derived_from goes round"),
        (listing("id: 1, applies_to: [aa]"), "Did you mean a?"),
        (listing("id: 1, applies_to: []"), "applies_to is empty"),
        (listing("id: 1, applies_to: "), "applies_to has no value"),
        (listing("id: 1, kind: note, verify: {method: test}"), "a note cannot be verified"),
        ("requirments: [{id: 1}]", "Did you mean requirements?"),
        ("requirements: {id: 1}", "must be a list"),
        ("- id: 1", "must be a mapping"),
        ("requirements: [just text]", "must be a mapping"),
        ("requirements: [", "not valid YAML"),
        ("requirements: []", "there are no requirements"),
        ("# nothing yet", "there are no requirements"),
    ],
)
def test_one_mistake_gives_one_message(read, text, expected):
    assert expected in read.problem(text)


def test_a_parent_in_another_system_is_refused(read):
    other = {"requirements/t.yaml": listing("id: 1")}
    assert "same system" in read.problem(listing("id: 1, parent: t/1"), others=other)


def test_a_broken_file_silences_only_the_links_into_its_system(read):
    broken = {"requirements/other.yaml": "system: t\nrequirements: ["}
    problems = read.problems(listing("id: 1, refines: [t/1, 9]"), others=broken)
    assert [each.message[:14] for each in problems] == ["not valid YAML", "there is no re"]


def test_all_problems_come_in_one_run_in_the_order_of_the_files(read):
    root = read.write(
        "colour: red\n" + listing("id: 1, parent: 9", "id: 2, txt: a", "id: 2"),
        "designs: {a: {parameters: {x: 1 mx}}}",
    )
    with pytest.raises(InputError) as caught:
        load_project(root)
    assert [str(each.location) for each in caught.value.problems] == [
        *(f"requirements/s.yaml:{line}" for line in (1, 3, 4, 5)),
        "designs/s.yaml:1",
    ]


def test_a_folder_that_is_no_project_is_refused(tmp_path):
    with pytest.raises(InputError, match="no folder requirements/"):
        load_project(tmp_path / "absent")


def test_texts_alone_have_the_one_column_none(read):
    assert read.system(listing("id: 1"), None).columns == (None,)


def test_a_long_chain_of_parents_needs_no_recursion(read):
    chain = [f"id: R{n}, parent: R{n + 1}" for n in range(3000)]
    assert max(depth for depth, _ in read.system(listing(*chain, "id: R3000")).walk()) == 3000
    project, (problem,) = read_project(read.write(listing(*chain, "id: R3000, parent: R0")))
    assert problem.message.endswith("R5 -> ... -> R0")
    assert len(list(project.systems["s"].walk())) == 3001

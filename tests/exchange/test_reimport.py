"""A newer version of the source, imported over the user's own work."""

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from shall._exchange.importing import save

MINE = """\
# Agreed with the customer.
requirements:
  - id: R1   # the hard one
    text: It shall pull 40 N.
    tags: [mine]
    verify:
      model: m:f  # see the notebook
      at_least: 40 N

  # Still open.
  - id: R2
    text: It shall be grey.
    rationale: My own words.
"""
HEADER = ["ID", "Text"]
R1, R2 = ["R1", "It shall pull 40 N."], ["R2", "It shall be grey."]


@pytest.fixture
def mine(exchange):
    path = exchange.root / "requirements/s.yaml"
    path.parent.mkdir(parents=True)
    path.write_bytes(MINE.encode())
    return path


@pytest.mark.parametrize(
    ("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\n")]
)
def test_only_the_changed_text_and_the_new_item_are_written(exchange, mine, encoding, newline):
    mine.write_text(MINE, encoding, newline=newline)
    table = exchange.table(HEADER, ["R1", "It shall pull 50 N."], ["R3", "Née"], R2)
    done = exchange.succeed("import", table)
    expected = MINE.replace("pull 40", "pull 50")
    expected = expected.replace("  # Still", "  - id: R3\n    text: Née\n\n  # Still")
    assert mine.read_bytes() == expected.replace("\n", newline).encode(encoding)
    assert "s: 1 added, 1 updated, 1 unchanged\n  added R3\n  updated R1: text" in done.out


def test_a_verify_block_under_a_changed_text_is_pointed_out(exchange, mine):
    table = exchange.table(HEADER, ["R1", "It shall pull 50 N."], ["R2", "It shall be red."])
    assert "their verify blocks did not: s/R1\n" in exchange.succeed("import", table).err


def test_what_the_source_dropped_is_kept_and_named(exchange, mine):
    done = exchange.succeed("import", exchange.table([*HEADER, "Rationale"], R2))
    assert mine.read_bytes() == MINE.encode()
    assert "kept, though not in the source: R1" in done.out
    assert "kept in R2, though not in the source: rationale" in done.out


def test_the_sources_verify_block_never_replaces_ones_own(exchange, mine):
    table = exchange.table([*HEADER, "verify"], [*R1, "model: m:f\nat_least: 1 N"], R2)
    assert "yours is kept: s/R1" in exchange.succeed("import", table).err
    assert mine.read_bytes() == MINE.encode()


def test_a_checked_requirement_does_not_become_a_note(exchange, mine):
    exchange.succeed("import", exchange.table([*HEADER, "Type"], [*R1, "Note"], [*R2, "Note"]))
    assert [each.kind for each in exchange.items().values()] == ["requirement", "note"]


def test_a_moved_item_gets_its_new_parent(exchange, mine):
    exchange.succeed("import", exchange.table([*HEADER, "Parent"], R1, [*R2, "R1"]))
    assert exchange.parents() == {"R1": None, "R2": "R1"}
    exchange.succeed("import", exchange.table([*HEADER, "Parent"], [*R1, "R2"], R2))
    assert exchange.parents() == {"R1": "R2", "R2": None}


def test_an_item_is_updated_in_whichever_file_holds_it(exchange, mine):
    other = mine.with_name("more.yaml")
    other.write_text("system: s\nrequirements: [{id: R3, text: Old}]  # brief\n")
    exchange.succeed("import", exchange.table(HEADER, R1, R2, ["R3", "New, at last"]))
    assert (
        other.read_text() == 'system: s\nrequirements: [{id: R3, text: "New, at last"}]  # brief\n'
    )
    assert mine.read_bytes() == MINE.encode()


def test_a_newer_version_under_another_name_is_noticed(exchange, mine):
    (exchange.folder / exchange.table(HEADER, R1, R2)).rename(exchange.folder / "s_v2.csv")
    assert "most of its ids are already in: s" in exchange.succeed("import", "s_v2.csv").err


def test_an_import_that_would_break_the_project_writes_nothing(exchange, mine):
    table = exchange.table([*HEADER, "verify"], [*R2, "model: m:f\nat_most: 1,500 mm"])
    assert "1,500 is ambiguous" in exchange.refusal("import", table)


def test_a_file_that_cannot_be_parsed_is_left_alone(exchange, mine):
    mine.write_text("requirements: [{id: R1")
    assert exchange.refusal("import", exchange.table(HEADER, R1)).startswith("requirements/s.yaml")


def test_a_full_disk_undoes_the_files_already_written(exchange, mine, monkeypatch):
    write = save.write_atomically

    def write_until_full(path, content):
        if path.name == "u.yaml":
            raise OSError(28, "No space left on device", str(path))
        write(path, content)

    monkeypatch.setattr(save, "write_atomically", write_until_full)
    table = exchange.table(["system", *HEADER], *([name, "R1", "New"] for name in "stu"))
    assert "No space left" in exchange.refusal("import", table)


LIST = "requirements:\n"
LAYOUTS = [
    MINE,
    LIST + "- {id: R1, text: a, tags: [mine]} # one\n- {id: R2, text: b}\n",
    LIST + "- id: R1\n  tags: [mine]\n  text: &t |  # one\n    a\n    b\n- id: R2\n  text: *t",
    "x-a: &a {text: a}\n" + LIST + "- {<<: *a, id: R1, tags: [mine]}\n- <<: *a # one\n  id: R2\n",
    LIST + "- ID: R1\n  Text: >\n    a\n  # one\n  tags: [mine]\n---\n" + LIST + "- id: R2\n",
    LIST + "\t- id: R1\n\t  text: 'a\n\t    b' # one\n\t  tags: [mine]\n",
]
WORDS = st.lists(st.sampled_from([*"aé:-'\"{[,&*|\t\n ", " #", "😀"]), max_size=6).map("".join)


@settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=150,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    layout=st.sampled_from(LAYOUTS),
    texts=st.dictionaries(
        st.sampled_from(["R0", "R1", "R2"]), WORDS.map("x{}y".format), min_size=1
    ),
)
def test_any_text_goes_into_any_layout_and_no_comment_is_lost(exchange, mine, layout, texts):
    mine.write_bytes(layout.encode())
    before = {id_: each.text for id_, each in exchange.items().items()}
    exchange.succeed("import", exchange.table(HEADER, *texts.items()))

    written = mine.read_text("utf-8")
    entries = [each for part in yaml.safe_load_all(written) for each in part["requirements"]]
    assert len(entries) == len(before | texts)
    assert {id_: each.text for id_, each in exchange.items().items()} == before | texts
    assert exchange.items()["R1"].tags == ("mine",)
    assert all(line[line.index("#") :] in written for line in layout.split("\n") if "#" in line)

"""Files as people save them."""

import codecs
import os
import sys
import unicodedata

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from shall._spec import compose, rules
from shall._spec.documents import plain_documents
from shall._spec.load import read_project
from tests.spec.conftest import Reader

CLEAN = """\
requirements:
  - id: É1
    text: L’écart
    verify:
      model: m:f
      within: 20 ± 0,5 °C
"""
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16, big end first": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "a tab for two spaces": CLEAN.replace("  ", "\t").encode(),
    "a tab for four spaces": CLEAN.replace("    ", "\t").encode(),
    "tabs after dashes": CLEAN.replace("  - ", "-\t").replace("    ", "\t").encode(),
    "tabs after colons": CLEAN.replace(": ", ":\t").encode(),
    "capitals": CLEAN.replace("id:", "ID:").replace("requirements", "Requirements").encode(),
    "a decomposed accent": CLEAN.replace("É", "E\u0301").encode(),
}
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs links and pipes")


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_reads_alike(read, way):
    requirement = read.system(SAVED[way]).requirements["É1"]
    limit = requirement.check.limit
    assert (requirement.text, limit.low, limit.high) == ("L’écart", 19.5, 20.5)
    assert (limit.unit.text, limit.location.line) == ("°C", 6)


def test_merges_take_the_first_source_and_yield_to_own_keys(read):
    system = read.system("""
        x-shared:
          - &first {name: first, text: first, source: first}
          - &second {name: second, rationale: second}
        requirements:
          - {text: own, <<: [*first, *second], Source: own, id: 1}
    """)
    item = system.requirements["1"]
    assert (item.name, item.text, item.source, item.rationale) == ("first", "own", "own", "second")


def test_documents_and_files_share_a_system_and_hidden_files_are_skipped(read):
    stem = unicodedata.normalize("NFD", "tête")
    project = read.project(
        "---\nrequirements: [{id: 1}]\n---\n---\nsystem: tête\nrequirements: [{id: 2}]",
        others={
            f"requirements/été 1/{stem}.yml": "requirements: [{id: 3}]",
            "requirements/._s.yaml": b"\0\5\26",
            "requirements/empty.yaml": "",
        },
    )
    found = {name: list(system.requirements) for name, system in project.systems.items()}
    assert found == {"s": ["1"], "tête": ["2", "3"]}


@posix
def test_linked_folders_are_read_once(read):
    root = read.write(others={"elsewhere/t.yaml": "requirements: [{id: 1}]"})
    (root / "requirements/link").symlink_to(root / "elsewhere")
    (root / "elsewhere/loop").symlink_to(root / "requirements")
    assert list(read.project().systems) == ["s", "t"]


@posix
def test_a_dead_link_or_a_pipe_is_reported_and_not_waited_for(read):
    root = read.write()
    (root / "requirements/gone").symlink_to(root / "nowhere")
    os.mkfifo(root / "requirements/pipe.yaml")
    messages = [each.message for each in read.problems()]
    assert messages == ["cannot be read: no such file or directory", "this is not a regular file"]


@pytest.mark.parametrize(
    ("content", "line", "expected"),
    [
        (CLEAN.encode().replace("°".encode(), b"\xb0"), 6, "byte 0xB0"),
        ("requirements:\n- id: Зазор".encode("cp1251"), 2, "Save it as UTF-8"),
        ("requirements:\n- id: 隙間の幅".encode("euc_jp"), 2, "UTF-8"),
        (CLEAN.replace("text: ", "text:\xa0"), 3, "no-break spaces"),
        (f"system:\xa0s\n{CLEAN}", 1, "no-break spaces"),
        (f"```yaml\n{CLEAN}```", 1, "Markdown"),
        (CLEAN.encode("utf-16")[:-1], 6, "UTF-16"),
        (CLEAN.replace("L’", "\x1b[2J"), 3, "U+001B"),
        (CLEAN.replace("L’", "Note: "), 3, "holds a colon"),
        (CLEAN.replace("L’", "Note: ").replace("  ", "\t"), 3, "holds a colon"),
        (CLEAN.replace("L’", '"'), 3, "Close what is open"),
        (CLEAN.replace("within: 20", "limit: > 20"), 6, "above: 8"),
        (CLEAN.replace("    verify", "<<<<<<< HEAD\n    verify"), 4, "merge conflict"),
        (CLEAN.replace("L’écart", "!!python/object/apply:os.getcwd []"), 3, "tag"),
        (CLEAN.replace("L’écart", "*absent"), 3, "names no anchor"),
        (CLEAN.replace("L’écart", "&loop [*loop]"), 3, "names no anchor"),
        (CLEAN.replace("L’écart", "{{ template }}"), 3, "a key must be text"),
        (CLEAN.replace("text:", "<<:"), 3, "merges only mappings"),
        (b"requirements:\n\t- id: 1\n\t  attributes:\n\t\tname: a", 2, "tabs"),
    ],
)
def test_a_damaged_file_gives_one_located_message(read, content, line, expected):
    message = read.problem(content)
    assert message.startswith(f"requirements/s.yaml:{line}")
    assert expected in message
    assert "\x1b" not in message


def test_the_parser_written_in_python_reads_alike(monkeypatch):
    expected = plain_documents(CLEAN, "a.yaml")
    monkeypatch.setattr(compose, "LOADER", yaml.SafeLoader)
    assert plain_documents(CLEAN, "a.yaml") == expected


BLOCKS = (rules.REQUIREMENT, rules.VERIFY, rules.PARAMETER, rules.DESIGN, rules.WAIVER)
KEYS = st.sampled_from(["a", "<<", *(key for block in BLOCKS for key in block.rules)])
TREES = st.recursive(
    st.sampled_from([None, "", "a", "R", "m:f", "1 N", "0 .. 1", "TBD", "test", "note"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(KEYS, inner, max_size=4),
    max_leaves=8,
)
ITEMS = st.dictionaries(KEYS, TREES, max_size=3)


def assert_located(root, requirements, designs):
    project, problems = read_project(Reader(root).write(requirements, designs))
    assert problems or list(project.pairs())
    assert all(each.location and each.remedy and str(each) for each in problems)


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(requirement=ITEMS, verify=ITEMS, design=ITEMS)
def test_any_structure_gives_a_project_or_located_problems(
    tmp_path_factory, requirement, verify, design
):
    item = {"id": "R", "verify": {"model": "m:f", "at_most": "1 N"} | verify} | requirement
    texts = yaml.dump({"requirements": [item]}), yaml.dump({"designs": {"a": design}})
    assert_located(tmp_path_factory.getbasetemp() / "structure", *texts)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(
    start=st.integers(0, len(CLEAN)),
    length=st.integers(0, 8),
    noise=st.binary(max_size=4) | st.text("\t\n -:,[]{}&*!|>'\"#%?\\", max_size=4).map(str.encode),
)
def test_any_damage_gives_a_project_or_located_problems(tmp_path_factory, start, length, noise):
    data = CLEAN.encode()
    damaged = data[:start] + noise + data[start + length :]
    assert_located(tmp_path_factory.getbasetemp() / "damage", damaged, "designs: {a: {}}")

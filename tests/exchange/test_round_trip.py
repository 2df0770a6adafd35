"""Export, then import: the same requirements."""

import tempfile
from pathlib import Path

import pytest
import yaml
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from shall._exchange.formats import exported
from shall._spec.load import load_project
from shall._trace.matrix import Gate, Trace

AWKWARD = (
    *("=1+1", "'=x", "@a", "-", "0", "1.10", "010", "1e3", "null", "~", "yes", "(none)", "N/A"),
    *("a, b", "a;b", '["a"]', "a: b", "# c", "<b>&amp;</b>", "_x000D_", "#N/A", "é", "日本", "😀"),
    *("id", "text", "Text", "parent", "verify", "Level", "ReqIF.Name", "DESC", "<<", "*a", "a/b"),
)
PIECES = st.sampled_from(
    [*AWKWARD, " ", "  ", "\t", "\n", "\n\n", "\r\n", "\xa0", "\x1b", '"', "\\"]
)
TEXTS = (
    (st.lists(PIECES, min_size=1, max_size=5).map("".join) | st.text(min_size=1, max_size=12))
    .map(str.strip)
    .filter(bool)
)
NAMES = st.sampled_from([*AWKWARD, "1", "1.1", "1.1.2", "R 1"])
PLAIN = st.recursive(
    TEXTS | st.none(),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(NAMES, inner, max_size=2),
    max_leaves=3,
)
VERIFY = st.sampled_from(
    [
        {"model": "m:f", "over": {"x": "0 .. 360 deg"}, "measure": "peak", "at_most": "12,5 N"},
        {"model": "m:f", "given": {"n": {"one_of": ["1", "2"]}}, "within": "-4 m/s ± 5 %"},
        {"method": "test", "reference": "Report: #1", "passed": ["a"], "failed": ["1.10"]},
        {"junit": "results/{design}/*.xml", "tests": ["*guard*"]},
    ]
)


@st.composite
def requirements(draw):
    ids = sorted(draw(st.lists(NAMES, min_size=1, max_size=5, unique=True)))
    items = []
    for position, id_ in enumerate(ids):
        names = st.lists(NAMES, min_size=1, max_size=2, unique=True)
        optional = {
            **dict.fromkeys(("name", "text", "rationale", "source"), TEXTS),
            **dict.fromkeys(("tags", "satisfied_by", "applies_to"), names),
            "assumed": st.booleans(),
            "attributes": st.dictionaries(NAMES, PLAIN, max_size=3),
        }
        if position:
            earlier = st.sampled_from(ids[:position])
            links = st.lists(earlier, max_size=2, unique=True)
            optional |= {"parent": earlier | st.none(), "derived_from": links, "refines": links}
        kind = draw(st.sampled_from(["requirement", "requirement", "heading", "note"]))
        optional |= {"verify": VERIFY} if kind == "requirement" else {}
        items.append(
            {"id": id_, "kind": kind, **draw(st.fixed_dictionaries({}, optional=optional))}
        )
    return items


@pytest.mark.parametrize("suffix", [".reqif", ".csv", ".xlsx"])
@settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
@example(items=[{"id": "1", "text": "_x000D_\na\r\nb", "attributes": {"<<": "c"}}], title=None)
@given(items=requirements(), title=TEXTS | st.none())
def test_any_requirements_come_back_the_same(exchange, suffix, items, title):
    folder = Path(tempfile.mkdtemp(dir=exchange.folder))
    original, copy, file = folder / "original", folder / "copy", folder / f"out{suffix}"
    (original / "requirements").mkdir(parents=True)
    document = {"title": title, "requirements": items}
    (original / "requirements/s.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
    project = load_project(original, need_designs=False)
    no_verdicts = Trace(project, {}, Gate((), 0))
    file.write_bytes(exported(suffix, project, [project.systems["s"]], no_verdicts))

    exchange.succeed("import", file, root=copy)
    assert exchange.content(copy) == exchange.content(original)
    assert "Nothing to write" in exchange.succeed("import", file, root=original).out


@pytest.mark.parametrize("suffix", [".reqif", ".csv", ".xlsx"])
def test_the_five_systems_come_back_with_their_verify_blocks(exchange, five_systems, suffix):
    systems, trace = five_systems
    file = exchange.folder / f"five{suffix}"
    file.write_bytes(exported(suffix, trace.project, systems, trace))
    assert "name code that shall verify will run" in exchange.succeed("import", file).err
    assert exchange.content() == exchange.content(trace.project.root)
    assert exchange.items("cutter")["1.2.2.2"].check.limit.high == 40

"""The schemas, the reader and docs/files.md tell one story."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml
from ruamel.yaml import YAML

from shall._spec import rules
from shall._spec.blocks import Block
from shall._spec.grammar import parse_value
from shall._spec.problems import NotationError
from shall._spec.schema import schemas

REPOSITORY = Path(__file__).parents[2]
PAGE = (REPOSITORY / "docs/files.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```(?:yaml|toml)\n# (\S+)\n(.*?)```", PAGE, re.DOTALL))


def schema_errors(kind, text):
    """Validate what a YAML 1.1 parser and a YAML 1.2 parser each make of the text."""
    validator = jsonschema.Draft7Validator(json.loads(json.dumps(schemas()[kind])))
    documents = [*yaml.safe_load_all(text), *YAML(typ="safe").load_all(text)]
    as_json = json.loads(json.dumps(documents, default=str))
    return [error.message for each in as_json for error in validator.iter_errors(each)]


def table(heading):
    """The values in the first column of the table under a heading."""
    section = PAGE.split(f"# {heading}\n")[1].split("\n#")[0]
    cells = re.findall(r"^\| (`.*?) \|", section, re.MULTILINE)
    return [text for cell in cells for text in re.findall("`(.*?)`", cell)]


def test_the_schemas_are_valid():
    assert schemas().keys() == {"requirements", "designs"}
    for schema in schemas().values():
        jsonschema.Draft7Validator.check_schema(schema)


def test_the_examples_of_the_reference_make_a_project(read):
    project = read.project(None, None, EXAMPLES)
    assert len(EXAMPLES) == PAGE.count("```yaml") + PAGE.count("```toml")
    assert project.systems["cutter"].designs["balanced"].waivers["1.2.2"].limit.high == 45
    assert project.settings.min_margin == 0.05


def test_the_schemas_accept_the_examples_and_our_own_files():
    files = {name: text for name, text in EXAMPLES.items() if name.endswith(".yaml")}
    for kind in schemas():
        for path in (REPOSITORY / kind).glob("*.yaml"):
            files[f"{kind}/own/{path.name}"] = path.read_text(encoding="utf-8")
    for name, text in files.items():
        assert schema_errors(name.split("/")[0], text) == [], name


def test_the_reference_names_every_key():
    keys = {key for each in vars(rules).values() if isinstance(each, Block) for key in each.rules}
    assert {key for key in keys if f"`{key}`" not in PAGE} == set()


def test_the_values_in_the_reference_are_read_or_refused_as_it_says():
    accepted = [text for text in table("Values") + table("As people type") if text[0] != "{"]
    assert len([parse_value(text) for text in accepted]) > 20
    for text in table("What is refused"):
        with pytest.raises(NotationError):
            parse_value(text)


@pytest.mark.parametrize(
    ("kind", "text", "valid"),
    [
        ("requirements", "Requirements: [{ID: 1.10, Kind: Note, name: 2020-01-01, text: }]", True),
        ("requirements", "requirements: [{id: NO, assumed: yes, parent: ~, tags: a}, ~]", True),
        ("requirements", "x-a: &a {id: 1}\nrequirements: [{<<: *a, kind: Heading}]", True),
        ("requirements", "requirements: [{id: 1, txt: a}]", False),
        ("requirements", "requirements: [{text: a}]", False),
        ("requirements", "Requirements: [{ID: 1, Verify: {Measure: mode}}]", False),
        ("requirements", "requirements: [{id: 1, verify: {model: f, at_most: 1}}]", False),
        ("requirements", "requirements: [{id: 1, applies_to: }]", False),
        (
            "designs",
            "designs: {a: , 2: {parameters: {x: {one_of: [1, {text: 2}]}, y: true}}}",
            True,
        ),
        (
            "designs",
            "designs: {a: {waivers: [{requirement: R, reason: a, until: 2027-03-31}]}}",
            True,
        ),
        ("designs", "designs: {a: {parameters: {x: [1, 2]}}}", False),
        ("designs", "designs: {a: {gate: never}}", False),
        ("designs", "designs: {a: {waivers: [{requirement: R}]}}", False),
    ],
)
def test_the_schema_and_the_reader_agree(read, kind, text, valid):
    assert (not read.problems(**{kind: text})) == (not schema_errors(kind, text)) == valid

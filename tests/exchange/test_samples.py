"""Files that DOORS, Polarion, Doorstop and others wrote."""

import json

import pytest

from shall._cli.main import main

OBJECTS = {
    "reqif/doors_for_capella.reqif": 1,
    "reqif/doors_ibm_small.reqif": 1,
    "reqif/doors_user.reqif": 3,
    "reqif/enterprise_architect.reqif": 3,
    "reqif/polarion_anonymised.reqif": 101,
    "reqif/polarion_small.reqif": 2,
    "reqif/polarion_zipped.reqifz": 2,
    "reqif/pror_traceability_template.reqif": 21,
    "reqif/reqif_studio.reqif": 137,
    "reqif/rmf_tc1000.reqif": 1,
    "reqif/rmf_tc1300.reqif": 2,
    "reqif/strictdoc.reqif": 18,
    "tables/doorstop_exported.csv": 7,
    "tables/doorstop_exported.xlsx": 6,
    "tables/doorstop_formula.xlsx": 2,
    "tables/strictdoc_basic.xlsx": 2,
    "tables/strictdoc_float_cells.xlsx": 2,
}


def test_every_object_of_every_sample_reaches_the_report(exchange, samples):
    for name in OBJECTS:
        exchange.succeed("import", samples / name, "--system", name)
    assert main(["verify", str(exchange.root)]) == 0
    report = json.loads((exchange.root / "reports/traceability.json").read_bytes())
    systems = [each["system"] for each in report["requirements"]]
    assert {name: systems.count(name) for name in OBJECTS} == OBJECTS
    assert {each["verdict"] for each in report["results"]} == {"unverified", "not_applicable"}


@pytest.mark.parametrize("name", OBJECTS)
def test_a_second_import_changes_nothing(exchange, samples, name):
    exchange.succeed("import", samples / name)
    before = exchange.files()
    assert f"{OBJECTS[name]} unchanged" in exchange.succeed("import", samples / name).out
    assert exchange.files() == before


@pytest.mark.parametrize("suffix", [".reqif", ".csv"])
def test_what_was_imported_survives_our_own_export(exchange, samples, suffix):
    for name in OBJECTS:
        exchange.succeed("import", samples / name, "--system", name)
    exchange.succeed("export", f"all{suffix}")
    exchange.succeed("import", f"all{suffix}", root=exchange.folder / "copy")
    assert exchange.content(exchange.folder / "copy") == exchange.content()


def test_polarion_gives_ids_headings_hierarchy_and_its_own_fields(exchange, samples):
    exchange.succeed("import", samples / "reqif/polarion_zipped.reqifz", "--system", "s")
    heading, requirement = exchange.items().values()
    assert (heading.kind, heading.name) == ("heading", "Section 1")
    assert (requirement.id, requirement.parent) == ("LOREM-818", heading.key)
    assert requirement.text == "The Lorem Ipsum shall do something."
    assert requirement.attributes["Status"] == "Draft"


@pytest.mark.parametrize(
    ("name", "relation", "count"),
    [
        ("pror_traceability_template", "realizes", 9),
        ("reqif_studio", "_gFhrYGojEeuExICsU7Acmg", 14),
        ("rmf_tc1300", "TC 1300 SpecRelationType", 1),
    ],
)
def test_relations_of_other_types_are_all_kept(exchange, samples, name, relation, count):
    exchange.succeed("import", samples / f"reqif/{name}.reqif", "--system", "s")
    items = exchange.items()
    targets = [target for each in items.values() for target in each.attributes.get(relation, ())]
    assert len(targets) == count
    assert set(targets) <= items.keys()

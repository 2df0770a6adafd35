"""CSV files, and what all tables share: headers, ids, hierarchy, links."""

import re

import pytest

from shall._exchange.vocabulary import FIELDS, recognise

FRENCH = "N° d'exigence;Intitulé;Énoncé;Exigence mère;Criticité\n1;Coupe;Il doit couper.;;\n"
FRENCH += 'E2;Effort;"Au plus 12,5 N ;\nà 40 °C.";1;élevée\n'


@pytest.mark.parametrize(
    "data",
    [
        FRENCH.encode(),
        FRENCH.encode("utf-8-sig"),
        FRENCH.replace("\n", "\r\n").encode("cp1252"),
        FRENCH.replace(" ;", "§").replace(";", "\t").replace("§", " ;").encode("utf-16"),
        f"sep=;\nCahier des charges;;;;\n;;;;\n{FRENCH};;;;\n".encode(),
    ],
)
def test_each_way_of_saving_a_table_reads_alike(exchange, data):
    (exchange.folder / "s.csv").write_bytes(data)
    assert not exchange.succeed("import", "s.csv").err
    assert exchange.parents() == {"1": None, "E2": "1"}
    item = exchange.items()["E2"]
    assert (item.name, item.text) == ("Effort", "Au plus 12,5 N ;\nà 40 °C.")
    assert item.attributes == {"Criticité": "élevée"}


@pytest.mark.parametrize(
    "header",
    [
        "Req. ID|Title|Requirement Text|Parent ID",
        "IDENTIFIANT|Nom|Description de l'exigence|Parent",
        "Lfd. Nr.|Bezeichnung|Anforderung|Übergeordnete ID",
        "id|Name|Primary Text|parentBinding",
    ],
)
def test_usual_headers_are_recognised(exchange, header):
    exchange.succeed("import", exchange.table(header.split("|"), ["A", "n"], ["B", "n", "t", "A"]))
    item = exchange.items()["B"]
    assert (item.name, item.text, item.parent.id, item.attributes) == ("n", "t", "A", {})


def test_the_manual_names_every_key_and_only_headers_that_are_recognised(repository):
    page = (repository / "docs/exchange.md").read_text(encoding="utf-8")
    section = page.split("### Columns")[1].split("\n#")[0]
    assert set(re.findall(r"`(\w+)`", section)) >= set(FIELDS)
    for key, headers in re.findall(r"^\| `(\w+)` \| (.*) \|$", section, re.MULTILINE):
        for header in headers.split(", "):
            assert recognise([header], {}) == {key: header}


def test_other_headers_are_listed_and_can_be_mapped(exchange):
    table = exchange.table(["Tunnus", "Vaatimus"], ["A", "t"])
    assert "The headers are: Tunnus and Vaatimus." in exchange.refusal("import", table)
    assert "Did you mean Tunnus?" in exchange.refusal("import", table, "--column", "id=Tunus")
    exchange.succeed("import", table, "--column", "id=tunnus", "--column", "text=Vaatimus")
    assert exchange.items()["A"].text == "t"


def test_a_second_header_line_goes_into_the_names(exchange):
    table = exchange.table(["ID", "Text", "Wert"], ["", "", "min", "max"], ["A", "t", "1", "2"])
    exchange.succeed("import", table)
    (item,) = exchange.items().values()
    assert item.attributes == {"Wert min": "1", "Wert max": "2"}


@pytest.mark.parametrize(
    ("header", "levels"),
    [
        ("Object Level", "1 2 2 3 2"),
        ("Object Number", "1 1.0-1 1.1 1.1.0-1 1.0-2"),
        ("Section", "1 1 1.1 1.1 1"),
    ],
)
def test_levels_give_the_hierarchy(exchange, header, levels):
    cells = [("A", "Top", ""), ("B", "", "t"), ("C", "Sub", ""), ("D", "", "t"), ("E", "", "t")]
    rows = [(*row, level) for row, level in zip(cells, levels.split(), strict=True)]
    table = exchange.table(["Object Identifier", "Object Heading", "Object Text", header], *rows)
    assert not exchange.succeed("import", table).err
    assert exchange.parents() == {"A": None, "B": "A", "C": "A", "D": "C", "E": "A"}
    assert [id_ for id_, each in exchange.items().items() if each.kind == "heading"] == ["A", "C"]


def test_requirements_that_share_a_section_contain_nothing(exchange):
    rows = [["A", "t", "1"], ["B", "t", "1.1"], ["C", "t", "1.1"]]
    exchange.succeed("import", exchange.table(["ID", "Text", "Section"], *rows))
    assert exchange.parents() == {"A": None, "B": None, "C": None}


def test_a_level_that_nests_requirements_is_pointed_out_and_can_be_ignored(exchange):
    table = exchange.table(["ID", "Text", "Niveau"], *zip("ABC", "ttt", "121", strict=True))
    done = exchange.succeed("import", table, root=exchange.folder / "trial")
    assert "by the column Niveau, these requirements contain others: A" in done.err
    exchange.succeed("import", table, "--column", "level=")
    assert exchange.parents() == {"A": None, "B": None, "C": None}


def test_a_title_across_the_table_is_a_heading_and_a_lone_demand_is_not(exchange):
    table = exchange.table(["ID", "Text"], ["2 Noise"], ["", "It shall be quiet"])
    done = exchange.succeed("import", table)
    assert [each.kind for each in exchange.items().values()] == ["heading", "requirement"]
    assert "no evidence is needed for 1 heading" in done.out


def test_a_made_up_id_follows_its_text_and_not_its_row(exchange):
    exchange.succeed("import", exchange.table(["Text"], ["It shall b."]), "--column", "id=")
    (id_,) = exchange.items()
    table = exchange.table(["Text"], ["It shall a."], ["It shall b."])
    exchange.succeed("import", table, "--column", "id=")
    assert (len(exchange.items()), exchange.items()[id_].text) == (2, "It shall b.")


def test_rows_that_repeat_an_id_are_all_kept(exchange):
    done = exchange.succeed("import", exchange.table(["ID", "Text"], ["A", "one"], ["A", "two"]))
    assert [each.text for each in exchange.items().values()] == ["one", "two"]
    assert "rows repeat an id" in done.err


def test_links_that_cannot_be_made_become_attributes(exchange):
    rows = [["A", "t", "B", "Z"], ["B", "t", "A", "A"]]
    done = exchange.succeed("import", exchange.table(["ID", "Text", "Parent", "Refines"], *rows))
    first, second = exchange.items().values()
    assert (first.parent, first.attributes) == (second.key, {"unresolved refines": ["Z"]})
    assert (second.refines, second.attributes) == ((first.key,), {"circular parent": ["A"]})
    assert "A -> Z" in done.err
    assert "B -> A" in done.err


def test_a_parent_that_was_saved_as_a_float_is_found(exchange):
    exchange.succeed("import", exchange.table(["ID", "Text", "Parent"], "7t", ["8", "t", "7.0"]))
    assert exchange.parents()["8"] == "7"


def test_a_text_cut_at_a_separator_is_pointed_out(exchange):
    (exchange.folder / "s.csv").write_text("id,text\nA,It shall be 1,5 m long\n")
    assert "s.csv:2: rows have more cells" in exchange.succeed("import", "s.csv").err


def test_an_open_quote_is_refused_at_its_line(exchange):
    (exchange.folder / "s.csv").write_text('id,text\nA,t\nB,"open\nC,t\n')
    assert "s.csv:3: the quotes of this row" in exchange.refusal("import", "s.csv")


def test_a_system_name_leads_to_no_other_folder(exchange):
    exchange.succeed("import", exchange.table(["system", "id", "text"], ["../../up", "A", "t"]))
    assert exchange.files().keys() == {
        exchange.folder / "s.csv",
        exchange.root / "requirements/up.yaml",
    }

"""Workbooks that another library wrote, and ours as another library reads them."""

import datetime
import io

import pytest

from shall._exchange.formats import exported

pytest.importorskip("openpyxl", reason="needs the extra `exchange`")
xlsxwriter = pytest.importorskip("xlsxwriter")
calamine = pytest.importorskip("python_calamine")

HEADER = ["ID", "Text", "Value"]


@pytest.fixture
def book(exchange):
    return xlsxwriter.Workbook(exchange.folder / "s.xlsx")


def sheet_of(book, *rows, title=None):
    sheet = book.add_worksheet(title)
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)
    return sheet


def imported(exchange, book, *flags):
    """Save and import the workbook, and return the warnings."""
    book.close()
    return exchange.succeed("import", "s.xlsx", *flags).err


@pytest.mark.parametrize(
    ("title", "text", "flags", "expected"),
    [
        ("Feuil2", "Il doit couper.", (), ["E1"]),
        ("Exigences", "Couper", (), ["E1"]),
        ("Exigences", "Couper", ("--sheet", "Historique"), ["1", "2"]),
    ],
)
def test_the_requirements_are_preferred_to_a_longer_sheet(
    exchange, book, title, text, flags, expected
):
    sheet_of(book, ["N°", "Description"], [1, "Création"], [2, "Revue"], title="Historique")
    sheet_of(book, ["Projet X"], [], ["Réf.", "Exigence"], ["E1", text], title=title)
    warnings = imported(exchange, book, *flags)
    assert list(exchange.items()) == expected
    assert (f"only the sheet {title} is imported, not Historique" in warnings) == (not flags)


def test_merged_cells_count_for_each_of_their_rows(exchange, book):
    rows = [["", "", "40 N"], ["", "", "20 mm"], ["B", "It shall last."], ["C", "It shall fit."]]
    sheet = sheet_of(book, [*HEADER, "Source"], *rows)
    for cells, text in {"A2:A3": "A", "B2:B3": "It shall cut.", "D2:D4": "Contract"}.items():
        sheet.merge_range(cells, text, book.add_format())
    assert not imported(exchange, book)
    items = exchange.items()
    assert (items["A"].text, items["A"].attributes) == ("It shall cut.", {"Value": "40 N\n20 mm"})
    assert [each.source for each in items.values()] == ["Contract", "Contract", None]


def test_ids_that_became_numbers_or_dates_are_pointed_out(exchange, book):
    sheet = sheet_of(book, HEADER, *([id_, "t"] for id_ in (1, 1.1, 1.9, 1.1, "")))
    sheet.write("A6", datetime.date(2024, 2, 1), book.add_format({"num_format": "d.m"}))
    warnings = imported(exchange, book)
    assert list(exchange.items()) == ["1", "1.1", "1.9", "1.10", "2024-02-01"]
    assert "1.10 may have become 1.1: A3, A4 and A5" in warnings
    assert "1.2 may have become 1 February: A6" in warnings


@pytest.mark.parametrize(
    ("value", "layout", "expected"),
    [
        (7, '"REQ-"000', "REQ-007"),
        (1.1, "0.00", "1.10"),
        (12.54, '0.0" mm"', "12.54 mm"),
        (3000, r"#,##0\ \N", "3000 N"),
        (-5, 'General" °C"', "-5 °C"),
        (0.075, "0%", "7.5 %"),
        (0.1 + 0.2, "General", "0.3"),
        (1.5e-7, "0.00E+00", "1.5e-07"),
    ],
)
def test_a_number_keeps_its_digits_and_the_words_of_its_format(
    exchange, book, value, layout, expected
):
    sheet_of(book, HEADER, ["A", "t"]).write("C2", value, book.add_format({"num_format": layout}))
    imported(exchange, book)
    assert exchange.items()["A"].attributes == {"Value": expected}


def test_a_formula_gives_its_saved_result_and_is_never_run(exchange, book):
    sheet = sheet_of(book, HEADER)
    sheet.write_formula("A2", '="R"&ROW()', None, "R2")
    sheet.write_formula("B2", "=1+1", None, "")
    sheet.write_formula("C2", "=1/0", None, "#DIV/0!")
    warnings = imported(exchange, book)
    assert exchange.items()["R2"].text == "=1+1"
    assert "no saved result, and are imported as written: B2" in warnings
    assert "Excel error, which is imported as text: C2" in warnings


def test_formats_that_change_a_meaning_are_not_lost(exchange, book):
    struck, raised = book.add_format({"font_strikeout": 1}), book.add_format({"font_script": 1})
    sheet = sheet_of(book, HEADER, ["A"])
    sheet.write_rich_string("B2", "Last ", struck, "500", " 10", raised, "6", " cycles")
    sheet.write_row("A3", ["B", "Withdrawn"], struck)
    assert "struck out, and are imported all the same: A3 and B3" in imported(exchange, book)
    assert exchange.items()["A"].text == "Last ~~500~~ 10^6 cycles"


def test_the_export_shows_every_verdict_in_its_cell(five_systems):
    systems, trace = five_systems
    content = exported(".xlsx", trace.project, systems, trace)
    book = calamine.load_workbook(io.BytesIO(content))
    found = {}
    for system in systems:
        rows = book.get_sheet_by_name(f"Verdicts {system.name}").to_python()
        header, *rows = rows[[row[0] for row in rows].index("id") :]
        for row in rows:
            for design, cell in zip(header[3:], row[3:], strict=True):
                pair = system.name, row[0], design.removesuffix(" (gated)")
                found[pair] = cell.split("\n")[0].replace(" ", "_")
    assert found == {pair: result.verdict for pair, result in trace.results.items()}

    header, *rows = book.get_sheet_by_name("Results").to_python()
    stroke = next(row for row in rows if row[:3] == ["cutter", "1.2.2.3", "balanced"])
    assert stroke[header.index("worst")] == pytest.approx(2 * (12.5 - 0.05))  # twice the crank

"""What `shall import` and `shall export` do to files, and say when they cannot."""

import json
import os

import pytest

from shall._cli.main import main

FILES = {
    "requirements/s.yaml": "requirements: [{id: R, text: =1+1, verify: {model: 'm:f', below: 2}}]",
    "requirements/t.yaml": "requirements: [{id: T, derived_from: [s/R]}]",
    "designs/s.yaml": "designs: {a: {}}",
    "m.py": "def f():\n    return 1.0\n",
}


@pytest.fixture(autouse=True)
def small_project(project):
    project.write(FILES)


@pytest.mark.parametrize("name", ["out.reqif", "out.csv", "out.xlsx", "out.sysml"])
def test_an_export_replaces_only_an_earlier_export_and_repeats_its_bytes(exchange, name):
    path = exchange.folder / name
    path.write_text("The customer's only copy")
    assert "not an earlier export" in exchange.refusal("export", name)
    exchange.succeed("export", name, "--force")
    first = path.read_bytes()
    exchange.succeed("export", name)
    assert path.read_bytes() == first
    assert not (exchange.root / "reports").exists()


def test_a_failed_export_leaves_the_earlier_one(exchange, project, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    exchange.succeed("export", "out.csv")
    project.edit("requirements/s.yaml", "=1+1", "New")
    monkeypatch.setattr(os, "fsync", full)
    assert "out.csv: No space left" in exchange.refusal("export", "out.csv")
    project.edit("requirements/s.yaml", "below", "bellow")
    assert "Did you mean below?" in exchange.refusal("export", "out.csv")


def test_text_is_never_exported_as_a_formula(exchange):
    import openpyxl

    exchange.succeed("export", "out.csv")
    assert ",'=1+1," in (exchange.folder / "out.csv").read_text("utf-8")
    exchange.succeed("export", "out.xlsx")
    cells = [c for s in openpyxl.load_workbook(exchange.folder / "out.xlsx") for r in s for c in r]
    assert [cell.data_type for cell in cells if cell.value == "=1+1"] == ["s", "s"]


@pytest.mark.parametrize("name", ["out.reqif", "out.csv"])
def test_one_system_is_exported_with_its_links_to_another(exchange, name):
    exchange.succeed("export", name, "--system", "t")
    (exchange.root / "requirements/t.yaml").unlink()
    assert "Read 1 item" in exchange.succeed("import", name).out
    assert exchange.items("t")["T"].derived_from == (("s", "R"),)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("export", "out.pdf"), "must end in .reqif, .csv, .xlsx or .sysml"),
        (("export", "out.csv", "--system", "u"), "there is no system u"),
        (("import", "old.xls"), "Save it as .xlsx or .csv."),
        (("import", "absent.csv"), "there is no such file"),
        (("import", "s.csv", "--sheet", "a"), "only a workbook has sheets"),
    ],
)
def test_a_wrong_argument_is_named(exchange, arguments, message):
    assert message in exchange.refusal(*arguments)


def test_without_the_extra_csv_works_and_the_rest_say_what_to_install(project):
    def run(*arguments):
        hidden = "sys.modules.update(dict.fromkeys(['reqif', 'lxml', 'openpyxl']))"
        start = "from shall._cli.main import main; sys.exit(main())"
        return project.python("-P", "-c", f"import sys; {hidden}; {start}", *arguments)

    for arguments in (("export", "a.csv"), ("import", "a.csv"), ("export", "a.reqif")):
        assert run(*arguments).returncode == 0
    project.write({"b.xlsx": "PK"})
    for arguments in (("import", "a.reqif"), ("import", "b.xlsx"), ("export", "a.xlsx")):
        done = run(*arguments)
        assert done.returncode == 2
        assert "shall[exchange]" in done.stderr


def test_a_new_file_names_the_schema_that_init_wrote(exchange):
    root = exchange.folder / "new"
    assert main(["init", str(root)]) == 0
    exchange.succeed("import", exchange.table(["id", "text"], ["A", "t"]), root=root)
    first_line = (root / "requirements/s.yaml").read_text().split("\n")[0]
    schema = first_line.removeprefix("# yaml-language-server: $schema=")
    assert "requirements" in json.loads((root / "requirements" / schema).read_bytes())["properties"]

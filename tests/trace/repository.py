"""A small project in a real git repository, with one requirement for each rule to act on."""

import subprocess

REQUIREMENTS, DESIGNS = "requirements/beam.yaml", "designs/beam.yaml"
MODELS, TESTS, RESULTS = "models/beam.py", "verification/test_beam.py", "results/rig.xml"

FILES = {
    REQUIREMENTS: """
        requirements:
          - {id: text, text: The beam shall be short.}
          - {id: text.1, verify: {model: "models.beam:length", at_most: 60 mm}}
          - {id: derived, derived_from: [text.1]}
          - {id: scope, applies_to: [steel, alloy]}
          - {id: limit, verify: {model: "models.beam:length", at_most: 70 mm}}
          - {id: given, verify: {model: "models.beam:sag", given: {load: 2 kN}, at_most: 9 mm}}
          - id: heat
            verify: {model: "models.beam:growth", given: {rise: 300 K}, at_most: 1 mm}
          - {id: code, verify: {model: "models.beam:mass", at_most: 2 kg}}
          - {id: tbd, verify: {model: "models.beam:width", at_least: 5 mm}}
          - {id: waived, verify: {model: "models.beam:length", at_most: 45 mm}}
          - {id: skipped}
          - {id: deleted}
          - {id: gutted}
          - {id: inspected, verify: {method: inspection, reference: QA-7, passed: [steel]}}
          - {id: rig, verify: {junit: results/*.xml, tests: ["bends[{design}]"]}}
          - {id: removed}
    """,
    DESIGNS: """
        designs:
          steel:
            parameters:
              span: 50 ± 1 mm
              breadth: 10 mm
            waivers:
              - {requirement: waived, reason: Pilot batch, until: 2999-01-01, at_most: 52 mm}
          alloy:
            parameters: {span: 40 mm, breadth: 11 mm}
          renamed: {extends: alloy}
          ungated: {extends: alloy}
    """,
    MODELS: """
        from typing import Annotated

        from models.materials import DENSITY

        Millimetres = Annotated[float, "mm"]

        def length(span):
            return span

        def flattering_length(span):
            return 0.9 * span

        def width(breadth):
            return breadth

        def sag(span, load):
            return span * load / 20_000

        def growth(span: Millimetres, rise: Annotated[float, "delta_degC"]) -> Millimetres:
            return 12e-6 * span * rise

        def mass(span):
            return DENSITY * span * 1e-3
    """,
    "models/materials.py": "DENSITY = 7850\n",
    TESTS: """
        import pytest

        @pytest.mark.verifies("beam/skipped")
        def test_to_skip():
            assert 1 < 2

        @pytest.mark.verifies("beam/deleted")
        def test_to_delete():
            assert 2 < 3

        @pytest.mark.verifies("beam/deleted", "beam/gutted")
        def test_to_gut():
            assert 3 < 4
    """,
    RESULTS: """
        <testsuite name="rig">
          <testcase name="bends[steel]"/>
          <testcase name="bends[alloy]"/>
        </testsuite>
    """,
    "conftest.py": 'pytest_plugins = ["shall.plugin"]\n',
    "pyproject.toml": '[tool.shall]\nrequire_baseline = true\nmin_margin = "5 %"\n',
    ".gitignore": "/reports/*\n!/reports/baseline.json\n",
}


def git(folder, *arguments):
    settings = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false"]
    command = ["git", *(part for each in settings for part in ("-c", each)), *arguments]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def commit(folder):
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--message", "Change")


def contents(folder):
    """Every file's bytes, those of git too."""
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}

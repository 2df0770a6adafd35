import os
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sets the cache folder by XDG")

SCRIPT = """
import sys
from shall._spec.units import parse_unit
print(parse_unit("mm").scale, "pint" in sys.modules)
"""


def run(cache, script=SCRIPT):
    environment = os.environ | {"XDG_CACHE_HOME": str(cache)}
    command = [sys.executable, "-c", script]
    return subprocess.check_output(command, env=environment, text=True).strip()


def test_a_warm_cache_spares_pint_and_a_damaged_one_is_not_believed(tmp_path):
    assert run(tmp_path) == "0.001 True"
    assert run(tmp_path) == "0.001 False"
    (answer,) = tmp_path.glob("shall/*/*")
    assert "1/1000" in answer.read_text()
    answer.write_text(answer.read_text().replace("1/1000", "1/1001"))
    assert run(tmp_path) == "0.001 True"


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    (tmp_path / "shall").write_text("a file where the folder should be")
    assert run(tmp_path) == "0.001 True"


def test_a_project_of_texts_needs_neither_pint_nor_numpy(read):
    root = read.write("requirements: [{id: 1, text: It shall.}]", None)
    script = f"""
import pathlib, sys
from shall._spec.load import load_project
load_project(pathlib.Path({str(root)!r}))
print(sys.modules.keys() & {{"pint", "numpy"}})
"""
    assert run(root / "cache", script) == "set()"

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import shall
from shall._checks.fingerprint import Fingerprints

USES_K = "def f(x):\n    return K * x\n"
USES_TABLE = "TABLE = {'a': [1, 2]}\ndef f(x):\n    return TABLE['a'][0] * x\n"
HELPERS = "K = 2\ndef g(x):\n    return K * x\ndef other(x):\n    return 5\n"


def write(root, files):
    for name, text in ({"models/m.py": files} if isinstance(files, str) else files).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(textwrap.dedent(text), encoding="utf-8")


def is_noticed(root, files, old, new, take=lambda prints: prints.of_model("models.m:f")):
    """Replace `old` with `new` wherever it stands, and say whether the fingerprint moved."""
    files = {"models/m.py": files} if isinstance(files, str) else files
    assert any(old in text for text in files.values())
    write(root, files)
    before = take(Fingerprints(root, ["models.sibling:h"]))
    write(root, {name: text.replace(old, new) for name, text in files.items()})
    return take(Fingerprints(root, ["models.sibling:h"])) != before


def through(importing, call="g(x)"):
    return {"models/m.py": f"{importing}\ndef f(x):\n    return {call}\n", "models/h.py": HELPERS}


# In each of these, replacing the 2 with a 3 changes what `f` returns.
SLY = {
    "body": "def f(x):\n    return 2 * x",
    "default": "def f(x, k=2):\n    return k * x",
    "keyword default": "def f(x, *, k=2):\n    return k * x",
    "constant": f"K = 2\n{USES_K}",
    "constant named like a parameter": "k = 2\ndef f(x, k=k):\n    return k * x",
    "constant of a constant": f"J = 2\nK = J + 1\n{USES_K}",
    "rebound later": f"K = 1\n{USES_K}K = 2",
    "augmented later": f"K = 1\n{USES_K}K *= 2",
    "in a branch": f"if True:\n    K = 2\n{USES_K}",
    "in a try": f"try:\n    from nowhere import K\nexcept ImportError:\n    K = 2\n{USES_K}",
    "walrus": f"print(K := 2)\n{USES_K}",
    "unpacked": f"J, K = 1, 2\n{USES_K}",
    "redefined": "def f(x):\n    return x\ndef f(x):\n    return 2",
    "shadowed builtin": "def f(x):\n    return abs(x)\nabs = lambda x: 2",
    "lambda": "f = lambda x: 2 * x",
    "partial": "from functools import partial\ndef g(x, k):\n    return k\nf = partial(g, k=2)",
    "closure": "def make(k):\n    return lambda x: k * x\nf = make(2)",
    "callable object": "class F:\n    def __call__(self, x):\n        return 2\nf = F()",
    "base class": "class A:\n    k = 2\nclass B(A): ...\ndef f(x):\n    return B.k",
    "decorator": "def d(g):\n    return lambda x: 2 * g(x)\n@d\ndef f(x):\n    return x",
    "defaults patched": "def f(x, k=1):\n    return k\nf.__defaults__ = (2,)",
    "class patched": "class A:\n    k = 1\ndef f(x):\n    return A.k\nsetattr(A, 'k', 2)",
    "comprehension": "K = [2]\ndef f(x):\n    return sum([K for K in K])",
    "beside a comprehension": "K = 2\ndef f(x):\n    return sum(K for K in x) * K",
    "nested function": "K = 2\ndef f(x):\n    def g():\n        return K\n    return g()",
    "global": "K = 2\ndef f(x):\n    global K\n    K += 0\n    return K",
    "set by a call": f"K = 1\n{USES_K}def tune(k):\n    global K\n    K = k\ntune(2)",
    "set by another model": f"K = 1\n{USES_K}def g():\n    global K\n    K = 2",
    "through globals": f"K = 1\n{USES_K}globals()['K'] = 2",
    "through exec": f"K = 1\n{USES_K}exec('K = 2')",
    "through sys.modules": f"import sys\nK = 1\n{USES_K}sys.modules[__name__].K = 2",
    "read through globals": "K = 2\ndef f(x):\n    return globals()['K']",
    "library patched": "import math\ndef f(x):\n    return math.pi\nmath.pi = 2",
    "registry": "R = {}\ndef r(g):\n    R['a'] = g\n@r\ndef g():\n    return 2\n"
    "def f(x):\n    return R['a']()",
    "dispatch": "from functools import singledispatch\n@singledispatch\ndef f(x):\n    return x\n"
    "@f.register\ndef _(x: float):\n    return 2",
    "module getattr": "def __getattr__(name):\n    return lambda x: 2",
    "f-string": "K = 2\ndef f(x):\n    return float(f'{K}')",
    "imported name": through("from models.h import g"),
    "relative import": through("from .h import g as g"),
    "imported module": through("from models import h", "h.g(x)"),
    "relative module": through("from . import h", "h.g(x)"),
    "dotted module": through("import models.h", "models.h.g(x)"),
    "renamed module": through("import models.h as mh", "mh.g(x)"),
    "star": through("from models.h import *"),
    "getattr": through("from models import h", "getattr(h, 'g')(x)"),
    "import_module": through("import importlib", "importlib.import_module('models.h').g(x)"),
    "import in the function": {
        "models/m.py": "def f(x):\n    from models.h import g\n    return g(x)",
        "models/h.py": HELPERS,
    },
    "re-exported": through("from models import g") | {"models/__init__.py": "from .h import g"},
    "under src": {"models/m.py": "from lib import g as f", "src/lib.py": HELPERS},
    "data file": {
        "models/m.py": "from pathlib import Path\n"
        "K = float((Path(__file__).parent / 'data' / 'k.csv').read_text())\n" + USES_K,
        "models/data/k.csv": "2\n",
    },
}

MUTATIONS = [
    "TABLE['a'][0] = 9",
    "TABLE['a'].reverse()",
    "TABLE.update(a=[9])",
    "TABLE |= {'a': [9]}",
    "del TABLE['a'][0]",
    "first = TABLE['a'].pop(0)",
    "row = TABLE['a']\nrow[0] = 9",
    "for row in TABLE.values():\n    row[0] = 9",
    "[row.reverse() for row in TABLE.values()]",
    "import operator\noperator.setitem(TABLE, 'a', [9])",
    "def tune(table):\n    table['a'] = [9]\ndone = tune(TABLE)",
    "def tune():\n    row = TABLE['a']\n    row[0] = 9\ntune()",
]

HARMLESS = {
    "comment": ("return K * x", "return K * x  # newtons"),
    "docstring": ("def f(x):", 'def f(x):\n    """Scale by K, from other."""'),
    "module docstring": ("import math", '"""Physics."""\nimport math'),
    "layout": ("K * x", "(\n        K\n        * (x)\n    )"),
    "spelling of a number": ("K = 2000.0", "K = 2e3"),
    "quotes": ("'m'", '"m"'),
    "unrelated function": ("return 5", "return 6"),
    "function named like a parameter": ("return 7", "return 8"),
    "unrelated constant": ("J = 1", "J = 4"),
    "constant made from ours": ("J = 1", "J = 1\nL = math.sqrt(K) + f(3)"),
    "another imported name": ("import cos, sin", "import cos, sin, tan"),
    "order of imported names": ("import cos, sin", "import sin, cos"),
    "order of constants": ("K = 2000.0\nJ = 1", "J = 1\nK = 2000.0"),
    "script": ("K = 0", "K = f(1)"),
    "print": ("J = 1", "J = 1\nprint(K, f(1))"),
    "library call elsewhere": ("return 5", "math.floor(1)\n    return 5"),
    "local of the same name": ("return 5", "K = [5]\n    K.append(1)\n    return K"),
    "use of ours elsewhere": ("return 5", "return f(K)"),
}
MODULE = """import math
from math import cos, sin
K = 2000.0
J = 1
def f(x):
    unit = 'm'
    scale = cos(math.pi)
    return K * x
def other():
    return 5
def x():
    return 7
if __name__ == '__main__':
    K = 0
"""


@pytest.mark.parametrize("files", SLY.values(), ids=SLY)
def test_a_change_to_anything_that_the_model_uses_is_noticed(tmp_path, files):
    assert is_noticed(tmp_path, files, "2", "3")


@pytest.mark.parametrize("mutation", MUTATIONS)
def test_a_table_that_is_changed_further_down_is_noticed(tmp_path, mutation):
    namespace = {}
    exec(USES_TABLE + mutation, namespace)
    assert namespace["f"](1) != 1
    assert is_noticed(tmp_path, USES_TABLE + "# end", "# end", mutation)


@pytest.mark.parametrize("file", ["models/__init__.py", "conftest.py", "models/sibling.py"])
@pytest.mark.parametrize(
    "patch",
    [
        "from models import m\nm.K = 3",
        "import models.m\nsetattr(models.m, 'K', 3)",
        "import models.m as m\nvars(m).update(K=3)",
        "import models.m as m\nm.__dict__['K'] = 3",
    ],
)
def test_a_patch_from_another_module_that_is_loaded_is_noticed(tmp_path, file, patch):
    files = {"models/m.py": f"K = 2\n{USES_K}", file: "# end"}
    assert is_noticed(tmp_path, files, "# end", patch)


def test_a_script_that_nothing_imports_does_not_count(tmp_path):
    files = {"models/m.py": f"K = 2\n{USES_K}", "models/play.py": "# end"}
    assert not is_noticed(tmp_path, files, "# end", "from models import m\nm.K = 3")


@pytest.mark.parametrize("annotation", ["Length", "'Length'"])
def test_the_unit_behind_an_annotation_is_noticed(tmp_path, annotation):
    files = {
        "models/m.py": f"from .units import Length\ndef f(x) -> {annotation}:\n    return x",
        "models/units.py": "from typing import Annotated\nLength = Annotated[float, 'mm']",
    }
    assert is_noticed(tmp_path, files, "'mm'", "'um'")


def test_reordering_that_changes_a_value_is_noticed(tmp_path):
    source = f"J = 1\nK = J\nJ = 2\n{USES_K}"
    assert is_noticed(tmp_path, source, "K = J\nJ = 2", "J = 2\nK = J")


def test_another_library_behind_the_same_name_is_noticed(tmp_path):
    assert is_noticed(tmp_path, "from math import sin as f", "sin", "cos")


@pytest.mark.parametrize(("old", "new"), HARMLESS.values(), ids=HARMLESS)
def test_a_change_that_means_nothing_to_the_model_is_not_noticed(tmp_path, old, new):
    assert not is_noticed(tmp_path, MODULE, old, new)


@pytest.mark.parametrize("way", ["imported module", "dotted module", "star", "re-exported"])
def test_an_unrelated_function_of_an_imported_module_is_not_noticed(tmp_path, way):
    assert not is_noticed(tmp_path, SLY[way], "return 5", "return 6")


def test_another_function_under_the_same_registering_decorator_is_not_noticed(tmp_path):
    source = "R = {}\ndef r(g):\n    R[g] = g\n    return g\n@r\ndef f():\n    return 1\n"
    assert not is_noticed(tmp_path, source + "@r\ndef g():\n    return 5", "5", "6")


def test_a_log_that_the_model_writes_is_not_data(tmp_path):
    source = "def f(x):\n    with open('calls.txt', 'a') as log:\n        log.write('.')"
    assert not is_noticed(tmp_path, {"models/m.py": source, "calls.txt": "2"}, "2", "3")


def test_the_folder_and_the_line_ends_do_not_matter(tmp_path):
    files = SLY["data file"]
    write(tmp_path / "a", files)
    write(tmp_path / "b", {name: text.replace("\n", "\r\n") for name, text in files.items()})
    first, second = (Fingerprints(tmp_path / each).of_model("models.m:f") for each in "ab")
    assert first == second


def test_cycles_and_long_formulas_come_to_an_end(tmp_path):
    files = {
        "models/m.py": "from .h import *\nnode = node.next\nf = lambda x: node + g" + " + x" * 900,
        "models/h.py": "from .m import *\nfrom .m import f\ng = lambda: f(2)",
    }
    assert is_noticed(tmp_path, files, "2", "3")


TESTS = {
    "verification/test_a.py": """
import pytest
from support import limit

@pytest.mark.verifies("a/1")
def test_one(load):
    assert load < limit()

class TestGroup:
    def test_two(self):
        assert 22
    def test_three(self):
        assert 33
""",
    "verification/support.py": "def limit():\n    return 40",
    "conftest.py": """
import pytest
from hypothesis import settings
settings.register_profile("ci", max_examples=500)
@pytest.fixture
def load(mass):
    return mass * 10
@pytest.fixture
def mass():
    return 3.5
@pytest.fixture
def unused():
    return 77
""",
}


@pytest.mark.parametrize(
    ("test", "old", "new", "noticed"),
    [
        ("test_one[a]", "assert load < limit()", "pass", True),
        ("test_one[a]", "return 40", "return 400", True),
        ("test_one[a]", "3.5", "0.5", True),
        ("test_one[a]", "500", "1", True),
        ("test_one[a]", "fixture\ndef unused", "fixture(autouse=True)\ndef unused", True),
        ("test_one[a]", "def unused()", "def pytest_pyfunc_call()", True),
        ("TestGroup::test_two", "22", "1", True),
        ("TestGroup::test_two", "33", "1", False),
        ("test_one[a]", "77", "78", False),
        ("test_one[a]", "22", "1", False),
        ("test_one[a]", '"a/1"', '"a/1", "a/2"', False),
    ],
)
def test_a_test_is_fingerprinted_with_its_fixtures_and_apart_from_other_tests(
    tmp_path, test, old, new, noticed
):
    def take(prints):
        return prints.of_test(f"verification/test_a.py::{test}")

    assert is_noticed(tmp_path, TESTS, old, new, take) is noticed


SYNTAX = r"""
import dataclasses
K = [2.5e-3, 1j, b"\x00", u"é\N{DEGREE SIGN}", ..., None, 10**30]
@dataclasses.dataclass
class A:
    k: float = 1.0
async def g(*a, b=None, **c):
    async with a as d:
        return [e async for e in d], {**c, "a": (yield)}
def f(x: "A", /, y=lambda: 0):
    match x:
        case {"a": [1, *rest]} | A(k=rest) if rest:
            pass
    try:
        return f"a{x!r:>{y}}b" "c" f"{x=}{{}}{y:.2f}{y:{x}d}" f"", K[1:, ::2], g
    except* ValueError as error:
        raise
"""
PRINT = (
    "import sys, types, pathlib\n"
    "package = sys.modules['shall'] = types.ModuleType('shall')\n"
    "package.__path__ = [sys.argv[1]]\n"
    "from shall._checks.fingerprint import Fingerprints\n"
    "print(Fingerprints(pathlib.Path(sys.argv[2])).of_model('models.m:f'))"
)


def other_pythons():
    installed = (Path.home() / ".pyenv" / "versions").glob("3.1[1-9]*/bin/python")
    return [sys.executable, *sorted(map(str, installed))]


@pytest.mark.parametrize("python", other_pythons())
def test_the_fingerprint_is_the_same_in_another_process_and_python(tmp_path, python):
    write(tmp_path, SYNTAX)
    command = [python, "-B", "-c", PRINT, str(Path(shall.__file__).parent), str(tmp_path)]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        check=True,
        env=os.environ | {"PYTHONHASHSEED": "7"},
    )
    assert done.stdout.strip() == Fingerprints(tmp_path).of_model("models.m:f")
    assert is_noticed(tmp_path, SYNTAX, ".2f", ".3f")

"""Past each stated limit the refusal is clear, in a process with capped memory and CPU time."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")

CAPPED = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from shall._spec.load import read_project
print(*read_project(pathlib.Path(sys.argv[1]))[1][:3], sep="\\n")
"""


def doubling(first, step, count):
    return f"x-0: &a0 {first}\n" + "".join(
        f"x-{n + 1}: &a{n + 1} {step.replace('@', f'*a{n}')}\n" for n in range(count)
    )


def limit(text):
    return f"requirements: [{{id: R, verify: {{model: 'm:f', at_most: '{text}'}}}}]"


def inheriting(count):
    first = ", ".join(f"p{n}: 1" for n in range(count))
    heirs = "".join(f"  d{n}: {{extends: a}}\n" for n in range(count))
    return f"designs:\n  a: {{parameters: {{{first}}}}}\n{heirs}"


CASES = {
    "size": (lambda: "#" * (32 * 2**20 + 1), "larger than 32 MiB"),
    "brackets": (lambda: "[" * 10**6, "more than 50 deep"),
    "dashes": (lambda: "- " * 10**6, "more than 50 deep"),
    "depth by alias": (lambda: doubling("[]", "[@]", 100), "more than 50 deep"),
    "aliases": (lambda: doubling("x", "[@, @, @, @, @, @, @, @, @]", 10), "aliases repeat"),
    "merges": (lambda: doubling("{a: b}", "{<<: [@, @, @, @, @]}", 20), "aliases repeat"),
    "repeated text": (lambda: doubling("x" * 10**6, f"[{'@,' * 999}]", 1), "aliases repeat"),
    "values": (lambda: "[" + "a," * 2_000_001 + "]", "more than 2,000,000 keys and values"),
    "digits": (lambda: limit("9" * 10**6), "at most 200 characters"),
    "exponent": (lambda: limit("1e" + "9" * 150), "out of range"),
    "power": (lambda: limit("9**9**9 m"), "cannot read"),
    "power of a unit": (lambda: limit("1 ((m^999999)^999999)^999999"), "out of range"),
    "id": (lambda: f"requirements: [{{id: {'1.' * 10**6}}}]", "too long"),
    "dangling links": (
        lambda: (
            "requirements:\n" + "".join(f"- {{id: R{n}, parent: Q{n}}}\n" for n in range(10**4))
        ),
        "there is no requirement Q0",
    ),
}


def refusal(root):
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", CAPPED, root], capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    assert len(done.stdout) < 2000
    return done.stdout


@pytest.mark.parametrize("case", CASES)
def test_a_requirement_file_past_a_limit_is_refused(read, case):
    make, expected = CASES[case]
    message = refusal(read.write(make().encode()))
    assert message.startswith("requirements/s.yaml")
    assert expected in message


def test_inheritance_past_its_limit_is_refused(read):
    assert "inherit more than 2,000,000" in refusal(read.write(designs=inheriting(5000)))


def test_deeply_nested_settings_are_refused(read):
    root = read.write(others={"pyproject.toml": "a = " + "[" * 10**5})
    assert "not valid TOML" in refusal(root)

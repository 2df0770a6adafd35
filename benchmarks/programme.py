"""One generated requirement tree, in our format, in StrictDoc's and in Doorstop's."""

import subprocess
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

LEVELS = ("SYS", "SUB", "CMP")
_MODELS_IN_A_MODULE = 100
_FORMULAS = (
    "{k} * load * length**3 / (modulus * width * height**3)",
    "{k} * length * np.sqrt(load / (modulus * width * height))",
    "{k} * (np.hypot(length, height) - length) * np.exp(-load / 900) + width / 50",
    "{k} * height * np.sin(length / (9 * width)) * load / (modulus * width**2) * 900",
)


@dataclass(frozen=True)
class Item:
    level: str
    number: int
    parent: "Item | None"

    @property
    def id(self) -> str:
        return f"{self.level}-{self.number:05}"

    @property
    def name(self) -> str:
        return f"Deflection of member {self.number}"

    @property
    def text(self) -> str:
        return f"Member {self.id} shall not deflect by more than 50 mm under any working load."


def tree(size: int) -> list[Item]:
    """Three levels, of 1 %, 9 % and 90 % of the items."""
    items: list[Item] = []
    above: list[Item] = []
    for level, count in zip(LEVELS, (size // 100, 9 * size // 100, 9 * size // 10), strict=True):
        parents = [above[n * len(above) // count] if above else None for n in range(count)]
        above = [Item(level, n, parent) for n, parent in enumerate(parents, 1)]
        items += above
    return items


def write_texts(items: list[Item], root: Path) -> None:
    _write(root, _requirement_files(items, {}))


def write_checks(items: list[Item], root: Path, designs: int) -> None:
    """Give each item a function of its own, and each design its own values: nothing is shared."""
    files = {"designs/programme.yaml": "designs:\n" + "".join(map(_design, range(designs)))}
    checks = {}
    for index, item in enumerate(items):
        module = f"models/part{index // _MODELS_IN_A_MODULE}"
        formula = _FORMULAS[index % len(_FORMULAS)].format(k=1 + index / len(items))
        files.setdefault(f"{module}.py", "import numpy as np\n")
        files[f"{module}.py"] += (
            f"\n\ndef sag_{index}(load, length, width, height, modulus):\n    return {formula}\n"
        )
        checks[item.id] = (
            f"    verify:\n      model: {module.replace('/', '.')}:sag_{index}\n"
            "      given: {load: 100 .. 400 N}\n      at_most: 50 mm\n"
        )
    _write(root, files | _requirement_files(items, checks))


def write_slow(root: Path, pairs: int, evaluations: int) -> None:
    """Checks on a model that keeps a core busy for 50 ms a call."""
    model = (
        "import time\n\n\ndef simulate(length, width, height, modulus, load):\n"
        "    end = time.process_time() + 0.05\n    while time.process_time() < end:\n        pass\n"
        "    return float(load * length**3 / (modulus * width * height**3))\n"
    )
    checks = "".join(
        f"  - id: {n}\n    verify: {{model: 'slow:simulate', given: {{load: {100 + n} N}}, "
        f"at_most: 50 mm, evaluations: {evaluations}}}\n"
        for n in range(pairs)
    )
    files = {"slow.py": model, "requirements/programme.yaml": f"requirements:\n{checks}"}
    _write(root, files | {"designs/programme.yaml": f"designs:\n{_design(0)}"})


def write_strictdoc(items: list[Item], root: Path) -> None:
    files = {f"{level}.sdoc": f"[DOCUMENT]\nTITLE: Level {level}\n" for level in LEVELS}
    for item in items:
        entry = f"\n[REQUIREMENT]\nUID: {item.id}\nTITLE: {item.name}\nSTATEMENT: {item.text}\n"
        if item.parent:
            entry += f"RELATIONS:\n- TYPE: Parent\n  VALUE: {item.parent.id}\n"
        files[f"{item.level}.sdoc"] += entry
    _write(root, files)


def write_doorstop(items: list[Item], root: Path) -> None:
    import yaml

    files = {}
    for level, above in zip(LEVELS, (None, *LEVELS), strict=False):
        settings = {"prefix": level, "sep": "-", "digits": 5} | ({"parent": above} if above else {})
        files[f"{level}/.doorstop.yml"] = yaml.safe_dump({"settings": settings})
    for item in items:
        links = [{item.parent.id: None}] if item.parent else []
        fields = {"header": item.name, "text": item.text, "level": item.number, "links": links}
        files[f"{item.level}/{item.id}.yml"] = yaml.safe_dump(fields)
    _write(root, files)
    subprocess.run(["git", "init", "-q", root], check=True)  # Doorstop needs a working copy


def _design(number: int) -> str:
    return (
        f"  option-{number + 1}:\n    parameters:\n      length: {400 + 20 * number} ± 1 mm\n"
        "      width: 30 ± 0.2 mm\n      height: 20 ± 0.2 mm\n      modulus: 70 GPa ± 3 %\n"
    )


def _requirement_files(items: list[Item], checks: Mapping[str, str]) -> dict[str, str]:
    def entries(level: str) -> Iterator[str]:
        yield "system: programme\nrequirements:\n"
        for item in (each for each in items if each.level == level):
            yield f"  - id: {item.id}\n    name: {item.name}\n    text: {item.text}\n"
            yield f"    parent: {item.parent.id}\n" if item.parent else ""
            yield checks.get(item.id, "")

    return {f"requirements/{level}.yaml": "".join(entries(level)) for level in LEVELS}


def _write(root: Path, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")

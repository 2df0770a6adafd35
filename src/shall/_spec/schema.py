"""JSON Schemas for both kinds of file, so that editors complete and check them."""

from __future__ import annotations

from shall._spec.rules import DESIGN_FILE, REQUIREMENT_FILE
from shall._spec.shapes import Schema, any_case


def schemas() -> dict[str, Schema]:
    """Return the schemas of the files under `requirements/` and under `designs/`."""
    found = {}
    for name, block in (("requirements", REQUIREMENT_FILE), ("designs", DESIGN_FILE)):
        found[name] = {
            "$schema": "http://json-schema.org/draft-07/schema#",  # the one that editors know best
            "title": f"shall: {name}",
            **block.schema(),
            "type": ["object", "null"],  # an empty file is valid
        }
        _admit_capitals(found[name], "#")
    return found


def _admit_capitals(part: object, pointer: str) -> None:
    """Refer each key's other spellings to its own schema, throughout `part`."""
    if isinstance(part, list):
        for index, item in enumerate(part):
            _admit_capitals(item, f"{pointer}/{index}")
    elif isinstance(part, dict):
        for key, value in part.items():
            _admit_capitals(value, f"{pointer}/{key}")
        for key in part.get("properties", ()):
            # The lower-case spelling is left out, or an editor would show each mistake twice.
            pattern = f"^(?!{key}$){any_case(key)}$"
            part["patternProperties"][pattern] = {"$ref": f"{pointer}/properties/{key}"}

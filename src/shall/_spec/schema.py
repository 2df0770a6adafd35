"""JSON Schemas for both kinds of file, so that editors complete and check them."""

from __future__ import annotations

from shall._spec.rules import DESIGN_FILE, REQUIREMENT_FILE
from shall._spec.shapes import Schema


def schemas() -> dict[str, Schema]:
    """Return the schemas of the files under `requirements/` and under `designs/`."""
    return {
        name: {
            "$schema": "http://json-schema.org/draft-07/schema#",  # the one that editors know best
            "title": f"shall: {name}",
            **block.schema(),
            "type": ["object", "null"],  # an empty file is valid
        }
        for name, block in (("requirements", REQUIREMENT_FILE), ("designs", DESIGN_FILE))
    }

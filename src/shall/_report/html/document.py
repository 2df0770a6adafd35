"""Fills a template, and makes of it a page that needs no other file."""

from __future__ import annotations

import functools
import re
from importlib import resources

import jinja2
from markupsafe import Markup

from shall._report import wording
from shall._report.html import anchors, figures
from shall._spec.notation import number, quantity
from shall._spec.problems import printable

# Indents, and the breaks after lines that hold only a statement, are for whoever reads the
# templates. They would double the size of a page.
_LAYOUT = re.compile(r"^ *(\{[%#][^%#]*[%#]\})\n|^ +", re.MULTILINE)


def fill(template: str, /, **context: object) -> str:
    """Return the page, with the control characters in users' text shown as escapes."""
    return printable(environment().get_template(template).render(context))


@functools.cache
def environment() -> jinja2.Environment:
    """Return the templates, in which every value is escaped unless it is `Markup`."""
    templates = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: _LAYOUT.sub(r"\1", _read("templates", name))),
        extensions=["jinja2.ext.do"],
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        auto_reload=False,
        optimized=False,  # folding constants takes longer than it saves
    )
    # Templates use the dot for attributes alone, and the built-in spares a call for each.
    templates.getattr = getattr  # type: ignore[assignment]
    templates.globals.update(wording=wording, static=lambda name: Markup(_read("static", name)))
    templates.filters.update(
        anchor=anchors.requirement,
        pair_anchor=anchors.pair,
        system_anchor=anchors.system,
        model_anchor=anchors.model,
        parameter_anchor=anchors.parameter,
        limit=figures.limit_text,
        verdict=wording.verdict,
        counted=wording.count,
        listed=wording.listed,
        percent=wording.percent,
        number=number,
        quantity=quantity,
    )
    return templates


def _read(folder: str, name: str) -> str:
    return (resources.files(__package__) / folder / name).read_text(encoding="utf-8")

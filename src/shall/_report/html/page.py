"""traceability.html."""

from __future__ import annotations

from shall._trace.matrix import Trace


def render(trace: Trace) -> str:
    """Return the whole page."""
    import jinja2

    environment = jinja2.Environment(loader=jinja2.PackageLoader(__package__), autoescape=True)
    return environment.get_template("page.html").render(trace=trace)

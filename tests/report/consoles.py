"""Consoles of a chosen width and encoding, and what was written to them."""

import io

from rich.console import Console

from shall._report.terminal import print_trace


def console(width=80, encoding="utf-8", **options):
    """A console that raises on a character which its encoding lacks."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n", write_through=True)
    return Console(file=stream, width=width, _environ={}, **options)


def written(to):
    return to.file.buffer.getvalue().decode(to.encoding)


def printed(trace, **options):
    to = console(**options)
    print_trace(trace, to)
    return written(to)

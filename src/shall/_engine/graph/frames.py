"""Watches the model's own code: which line is running, and which path a call takes."""

from __future__ import annotations

import dis
import gc
import random
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from itertools import zip_longest
from types import CodeType, FrameType
from typing import Any

from shall._engine.graph.graph import Place

LONGEST_PATH = 1_000_000
"""The most bytecode instructions that are followed in one call."""

_MACHINERY = ("shall.", "numpy.", "namedtuple_")
_STANDARD_LIBRARY = (sysconfig.get_path("stdlib"), "<frozen")
_TYPE_QUESTIONS = (
    *(("LOAD_GLOBAL", name) for name in ("type", "isinstance", "hasattr")),
    ("LOAD_ATTR", "dtype"),
)
_RANDOM_NAMES = frozenset({"random", "default_rng", "rvs", "urandom", "secrets"})


def is_model_code(frame: FrameType) -> bool:
    """Say whether a frame belongs to the model or to a library of its own choosing."""
    return _is_model_code(frame.f_globals.get("__name__"), frame.f_code.co_filename)


def is_installed(file: str) -> bool:
    return "site-packages" in file or "dist-packages" in file


def current_place() -> Place:
    """Return the innermost running line that the user can edit."""
    frame: FrameType | None = sys._getframe(1)
    while frame is not None:
        if is_model_code(frame) and not is_installed(frame.f_code.co_filename):
            return frame.f_code.co_filename, frame.f_lineno
        frame = frame.f_back
    return None, None


@cache
def _is_model_code(module: str | None, file: str) -> bool:
    if f"{module}.".startswith(_MACHINERY):
        return False
    return is_installed(file) or not file.startswith(_STANDARD_LIBRARY)


@dataclass
class Route:
    """The instructions that one call ran in the model's code."""

    steps: list[tuple[CodeType, int]] = field(default_factory=list)
    functions: list[CodeType] = field(default_factory=list)
    draws_at: Place | None = None  # a function that has a random generator within reach

    def fork(self, other: Route) -> Place | None:
        """Return the last editable line that two routes share, or None if they never part."""
        if self.steps == other.steps:
            return None
        last = None
        for step, other_step in zip_longest(self.steps, other.steps):
            if step != other_step:
                break
            if not is_installed(step[0].co_filename):
                last = step
        return _place(*last) if last else (None, None)

    def keeps_type_at(self) -> Place | None:
        """Return an editable line that asks about a type, and does not just branch on the answer.

        A tracer cannot answer every such question as a float does, and only a branch would show.
        """
        for code in self.functions:
            may_ask = any(name in code.co_names for _, name in _TYPE_QUESTIONS)
            if may_ask and not is_installed(code.co_filename):
                for offset in _kept_answers(code):
                    if (code, offset) in self.steps:
                        return _place(code, offset)
        return None

    def enters_library(self) -> bool:
        return any(is_installed(code.co_filename) for code in self.functions)


def _kept_answers(code: CodeType) -> Iterator[int]:
    """List the questions about types that are followed by a store or a return, and no jump."""
    asked: list[int] = []
    for each in dis.get_instructions(code):
        if (each.opname, each.argval) in _TYPE_QUESTIONS:
            asked.append(each.offset)
        elif "JUMP" in each.opname and "_IF_" in each.opname:
            asked = []
        elif each.opname.startswith(("STORE", "RETURN", "YIELD")):
            yield from asked
            asked = []


def _place(code: CodeType, offset: int) -> Place:
    lines = (line for start, end, line in code.co_lines() if start <= offset < end)
    return code.co_filename, next(lines, None)


@contextmanager
def following() -> Iterator[Route]:
    """Record the route of the calls in the block, then give a debugger its hook back."""
    route = Route()
    steps = route.steps
    seen: set[CodeType] = set()

    def step(frame: FrameType, event: str, _: object) -> Any:
        if len(steps) >= LONGEST_PATH:
            sys.settrace(None)
        elif event == "opcode":
            steps.append((frame.f_code, frame.f_lasti))
        return step

    def enter(frame: FrameType, _event: str, _: object) -> Any:
        code = frame.f_code
        if not _is_model_code(frame.f_globals.get("__name__"), code.co_filename):
            return None
        if code not in seen:
            seen.add(code)
            route.functions.append(code)
            if _may_draw(frame):
                route.draws_at = code.co_filename, code.co_firstlineno
        frame.f_trace = step  # Python 3.13 sends no opcodes to a frame that has no hook yet
        frame.f_trace_opcodes = True
        return step

    previous, collecting = sys.gettrace(), gc.isenabled()
    gc.disable()  # a collection runs other people's callbacks, which would pass for a fork
    sys._getframe().f_trace_opcodes = True  # Python 3.12 needs to be asked before `settrace`
    sys.settrace(enter)
    try:
        yield route
    finally:
        sys.settrace(previous)
        if collecting:
            gc.enable()


def _may_draw(frame: FrameType) -> bool:
    """Look for a random generator, since a rare draw would not show in a few calls."""
    names = frame.f_code.co_names
    if not _RANDOM_NAMES.isdisjoint(names):
        return True
    within_reach = [*(frame.f_globals.get(name) for name in names), *frame.f_locals.values()]
    return any(_is_generator(value) for value in within_reach)


def _is_generator(value: object) -> bool:
    kind = type(value.__self__ if callable(value) and hasattr(value, "__self__") else value)
    return issubclass(kind, random.Random) or str(kind.__module__).startswith("numpy.random")

"""The grammar of a unit: `kg*m^2`, `N.m`, `m·s⁻²`, `W/(m K)`. Nothing is evaluated."""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from fractions import Fraction

from shall._spec.problems import NotationError
from shall._spec.units import symbols

MAX_POWER = 12
MAX_UNIT_LENGTH = 80

Factors = list[tuple[str, Fraction]]
"""Words and their powers, in the order written."""

_RAISED = re.compile("[⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_LOOKALIKES = str.maketrans(
    {"º": "°", "˚": "°", "∆": "Δ", "″": '"', "”": '"', "′": "'", "’": "'"}
    | dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("⋅∙•", "·")
    | dict.fromkeys("\u200b\u2060\ufeff\u00ad", "")
)
_TEMPERATURE = re.compile(r"(?:°|\bdeg(?:rees?)?) ?(C|F|K)(?:elsius|ahrenheit)?\b")
_TOKEN = re.compile(
    r"""
      (?P<word> [cm]mH2O | inH2O | g_?0 | Δ?°[CFKR]\b | [^\W\d]+ | [°%‰"'€$£] | 1(?=\ ?/) )
    | \ ?(?:\^|\*\*)\ ? (?P<power> [+-]?[0-9]+(?:\.[0-9]+)? | \([+-]?[0-9]+(?:[./][0-9]+)?\) )
    # m2 and s-1, but not the 3V3 of a schematic or the H7 of a fit
    | (?P<suffix> (?<=[^\W\d])-[1-4] | (?<=[msnt])[2-4] ) (?![0-9])
    | \ ?(?P<over> / | (?<=\ )per(?=\ ) )\ ?
    | (?P<open> \( )\ ? | \ ?(?P<close> \) )
    | (?P<times> \ ?[*·×]\ ? | [.-](?=[^\W\d]|[°(]) | \  )
    """,
    re.VERBOSE,
)


class UnitError(NotationError):
    """A unit that is unknown, ambiguous, or of the wrong dimension."""


def tidy(text: str) -> str:
    """Give each sign that has several shapes one of them, and write superscripts with `^`."""
    if text.isascii():
        return " ".join(text.split())
    text = _RAISED.sub(lambda found: f"^{found[0]}", text.translate(_LOOKALIKES))
    # Compatibility forms would turn `1½` into `11⁄2` and `1₂` into `12`: digits stay as typed.
    shapes = (
        each
        if each.isnumeric() and not _RAISED.match(each)
        else unicodedata.normalize("NFKC", each)
        for each in unicodedata.normalize("NFC", text)
    )
    return " ".join("".join(shapes).translate(_LOOKALIKES).split())


def factorise(text: str) -> Factors:
    """Split a unit into its words and their powers."""
    if len(text) > MAX_UNIT_LENGTH:
        raise UnitError(f"a unit has at most {MAX_UNIT_LENGTH} characters", "Shorten it.")
    clean = _TEMPERATURE.sub(r"°\1", tidy(text))
    clean = symbols.SPELLINGS.get(clean.replace(" ", ""), clean)
    if not clean:
        return []
    tokens = _tokens("1" + clean if clean.startswith("/") else clean, text)
    factors = _product(tokens, text)
    if tokens:
        raise _malformed(text)
    if any(abs(power) > MAX_POWER or not power for _, power in factors):
        remedy = f"Use powers from -{MAX_POWER} to {MAX_POWER}, other than 0."
        raise UnitError(f"a power in the unit {text} is out of range", remedy, text)
    return factors


def _tokens(clean: str, text: str) -> deque[tuple[str, str]]:
    tokens: deque[tuple[str, str]] = deque()
    position = 0
    while position < len(clean):
        found = _TOKEN.match(clean, position)
        if not found or not found.lastgroup:
            raise _malformed(text)
        tokens.append((found.lastgroup, found[found.lastgroup]))
        position = found.end()
    return tokens


def _take(tokens: deque[tuple[str, str]], *kinds: str) -> str | None:
    return tokens.popleft()[1] if tokens and tokens[0][0] in kinds else None


def _product(tokens: deque[tuple[str, str]], text: str) -> Factors:
    factors = _factor(tokens, text)
    while _take(tokens, "times"):
        factors += _factor(tokens, text)
    while _take(tokens, "over"):
        factors += [(word, -power) for word, power in _factor(tokens, text)]
    if _take(tokens, "times"):
        raise UnitError(
            f"the unit {text} does not show where its divisor ends",
            "Use brackets, as in W/(m*K), or put the division last, as in N*s/m.",
            text,
        )
    return factors


def _factor(tokens: deque[tuple[str, str]], text: str) -> Factors:
    if _take(tokens, "open"):
        factors = _product(tokens, text)
        if not _take(tokens, "close"):
            raise _malformed(text)
        outer = _power(tokens, text)
        return [(word, power * outer) for word, power in factors]
    word = _take(tokens, "word")
    if word is None:
        raise _malformed(text)
    if word == "1":
        return []
    *first, last = symbols.PRODUCTS.get(word, word).split("*")
    return [*((each, Fraction(1)) for each in first), (last, _power(tokens, text))]


def _power(tokens: deque[tuple[str, str]], text: str) -> Fraction:
    try:
        return Fraction((_take(tokens, "power", "suffix") or "1").strip("()"))
    except ZeroDivisionError:
        raise _malformed(text) from None


def _malformed(text: str) -> UnitError:
    remedy = "Write a unit such as mm, m/s^2, N*m or W/(m*K). Arithmetic is not evaluated."
    return UnitError(f"cannot read {text} as a unit", remedy, text)

"""Numbers as people type them: `12,5`, `3 000`, `1.2e-4`, `1,2 × 10^-4`."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from shall._spec.problems import NotationError

MAX_EXPONENT = 100

EXPONENT = r"(?:[eE]|\ ?[×x*·]\ ?10(?:\^|\*\*))(?P<exponent>[+-]?[0-9]+|\([+-]?[0-9]+\))"
ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")  # its mark may set off the thousands

_NUMERAL = re.compile(
    rf"""
    (?P<sign>[+-]?)\ ?
    (?: 10\^ (?P<power> [+-]?[0-9]+ | \([+-]?[0-9]+\) )
      | (?P<digits> [.,]?[0-9] (?: [0-9] | [.,'_][0-9] | \ (?=[0-9]{{3}}) )* (?:\.(?![.0-9]))? )
        (?: {EXPONENT} )?
    )
    """,
    re.VERBOSE,
)
_DIGITS = re.compile(
    r"""
    (?P<whole> [1-9][0-9]{0,2} (?P<group>[ '_.,]) [0-9]{3} (?:(?P=group)[0-9]{3})* | [0-9]* )
    (?: (?P<mark>[.,]) (?P<fraction> [0-9]* | (?:[0-9]{3}[ _])+[0-9]{1,3} ) )?
    """,
    re.VERBOSE,
)
_NOT_A_DIGIT = re.compile("[^0-9]")


class Numeral(NamedTuple):
    """A number, exactly as its digits say."""

    value: Fraction
    text: str
    signed: bool = False
    whole: bool = False  # written with no decimal mark and no exponent
    mark: str = ""  # the decimal mark
    doubtful: bool = False  # like 1.500, which is 1500 to whoever writes decimal commas


def read_numeral(text: str) -> tuple[Numeral, str] | None:
    """Read the number that tidied `text` starts with; return it and the text that is left."""
    found = _NUMERAL.match(text)
    if not found:
        return None
    digits, exponent = found["digits"] or "1", found["exponent"] or found["power"]
    figures, places, mark = _read_digits(digits)
    shift = (int(exponent.strip("()")) if exponent else 0) - places if figures else 0
    if not -MAX_EXPONENT <= len(str(figures)) - 1 + shift < MAX_EXPONENT:
        remedy = f"Numbers other than 0 lie between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT} in size."
        raise NotationError(f"the number {found[0]} is out of range", remedy, found[0])
    figures = -figures if found["sign"] == "-" else figures
    numeral = Numeral(
        value=Fraction(figures * 10 ** max(shift, 0), 10 ** max(-shift, 0)),
        text=found[0],
        signed=bool(found["sign"]),
        whole=not (mark or exponent),
        mark=mark,
        doubtful=bool(ONE_GROUP.fullmatch(digits)),
    )
    return numeral, text[found.end() :]


def _read_digits(digits: str) -> tuple[int, int, str]:
    """Return the figures as one whole number, how many of them are decimals, and the mark."""
    if ONE_GROUP.fullmatch(digits):
        if "," in digits:
            raise ambiguous_mark(digits)
        return int(digits.replace(".", "")), 3, "."
    found = _DIGITS.fullmatch(digits)
    if not found or (found["mark"] and found["mark"] == found["group"]):
        remedy = "Write one number, with one decimal mark and groups of three: 12 500.75."
        raise NotationError(f"cannot read {digits} as a number", remedy, digits)
    whole, fraction = (_NOT_A_DIGIT.sub("", found[part] or "") for part in ("whole", "fraction"))
    return int(whole + fraction), len(fraction), found["mark"] or ""


def ambiguous_mark(digits: str) -> NotationError:
    """Refuse a number whose one mark may be decimal or may set off the thousands."""
    whole, fraction = re.split("[.,]", digits, maxsplit=1)
    mark = "comma" if "," in digits else "point"
    decimal = f"{whole}.{fraction}".rstrip("0").removesuffix(".")
    return NotationError(
        f"{digits} is ambiguous: the {mark} may be a decimal mark or a thousands separator",
        f"Write {whole}{fraction} or {decimal}, whichever you mean, and use decimal points only.",
        digits,
    )

"""The grammar of a value: a quantity with its tolerance, a range, a word, or `TBD`.

Arithmetic is done in fractions and rounded once, so `10 ± 0.1` ends at the float 10.1. Whatever
people would read in two ways is refused.
"""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from shall._spec.numerals import EXPONENT, Numeral, ambiguous_mark, read_numeral
from shall._spec.problems import NotationError
from shall._spec.units import convert_exactly, parse_unit
from shall._spec.units.factors import tidy
from shall._spec.values import Quantity, Unit, Unknown, Value, Word

MAX_VALUE_LENGTH = 200

_FORMS = "Write a value such as 12.5 mm, 12.5 ± 0.05 mm, 12.5 +0.1/-0.05 mm or 0 .. 360 deg."
_PLUS_MINUS = re.compile(r"±|\+ ?/? ?-")
_RANGE = re.compile(r"\.{2,3}| (?:to|à|bis) ")
_BRACKETED = re.compile(rf"\((?P<inside>[^()]*)\)(?P<power>{EXPONENT})? ?(?P<unit>[^±]*)")
_NEXT_DEVIATION = re.compile(r" ?/ ?(?=[+-]|0)| ?(?=\+)|(?:^| )(?=- ?[0-9.,]|0 ?/)")
_UNKNOWN = re.compile(r"tbd(?: .*)?", re.IGNORECASE)
_NOT_FINITE = re.compile(r"[+-]?(?:\.?(?:nan|inf|infinity)|∞)(?: .*)?", re.IGNORECASE)
_SHARES = ("%", "percent", "pct", "‰", "permille", "ppm")
_CONTINENTAL = ("U/", "u/", "Upm", "UpM", "tr/", "tr.", "tour")  # written with decimal commas
_LOOKS_LIKE = {
    **dict.fromkeys(("yes", "no", "on", "off"), ("a truth value", "true or false")),
    **dict.fromkeys(("null", "tbc", "tba", "tbr", "todo", "n/a"), ("a missing value", "TBD")),
}


class Term(NamedTuple):
    """A number, and the unit that follows it, if any."""

    numeral: Numeral
    unit: Unit | None


class Reading(NamedTuple):
    """A quantity before rounding."""

    low: Fraction
    high: Fraction
    nominal: Fraction
    unit: Unit


@lru_cache(maxsize=4096)
def parse_value(text: str) -> Value:
    """Read one value. Raises `NotationError`, a ValueError with a `remedy`."""
    if len(text) > MAX_VALUE_LENGTH:
        remedy = "Shorten it. Long text goes in {text: ...}."
        raise NotationError(f"a value has at most {MAX_VALUE_LENGTH} characters", remedy)
    clean = tidy(text)
    if not clean:
        raise NotationError("the value is empty", "Give a value, or TBD if it is not known yet.")
    if _NOT_FINITE.fullmatch(clean):
        raise NotationError(f"{clean} is not a finite number", "Give a finite number, or TBD.")
    if _UNKNOWN.fullmatch(clean):
        return Unknown()
    if clean[0].isalpha() or clean[0] == "_":
        return _word(text.strip())
    quantity = _quantity(clean)
    return quantity if quantity.unit.text in text else _with_unit_as_typed(quantity, text)


def has_two_ends(text: str) -> bool:
    """Say whether a value is written with ± or as a range, even one of no width."""
    return any(pattern.search(tidy(text)) for pattern in (_PLUS_MINUS, _RANGE))


def _word(text: str) -> Word:
    folded = text.casefold()
    if folded in ("true", "false"):
        return Word(folded == "true")
    if folded in _LOOKS_LIKE:
        meaning, spelling = _LOOKS_LIKE[folded]
        remedy = f"Write {spelling}, or {{text: {text}}} to pass the word itself."
        raise NotationError(f"{text} is ambiguous: it could be {meaning} or a word", remedy)
    return Word(text)


def _with_unit_as_typed(quantity: Quantity, text: str) -> Quantity:
    """Undo the tidying, so that reports show `m/s²` to whoever wrote that."""
    for part in re.split(r"[±+…]|\.\.", text):
        for start in reversed(range(len(part))):
            if tidy(part[start:]) == quantity.unit.text:
                return replace(quantity, unit=replace(quantity.unit, text=part[start:].strip()))
    return quantity


def _quantity(text: str) -> Quantity:
    text, factor = _unbracketed(text)
    if len(parts := _PLUS_MINUS.split(text)) == 2:
        terms = [_term(parts[0].strip() or "0", text), _term(parts[1], text)]
        reading = _symmetric(*terms)
    elif len(parts := _RANGE.split(text)) == 2:
        terms = [_term(part, text) for part in parts]
        reading = _range(*terms)
    else:
        terms = _terms(text)
        reading = _exact(terms[0]) if len(terms) == 1 else _deviations(terms, text)
    _refuse_mixed_marks([term.numeral for term in terms], reading.unit)
    _refuse_lone_power(terms)
    if factor is not None:
        low, high, nominal, unit = reading
        reading = Reading(low * factor, high * factor, nominal * factor, unit)
    _refuse_doubtful_unit(reading)
    whole = len(terms) == 1 and terms[0].numeral.whole and not (reading.unit.text or factor)
    return _rounded(reading, whole, text)


def _unbracketed(text: str) -> tuple[str, Fraction | None]:
    """Turn `(2 ± 0.1) × 10^3 N` into `2 ± 0.1 N` and the factor 1000."""
    found = _BRACKETED.fullmatch(text)
    if not found:
        return text, None
    inside, unit = found["inside"].strip(), found["unit"]
    is_share = unit.lower() in _SHARES and _PLUS_MINUS.search(inside)
    if is_share or not inside[-1:].isdigit() or re.match(r"[×x*·]|(?!1 ?/)[0-9]", unit):
        raise _unreadable(text)
    factor = _term(f"1{found['power']}", text).numeral.value if found["power"] else None
    return f"{inside} {unit}".strip(), factor


def _term(part: str, text: str) -> Term:
    terms = _terms(part.strip(), text)
    if len(terms) != 1:
        raise _unreadable(text)
    return terms[0]


def _terms(rest: str, text: str = "") -> list[Term]:
    """Read a number and the signed deviations that follow it, each with its unit."""
    text, terms = text or rest, []
    while found := read_numeral(rest):
        numeral, rest = found
        following = _NEXT_DEVIATION.search(rest)
        unit = (rest[: following.start()] if following else rest).strip()
        if "±" in unit or ".." in unit or re.match(r"[-:.,]|/ ?[0-9]|[0-9](?! ?/ ?[^0-9])", unit):
            break
        terms.append(Term(numeral, parse_unit(unit) if unit else None))
        if not following:
            return terms
        rest = rest[following.end() :]
    raise _unreadable(text)


def _exact(term: Term) -> Reading:
    value = term.numeral.value
    return Reading(value, value, value, term.unit or Unit())


def _range(first: Term, last: Term) -> Reading:
    unit = first.unit or last.unit or Unit()
    low, high = first.numeral.value, convert_exactly(last.numeral.value, last.unit or unit, unit)
    if last.unit and last.unit.offset != unit.offset:
        message = f"a range from {unit.text} to {last.unit.text} can be read in two ways"
        raise NotationError(message, "Give both ends in the same unit.")
    if low > high:
        raise NotationError("the range runs backwards", "Write the lower end first.")
    return Reading(low, high, (low + high) / 2, unit)


def _symmetric(centre: Term, tolerance: Term) -> Reading:
    size = tolerance.numeral.text
    if tolerance.numeral.signed:
        raise NotationError("a tolerance after ± takes no sign", "Leave out the sign.", size)
    unit, (width,) = _widths(centre, [tolerance])
    nominal = centre.numeral.value
    return Reading(nominal - width, nominal + width, nominal, unit)


def _deviations(terms: list[Term], text: str) -> Reading:
    centre, *deviations = terms
    if len(deviations) != 2 or any(n.value and not n.signed for n, _ in deviations):
        remedy = "Write a range as 10 .. 20 mm, and both deviations as in 20 +0.1/-0 mm."
        raise NotationError(f"{text} is neither a range nor a value with two deviations", remedy)
    if "/" not in text and {each.numeral.text[0] for each in deviations} != {"+", "-"}:
        raise _unreadable(text)
    unit, widths = _widths(centre, deviations)
    size = centre.numeral.value
    low, high = size + min(widths), size + max(widths)
    return Reading(low, high, size if low <= size <= high else (low + high) / 2, unit)


def _widths(centre: Term, deviations: list[Term]) -> tuple[Unit, list[Fraction]]:
    """Return the unit of a toleranced value, and its deviations in that unit."""
    shared = next((each.unit for each in reversed(deviations) if each.unit), None)
    relative = shared is not None and _is_share(shared)
    unit = centre.unit or (None if relative else shared) or Unit()
    widths = []
    for numeral, own in deviations:
        given = own or shared or unit
        if (own or shared) and _is_share(given):
            _refuse_share_of(centre.numeral.value, unit, given)
            widths.append(convert_exactly(numeral.value, given, None) * abs(centre.numeral.value))
        else:
            widths.append(convert_exactly(numeral.value, given, unit, difference=True))
    return unit, widths


def _is_share(unit: Unit) -> bool:
    return unit.text.lower() in _SHARES


def _refuse_share_of(nominal: Fraction, unit: Unit, share: Unit) -> None:
    if not nominal and not unit.text:
        raise NotationError(
            f"a tolerance in {share.text} is relative, and needs a nominal value other than 0",
            f"Put the nominal value first, or write the two ends, as in -5 .. 5 {share.text}.",
        )
    if _is_share(unit):
        raise NotationError(
            f"a tolerance in {share.text} on a value in {unit.text} is ambiguous: "
            "it could be relative or in points",
            "Write the two ends, as in 78 .. 82 %.",
        )
    if unit.offset or any(base.startswith("dB") for base, _ in unit.dimension):
        raise NotationError(
            f"a tolerance in {share.text} is ambiguous on {unit.text}, whose zero is a convention",
            f"Give the tolerance in {unit.text}.",
        )


def _refuse_lone_power(terms: list[Term]) -> None:
    """Refuse `2 ± 0.1 × 10^3`, whose power of ten may or may not belong to both numbers."""
    first, last = terms[0], terms[-1].numeral
    bare = first.numeral.value and not (first.unit or re.search(r"[eE^*]", first.numeral.text))
    if bare and re.search("[×x*·]", last.text):
        raise NotationError(
            f"the power of ten in {last.text} may or may not apply to {first.numeral.text} too",
            "Use brackets, as in (2 ± 0.1) × 10^3 N, or write each number in full.",
            last.text,
        )


def _refuse_mixed_marks(numerals: list[Numeral], unit: Unit) -> None:
    if unit.text.startswith(_CONTINENTAL) or any(each.mark == "," for each in numerals):
        for each in numerals:
            if each.doubtful:
                raise ambiguous_mark(re.findall(r"[0-9]+\.[0-9]+", each.text)[0])


def _refuse_doubtful_unit(reading: Reading) -> None:
    """Refuse units that are clear in a model's annotation, but not as people use them."""
    unit, text = reading.unit, reading.unit.text
    if text in ("C", "F") and not 0 < max(abs(reading.low), abs(reading.high)) < 1:
        name = "coulomb" if text == "C" else "farad"
        message = f"the unit {text} is ambiguous: it could be °{text} or {name}"
        raise NotationError(message, f"Write °{text} (or deg{text}), or {name}.", text)
    if re.search(r"(?<![/*·])(?<!\bper) min$", text):
        remedy = "Leave it out, and give the side with at_least. For minutes, write *min or /min."
        raise NotationError(f"min in {text} could be a minimum or minutes", remedy, text)
    if any(text.startswith(f"{share} ") for share in _SHARES) and not re.search(" /| per ", text):
        message = f"{text} multiplies a percentage by a unit"
        raise NotationError(message, "Put the unit first, as in 12.5 mm ± 2 %.", text)
    if (unit.dimension, unit.scale, unit.cycles) == ((("time", -1),), 1 / 60, False):
        raise NotationError(
            f"the unit {text} is ambiguous: it could count turns or events, which differ by 2π",
            "Write rpm for a speed of rotation, or cycles/min for a frequency.",
            text,
        )


def _rounded(reading: Reading, whole: bool, text: str) -> Quantity:
    if whole and abs(reading.nominal) > 2**53:
        remedy = "Write it with an exponent, or as {text: ...} if it is a code."
        raise NotationError(f"the whole number {text} is too long to be held exactly", remedy)
    try:
        low, high, nominal = float(reading.low), float(reading.high), float(reading.nominal)
    except OverflowError:
        remedy = "Give both parts in the same unit."
        raise NotationError(f"{text} is out of range", remedy) from None
    return Quantity(low, high, nominal, reading.unit, integer=whole)


def _unreadable(text: str) -> NotationError:
    if re.match("[<>≤≥=]", text):
        remedy = "Leave out the sign: the keys at_most, at_least, below and above give the side."
    else:
        remedy = f"{_FORMS}\nArithmetic is not evaluated. For text, write {{text: ...}}."
    return NotationError(f"cannot read {text} as a value", remedy)

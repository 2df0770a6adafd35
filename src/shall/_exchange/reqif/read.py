"""Reads the objects of a ReqIF file as rows, in the order of its specifications."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from reqif.models.reqif_types import SpecObjectAttributeType  # type: ignore[import-untyped]

from shall._exchange.cells import from_cell
from shall._exchange.reqif.parse import parse_documents
from shall._exchange.source import Cell, Link, Row, Source, refusal, some
from shall._exchange.vocabulary import (
    DESCRIPTION,
    LONG_NAME,
    SPECIFICATION,
    TYPE,
    find,
    kind_of,
    recognise,
)
from shall._spec.problems import Location, Problem, suggest

_LEAST_WORDS = 2  # on average, for an attribute with no usual name to be taken as the text


@dataclass
class _File:
    """The library's objects, gathered from every document of one file."""

    names: dict[str, str] = field(default_factory=dict)  # of types, attributes, enumeration values
    definitions: dict[str, list[Any]] = field(default_factory=dict)  # by type
    choices: set[str] = field(default_factory=set)  # the names of attributes that are enumerated
    objects: dict[str, Any] = field(default_factory=dict)
    relations: list[Any] = field(default_factory=list)
    specifications: list[Any] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def name(self, identifier: str) -> str:
        return self.names.get(identifier, identifier)


def read_reqif(data: bytes, name: str, chosen: Mapping[str, str]) -> Source:
    """Read a .reqif or .reqifz file. `chosen` names the attributes that stand for our fields."""
    bundles = parse_documents(data, name)
    file = _File()
    for bundle in bundles:
        _gather(bundle, file)
    places = _places(file)
    cells = _all_cells(file, places)
    columns = _columns(file, cells, chosen, name)
    links = _links(file)
    headers = set(file.names.values())
    rows = [
        Row(
            cells[identifier],
            columns[file.objects[identifier].spec_object_type],
            headers,
            identifier=identifier,
            placed=specification is not None,
            container=container,
            links=tuple(links[identifier]),
        )
        for identifier, (container, specification) in places.items()
    ]
    warnings = tuple(Problem(message, Location(name)) for message in file.warnings)
    return Source(name, rows, _title(file, bundles[0], rows), warnings)


def _gather(bundle: Any, file: _File) -> None:
    content = bundle.core_content and bundle.core_content.req_if_content
    if not content:
        return
    named: list[Any] = []
    for datatype in content.data_types or ():
        named += getattr(datatype, "values", None) or ()
    for spec_type in content.spec_types or ():
        definitions = getattr(spec_type, "attribute_definitions", None) or []
        file.definitions[spec_type.identifier] = definitions
        named += [spec_type, *definitions]
    for each in named:
        file.names[each.identifier] = from_cell(each.long_name or "") or each.identifier
        if _is_enumerated(each):
            file.choices.add(file.names[each.identifier])
    for each in content.spec_objects or ():
        identifier = each.identifier
        if identifier in file.objects and _values(each) == _values(file.objects[identifier]):
            continue  # the documents of one archive may each hold a copy
        if identifier in file.objects:
            file.warnings.append(f"several objects have the identifier {identifier}; all are kept")
            identifier = f"{identifier}-{len(file.objects)}"
        file.objects[identifier] = each
    file.relations += content.spec_relations or ()
    file.specifications += content.specifications or ()
    if bundle.exceptions:
        file.warnings.append(f"relations with only one end are left out: {len(bundle.exceptions)}")


def _is_enumerated(definition: Any) -> bool:
    return getattr(definition, "attribute_type", None) is SpecObjectAttributeType.ENUMERATION


def _values(spec_object: Any) -> list[object]:
    values = [(each.definition_ref, each.value) for each in spec_object.attributes]
    return [spec_object.long_name, spec_object.description, *values]


def _places(file: _File) -> dict[str, tuple[str | None, Any]]:
    """Return each object's container and specification, where it first stands."""
    places: dict[str, tuple[str | None, Any]] = {}
    repeated, missing = [], []
    for specification in file.specifications:
        stack = [(None, node) for node in reversed(specification.children or ())]
        while stack:
            container, node = stack.pop()
            inner = node.spec_object
            if inner not in file.objects:
                missing.append(inner)
                inner = container
            elif inner in places:
                repeated.append(inner)
            else:
                places[inner] = (container, specification)
            stack += [(inner, child) for child in reversed(node.children or ())]
    outside = [identifier for identifier in file.objects if identifier not in places]
    for message, identifiers in (
        ("the hierarchy names objects that the file does not hold", missing),
        ("objects that stand in several places are imported once, at the first", repeated),
        ("objects that are in no specification are imported last", outside),
    ):
        if identifiers:
            file.warnings.append(f"{message}: {some(identifiers)}")
    return places | dict.fromkeys(outside, (None, None))


def _all_cells(
    file: _File, places: Mapping[str, tuple[str | None, Any]]
) -> dict[str, dict[str, Cell]]:
    several_types = len({each.spec_object_type for each in file.objects.values()}) > 1
    found: dict[str, dict[str, Cell]] = {}
    for identifier, (_, specification) in places.items():
        spec_object = file.objects[identifier]
        cells = found[identifier] = {}
        for header, cell in _cells(spec_object, file):
            while header in cells:
                header += "'"
            if cell:
                cells[header] = cell
        type_name = file.name(spec_object.spec_object_type)
        if several_types or kind_of(type_name):
            cells[TYPE] = type_name
        if specification and len(file.specifications) > 1 and "system" not in cells:
            cells[SPECIFICATION] = specification.long_name or specification.identifier
    return found


def _cells(spec_object: Any, file: _File) -> Iterator[tuple[str, Cell]]:
    given = {each.definition_ref for each in spec_object.attributes}
    for each in spec_object.attributes:
        yield file.name(each.definition_ref), _cell(each.value, file)
    for definition in file.definitions.get(spec_object.spec_object_type, ()):
        default = definition.default_value
        if definition.identifier not in given and isinstance(default, str):
            listed = _is_enumerated(definition)
            yield file.name(definition.identifier), _cell([default] if listed else default, file)
    yield LONG_NAME, from_cell(spec_object.long_name or "")
    yield DESCRIPTION, from_cell(spec_object.description or "")


def _cell(value: str | list[str], file: _File) -> Cell:
    if isinstance(value, str):
        return from_cell(value)
    names = [file.name(each) for each in value]
    return names[0] if len(names) == 1 else names


def _columns(
    file: _File, cells: Mapping[str, Mapping[str, Cell]], chosen: Mapping[str, str], name: str
) -> dict[str, dict[str, str]]:
    """Return, for each type of object, the attribute that stands for each of our fields."""
    by_type = defaultdict(list)
    for identifier, each in cells.items():
        by_type[file.objects[identifier].spec_object_type].append(each)
    known = list(dict.fromkeys(header for each in cells.values() for header in each))
    for wanted in chosen.values():
        if wanted and known and not find(wanted, known):
            raise refusal(name, f"no object has an attribute {wanted}", suggest(wanted, known))
    found = {}
    for spec_type, members in by_type.items():
        filled = dict.fromkeys(header for each in members for header in each)
        defined = [file.name(each.identifier) for each in file.definitions.get(spec_type, ())]
        columns = found[spec_type] = recognise([*filled, *defined], chosen)
        if columns.get("name") not in filled and LONG_NAME in filled and "name" not in chosen:
            columns["name"] = LONG_NAME
        worded = {"text", "heading"} & {*columns, *chosen}
        if not worded and (header := _wordiest(members, {*columns.values(), *file.choices})):
            columns["text"] = header
    return found


def _wordiest(members: list[Mapping[str, Cell]], taken: set[str]) -> str | None:
    words: Counter[str] = Counter()
    for cells in members:
        for header, cell in cells.items():
            if isinstance(cell, str) and header not in (TYPE, SPECIFICATION, *taken):
                words[header] += len(cell.split())
    best = [
        header for header, count in words.most_common(1) if count >= _LEAST_WORDS * len(members)
    ]
    return best[0] if best else None


def _links(file: _File) -> defaultdict[str, list[Link]]:
    links = defaultdict(list)
    for relation in file.relations:
        values = relation.values or ()
        cells = ((file.name(each.definition_ref), _cell(each.value, file)) for each in values)
        filled = {header: cell for header, cell in cells if cell}
        link = Link(file.name(relation.relation_type_ref), relation.target, filled)
        links[relation.source].append(link)
    if strays := [source for source in links if source not in file.objects]:
        file.warnings.append(
            f"relations from objects that the file does not hold are left out: {some(strays)}"
        )
    return links


def _title(file: _File, bundle: Any, rows: list[Row]) -> str | None:
    if any(row.get("system") for row in rows):
        return None  # each system brings its own
    names = [each.long_name for each in file.specifications if each.long_name]
    title = names[0] if len(names) == 1 else bundle.req_if_header and bundle.req_if_header.title
    return from_cell(title or "") or None

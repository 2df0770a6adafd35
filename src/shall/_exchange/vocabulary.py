"""What other tools, and people writing English, French or German, call our fields."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

from shall._spec.project import Kind

# Each field takes the first of its names that the file has; fields choose in this order.
_NAMES = {
    "id": """id, ReqIF.ForeignID, uid, requirement id, req id, object identifier, object id,
        identifier, IE PUID, puid, identifiant, id exigence, identifiant exigence, id de l'exigence,
        identifiant de l'exigence, Anforderungs-ID, Anforderung ID, Anf-ID, Kennung, Objekt-ID,
        Identifikator, requirement number, requirement no, req no, req #, requirement #,
        n° exigence, n° d'exigence, numéro d'exigence, réf. exigence, Anforderungsnummer,
        Anforderungs-Nr, Anf-Nr, absolute number, key, issue key, number, numéro, Nummer, no, n°,
        nr, lfd. Nr, num, #, ref, reference, repère, code, item, Pos""",
    "text": """text, ReqIF.Text, object text, requirement text, req text, statement,
        requirement statement, shall statement, texte, texte de l'exigence, texte exigence, énoncé,
        énoncé de l'exigence, Anforderungstext, Objekttext, requirement description,
        description de l'exigence, Anforderungsbeschreibung, description, Beschreibung,
        ReqIF.Description, requirement, requirements, exigence, exigences, Anforderung,
        Anforderungen, Forderung, libellé, libellé de l'exigence, primary text, content, contenu,
        Inhalt""",
    "name": """name, ReqIF.Name, requirement name, requirement title, title, short name,
        object short text, summary, nom, nom de l'exigence, titre, intitulé, Titel, Bezeichnung,
        Kurzbezeichnung, Kurztext, Benennung, désignation, intitulé de l'exigence,
        titre de l'exigence, libellé, requirement, exigence, Anforderung, fonction""",
    "heading": "heading, ReqIF.ChapterName, object heading, header, Überschrift, Objektüberschrift",
    "parent": """parent, parent id, parent uid, parent requirement, parent key, id parent,
        id du parent, identifiant parent, exigence parente, exigence parent, exigence mère, parente,
        père, übergeordnet, übergeordnete ID, übergeordnete Anforderung, Eltern, Eltern-ID,
        Elternelement, Elternanforderung, Oberanforderung, Vater, parentBinding""",
    "level": """object level, outline level, object number, level, section, section number,
        chapitre, Gliederung, Kapitel, Abschnitt, niveau, Ebene""",
    "kind": """kind, object type, IE Object Type, type d'objet, Objekttyp, artifact type, item type,
        type, Typ, Art, nature""",
    "normative": "normative",
    "derived_from": """derived from, derives from, derive, deriveReq, deriveReqt,
        derive requirement, derive requirement relationship, dérivé de, dérivée de, dérive de,
        abgeleitet von, abgeleitet aus, links""",
    "refines": "refines, refine, refine relationship, raffine, affine, verfeinert",
    "satisfied_by": "satisfied by, satisfait par, satisfaite par, erfüllt durch, erfüllt von",
    "rationale": "rationale, justification, Begründung",
    "source": "source, origin, origine, Quelle, Herkunft",
    "tags": "tags, labels, keywords, étiquettes, mots-clés, Schlagwörter, Stichwörter",
}

# A customer's "System" or "Verify" means something else, so these count only as we spell them.
_OWN = ("system", "system_title", "applies_to", "assumed", "verify", "attributes")

FIELDS = (*_NAMES, *_OWN)

# The cells that hold what ReqIF says of an object outside its attributes.
TYPE, SPECIFICATION, LONG_NAME, DESCRIPTION = (
    "ReqIF type",
    "ReqIF specification",
    "LONG-NAME",
    "DESC",
)

NO_PARENT = "(none)"
_NOTHING = "none, null, n/a, aucun, aucune, néant, keine, kein, root, racine, 0, -"
_MODAL = re.compile(
    r"\b(shall|must|should|will|doit|doivent|devr\w+|mu(ss|ß)|müssen|soll\w*|darf|dürfen)\b",
    re.IGNORECASE,
)

_KINDS: Mapping[Kind, str] = {
    "requirement": "requirement, req, exigence, Anforderung",
    "heading": """heading, header, section, chapter, title, folder, titre, chapitre, Überschrift,
        Kapitel, Abschnitt, Titel""",
    "note": """note, information, info, informative, comment, prose, remarque, commentaire, Hinweis,
        Anmerkung, Kommentar, Notiz""",
}

_TRUTHS = {
    True: "true, yes, y, x, 1, vrai, oui, wahr, ja",
    False: "false, no, n, 0, faux, non, falsch, nein",
}


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Drop what does not tell two headers apart: case, accents, spaces, punctuation."""
    letters = unicodedata.normalize("NFKD", word[:200].casefold().replace("°", "o"))
    return re.sub(r"[^\w#]|_", "", letters).replace("ue", "u")  # Ueberschrift


def _folded(names: str) -> list[str]:
    return [fold(name) for name in names.split(",")]


_HEADERS = {field: _folded(names) for field, names in _NAMES.items()}
_OWN_FOLDED = set(map(fold, _OWN))
_NOTHING_FOLDED = set(_folded(_NOTHING))
_KIND_OF = {word: kind for kind, words in _KINDS.items() for word in _folded(words)}
_TRUTH_OF = {word: truth for truth, words in _TRUTHS.items() for word in _folded(words)}


def recognise(headers: Iterable[str], chosen: Mapping[str, str]) -> dict[str, str]:
    """Return the header for each field: the one that the user chose, or else a usual one."""
    free = [header for header in headers if header]
    columns = {}
    for field, wanted in chosen.items():
        if header := find(wanted, free):
            columns[field] = header
    columns |= {field: field for field in _OWN if field in free and field not in chosen}
    usual: dict[str, str] = {}
    for header in free:
        if header not in columns.values():
            usual.setdefault(fold(header), header)
    for header in list(usual.values()):  # "Text (English)", where no header is just "Text"
        usual.setdefault(fold(header.partition("(")[0]), header)
    for field, names in _HEADERS.items():
        found = (usual[name] for name in names if name in usual)
        header = next((each for each in found if each not in columns.values()), None)
        if header and field not in chosen:
            columns[field] = header
    return columns


def find(wanted: str, headers: list[str]) -> str | None:
    """Return the header that the user means: that very one, or else one that folds to it."""
    if wanted in headers:
        return wanted
    return next((each for each in headers if fold(wanted) and fold(each) == fold(wanted)), None)


def is_spare(header: str) -> bool:
    """Say whether a column of this name would be read back as a mere attribute."""
    special = (TYPE, SPECIFICATION, LONG_NAME, DESCRIPTION)
    return header not in special and fold(header) not in _OWN_FOLDED and not recognise([header], {})


def means_nothing(word: str) -> bool:
    """Say whether a cell is how people write that there is no parent, or no link."""
    return fold(word) in _NOTHING_FOLDED


def demands(text: str) -> bool:
    """Say whether a text has a verb such as shall."""
    return bool(_MODAL.search(text))


def names_requirements(title: str) -> bool:
    """Say whether the title of a sheet announces requirements."""
    return bool(re.search("req|spec|exigence|charges|anforderung|lastenheft", fold(title)))


def reads_as_title(text: str) -> bool:
    """Say whether a text is short, is no sentence, and demands nothing."""
    return len(text) <= 80 and not re.search(r"[.!]$|\n|[<>≤≥=]", text) and not demands(text)


def kind_of(word: str) -> Kind | None:
    return _KIND_OF.get(fold(word))


def truth_of(word: str) -> bool | None:
    return _TRUTH_OF.get(fold(word))


def relation_of(name: str) -> str | None:
    """Return our key for a type of ReqIF relation. StrictDoc calls its trace links Parent."""
    word = fold(name)
    if word in _HEADERS["refines"]:
        return "refines"
    derives = word == "parent" or (word in _HEADERS["derived_from"] and word != "links")
    return "derived_from" if derives else None

"""XML, read so that no file can take the memory or the stack."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from oversight_asp.errors import InputError

DEEPEST = 400


def declared_encoding(data: bytes) -> str | None:
    """Return the text encoding that the XML declaration names, if it names one."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", data)
    return declared[1].decode() if declared else None


def guarded_parser() -> expat.XMLParserType:
    """Return a parser that refuses entities."""

    def refuse_entity(name: str, *_: object) -> None:
        raise InputError(f"the XML entity {name} is refused, since entities can expand without end")

    parser = expat.ParserCreate()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    return parser


def too_deep() -> InputError:
    """Return the error for elements that are nested more than `DEEPEST` deep."""
    return InputError(f"the XML is nested more than {DEEPEST} deep")


def parse_xml(text: str) -> Element:
    """Parse a document, and remove the namespace prefixes from its tags."""
    builder, parser, depth = TreeBuilder(), guarded_parser(), 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > DEEPEST:
            raise too_deep()
        builder.start(tag.rpartition(":")[2], attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(tag.rpartition(":")[2])

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    body = text.lstrip()
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        line = error.lineno + text.count("\n", 0, len(text) - len(body))
        raise InputError(f"line {line}: not XML: {expat.ErrorString(error.code)}") from None
    return builder.close()

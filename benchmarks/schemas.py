"""Checks workbooks against the ECMA-376 transitional schemas: python benchmarks/schemas.py XSD_FOLDER BOOK.xlsx...

It needs lxml, and a folder with the XSD files of the standard's parts 2 and 4, which are not part of this project.
"""

import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from zipfile import ZipFile

from lxml import etree

MAIN, PACKAGE = "http://schemas.openxmlformats.org/", "http://schemas.openxmlformats.org/package/2006/"
SCHEMAS = {
    f"{MAIN}spreadsheetml/2006/main": "sml.xsd",
    f"{MAIN}drawingml/2006/main": "dml-main.xsd",
    f"{MAIN}drawingml/2006/chart": "dml-chart.xsd",
    f"{MAIN}drawingml/2006/spreadsheetDrawing": "dml-spreadsheetDrawing.xsd",
    f"{MAIN}officeDocument/2006/extended-properties": "shared-documentPropertiesExtended.xsd",
    f"{PACKAGE}content-types": "opc-contentTypes.xsd",
    f"{PACKAGE}relationships": "opc-relationships.xsd",
}
CORE_PROPERTIES = f"{PACKAGE}metadata/core-properties"  # its schema needs Dublin Core's, from the web
# Excel itself writes this on a text with a space at its end, though the schema does not provide for it.
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


@cache
def load_schema(path: Path) -> etree.XMLSchema:
    return etree.XMLSchema(etree.parse(path))


def check_parts(book: Path, schemas: Path) -> Iterator[tuple[str, list[str]]]:
    """Each XML part that has a schema, with its violations."""
    with ZipFile(book) as archive:
        for name in (name for name in archive.namelist() if name.endswith((".xml", ".rels"))):
            root = etree.fromstring(archive.read(name))
            if (namespace := etree.QName(root).namespace) != CORE_PROPERTIES:
                etree.strip_attributes(root, XML_SPACE)
                schema = load_schema(schemas / SCHEMAS[namespace])
                schema.validate(root)
                yield name, [error.message for error in schema.error_log]


def check_books(schemas: Path, books: list[Path]) -> bool:
    is_valid = True
    for book in books:
        parts = dict(check_parts(book, schemas))
        faults = [f"  {name}: {message}" for name, messages in parts.items() for message in dict.fromkeys(messages)]
        print(f"{book.name}: {len(parts)} parts, {len(faults)} violations", *faults, sep="\n")
        is_valid &= not faults
    return is_valid


if __name__ == "__main__":
    sys.exit(not check_books(Path(sys.argv[1]), list(map(Path, sys.argv[2:]))))

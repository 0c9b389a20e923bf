"""The settings that COFE stores for a unit or a property package."""

from xml.etree.ElementTree import Element

from adapters.flowsheets.values import split_items


class StoredProperties:
    def __init__(self, owner: Element) -> None:
        self._values = {value.get("name"): value for value in owner.iterfind(".//properties/value")}

    def text(self, name: str) -> str:
        value = self._values.get(name)
        return "" if value is None else (value.text or "").strip()

    def array(self, name: str) -> list[str]:
        """Strings are stored as child elements, and numbers as one text."""
        value = self._values.get(name)
        if value is None:
            return []
        return [(item.text or "").strip() for item in value] or split_items(value.text)

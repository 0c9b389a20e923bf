"""Writes the tables of settings.md again from the schema: `python docs/regenerate_settings.py`."""

from collections.abc import Iterator
from pathlib import Path

from extractor.settings.descriptions import list_descriptions
from extractor.settings.schema import Settings
from pinchcore.display.units import Units
from pinchcore.notes.quoting import write_value
from pinchcore.setting_descriptions import ANY_NAME, Keys, SettingDescription

PAGE = Path(__file__).with_name("settings.md")
MARK = "<!-- The rest is written by `python docs/regenerate_settings.py`. Edit the schema, not this page. -->\n"
HEADINGS = {
    "Settings": "General",
    "ReadingKeys": "Reading",
    "EditKeys": "Corrections",
    "UtilityKeys": "Utilities",
    "CostKeys": "Costs",
    "RuleKeys": "Rules",
    "ExistingKeys": "Existing plant",
    "EquipmentKeys": "Exchangers as equipment",
    "PeriodKeys": "Batches, cases and storage",
    "MachineKeys": "Machines",
    "ChangeKeys": "Changes to the process",
    "NetworkKeys": "Own network",
    "SiteKeys": "Site",
}


def write_page() -> str:
    """The introduction as it stands, and a table for each topic of the schema."""
    lines, written = [PAGE.read_text("utf-8").partition(MARK)[0] + MARK.rstrip()], {}
    for topic in Settings, *Settings.__bases__:
        lines += ["", f"## {HEADINGS[topic.__name__]}", "", "|Key|Setting|Default|", "|---|---|---|"]
        lines += write_rows([(key,) for key in topic.__annotations__], written)
    return "\n".join([*lines, ""])


def write_rows(paths: list[Keys], written: dict[tuple, Keys]) -> Iterator[str]:
    """Single values first, as in a file. A table with the keys of one that is already `written` only names that."""
    descriptions = list_descriptions()
    for keys in sorted(paths, key=lambda keys: "table" in descriptions[keys].kind):
        about = descriptions.get((*keys, ANY_NAME), descriptions[keys])
        inner = [each for each in descriptions.values() if each.keys[:-1] == about.keys]
        content = tuple((each.keys[-1], each.help, each.default) for each in inner)
        first = written.setdefault(content, about.keys) if inner else about.keys
        yield write_row(about, "" if first == about.keys else f". Keys as in `[{'.'.join(first)}]`")
        if first == about.keys:
            yield from write_rows([each.keys for each in inner], written)


def write_row(about: SettingDescription, remark: str) -> str:
    path = ".".join(about.keys)
    key = {"table": f"**`[{path}]`**", "tables": f"**`[[{path}]]`**"}.get(about.kind, f"`{path}`")
    choices = ", ".join(
        f"`{write_value(each)}`" for each in about.choices if each and each not in about.help.split('"')
    )
    choices = choices and f". {'Or' if about.kind == 'number' else 'One of'} {choices}"
    default = about.computed_default if about.default is None else f"`{write_value(about.default)}`".replace(".0`", "`")
    return f"|{key}|{Units().titled(about.title, about.quantity)}. {about.help}{choices}{remark}|{default}|"


if __name__ == "__main__":
    PAGE.write_text(write_page(), "utf-8")

"""A warning, a remark or an assumption."""

from dataclasses import dataclass, field

from pinchcore.notes.alternative_readings import Change
from pinchcore.notes.phrases import Words

CARRIED = "From the run on "  # and its origin: how a note starts that a workbook hands on


@dataclass(frozen=True, slots=True)
class Group:
    """The one warning that like doubts share. Their list follows the opening."""

    opening: str
    advice: Words = ""  # a remedy in it whose value is an empty list gets all their names
    quotes_largest: bool = True


@dataclass(frozen=True, slots=True)
class Note:
    text: Words  # with its quantities, and the settings that answer it
    about: tuple[str, ...] = ()  # the duties or units beside which it stands as a remark
    # The changes that make the other reading. Without them it is not weighed; with none it is a remark.
    otherwise: tuple[Change, ...] | None = None
    group: Group | None = None
    brief: Words = ""  # in its group's list, if that is more than what it is about
    origin: str = ""  # the file whose run it comes from, where a workbook hands it on
    network: str = ""  # the name of the one design that it is about
    stake_kW: float | None = field(default=None, compare=False)  # how far it could move the targets, once weighed


NoteLike = Note | Words  # as a reader or a stage may write it


def as_note(note: NoteLike) -> Note:
    return note if isinstance(note, Note) else Note(note)


@dataclass(slots=True)
class Notes:
    """What the stages of a study have had to tell so far."""

    warnings: list[NoteLike] = field(default_factory=list)
    assumptions: list[NoteLike] = field(default_factory=list)

"""A note for one who decides and will run nothing: what it says, without how to answer it."""

import re
from collections.abc import Iterator
from dataclasses import replace

from pinchcore.notes.note import Note, NoteLike, as_note
from pinchcore.notes.phrases import Amount, Phrase, Remedy, Words, join_phrases, list_parts

_AFTER_FULL_STOP = re.compile(r"(?<=\.)(?= )")


def shorten_note(note: NoteLike) -> Note:
    """Its first sentence, and those others that are no remedy.

    >>> from pinchcore.notes.phrases import phrase
    >>> from pinchcore.notes.wording import TERMINAL
    >>> TERMINAL.word(shorten_note(phrase("It is {:g K}. Give {@dt_min_K}. See `flowpinch rate`. It matters.", 9)))
    'It is 9 K. It matters.'
    """
    note = as_note(note)
    first, *others = _split_sentences(note.text)
    return replace(note, text=join_phrases((first, *map(drop_remedies, others)), " "))


def drop_remedies(words: Words) -> Phrase:
    """Without the sentences that name a setting or quote a command."""
    return join_phrases((each for each in _split_sentences(words) if not any(map(_is_instruction, each.parts))), " ")


def _is_instruction(part: str | Amount | Remedy) -> bool:
    return isinstance(part, Remedy) or (isinstance(part, str) and "`flowpinch" in part)


def _split_sentences(words: Words) -> Iterator[Phrase]:
    """A text of a class of its own, such as one that has a formula, is not taken apart."""
    parts, ending = list[str | Amount | Remedy](), ""
    for part in list_parts(words):
        for piece in _AFTER_FULL_STOP.split(part) if type(part) is str else [part]:
            if type(piece) is str and ending.endswith(".") and piece.startswith(" ") and not piece[1:2].islower():
                yield Phrase(tuple(parts))
                parts, piece = [], piece[1:]
            parts.append(piece)
            ending = piece if isinstance(piece, str) else ""
    yield Phrase(tuple(parts))


def cut_short(text: str, most: int) -> str:
    """After its last sentence that fits, or else within the first.

    >>> cut_short("E-1 is not solved. It is left out.", 25), cut_short("E-1 is not solved.", 12)
    ('E-1 is not solved.', 'E-1 is not …')
    """
    if len(text) <= most:
        return text
    return text[: end + 1] if (end := text.rfind(". ", most // 4, most)) > 0 else f"{text[: most - 1]}…"

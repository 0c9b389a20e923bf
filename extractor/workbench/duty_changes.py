"""The duties that a change of the settings has taken away or brought, beside those that it names."""

from collections.abc import Iterator

from pinchcore.notes import Words, join_phrases, phrase
from pinchcore.study import Study

MOST_NAMED = 6


def list_duty_changes(before: Study, after: Study) -> Iterator[Words]:
    """Nothing is said of a duty that is switched by its own name, or of an edit of the table."""
    if before.settings.get("stream_edit") != after.settings.get("stream_edit"):
        return
    switched = {
        name
        for key in ("include", "exclude")
        for name in {*before.settings.get(key, ())} ^ {*after.settings.get(key, ())}
    }
    was, now = ({d.name: d.curve.duty_kW for d in study.duties if d.included} for study in (before, after))
    for words, one, other in ("No longer counted", was, now), ("Now counted", now, was):
        only = [
            phrase("{} ({:kW})", name, kW) for name, kW in one.items() if name not in other and name not in switched
        ]
        if only:
            yield phrase("{}: {}.", words, join_phrases(only, most=MOST_NAMED))

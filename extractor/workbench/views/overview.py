"""What the page shows around every view, and the study's notes."""

from adapters.files import limits
from extractor.workbench.file_keys import Reading
from extractor.workbench.history import Bench
from extractor.workbench.remedies import build_page_wording
from extractor.workbench.samples import SAMPLES
from extractor.workbench.state import StudyState
from extractor.workbench.views.parts import Choice, Json
from pinchcore.report.advice.caveats import describe_provisional
from pinchcore.study import units_of


def describe_bench(bench: Bench, *, with_notices: bool = False) -> Json:
    overview: Json = {
        "revision": bench.revision,
        "busy": bench.progress is not None,
        "canUndo": len(bench.past) > 1,
        "canRedo": bool(bench.future),
        "samples": [{"file": file, "title": title, "about": about} for file, (title, about) in SAMPLES.items()],
        "mostBytes": limits.FILE_BYTES,
        "whyUnsaved": bench.why_unsaved,
    }
    if not bench.past:
        return overview
    state = bench.state
    study, word = state.study, build_page_wording(units_of(state.study)).word
    return overview | {
        "study": state.study_id,
        "file": study.source_name,
        "reading": Reading.of(state).model_dump(),
        "hasTargets": study.schedule is not None,
        "warnings": len(study.warnings),
        "caveats": describe_provisional(study, units_of(study)),
        "notices": list(map(word, state.notices)) if with_notices else [],
    }


def describe_studies(bench: Bench) -> Json:
    open_key = bench.saved.find_key(bench.state) if bench.past else None
    recent = [
        {
            "key": s.key,
            "title": s.title,
            "about": s.about,
            "savedAt": s.saved_at.isoformat(),
            "isOpen": s.key == open_key,
        }
        for s in bench.saved.list_recent()
    ]
    return {"folder": str(bench.saved.folder), "recent": recent}


def describe_notes(state: StudyState, _: Choice) -> Json:
    study, word = state.study, build_page_wording(units_of(state.study)).word
    notes = {
        "Warnings": map(word, study.warnings),
        "Assumptions": map(word, study.assumptions),
        "Remarks": map(word, study.remarks.get("", ())),
        "Edits": (f"{edit.place}: {edit.text}." for edit in study.edits),
    }
    return {title: list(texts) for title, texts in notes.items()}

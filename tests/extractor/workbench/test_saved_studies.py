"""A study is saved after every change, and opens whole in another workbench."""

import json
import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import pytest

from extractor.workbench.changes import Approach, Designing, EmptyTable, GridEdit, RowCorrection, Sample
from extractor.workbench.history import Bench
from extractor.workbench.saved_studies import SavedStudies, find_studies_folder
from pinchcore.errors import InputError
from tests.extractor.workbench.steps import QUICK, fill

FORMAT_1 = Path(__file__).with_name("saved_format_1")  # never written again


def work(folder, *changes, sample="four_stream.csv"):
    bench = Bench(SavedStudies(folder))
    bench.change(Sample(name=sample).open)
    go_on(bench, *changes)
    return bench


def go_on(bench, *changes):
    for each in changes:
        bench.change(lambda _, each=each: each.apply(bench.state, QUICK))


def reopen(folder):
    bench = Bench(SavedStudies(folder))
    bench.change(lambda effort: bench.saved.open(bench.saved.list_recent()[0].key, effort))
    return bench


def list_studies(folder):
    return sorted(study.about for study in SavedStudies(folder).list_recent())


def test_it_opens_with_its_settings_its_network_and_its_designs(tmp_path):
    changes = (
        fill({"currency": "€"}),
        Designing(designs=("practical",)),
        GridEdit(action="lock", network="practical", unit="X1"),
    )
    before, after = work(tmp_path, *changes).state, reopen(tmp_path).state
    assert (after.given, after.uploads, after.is_out_of_date) == (before.given, before.uploads, False)
    first, second = ([design.total_annual_cost for design in s.study.designs] for s in (before, after))
    assert (len(second), second) == (2, pytest.approx(first))
    assert list_studies(tmp_path) == ["4 streams, ΔTmin 10.0 K, 1 design, your own network"]


def test_undo_is_saved_and_an_unchanged_file_makes_one_entry(tmp_path):
    work(tmp_path, Approach(value=20)).undo()
    work(tmp_path)
    assert list_studies(tmp_path) == ["4 streams, ΔTmin 10.0 K"]


def test_opening_the_file_again_leaves_the_earlier_study_and_points_to_it(tmp_path):
    work(tmp_path, Approach(value=20))
    assert "Earlier ones" in work(tmp_path).state.notices[0]
    assert len(list_studies(tmp_path)) == 2


def test_two_workbenches_on_one_study_do_not_write_over_each_other(tmp_path):
    first, second = work(tmp_path, Approach(value=20)), reopen(tmp_path)
    go_on(first, Approach(value=25))
    go_on(second, Approach(value=30))
    assert "Both are kept" in second.state.notices[-1]
    go_on(second, Approach(value=35))
    assert second.state.notices == first.state.notices == ()
    assert list_studies(tmp_path) == ["4 streams, ΔTmin 25.0 K", "4 streams, ΔTmin 35.0 K"]


@pytest.mark.skipif(os.name == "nt", reason="There the user's data folder is private by its access list")
def test_only_the_user_can_read_it(tmp_path):
    work(folder := tmp_path / "studies", Approach(value=20))
    assert sorted(path.stat().st_mode & 0o777 for path in (folder, *folder.rglob("*"))) == [0o600, 0o600, 0o700, 0o700]


def test_a_deleted_study_leaves_nothing_and_undo_does_not_bring_it_back(tmp_path):
    bench = work(tmp_path, Approach(value=20))
    key = bench.saved.find_key(bench.state)
    bench.change(Sample(name="salt_batch.csv").open)
    bench.delete_study(key)
    bench.undo()
    assert [study.title for study in bench.saved.list_recent()] == ["salt_batch.csv"]
    bench.delete_study(bench.saved.find_key(bench.state))
    assert (bench.past, list(tmp_path.iterdir())) == ([], [])


def test_the_work_goes_on_where_it_cannot_be_saved(tmp_path):
    (taken := tmp_path / "file").write_text("")
    bench = work(taken / "studies", Approach(value=20))
    assert (bench.state.given, str(taken) in bench.why_unsaved) == ({"dt_min_K": 20}, True)


@contextmanager
def full_disk():
    with patch("os.fsync", side_effect=OSError(28, "No space left on device")):
        yield


def test_a_full_disk_is_left_clean_and_the_study_is_saved_once_there_is_room(tmp_path):
    with full_disk():
        bench = work(tmp_path, Approach(value=20))
    assert list(tmp_path.iterdir()) == []
    bench.change(Sample(name="salt_batch.csv").open)
    assert "4 streams, ΔTmin 20.0 K" in list_studies(tmp_path)


def test_deleting_a_study_to_make_room_keeps_the_steps_of_an_unsaved_one(tmp_path):
    old = work(tmp_path, sample="salt_batch.csv")
    with full_disk():
        bench = work(tmp_path, Approach(value=20), Approach(value=25))
        bench.delete_study(old.saved.find_key(old.state))
    bench.undo()
    assert list_studies(tmp_path) == ["4 streams, ΔTmin 20.0 K"]


def test_a_study_that_another_workbench_deletes_is_saved_again_at_its_next_change(tmp_path):
    first, second = work(tmp_path, Approach(value=20)), reopen(tmp_path)
    second.delete_study(second.saved.find_key(second.state))
    go_on(first, Approach(value=25))
    assert reopen(tmp_path).state.given == {"dt_min_K": 25}


def test_a_write_that_fails_leaves_the_last_whole_study(tmp_path):
    bench = work(tmp_path, Approach(value=20))
    with full_disk():
        go_on(bench, Approach(value=25))
    assert ("No space" in bench.why_unsaved, reopen(tmp_path).state.given) == (True, {"dt_min_K": 20})
    assert len(list(tmp_path.glob("*/*"))) == 2


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda record: "{", "damaged"),
        (lambda record: json.dumps(record | {"settings": "= 1"}), "damaged"),
        (lambda record: json.dumps(record | {"files": [{"name": "a.csv", "digest": "../study.json"}]}), "damaged"),
        (lambda record: json.dumps(record | {"format": 99, "designs": "other"}), "later flowpinch"),
        (lambda record: json.dumps(record | {"sketches": []}), "later flowpinch"),
        (lambda record: json.dumps(record | {"designs": {"sketches": []}}), "later flowpinch"),
        (lambda record: json.dumps(record | {"designs": {"designs": [{"kind": "x", "network": {}}]}}), "later flow"),
        (lambda record: json.dumps(record | {"settings": "new_key = 1"}), "left as it is. If a later flowpinch"),
    ],
)
def test_one_that_cannot_be_opened_is_explained_and_left_as_it_is(tmp_path, spoil, cause):
    work(tmp_path)
    (path,) = tmp_path.glob("*/study.json")
    path.write_text(spoilt := spoil(json.loads(path.read_bytes())))
    with pytest.raises(InputError, match=cause):
        reopen(tmp_path)
    assert path.read_text() == spoilt


def test_a_name_that_is_gone_does_not_keep_a_study_shut(tmp_path):
    work(tmp_path)
    (path,) = tmp_path.glob("*/study.json")
    settings = 'dt_min_K = 20\nexclude = ["Former name"]'
    path.write_text(record := json.dumps(json.loads(path.read_bytes()) | {"settings": settings}))
    state = reopen(tmp_path).state
    assert (state.given, path.read_text(), len(list_studies(tmp_path))) == ({"dt_min_K": 20}, record, 2)
    assert '"Former name"' in state.notices[0]


def test_an_own_network_on_a_name_that_is_gone_opens_without_those_units(tmp_path):
    work(tmp_path, GridEdit(action="add", hot="H2", cold="C3"), GridEdit(action="add", hot="H4", cold="C1"))
    (path,) = tmp_path.glob("*/study.json")
    path.write_text(path.read_text("utf-8").replace("H4", "Former"), "utf-8")
    state = reopen(tmp_path).state
    assert [unit.exchanger.hot for unit in state.study.designs[-1].recovery_units] == ["H2"]
    assert "Former is no longer there" in state.notices[0]


def test_a_key_names_only_a_saved_study(tmp_path):
    work(folder := tmp_path / "studies")
    with pytest.raises(InputError, match="no such study"):
        SavedStudies(folder).delete("..")


def test_the_folder_is_the_user_s_own_unless_one_is_named(monkeypatch, data_folder):
    assert find_studies_folder() == data_folder
    monkeypatch.delenv("FLOWPINCH_STUDIES")
    assert find_studies_folder().parts[-2:] == ("flowpinch", "studies")


def test_a_study_of_format_1_opens_whole(tmp_path):
    """It is the biorefinery sample, with a retrofit, a design and an own network."""
    shutil.copytree(FORMAT_1, tmp_path / ("0" * 32))
    state = reopen(tmp_path).state
    assert [design.name for design in state.study.designs] == ["max_recovery", "retrofit", "own"]
    assert (state.given["hours_per_year"], len(state.study.retrofit_steps), state.is_out_of_date) == (7000, 1, False)


def test_a_table_that_was_typed_from_nothing_opens_again(tmp_path):
    bench = Bench(SavedStudies(tmp_path))
    bench.change(EmptyTable().open)
    cells = {"name": "Feed", "t_supply_C": 20, "t_target_C": 90, "cp_kW_K": 2}
    go_on(bench, RowCorrection(table="stream_edit", row=1, cells=cells))
    assert reopen(tmp_path).state.schedule.basis.targets.hot_utility_kW == 140

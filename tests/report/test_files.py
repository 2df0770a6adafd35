import errno
import os

import pytest

from shall._report.files import withdraw_reports, write_reports
from shall._spec.problems import InputError
from tests.report.sander import pad_speed, sander

REPORTS = {"junit.xml", *(f"traceability.{each}" for each in ("html", "md", "json", "csv"))}


@pytest.fixture
def trace(project):
    return sander(project, {"a": pad_speed(50.0)})


@pytest.fixture
def out(tmp_path, trace):
    """A folder with the last run's reports and a baseline."""
    write_reports(trace, tmp_path / "out")
    (tmp_path / "out/baseline.json").write_text("kept")
    return tmp_path / "out"


def names(folder):
    return {each.name for each in folder.iterdir()}


def test_every_report_is_written(out):
    assert names(out) == {*REPORTS, "baseline.json"}


def test_withdrawing_removes_reports_and_drafts_but_not_the_baseline(out):
    (out / ".traceability.json.123.tmp").write_text("{")
    withdraw_reports(out)
    assert names(out) == {"baseline.json"}
    assert (out / "baseline.json").read_text() == "kept"


def test_another_runners_results_are_not_withdrawn(out):
    (out / "junit.xml").write_text('<testsuites name="rig"/>')
    withdraw_reports(out)
    assert names(out) == {"baseline.json", "junit.xml"}


def test_withdrawing_makes_no_folder(tmp_path):
    withdraw_reports(tmp_path / "absent")
    assert not (tmp_path / "absent").exists()


@pytest.mark.parametrize("room", range(len(REPORTS)))
def test_a_full_disk_leaves_no_report_at_all(out, trace, monkeypatch, room):
    files = iter(range(room))

    def fsync(_):
        if next(files, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    with pytest.raises(InputError, match="No space left on device"):
        write_reports(trace, out)
    assert names(out) == {"baseline.json"}


def test_a_file_in_place_of_the_folder_is_explained_and_left_alone(tmp_path, trace):
    (tmp_path / "out").write_text("notes")
    with pytest.raises(InputError, match="--out"):
        write_reports(trace, tmp_path / "out")
    assert (tmp_path / "out").read_text() == "notes"

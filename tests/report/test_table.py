import csv
import io

import pandas as pd

from shall._report import table
from tests.report.sander import pad_speed, sander
from tests.report.traces import HOSTILE, hostile


def rows(trace):
    return list(csv.DictReader(io.StringIO(table.render(trace), newline="")))


def test_the_csv_and_the_frame_are_one_table(project):
    trace = sander(project, {"a": pad_speed(50.0), "b": pad_speed(61.0)})
    frame = table.to_frame(trace)
    read = pd.read_csv(io.StringIO(table.render(trace)), dtype=frame.dtypes.to_dict())
    pd.testing.assert_frame_equal(read, frame)
    assert list(frame.requirement) == ["1", "1", "1.10", "1.10"]
    assert list(frame.margin.dropna()) == [10, -1]


def test_text_cannot_run_as_a_formula_and_negative_numbers_stay_numbers():
    row = rows(hostile())[0]
    assert row["name"] == row["text"] == "'" + HOSTILE.replace("\x00", r"\x00")
    assert row["margin"] == "-10.0"


def test_the_frame_holds_text_as_it_was_written():
    assert table.to_frame(hostile()).text[0] == HOSTILE


def test_every_row_says_whether_the_run_was_complete(project):
    trace = sander(project, {"a": pad_speed(50.0)}, partial="filtered")
    assert {row["complete"] for row in rows(trace)} == {"False"}

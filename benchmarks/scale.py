"""A programme of thousands of requirements, beside StrictDoc and Doorstop on the same tree."""

import json
import math
import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks import programme
from benchmarks.usage import Usage, measure

VERIFY = [sys.executable, "-m", "shall", "verify"]
STRICTDOC = ["strictdoc", "export", ".", "--formats=html", "--no-parallelization"]
DOORSTOP = ["sh", "-c", "doorstop --no-reformat && doorstop publish all published"]
_ENOUGH = 30  # a peer is stopped once it has used this many times our CPU time
_ROUNDS = 5  # of each short run, in turn with its peer, since a shared machine's speed drifts


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        programme.write_checks(programme.tree(100), folder / "warm-up", designs=1)
        measure(VERIFY, folder / "warm-up")
        thousand(folder / "thousand")
        ten_thousand(folder / "ten-thousand")
        growth(folder / "growth")
        two_workers(folder / "slow")


def thousand(folder: Path) -> None:
    _write_texts(folder, 1_000)
    rounds = [
        (
            measure(VERIFY, folder / "shall").cpu,
            _proved(folder / "checks", 1_000, designs=1).cpu,
            _strictdoc(folder).cpu,
        )
        for _ in range(_ROUNDS)
    ]
    texts, checks, strictdoc = map(median, zip(*rounds, strict=True))
    _say(f"1,000 texts: {texts:.1f} s of CPU (target: 5× faster than StrictDoc)")
    _say(f"  StrictDoc: {strictdoc:.1f} s, {strictdoc / texts:.1f}× ours")
    _compare("Doorstop", measure(DOORSTOP, folder / "Doorstop", most_cpu=_ENOUGH * texts), texts)
    _say(f"1,000 distinct checks, all proved: {checks:.1f} s of CPU")
    _say(f"  {checks / strictdoc:.2f} of StrictDoc's time for their text (target: below 1)")


def ten_thousand(folder: Path) -> None:
    _write_texts(folder, 10_000)
    ours = median(measure(VERIFY, folder / "shall").cpu for _ in range(_ROUNDS))
    _say(f"10,000 texts: {ours:.1f} s of CPU (target: 20× faster than StrictDoc)")
    _compare("StrictDoc", _strictdoc(folder, most_cpu=_ENOUGH * ours), ours)
    _compare("Doorstop", measure(DOORSTOP, folder / "Doorstop", most_cpu=_ENOUGH * ours), ours)


def growth(folder: Path) -> None:
    small, large = (_proved(folder / str(size), size, designs=3) for size in (1_000, 10_000))
    _say(f"3,000 and 30,000 pairs, all proved: {small.cpu:.1f} s and {large.cpu:.1f} s of CPU")
    _say(f"  {large.cpu / small.cpu:.1f}× the time (target: at most 12)")
    _say(f"  {large.memory / 1e6:.0f} MB at most (target: under 1,000)")
    _page(folder / "10000/reports/traceability.html")


def two_workers(folder: Path) -> None:
    programme.write_slow(folder, pairs=8, evaluations=100)
    one, two = (measure([*VERIFY, "-j", jobs], folder).clock for jobs in "12")
    _say(f"A model of 50 ms a call, by the clock: one worker {one:.1f} s, two {two:.1f} s")
    _say(f"  {one / two:.2f}× faster (target: at least 1.7)")


def _write_texts(folder: Path, size: int) -> None:
    items = programme.tree(size)
    programme.write_texts(items, folder / "shall")
    programme.write_strictdoc(items, folder / "StrictDoc")
    programme.write_doorstop(items, folder / "Doorstop")


def _strictdoc(folder: Path, most_cpu: float = math.inf) -> Usage:
    shutil.rmtree(folder / "StrictDoc/output", ignore_errors=True)  # it would skip what is there
    return measure(STRICTDOC, folder / "StrictDoc", most_cpu=most_cpu)


def _compare(name: str, peer: Usage, ours: float) -> None:
    over = "over " if peer.stopped else ""
    _say(f"  {name}: {over}{peer.cpu:.1f} s, {over}{peer.cpu / ours:.1f}× ours")


def _proved(folder: Path, size: int, designs: int) -> Usage:
    programme.write_checks(programme.tree(size), folder, designs)
    usage = measure(VERIFY, folder)
    results = json.loads((folder / "reports/traceability.json").read_bytes())["results"]
    if sum(each["proved"] for each in results) != size * designs:
        raise RuntimeError("not every pair was proved, so the time means nothing")
    return usage


def _page(file: Path) -> None:
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        _say("  the page was not timed: chromium is not installed")
        return
    times = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium)
        for _ in range(_ROUNDS):
            page = browser.new_page()  # with a cache of its own
            start = time.perf_counter()
            page.goto(file.as_uri())
            page.get_by_role("searchbox").fill("CMP-09000")
            page.locator("tr", has_text="CMP-09000").first.wait_for()
            times.append(time.perf_counter() - start)
            page.close()
    size = file.stat().st_size / 1e6
    _say(f"  its page, {size:.0f} MB, opens and finds its last row in {median(times):.1f} s")
    _say(f"  (target: 3), and in {times[0]:.1f} s while the browser is still starting")


def _say(line: str) -> None:
    print(line, flush=True)


if __name__ == "__main__":
    main()

"""A programme of thousands of requirements, beside StrictDoc and Doorstop on the same tree."""

import json
import shutil
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import programme
from benchmarks.usage import Usage, measure

VERIFY = [sys.executable, "-m", "shall", "verify"]
STRICTDOC = ["strictdoc", "export", ".", "--formats=html", "--no-parallelization"]
DOORSTOP = ["sh", "-c", "doorstop --no-reformat && doorstop publish all published"]
_ENOUGH = 40  # a peer is stopped once it has used this many times our CPU time


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        programme.write_checks(programme.tree(100), folder / "warm-up", designs=1)
        measure(VERIFY, folder / "warm-up")
        strictdoc = texts(folder / "small", 1_000, target=5)
        texts(folder / "large", 10_000, target=20)
        checks(folder / "checks", strictdoc)
        growth(folder / "growth")
        two_workers(folder / "slow")


def texts(folder: Path, size: int, target: int) -> Usage:
    items = programme.tree(size)
    programme.write_texts(items, folder / "shall")
    programme.write_strictdoc(items, folder / "StrictDoc")
    programme.write_doorstop(items, folder / "Doorstop")
    ours = measure(VERIFY, folder / "shall")
    _say(f"{size:,} texts: {ours.cpu:.1f} s of CPU (target: {target}× faster than StrictDoc)")
    peers = {}
    for name, command in (("StrictDoc", STRICTDOC), ("Doorstop", DOORSTOP)):
        peer = peers[name] = measure(command, folder / name, most_cpu=_ENOUGH * ours.cpu)
        over = "over " if peer.stopped else ""
        _say(f"  {name}: {over}{peer.cpu:.1f} s, {over}{peer.cpu / ours.cpu:.1f}× ours")
    return peers["StrictDoc"]


def checks(folder: Path, strictdoc: Usage) -> None:
    ours = _proved(folder, 1_000, designs=1)
    share = ours.cpu / strictdoc.cpu
    _say(f"1,000 distinct checks, all proved: {ours.cpu:.1f} s of CPU")
    _say(f"  {share:.2f} of StrictDoc's time for their text (target: below 1)")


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
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        start = time.perf_counter()
        page.goto(file.as_uri())
        page.get_by_role("searchbox").fill("CMP-09000")
        page.locator("tr", has_text="CMP-09000").first.wait_for()
        seconds = time.perf_counter() - start
    size = file.stat().st_size / 1e6
    _say(f"  its page, {size:.0f} MB, opens and finds its last row in {seconds:.1f} s (target: 3)")


def _say(line: str) -> None:
    print(line, flush=True)


if __name__ == "__main__":
    main()

"""A real browser, for the tests that drive a page."""

import shutil

import pytest

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


@pytest.fixture(scope="module")
def browser():
    executable = next(filter(None, map(shutil.which, BROWSERS)), None)
    if executable is None:
        pytest.skip(f"no browser is on PATH: install one of {', '.join(BROWSERS)}")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=executable)


@pytest.fixture
def visit(browser, tmp_path):
    """Open a page from a file. The test fails if it logs, throws, alerts or asks for anything."""
    tabs, mishaps = [], []

    def open_page(html, anchor="", **options):
        path = tmp_path / f"{len(tabs)}.html"
        path.write_text(html, encoding="utf-8")
        tab = browser.new_page(**options)
        tabs.append(tab)
        for event in ("console", "pageerror", "dialog"):
            tab.on(event, lambda what: mishaps.append(str(what)))
        tab.on(
            "request",
            lambda asked: asked.url.startswith(path.as_uri()) or mishaps.append(asked.url),
        )
        tab.goto(path.as_uri() + anchor)
        return tab

    yield open_page
    for tab in tabs:
        tab.close()
    assert not mishaps

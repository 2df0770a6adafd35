"""The pages in a real browser. `visit` also fails a test on any console message or request."""

import functools

import pytest

from shall._report.html import exploration
from shall._report.html.page import render
from tests.report import traces
from tests.report.html import explorations

expect = pytest.importorskip("playwright.sync_api").expect

VIEWS = ["matrix", "failures", "gaps", "designs", "diagram", "impact", "changes", "provenance"]
SHEETS = ["hoist/1.1", "hoist/1.10", "hoist/3", "model:models.hoist:force", "parameter:hoist:mass"]
JENKINS = "sandbox allow-same-origin; default-src 'none'; img-src 'self'; style-src 'self'"


@functools.cache
def hoist():
    return render(traces.hoist())


@functools.cache
def programme():
    return render(traces.programme(700))


def place(tab, anchor):
    return tab.locator(f'[id="{anchor}"]')


def go(tab, anchor):
    tab.evaluate("anchor => { location.hash = anchor }", anchor)
    expect(place(tab, anchor)).to_be_visible()


def matches(tab):
    return tab.locator(".system tbody tr:not(.context):visible th b")


def serious_findings(tab):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    return [
        (finding["id"], node["html"])
        for finding in axe.run(tab).response["violations"]
        for node in finding["nodes"]
        if finding["impact"] in ("serious", "critical")
    ]


def test_each_tab_shows_its_view_alone(visit):
    tab = visit(hoist())
    for view in reversed(VIEWS):
        tab.click(f"nav a[href='#{view}']")
        expect(tab.locator("nav a[aria-current]")).to_have_attribute("href", f"#{view}")
        expect(tab.locator(".view:visible")).to_have_id(view)


def test_a_cell_leads_to_its_pair_and_on_to_the_model(visit):
    tab = visit(hoist())
    tab.click(".system a[href='#hoist/1.1/heavy']")
    expect(tab.locator(".pair:visible")).to_have_id("hoist/1.1/heavy")
    tab.locator(".sheet:visible").get_by_role("link", name="proved").click()
    expect(tab.locator(".pair:visible")).to_have_id("hoist/1.1/light")
    tab.get_by_role("link", name="models.hoist:force").click()
    expect(tab.locator("pre:visible")).to_contain_text("def force")


def test_a_deep_link_opens_on_its_pair_with_the_requirement_in_sight(visit):
    tab = visit(hoist(), "#hoist/1.1/heavy", viewport={"width": 1000, "height": 500})
    expect(tab.locator(".pair:visible")).to_have_id("hoist/1.1/heavy")
    expect(tab.get_by_role("heading", name="1.1 Force")).to_be_in_viewport()


@pytest.mark.parametrize("anchor", ["#hoist/404", "#hoist/1.1/nobody", '#%"]', "#matrix-"])
def test_a_stale_link_says_so(visit, anchor):
    expect(visit(hoist(), anchor).locator(".view:visible")).to_contain_text("holds nothing")


def test_search_finds_text_tags_and_models_and_keeps_the_ancestors(visit):
    tab = visit(hoist())
    for words, found in [
        ("ROPE bear", ["1.1"]),
        ("site/a", ["A"]),
        ("nothing", []),
        ("safety", ["1.1"]),
    ]:
        tab.get_by_role("searchbox").fill(words)
        expect(matches(tab)).to_have_text(found)
    expect(tab.locator(".context th b")).to_have_text(["1"])
    expect(tab.locator("output")).to_have_text("Showing 1 of 7")
    tab.get_by_role("button", name="Clear").click()
    expect(matches(tab)).to_have_count(7)


def test_each_filter_finds_the_requirements_where_a_verdict_arises(visit):
    tab = visit(hoist())
    for trait, found in {
        "violated": ["1.1", "1.10"],
        "unverified": ["2", "3", "A"],
        "proved": ["1.1", "4"],
        "swept": ["1.10"],
        "suspect": ["4"],
        "assumed": ["1.10"],
        "recorded": ["2"],
        "external": ["3"],
    }.items():
        tab.select_option("[name=show]", trait)
        expect(matches(tab)).to_have_text(found)


def test_filters_narrow_the_designs_and_systems_too(visit):
    tab = visit(hoist(), "#matrix?show=unverified&gated=on")
    expect(matches(tab)).to_have_text(["2"])
    expect(tab.locator("[data-design]:visible")).to_have_text(["light gated", "heavy gated"])
    tab.get_by_label("Gated only").uncheck()
    tab.select_option("[name=system]", "site")
    expect(matches(tab)).to_have_text(["A"])
    tab.select_option("[name=design]", "old")
    expect(matches(tab)).to_have_count(0)


def test_back_returns_to_the_filters_and_the_place(visit):
    tab = visit(hoist(), viewport={"width": 1000, "height": 300})
    tab.get_by_role("link", name="4 unverified").click()
    expect(matches(tab)).to_have_text(["2", "3", "A"])
    link = tab.locator(".system a[href='#site/A']").first
    link.click()
    expect(place(tab, "site/A")).to_be_visible()
    tab.go_back()
    expect(matches(tab)).to_have_text(["2", "3", "A"])
    expect(link).to_be_in_viewport()


def test_a_large_matrix_comes_a_page_at_a_time_but_is_searched_whole(visit):
    tab = visit(programme())
    expect(matches(tab)).to_have_count(180)
    tab.get_by_role("button", name="Show more").click()
    expect(matches(tab)).to_have_count(480)
    tab.get_by_role("searchbox").fill("case 698")
    expect(matches(tab)).to_have_text(["R698"])
    expect(place(tab, "hoist/R698/b")).to_have_count(0)
    tab.click("a[href='#hoist/R698/b']")
    expect(tab.locator(".pair:visible")).to_contain_text("proved for every tolerance")


@pytest.mark.parametrize("anchor", ["hoist/R555/a", "parameter:hoist:arm"])
def test_a_deep_link_unpacks_a_parked_sheet(visit, anchor):
    tab = visit(programme(), f"#{anchor}")
    expect(place(tab, anchor)).to_be_visible()
    expect(tab.locator(".view:visible")).to_have_count(1)


def test_hostile_text_is_shown_found_and_followed(visit):
    tab = visit(render(traces.hostile()))
    tab.get_by_role("searchbox").fill("<img src=x")
    tab.locator(".system td a").first.click()
    expect(tab.locator(".pair:visible")).to_contain_text("</script></title></svg><img src=x")
    expect(tab.locator("img")).to_have_count(0)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_the_report(visit, theme):
    tab = visit(hoist(), "#matrix?q=force", color_scheme=theme)
    assert not serious_findings(tab)
    go(tab, "gaps")
    go(tab, "matrix")
    tab.evaluate("document.querySelectorAll('.view').forEach(view => view.hidden = false)")
    assert not serious_findings(tab)


@pytest.mark.parametrize("theme", ["light", "dark"])
@pytest.mark.parametrize("build", [explorations.along_mass, explorations.mass_and_arm])
def test_axe_finds_nothing_serious_in_an_exploration(visit, build, theme):
    assert not serious_findings(visit(exploration.render(build()), color_scheme=theme))


def test_no_view_is_wider_than_a_phone(visit):
    tab = visit(hoist(), viewport={"width": 360, "height": 700})
    for anchor in VIEWS + SHEETS:
        go(tab, anchor)
        assert tab.evaluate("document.documentElement.scrollWidth") == 360, anchor


def test_print_gives_the_whole_report_or_the_open_sheet(visit):
    tab = visit(hoist())
    tab.emulate_media(media="print")
    for anchor in [*VIEWS, "hoist/1.1/heavy"]:
        expect(place(tab, anchor)).to_be_visible()
    expect(tab.locator("nav")).to_be_hidden()
    go(tab, "hoist/4")
    expect(tab.locator(".view:visible")).to_have_id("hoist/4")


def test_it_can_be_read_where_scripts_and_styles_are_blocked(browser):
    tab = browser.new_page(color_scheme="dark")
    headers = {"Content-Security-Policy": JENKINS, "Content-Type": "text/html"}
    tab.route("**/*", lambda route: route.fulfill(body=hoist(), headers=headers))
    tab.goto("http://localhost/traceability.html")
    expect(tab.locator("body")).to_have_css("margin-top", "8px")  # the browser's own style
    expect(tab.locator("#filters")).to_be_hidden()
    tab.click(".system a[href='#hoist/1.1/heavy']")
    pair = place(tab, "hoist/1.1/heavy")
    expect(pair).to_be_in_viewport()
    expect(pair.locator("path.bad").first).to_have_css("fill", "rgb(179, 38, 30)")
    tab.close()

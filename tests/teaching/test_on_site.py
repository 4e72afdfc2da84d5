"""The sample chapter, built with the book's theme and driven in Chromium."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from correlations.publishing.browser import serve

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("sample_site")]

HERE = Path(__file__).parent
CONFIGURATION = f"""
import sys
sys.path.insert(0, {str(HERE.parents[1] / "book" / "_ext")!r})
extensions = ["myst_nb", "sphinx-mathjax-offline", "teaching_outputs"]
html_theme = "sphinx_book_theme"
myst_enable_extensions = ["dollarmath"]
nb_render_markdown_format = "myst"
nb_execution_mode = "force"
nb_execution_timeout = 300
"""
CHART = "Chart.getChart(plot.querySelector('canvas'))"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    source, built = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("built")
    shutil.copy(HERE / "sample_chapter.md", source / "index.md")
    (source / "conf.py").write_text(CONFIGURATION)
    subprocess.run(
        [sys.executable, "-m", "sphinx", "-W", "-q", source, built],
        env={**os.environ, "DUCTBOOK_STATIC": "1"},
        check=True,
    )
    with serve(built) as url:
        yield url


@pytest.fixture
def page(browser, site):
    with browser.new_context() as context:
        page, problems = context.new_page(), []
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith((site, "data:")) or problems.append(r.url))
        page.goto(site)
        expect(page.locator(".explorer[data-ready=true]")).to_have_count(2)
        yield page
        assert not problems


def plot_value(page, expression, index=0):
    return page.locator(".explorer-plot").nth(index).evaluate(f"plot => {expression}")


def pixels(page):
    return plot_value(page, "plot.querySelector('canvas').toDataURL()")


def test_each_control_redraws_the_right_frame_from_the_keyboard(page):
    first_y = f"{CHART}.data.datasets[0].data[0].y"
    pictures = {pixels(page)}
    assert plot_value(page, first_y) == 100
    slider = page.get_by_role("slider", name="Exponent n")
    slider.press("ArrowRight")
    expect(slider).to_have_attribute("aria-valuetext", "0.75")
    assert plot_value(page, first_y) == 1000
    pictures.add(pixels(page))
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowDown")
    expect(page.locator(".explorer-notes").first).to_have_text(
        "n is 0.75 and the factor is <b>2</b>"
    )
    assert plot_value(page, first_y) == 2000
    assert len(pictures | {pixels(page)}) == 3


def test_log_ticks_are_decades_and_nan_is_a_gap(page):
    labels = plot_value(page, f"{CHART}.scales.x.ticks.map(tick => tick.label)")
    assert labels == ["10⁻⁴", "10⁻³", "10⁻²", "10⁻¹", "10⁰"]
    assert plot_value(page, f"{CHART}.getDatasetMeta(1).dataset.segments.length") == 2


def test_dark_theme_redraws_but_paper_stays_light(page):
    light = pixels(page)
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    assert pixels(page) != light
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert pixels(page) == light


@pytest.mark.parametrize("width", [360, 1280])
def test_a_circle_is_round_and_nothing_overflows(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.get_by_role("slider", name="Height").dispatch_event("input")
    across, up = plot_value(
        page,
        f"Object.values({CHART}.scales).map(s => s.getPixelForValue(1) - s.getPixelForValue(0))",
        index=1,
    )
    assert across == pytest.approx(-up, abs=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_maths_is_typeset_in_every_kind_of_output(page):
    for output in (".explorer", ".book-figure", ".book-table", ".book-check", "p:has(strong)"):
        expect(page.locator(f"{output} mjx-container").first).to_be_visible(timeout=30_000)
    text = page.locator("article .cell_output").inner_text()
    assert "\\(" not in text
    assert "<i>this</i> stays text" in text


def test_the_dark_theme_puts_no_light_panel_behind_light_text(page):
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    for output in (".explorer", ".book-table", ".book-check"):
        panel = page.locator(f".text_html:has({output})").first
        expect(panel).to_have_css("background-color", "rgba(0, 0, 0, 0)")


def test_a_caption_links_to_the_built_page(page):
    expect(page.locator(".book-figure a")).to_have_attribute("href", "index.html#sample-chapter")

"""The book as JupyterLab shows it."""

import re
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from correlations.locations import DATA, ROOT
from correlations.publishing import bibliography
from correlations.publishing.contents import Page, pages
from lab_session import front_notebook, open_by_double_click, running_lab, title

pytestmark = pytest.mark.xdist_group("jupyterlab")

CHAPTER = "scaling/05-blending"
# What jupyterlab-myst draws; it draws nothing for `bibliography`, so that page has a plain list.
DIRECTIVES = {"note", "tip", "warning", "important", "admonition", "bibliography"}
DIRECTIVES |= {"exercise", "solution-start", "solution-end"}

expect.set_options(timeout=300_000)


def prose(page):
    return "\n\n".join(cell.source for cell in page.read().cells if cell.cell_type == "markdown")


def raw_syntax(text):
    """The parts of a page's prose that only Sphinx can show."""
    directives = re.findall(r"^[ >]*(?:`{3,}|:{3,}) *\{(.+?)\}", text, re.MULTILINE)
    roles = re.findall(r"\{([\w:-]+)\}`", text)
    labels = re.findall(r"\$\$ *\((.+?)\)", text)
    return [
        *(name for name in directives if name not in DIRECTIVES),
        *(name for name in roles if name != "eq"),
        *(label for label in re.findall(r"\{eq\}`(.+?)`", text) if label not in labels),
        *re.findall(r"\]\(([\w./-]+\.html)", text),
    ]


@pytest.mark.parametrize(
    "text", ["{cite}`kim`", "```{glossary}", "{eq}`eq-elsewhere`", "[Atlas](../back/atlas.html)"]
)
def test_syntax_for_sphinx_alone_is_noticed(text):
    assert raw_syntax(text)


@pytest.mark.parametrize("page", pages(ROOT), ids=lambda page: page.path.stem)
def test_no_page_has_syntax_that_jupyterlab_shows_raw(page):
    assert raw_syntax(prose(page)) == []


def test_the_plain_bibliography_is_current():
    written = (ROOT / bibliography.PAGE).read_text("utf-8")
    assert written == bibliography.current_page(ROOT), f"run: python -m {bibliography.__name__}"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def tab(folder, browser):
    with running_lab([sys.executable, "-m", "correlations.cli"], folder, browser) as tab:
        yield tab


def choose(tab, menu, item):
    tab.locator(".lm-MenuBar").get_by_text(menu, exact=True).click()
    tab.locator(".lm-Menu").get_by_text(item, exact=True).click()


def run_all_cells(tab, notebook):
    tab.get_by_text("| Idle").wait_for()
    choose(tab, "Run", "Run All Cells")
    prompts = notebook.locator(".jp-CodeCell .jp-InputPrompt")
    expect(prompts.last).not_to_have_text(re.compile(r"\[ \]"))
    expect(prompts.filter(has_text="*")).to_have_count(0)
    assert notebook.locator("[data-mime-type$='stderr']").all_inner_texts() == []


@pytest.fixture(scope="module")
def chapter_after_running(tab):
    run_all_cells(tab, open_by_double_click(tab, f"{CHAPTER}.md"))


@pytest.fixture
def notebook(tab, chapter_after_running):
    name = Path(CHAPTER).name
    title(tab, name).click()
    return front_notebook(tab, name)


@pytest.mark.book
def test_a_chapter_shows_its_maths_and_exercises_and_nothing_raw(notebook):
    source = (ROOT / f"book/{CHAPTER}.md").read_text("utf-8")
    shown = "\n".join(notebook.locator(".jp-MarkdownCell .myst").all_inner_texts())
    assert re.findall(r"\$|```|:::|\{eq\}|eq-\w+|ex-blend|:class:|kernelspec", shown) == []
    assert shown.count("Solution to") == source.count("{solution-start}") > 0
    assert notebook.locator(".katex-display").count() >= source.count("$$") // 2 > 0
    references = notebook.locator(".myst p a").filter(has_text=re.compile(r"^\(\d+\)$"))
    assert references.count() == source.count("{eq}") > 0
    assert notebook.locator("figure.book-figure img").count() >= 3


@pytest.mark.book
def test_a_slider_redraws_its_plot(notebook):
    plot = notebook.locator(".widget-vbox img").first
    before = plot.get_attribute("src")
    notebook.locator(".widget-vbox .noUi-handle").first.press("ArrowRight")
    expect(plot).not_to_have_attribute("src", before)
    expect(plot).to_be_visible()


@pytest.mark.book
def test_saving_keeps_the_front_matter_and_the_cells(tab, notebook, folder):
    with tab.expect_response(lambda reply: reply.request.method == "PUT" and CHAPTER in reply.url):
        notebook.locator("[data-command='docmanager:save']").first.click()
    saved, original = (Page(root, f"book/{CHAPTER}") for root in (folder / "copy", ROOT))
    assert saved.other_parameters == original.other_parameters != {}
    after, before = saved.read(), original.read()
    assert after.metadata.keys() == before.metadata.keys()
    assert [(cell.source, cell.metadata.get("tags")) for cell in after.cells] == [
        (cell.source, cell.metadata.get("tags")) for cell in before.cells
    ]


@pytest.mark.book
def test_a_link_opens_another_chapter_as_a_notebook(tab, notebook):
    notebook.locator(".myst a[href*='02-fully-developed']").first.click()
    opened = front_notebook(tab, "02-fully-developed.md")
    expect(opened.locator("h1").first).to_contain_text("Fully developed")


@pytest.mark.book
def test_a_citation_opens_its_entry(tab, notebook):
    notebook.locator(".myst a", has_text="Muzychka (1999)").first.click()
    opened = front_notebook(tab, "bibliography.md")
    expect(opened.locator(".myst").get_by_text("Yuri Stephan Muzychka")).to_be_in_viewport()


def open_new_page(tab, folder, name, text):
    front_matter = (ROOT / f"book/{CHAPTER}.md").read_text("utf-8").split("---\n")[1]
    (folder / "copy/book" / name).write_text(f"---\n{front_matter}---\n\n{text}\n", "utf-8")
    tab.locator(".jp-BreadCrumbs-home").first.click()
    tab.locator("[data-command='filebrowser:refresh']").click()
    return open_by_double_click(tab, name)


@pytest.mark.book
def test_the_atlas_tables_download(tab, folder):
    code = "from correlations.teaching.downloads import show_downloads\nshow_downloads()"
    notebook = open_new_page(tab, folder, "tables.md", f"```{{code-cell}} ipython3\n{code}\n```")
    run_all_cells(tab, notebook)
    with tab.expect_download() as started:
        notebook.get_by_text("rhombus_curves.csv").click()
    expected = (DATA / "atlas/rhombus_curves.csv").read_bytes()
    assert Path(started.value.path()).read_bytes() == expected


@pytest.mark.book
def test_katex_draws_all_the_maths_of_the_book(tab, folder):
    """The site's MathJax knows commands that JupyterLab's KaTeX does not."""
    text = re.sub(r"`[^`\n]+`", "", "\n\n".join(map(prose, pages(ROOT))))
    found = re.findall(r"\$\$.+?\$\$|\$.+?\$", text, re.DOTALL)
    formulas = sorted({formula for formula in found if "\\" in formula})
    notebook = open_new_page(tab, folder, "maths.md", "\n\n".join(formulas))
    shown = notebook.locator(".myst").first
    shown.locator(".katex").first.wait_for()
    assert shown.locator(".katex").count() == len(formulas), re.findall(
        r".*\\.*", shown.inner_text()
    )

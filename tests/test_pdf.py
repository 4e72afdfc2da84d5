"""The PDF, read back: first of a small book made to be awkward, then of the whole book."""

import re
import shutil
import subprocess
import sys
import unicodedata
from functools import cache

import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from correlations.locations import ROOT
from correlations.publishing.contents import chapters, pages
from correlations.publishing.pdf import pdf_path, print_book
from correlations.publishing.site import BuildError, html_folder

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("pdf")]

POINTS_PER_MM = 72 / 25.4
RIGHT_MARGIN = (210 - 22) * POINTS_PER_MM
RAW_LATEX = re.compile(r"\\[(\[]|\\(?:frac|sqrt|mathrm|epsilon|begin)|\$\$")

TOC = """format: jb-book
root: book/intro
parts:
  - caption: I. Pipes & <tubes>
    chapters: [{file: book/01-long}, {file: book/02-wide}]
"""
LONG = """# A "long" one

See [the table](02-wide.md#a-table) and [a site](https://example.org/ducts).

{filler}

## Lengths on $\\sqrt{{A}}$

```{{exercise}}
:label: ex-why
Why?
```

```{{solution}} ex-why
:class: dropdown
Because of viscosity.
```
""".format(filler="Water flows.\n\n" * 60)
WIDGET = """:tags: [hide-input]
from correlations.teaching import Choice, Curve, Slider, explore
explore(
    lambda slope, sign: [Curve("a line", [0, 1], [0, slope if sign == "up" else -slope])],
    xlabel="x", ylabel="y", caption="A line.", alt="A straight line.",
    slope=Slider("Slope", [1, 2.5, 4], default=2.5), sign=Choice("Sense", ["up", "down"]),
)"""
WIDE = f"""# Wide things

$$ {" + ".join(["a_1"] * 28)} = \\text{{omega}} $$ (eq-wide)

```python
total = {" + ".join(["term"] * 40)} + lastterm
```

## A table

{"|Conductivity" * 10}|
{"|-" * 10}|
{"|1" * 9}|lastcell|
"""


@cache
def _extracted(book, object_number):
    (page,) = (page for page in book.pages if page.indirect_reference.idnum == object_number)
    return page.extract_text().splitlines()


def lines(page):
    """Extraction is slow, so each page is read once."""
    return _extracted(page.pdf, page.indirect_reference.idnum)


def text(page):
    """A page's words, with ligatures undone and spaces removed: extraction guesses at those."""
    return squeezed("".join(lines(page)))


def squeezed(words):
    return "".join(unicodedata.normalize("NFKC", words).split())


def first_body_page(book):
    return book.page_labels.index("1")


def listed_number(book, title):
    for page in book.pages[1 : first_body_page(book)]:
        for line in lines(page):
            if found := re.fullmatch(re.escape(squeezed(title)) + r"(\d+)", squeezed(line)):
                return found[1]
    raise AssertionError(f"{title} has no page number")


def page_numbered(book, number):
    return book.pages[book.page_labels.index(number)]


def assert_pages_bear_their_labels(book):
    for page, label in zip(book.pages[1:], book.page_labels[1:], strict=True):
        assert label in lines(page)[:2]  # the margins are drawn first


def links(page):
    return [link.get_object() for link in page.get("/Annots", ())]


def addresses(book):
    return {link["/A"]["/URI"] for page in book.pages for link in links(page) if "/A" in link}


@pytest.fixture(scope="module")
def sample(tmp_path_factory):
    """The folder of a three-page book, after ``ductbook pdf``."""
    root = tmp_path_factory.mktemp("a book")
    header = (
        "---\njupytext: {text_representation: {extension: .md, format_name: myst}}\n"
        "kernelspec: {display_name: Python 3, language: python, name: python3}\n---\n"
    )
    (root / "book").mkdir()
    for name, content in {
        "_toc.yml": TOC,
        "book/intro.md": "# Front\n",
        "book/01-long.md": f"{header}{LONG}\n```{{code-cell}} ipython3\n{WIDGET}\n```\n",
        "book/02-wide.md": WIDE,
    }.items():
        (root / name).write_text(content, encoding="utf-8")
    return root


@pytest.fixture(scope="module")
def small(sample):
    subprocess.run([sys.executable, "-m", "correlations.cli", "pdf", sample], check=True)
    return PdfReader(pdf_path(sample))


def test_title_page_and_page_numbers(small):
    assert text(small.pages[0]).startswith("LaminarFlowinDucts")
    assert small.metadata.title.startswith("Laminar Flow in Ducts")
    assert small.page_labels[:4] == ["i", "ii", "1", "2"]
    assert_pages_bear_their_labels(small)


@pytest.mark.parametrize("title", ["Front", "1. A “long” one", "2. Wide things", "A table"])
def test_contents_give_the_page_of_each_heading(small, title):
    assert squeezed(title) in text(page_numbered(small, listed_number(small, title)))


def test_a_section_is_listed_at_its_own_page(small):
    number = listed_number(small, "Lengths on √A")
    assert int(number) > int(listed_number(small, "1. A “long” one"))
    assert "Lengthson" in text(page_numbered(small, number))
    assert "I.Pipes&<tubes>" in text(small.pages[1])


def test_bookmarks_nest_and_land(small):
    _contents, _front, part, (_long, _sections, wide, (table,)) = small.outline
    assert (part.title, wide.title, table.title) == (
        "I. Pipes & <tubes>",
        "2. Wide things",
        "A table",
    )
    assert "lastcell" in text(small.pages[small.get_destination_page_number(table)])


def test_links_stay_in_the_file_unless_they_left_the_site(small):
    assert addresses(small) == {"https://example.org/ducts"}
    (inward,) = (link for link in links(page_numbered(small, "2")) if "/Dest" in link)
    assert "lastcell" in text(small.pages[small.get_page_number(inward["/Dest"][0].get_object())])


def test_solutions_are_shown_and_plotting_code_is_not(small):
    everything = "".join(map(text, small.pages))
    assert "Becauseofviscosity." in everything
    assert "lambda" not in everything and "codecell" not in everything


def test_a_widget_becomes_a_picture_with_its_settings(small):
    (page,) = (page for page in small.pages if "Slope=2.5;Sense=up." in text(page))
    (picture,) = page.images
    first_colour = (0x00, 0x72, 0xB2)
    assert first_colour in {colour for _, colour in picture.image.convert("RGB").getcolors(1 << 24)}


def test_wide_things_end_inside_the_margin(small):
    starts = {}

    def note(words, matrix, text_matrix, *_):
        starts[words] = text_matrix[4] * matrix[0] + matrix[4]

    page = small.pages[-1]
    page.extract_text(visitor_text=note)
    for ending in ("omega", "(2.1)", "lastterm", "lastcell"):
        assert ending in text(page)
    assert max(starts.values()) < RIGHT_MARGIN


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ('<p style="white-space:nowrap">' + "word " * 60 + "</p>", "wider than the paper"),
        ("<table><tr>" + "<td>Conductivity</td>" * 40 + "</table>", "too small to read"),
        (r"<p>\frac{1}{2}</p>", "unrendered maths"),
        ('<a href="#nowhere">here</a>', "to #nowhere leads nowhere"),
        ('<a href="02-wide.html#nowhere">there</a>', "02-wide#nowhere leads nowhere"),
    ],
    ids=["overflow", "tiny", "latex", "near link", "far link"],
)
def test_faults_are_refused(browser, sample, small, tmp_path, content, complaint):
    shutil.copytree(html_folder(sample), html_folder(tmp_path))
    shutil.copy(sample / "_config.yml", tmp_path)
    toc = "format: jb-book\nroot: book/intro\nchapters: [{file: book/02-wide}]\n"
    (tmp_path / "_toc.yml").write_text(toc, encoding="utf-8")
    page = html_folder(tmp_path) / "book/intro.html"
    page.write_text(page.read_text("utf-8").replace("</h1>", f"</h1>{content}"), "utf-8")
    with pytest.raises(BuildError, match=complaint):
        print_book(browser, tmp_path)
    assert pdf_path(tmp_path).is_file()


def test_an_unbuilt_book_is_refused(browser, tmp_path):
    (tmp_path / "_toc.yml").write_text(TOC, encoding="utf-8")
    with pytest.raises(ValueError, match="root must hold a built site"):
        print_book(browser, tmp_path)


@pytest.fixture(scope="module")
def whole(browser, site):
    """Printing raises if anything is wider than the paper or a link is dead."""
    return PdfReader(print_book(browser, ROOT))


@pytest.fixture(scope="module")
def words(whole):
    return [text(page) for page in whole.pages]


def article(site, page):
    html = (site / f"{page.name}.html").read_text(encoding="utf-8")
    return BeautifulSoup(html, "html.parser").select_one("article.bd-article")


def test_whole_book_lists_every_page_where_it_starts(whole, site):
    numbers = []
    for page in pages(ROOT)[1:]:
        title = article(site, page).h1.text.removesuffix("#")
        numbers.append(int(listed_number(whole, title)))
        first = text(page_numbered(whole, str(numbers[-1])))
        assert first.startswith(f"{numbers[-1]}{squeezed(title)}")
    assert numbers == sorted(set(numbers)) and len(numbers) > len(chapters(ROOT))


def test_whole_book_is_numbered_and_has_no_raw_latex(whole, site, words):
    assert_pages_bear_their_labels(whole)
    # Code that writes a sentence has LaTeX in its strings, and that is meant to be seen.
    listings = "".join(
        squeezed(code.text)
        for page in pages(ROOT)
        for code in article(site, page).select("pre, code:not(pre *)")
        if not code.find_parent("details", class_="hide")
    )
    assert sorted(RAW_LATEX.findall("".join(words))) == sorted(RAW_LATEX.findall(listings))


def test_whole_book_has_every_widget_and_solution(site, words):
    articles = [article(site, page) for page in pages(ROOT)]
    for selector, phrase in [
        (".explorer", "Interactiveplot,shownat"),
        (".solution", "SolutiontoExercise"),
    ]:
        assert "".join(words).count(phrase) == sum(len(one.select(selector)) for one in articles)


def test_whole_book_links_to_no_local_address(whole):
    assert addresses(whole)
    for address in addresses(whole):
        assert re.match(r"https?://(?!127\.0\.0\.1|localhost)", address)

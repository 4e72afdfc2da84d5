import dataclasses

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from correlations import tables

SAMPLE = """\
# title: Ducts, on √A
# citation: Author (1999), Table 1
# kind: published
# notes: First.
# notes: Second.
# text_columns: shape
shape,ratio,fRe
"Ellipse, flat",1/3,14.20
Plates,inf,16
Cusp,1.5e-3,
"""


@pytest.fixture
def load_text(tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "DATA", tmp_path)

    def load(text, encoding="utf-8", name="sample"):
        path = tmp_path / f"{name}.csv"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(text.encode(encoding, errors="replace"))
        return tables.load(name)

    return load


def test_values_and_header(load_text):
    table = load_text(SAMPLE)
    assert (table.title, table.citation) == ("Ducts, on √A", "Author (1999), Table 1")
    assert (table.kind, table.notes, len(table)) == ("published", "First. Second.", 3)
    assert table.columns == tuple(table) == ("shape", "ratio", "fRe")
    assert_array_equal(table["ratio"], [1 / 3, np.inf, 0.0015])
    assert_array_equal(table["fRe"], [14.2, 16, np.nan])
    assert table.printed("fRe") == ["14.20", "16", ""]
    assert table.rows()[0] == {"shape": "Ellipse, flat", "ratio": 1 / 3, "fRe": 14.2}


def test_half_unit_follows_the_printed_digits(load_text):
    table = load_text(SAMPLE)
    assert_array_equal(table.half_unit("fRe"), [0.005, 0.5, np.nan])
    assert_array_equal(table.half_unit("ratio"), [0, 0, 0.00005])
    with pytest.raises(ValueError, match="holds text"):
        table.half_unit("shape")


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + SAMPLE,
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.replace("\n", "\r"),
        SAMPLE.replace("\n", "\n\n , ,\n"),
        SAMPLE.replace("\n", ",,\n"),
        SAMPLE.replace("# title: Ducts, on √A", '"# title: Ducts, on √A",,'),
        SAMPLE.replace(",14.20", ", 14.20 ").replace(" flat", "\xa0flat"),
    ],
    ids=["bom", "crlf", "cr", "blank rows", "padded", "quoted header", "spaces"],
)
def test_resaved_file_reads_the_same(load_text, text):
    assert load_text(text) == load_text(SAMPLE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("inf,16", "16", "line 9 has 2 cells for 3 columns"),
        ("14.20", "14,20", "line 8 has 4 cells for 3 columns"),
        ("14.20", '"14,20"', "line 8 has '14,20' under 'fRe'"),
        ("14.20", "14.2O", "line 8 has '14.2O'"),
        ("1/3", "03-Jan", "line 8 has '03-Jan'"),
        ("1/3", "1/0", "line 8 has '1/0'"),
        ('flat"', "flat", "line 8 has a stray or unclosed quotation mark"),
        ("shape,ratio,fRe", "shape;ratio;fRe", "with commas"),
        ("shape,ratio,fRe", "shape,fRe,fRe", "a name of its own"),
        ("shape,ratio,fRe\n", "", "a name of its own"),
        ("# citation: Author (1999), Table 1\n", "", "# citation:"),
        ("# notes: First.", "# title: Again", "line 4 gives title a second time"),
        ("# notes: First.", "# note: First.", "key on line 4 must be one of"),
        ("published", "guessed", "kind must be one of 'published', 'measured', 'computed'"),
        ("text_columns: shape", "text_columns: form", "text_columns must be one of"),
        (SAMPLE[SAMPLE.index('"Ellipse') :], "", "at least one row"),
        (SAMPLE, "", "# title:"),
    ],
)
def test_damaged_file_is_named_with_its_fault(load_text, old, new, message):
    with pytest.raises(ValueError, match=rf"sample\.csv: .*{message}"):
        load_text(SAMPLE.replace(old, new))


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "cp1252"])
def test_other_encodings_are_refused(load_text, encoding):
    with pytest.raises(ValueError, match="UTF-8"):
        load_text(SAMPLE.replace("√", "±"), encoding)


def test_sub_folders_are_listed_and_hidden_ones_are_not(load_text):
    load_text(SAMPLE, name="computed/polygons")
    with pytest.raises(ValueError, match="name must be one of 'computed/polygons';"):
        load_text(SAMPLE, name=".ipynb_checkpoints/polygons")


def test_an_edit_shows_at_once(load_text):
    load_text(SAMPLE)
    assert load_text(SAMPLE.replace("14.20", "14.21"))["fRe"][0] == 14.21


def test_html_is_escaped(load_text):
    page = load_text(SAMPLE.replace("Plates", "<b>").replace("Author", "<i>"))._repr_html_()
    assert "<td>&lt;b&gt;</td>" in page
    assert "&lt;i&gt; (1999)" in page
    assert "<td>14.20</td>" in page


@pytest.mark.parametrize("name", ["muzychka_4_17", "../pyproject", None, 1])
def test_unknown_table(name):
    with pytest.raises(ValueError, match=r"name must be one of .*'muzychka_4_1'"):
        tables.load(name)


def test_unknown_column():
    with pytest.raises(ValueError, match="column of muzychka_4_1 must be one of 'sides'"):
        tables.load("muzychka_4_1")["N"]


def test_a_caller_cannot_change_a_table():
    table = tables.load("muzychka_4_1")
    table["sides"][0] = 0
    table.rows()[0]["sides"] = 0
    table.printed("sides")[0] = "0"
    with pytest.raises(dataclasses.FrozenInstanceError):
        table.title = ""
    assert table["sides"][0] == 3


def test_every_table_loads_and_the_published_ones_cite_their_number():
    loaded = {name: tables.load(name) for name in tables.names()}
    numbers = {f"davidson_{n}": f"{n}" for n in (1, 2, 3)}
    numbers |= {f"muzychka_4_{n}": f"4.{n}" for n in range(1, 17)}
    assert [name for name in loaded if name in numbers] == list(numbers)
    for name, number in numbers.items():
        assert loaded[name].kind == "published"
        assert loaded[name].citation.endswith(f"Table {number}")


@pytest.mark.parametrize("scale", ["hydraulic", "sqrt_area"])
def test_ratios_of_table_4_2_follow_from_their_columns(scale):
    table = tables.load("muzychka_4_2")
    top, bottom, ratio = (f"{part}_{scale}" for part in ("rectangle", "ellipse", "ratio"))
    rounding = sum(table.half_unit(column) / table[column] for column in (top, bottom, ratio))
    assert np.all(abs(table[top] / table[bottom] / table[ratio] - 1) <= rounding)


def test_davidson_tables_1_and_2_share_their_grid():
    nusselt, deviations = tables.load("davidson_1"), tables.load("davidson_2")
    rectangles = nusselt["origin"] != "Stephan"
    assert np.sum(nusselt["origin"] == "Wibulswas") == 70  # the count that the paper states
    for column in ("inverse_z_star", "aspect_ratio"):
        assert_allclose(nusselt[column][rectangles], deviations[column], rtol=0)

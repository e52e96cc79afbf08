"""Any bytes give a shop that can be written and read again, or the toolkit's own error."""

import io
import json
import re
import warnings
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from remanopt.common.errors import InputError, RemanoptWarning
from remanopt.common.tables.table import read_table
from remanopt.instances.formats.json_format import from_dict, to_text
from remanopt.instances.reading import read
from remanopt.instances.writing import write
from support.pumps import CSV, JSON, PUMPS

FUZZ = settings(max_examples=150)
TOKENS = st.binary(max_size=4) | st.sampled_from(
    [
        *b"""0 -1 1e999 nan 0.0001 1,234 1:30 " ' , ; # [] {} null true "a" """.split(),
        *(b"(s)", b"assembly", b"step", b"product"),
        *(b"", b"\n", b"\t", b" ", b"9" * 400, b"\\ud800", b"\xff\xfe", "²٣泵".encode(), b"instance a\n"),
    ]
)
SAMPLES = {
    "a.json": JSON,
    "a.csv": CSV,
    "a.txt": "2 3 1 9 9\nprocessing times :\n1 2\n3 4\n5 6\n",
    "a.fsp": "instance a\n2 2\n0 1 1 3\n0 2 1 4\n",
}
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["name", "time", "x"]), inner)
    ),
    max_leaves=5,
)


def mutated(data, sample):
    """The sample with a few words or signs replaced."""
    pieces = re.findall(rb"[\w.]+|\W", sample)
    for _ in range(data.draw(st.integers(1, 3))):
        pieces[data.draw(st.integers(0, len(pieces) - 1))] = data.draw(TOKENS)
    return b"".join(pieces)


def assert_read_or_refused(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RemanoptWarning)
        try:
            shop = read(path)
        except InputError as error:
            assert path.name in str(error)
            assert str(error).replace("\n", "").isprintable()
        else:
            assert from_dict(json.loads(to_text(shop).encode())) == shop


@pytest.mark.parametrize("name", [*SAMPLES, "a.xlsx"])
@given(start=st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b'{"']), content=st.binary())
def test_any_bytes(saved, name, start, content):
    assert_read_or_refused(saved(start + content, name))


@pytest.mark.parametrize("name", SAMPLES)
@FUZZ
@given(data=st.data())
def test_damaged_text(saved, name, data):
    assert_read_or_refused(saved(mutated(data, SAMPLES[name].encode()), name))


@FUZZ
@given(data=st.data(), value=JSON_VALUES)
def test_json_with_any_value_anywhere(saved, data, value):
    document = child = json.loads(JSON)
    while child is document or (isinstance(child, dict | list) and data.draw(st.integers(0, 3))):
        parent = child
        key = data.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        child = parent[key]
    parent[key] = value
    assert_read_or_refused(saved(json.dumps(document), "a.json"))


@pytest.fixture(scope="module")
def workbook_parts(tmp_path_factory):
    path = tmp_path_factory.mktemp("workbook") / "a.xlsx"
    write(PUMPS, path)
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@FUZZ
@given(data=st.data())
def test_damaged_workbooks(saved, workbook_parts, data):
    victim = data.draw(st.just("xl/worksheets/sheet1.xml") | st.sampled_from(sorted(workbook_parts)))
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in workbook_parts.items():
            archive.writestr(name, mutated(data, part) if name == victim else part)
    assert_read_or_refused(saved(stream.getvalue(), "a.xlsx"))


@FUZZ
@given(data=st.data(), sample=st.sampled_from([b"# a b\n1 2\n3.5 4\n", b"a;b\n1;2,5\n"]))
def test_damaged_tables_of_numbers(saved, data, sample):
    path = saved(mutated(data, sample))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RemanoptWarning)
        try:
            rows = read_table(path, [("a", "b")], bare=("a", "b")).rows
            assert all(abs(row.number(name)) < float("inf") for row in rows for name in "ab")
        except InputError as error:
            assert path.name in str(error)

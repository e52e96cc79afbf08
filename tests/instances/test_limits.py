import io
import json
import zipfile

import pytest

from remanopt.common import limits
from remanopt.common.errors import InputError
from remanopt.instances.generator import generate
from remanopt.instances.reading import read
from remanopt.instances.writing import write
from support.pumps import CSV, JSON


def json_with(**changes):
    return json.dumps(json.loads(JSON) | changes)


def rows(template, count):
    return CSV + "".join(template.format(number) + "\n" for number in range(count))


def archive(megabytes, part="xl/worksheets/sheet1.xml"):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        target.writestr("[Content_Types].xml", "")
        with target.open(part, "w") as member:
            for _ in range(megabytes):
                member.write(bytes(limits.MEGABYTE))
    return stream.getvalue()


OVERSIZED = {
    "nesting.json": (lambda: "[" * 100_000, "nested too deeply: the limit is 32"),
    "values.json": (lambda: "[" + "1," * 2_000_000 + "1]", "too many values"),
    "products.json": (lambda: json_with(products=["P"] * 10_001), "too many products: the limit is 10,000"),
    "machines.json": (lambda: json_with(lines=[{}] * 999), "too many machines: the limit is 1,000"),
    "operations.json": (lambda: json_with(products=["P"] * 5000, lines=[{}] * 99), "too many operations"),
    "name.json": (lambda: json_with(name="a" * 256), "longer than 255"),
    "products.csv": (lambda: rows("Q{},assembly,1,press,1,1", 9999), "too many products"),
    "machines.csv": (lambda: rows("P1,a,{0},M{0},1,1", 997), "too many machines"),
    "rows.csv": (lambda: CSV + "a\n" * 500_000, "too many rows"),
    "row.csv": (lambda: CSV + "a," * 500_001, "a row is too long"),
    "products.txt": (lambda: "10001 5\n", "too many products"),
    "unpacked.xlsx": (lambda: archive(201), "too large when unpacked: the limit is 200 MB"),
    "styles.xlsx": (lambda: archive(11, "xl/styles.xml"), "too large when unpacked: the limit is 10 MB"),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_past_a_limit_comes_a_refusal_that_states_it(refusal, name):
    content, message = OVERSIZED[name]
    assert message in refusal(content(), name)


def test_a_workbook_that_understates_its_size(refusal):
    data = archive(5).replace((5 * limits.MEGABYTE).to_bytes(4, "little"), (100).to_bytes(4, "little"))
    assert "larger when unpacked than it states" in refusal(data, "a.xlsx")


def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "a.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="too large: the limit is 50 MB"):
        read(tmp_path / "a.csv")


@pytest.mark.parametrize(("products", "lines", "name"), [(800, 9, "a.json"), (limits.PRODUCTS, 0, "a.csv")])
def test_large_shops_within_the_limits_are_read(tmp_path, products, lines, name):
    shop = generate(products, lines)
    write(shop, tmp_path / name)
    assert read(tmp_path / name) == shop

import warnings

import pytest

from remanopt.common.errors import RemanoptWarning
from remanopt.common.tables.table import write_table
from remanopt.instances.reading import read


@pytest.fixture
def heard():
    """Reads a shop, and returns it with its warnings as one text."""

    def hear(source, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RemanoptWarning)
            shop = read(source, **options)
        return shop, "\n".join(str(each.message) for each in caught)

    return hear


@pytest.fixture
def book(tmp_path):
    """Saves a workbook whose sheets are given as rows, or as comma-separated text."""

    def save(**sheets):
        def rows(content):
            return [line.split(",") for line in content.splitlines()] if isinstance(content, str) else content

        write_table(tmp_path / "pumps.xlsx", {title: rows(content) for title, content in sheets.items()})
        return tmp_path / "pumps.xlsx"

    return save

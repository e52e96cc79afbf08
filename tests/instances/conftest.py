import warnings

import pytest

from remanopt.instances.errors import InputError, RemanoptWarning
from remanopt.instances.reading import read


@pytest.fixture(autouse=True)
def warnings_are_expected_or_errors():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RemanoptWarning)
        yield


@pytest.fixture
def saved(tmp_path):
    """Saves text or bytes, and returns the path."""

    def save(content, name="pumps.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def refusal(saved):
    """Saves a file that `read` must refuse, and returns the message."""

    def refuse(content, name="pumps.csv", **options):
        path = saved(content, name)
        with pytest.raises(InputError) as caught:
            read(path, **options)
        assert str(caught.value).startswith(str(path))
        return str(caught.value).replace(str(path), name)

    return refuse

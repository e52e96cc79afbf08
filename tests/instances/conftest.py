import warnings

import pytest

from remanopt.common.errors import RemanoptWarning


@pytest.fixture(autouse=True)
def warnings_are_expected_or_errors():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RemanoptWarning)
        yield

import pytest
from hypothesis import HealthCheck, settings

from remanopt.common.errors import InputError
from remanopt.instances.reading import read

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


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

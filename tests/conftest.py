import pytest
from hypothesis import HealthCheck, settings

# Property-based tests draw the same examples on every machine, and no test is timed.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    """Stands for the user's own, where the workbench saves studies."""
    folder = tmp_path_factory.mktemp("data")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLOWPINCH_STUDIES", str(folder))
        yield folder

import pytest

from extractor import api
from tests.builders.columns import build_column


@pytest.fixture
def study(tmp_path):
    """The targets of a constructed column with these keys under its name."""

    def study(keys=None, *, changes=False, **built):
        path = build_column(**built).save(tmp_path / "column.dwxmz")
        return api.target(path, settings={"column": {"T1": keys or {}}}, changes=changes)

    return study

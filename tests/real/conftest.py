import pytest

from benchmarks.data import MissingData, data_path


@pytest.fixture(scope="session")
def data():
    """`data("pages", name)` is that path in $HAMNET_DATA. The test is skipped if it is absent."""

    def find(*parts):
        try:
            return data_path(*parts)
        except MissingData as missing:
            pytest.skip(str(missing))

    return find

import pytest

from ca_explorer import load, read_state


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """A scratch folder that property tests can share between examples."""
    return tmp_path_factory.mktemp("files")


def _reader(folder, function):
    def read(content, name):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return function(folder / name)

    return read


@pytest.fixture(scope="session")
def loaded(folder):
    """`load` of a file with this content and name."""
    return _reader(folder, load)


@pytest.fixture(scope="session")
def cells(folder):
    """`read_state` of a file with this content and name, as lists."""
    return _reader(folder, lambda path: read_state(path).tolist())

import pytest

from seasadj.readers import load_inputs
from seasadj.spec import build_spec


@pytest.fixture
def load(tmp_path):
    """The Inputs for a file of this text or these bytes, under these options of the series block."""

    def load(content, name="data.csv", /, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_inputs(build_spec({"series": {"file": name, **options}}, tmp_path))

    return load

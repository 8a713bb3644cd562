import pytest

import hmmseg


@pytest.fixture
def read(tmp_path):
    """Read a text from a file called ``in``."""

    def read(text, labels="as-is", **options):
        (tmp_path / "in").write_text(text, "utf-8")
        return hmmseg.read(tmp_path / "in", labels, **options)

    return read

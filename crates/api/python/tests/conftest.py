import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Each test starts with an empty cache of its own."""
    monkeypatch.setenv("ARR_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("ARR_CACHE_BYTES", raising=False)
    return tmp_path / "cache"


@pytest.fixture
def compilations(monkeypatch):
    """The sources that have been compiled."""
    from arr import _native

    sources, compile_image = [], _native.compile_image
    monkeypatch.setattr(
        _native, "compile_image", lambda it, options: sources.append(it) or compile_image(it, options)
    )
    return sources

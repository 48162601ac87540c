import pytest


def long(*values, **options):
    """A case of a test that only `python -m benchmarks.long` runs."""
    return pytest.param(*values, marks=pytest.mark.long, **options)

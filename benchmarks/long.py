"""Run the tests that take too long for every change: python -m benchmarks.long [PYTEST'S OPTIONS]

They are the whole years, the larger buildings and the further climates of tests that otherwise run
on less, and a fit that is made again.
"""

import sys
from pathlib import Path

import pytest

if __name__ == "__main__":
    tests = Path(__file__).resolve().parents[1] / "tests"
    sys.exit(pytest.main([str(tests), "-m", "long", "-n", "auto", *sys.argv[1:]]))

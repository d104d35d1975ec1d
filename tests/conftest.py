import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def reference_data():
    """The folder of outside data that may not be committed."""
    folder = os.environ.get("GWURT_REFERENCE_DATA")
    if not folder:
        pytest.skip("GWURT_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder).resolve()

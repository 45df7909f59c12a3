"""Finds the files that are not Python modules."""

from pathlib import Path


def project_folder() -> Path:
    """Return the folder with app.py and sample_data: the clone, or their copy in a wheel."""
    package = Path(__file__).resolve().parent
    return package / "bundled" if (package / "bundled").is_dir() else package.parent

"""Where the data that ships with the package is."""

from pathlib import Path


def starter_folder() -> Path:
    """Inside the package in a wheel, and in `assets/` in a checkout."""
    package = Path(__file__).parent.parent
    shipped = package / "starter"
    return shipped if shipped.is_dir() else package.parent / "assets" / "starter"

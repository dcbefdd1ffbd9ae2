"""Offers the files of docs/examples to `bohatei example`."""

from pathlib import Path

from bohatei import hookimpl


@hookimpl
def bohatei_examples() -> Path:
    here = Path(__file__).parent
    in_wheel = here / "example_files"
    return in_wheel if in_wheel.is_dir() else here.parents[1] / "docs" / "examples"

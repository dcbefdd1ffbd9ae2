"""The command line."""

from bohatei.cli.app import main

__all__ = ["main"]

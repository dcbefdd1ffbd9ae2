"""Text for people, in English with its Japanese beside it."""

from __future__ import annotations

from typing import Self

LANGUAGES = ("en", "ja")


class Text(str):
    """An English string that also carries its Japanese. A plain `str` serves in both languages."""

    ja: str

    def __new__(cls, english: str, ja: str = "") -> Self:
        text = super().__new__(cls, english)
        text.ja = ja or str(english)
        return text


def translate(text: str, language: str) -> str:
    return text.ja if language == "ja" and isinstance(text, Text) else str(text)


def joined(*parts: str, separator: str = "") -> Text:
    """Join strings without losing their Japanese, as `+` and f-strings would."""
    return Text(separator.join(parts), separator.join(translate(part, "ja") for part in parts))

"""English, German and French through gettext. The catalogues are the .po files in the folders here."""

import gettext
from functools import cache
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from app.words import PHRASES, fill

FOLDER = Path(__file__).parent
LANGUAGES = {"en": "English", "de": "Deutsch", "fr": "Français"}
IN_BROWSER = "browser"
"""The comment on a message that scripts look up."""


@cache
def catalogue(language: str) -> Catalog:
    if language == "en":
        return Catalog(locale=language)
    with (FOLDER / language / "messages.po").open("rb") as file:
        return read_po(file)


class Tongue:
    """One reader's language."""

    def __init__(self, language: str) -> None:
        self.language = language
        compiled = BytesIO()
        write_mo(compiled, catalogue(language))
        compiled.seek(0)
        self._translations = gettext.GNUTranslations(compiled)

    def prose(self, english: str | None) -> str:
        """Text that may be a user's own, and so has no blanks. What has no translation stays as it is."""
        return self._translations.gettext(english) if english else ""

    def text(self, english: str, /, **blanks: object) -> str:
        return fill(self.prose(english), blanks)

    def say(self, key: str, /, **blanks: object) -> str:
        return self.text(PHRASES[key], **blanks) if key in PHRASES else key

    def value(self, value: str, name: str = "") -> str:
        """The word for where the control or indication `name` stands. It may have a word of its own."""
        keys = (f"value.{name.partition('_')[0]}.{value}", f"value.{value}")
        return next((self.say(key) for key in keys if key in PHRASES), value)

    def book(self) -> dict[str, dict[str, str]]:
        """What the pages' scripts need."""
        wanted = (message for message in catalogue(self.language) if IN_BROWSER in message.auto_comments)
        return {
            "phrases": {key: self.prose(english) for key, english in PHRASES.items()},
            "text": {str(message.id): str(message.string) for message in wanted if message.string},
        }


@cache
def tongue(language: str) -> Tongue:
    return Tongue(language)

"""The language that the commands speak: English, or Brazilian Portuguese from a gettext catalogue.

A message is made with `tr`, and can be told in either language for as long as it is not joined into
a plain string. What is stored is always English.
"""

import gettext
import locale
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any

ENGLISH, PORTUGUESE = "en", "pt"
CATALOGUE = Path(__file__).parent / "locale/pt_BR/LC_MESSAGES/wacc.mo"
_ISO_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_FIGURE = re.compile(r"[+-]?\d+\.\d+%?")
_OTHER_MARKS = str.maketrans(",.", ".,")
_spoken: ContextVar[str | None] = ContextVar("spoken", default=None)


def _systems() -> str:
    """Windows sets none of these variables."""
    for name in ("LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return value
    if sys.platform == "win32":
        import ctypes

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    return ""


def language() -> str:
    wanted = _spoken.get() or os.environ.get("WACC_LANG", "").strip() or _systems()
    return PORTUGUESE if wanted.lower().startswith(PORTUGUESE) else ENGLISH


@contextmanager
def speaking(code: str) -> Iterator[None]:
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


@cache
def _catalogue() -> gettext.GNUTranslations:
    with CATALOGUE.open("rb") as file:
        return gettext.GNUTranslations(file)


def translations() -> dict[str, str]:
    known: dict[str, str] = vars(_catalogue())["_catalog"]
    return {english: portuguese for english, portuguese in known.items() if english}


def translated(text: str) -> str:
    return _catalogue().gettext(text) if text and language() == PORTUGUESE else text


def localised(text: str) -> str:
    """A text that is nothing but a figure or a day, as the language writes it."""
    if language() == ENGLISH:
        return text
    if day := _ISO_DAY.fullmatch(text):
        return "/".join(reversed(day.groups()))
    return text.replace(".", ",") if _FIGURE.fullmatch(text) else text


class _Portuguese(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        text = format(value, format_spec)
        if isinstance(value, int | float):
            return text.translate(_OTHER_MARKS)
        return localised(text) if isinstance(value, date) or _ISO_DAY.fullmatch(text) else text


class Message(str):
    """As a plain string, it is in the language that was spoken when it was made. Printed, or put
    into another message, it is in the language that is spoken then."""

    _tell: Callable[[], str]

    def __new__(cls, tell: Callable[[], str]) -> "Message":
        message = super().__new__(cls, tell())
        message._tell = tell
        return message

    def __str__(self) -> str:
        return Message(self._tell)

    def __format__(self, format_spec: str) -> str:
        return format(self._tell(), format_spec)

    def __add__(self, other: str) -> "Message":
        return joined("", [self, other])

    def __radd__(self, other: str) -> "Message":
        return joined("", [other, self])

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str.__str__(self),)


def tr(template: str, /, **facts: Any) -> str:
    """The template is English, with a name in braces for each fact."""

    def tell() -> str:
        formatter = _Portuguese() if language() == PORTUGUESE else Formatter()
        return formatter.vformat(translated(template), (), facts)

    return Message(tell)


def joined(separator: str, parts: Iterable[object]) -> Message:
    kept = list(parts)
    return Message(lambda: f"{separator}".join(f"{part}" for part in kept))


def either(english: str, portuguese: str | None) -> str:
    """For the texts that the TOML files hold in both languages."""
    return Message(lambda: portuguese if portuguese and language() == PORTUGUESE else english)


def told_in(code: str, text: object) -> str:
    with speaking(code):
        return str.__str__(f"{text}")

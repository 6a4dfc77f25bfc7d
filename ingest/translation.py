"""The language that the commands speak: English, or Brazilian Portuguese from a gettext catalogue.

A message is made with `tr`, and can be told in either language for as long as it is not joined into
a plain string. It is stored as its template and its facts, and worded when it is shown.
"""

import gettext
import locale
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from string import Formatter
from typing import Any

ENGLISH, PORTUGUESE = "en", "pt"
CATALOGUE = Path(__file__).parent / "locale/pt_BR/LC_MESSAGES/wacc.mo"
_ISO_DAY = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_FIXED_PLACES = re.compile(r".*\.(\d+)([f%])")
_TOO_LARGE_TO_ROUND = 1e15
_OTHER_MARKS = str.maketrans(",.", ".,")
_spoken: ContextVar[str | None] = ContextVar("spoken", default=None)


def _systems() -> str:
    """In gettext's order. Windows sets none of these variables."""
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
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


def translated(text: str) -> str:
    return _catalogue().gettext(text) if text and language() == PORTUGUESE else text


def rounded(value: float | Decimal, places: int) -> Decimal:
    """Half away from zero, as a spreadsheet shows it, and never minus zero."""
    return Decimal(f"{value:.13g}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP) + 0


def number(value: float | Decimal, style: str, code: str | None = None) -> str:
    """Every figure that a person reads is written here, in one of Python's styles."""
    if (fixed := _FIXED_PLACES.fullmatch(style)) and abs(float(value)) < _TOO_LARGE_TO_ROUND:
        value = rounded(value, int(fixed[1]) + (2 if fixed[2] == "%" else 0))
    text = format(value, style)
    return text.translate(_OTHER_MARKS) if (code or language()) == PORTUGUESE else text


def localised(text: str) -> str:
    """A text that is nothing but a day, as the language writes it."""
    day = _ISO_DAY.fullmatch(text)
    return "/".join(reversed(day.groups())) if day and language() == PORTUGUESE else text


class _Facts(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float):
            return number(value, format_spec)
        return localised(format(value, format_spec))


class Message(str):
    """As a plain string, it is in the language that was spoken when it was made. Printed, or put
    into another message, it is in the language that is spoken then."""

    recipe: dict[str, Any]

    def __new__(cls, recipe: dict[str, Any]) -> "Message":
        message = super().__new__(cls, _told(recipe))
        message.recipe = recipe
        return message

    def __str__(self) -> str:
        return Message(self.recipe)

    def __format__(self, format_spec: str) -> str:
        return format(_told(self.recipe), format_spec)

    def __add__(self, other: str) -> "Message":
        return joined("", [self, other])

    def __radd__(self, other: str) -> "Message":
        return joined("", [other, self])

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str.__str__(self),)


def _told(recipe: dict[str, Any]) -> str:
    if "parts" in recipe:
        return f"{recipe['between']}".join(f"{part}" for part in recipe["parts"])
    if "template" not in recipe:
        return str(recipe[language()] or recipe[ENGLISH])
    return _Facts().vformat(translated(recipe["template"]), (), recipe["facts"])


def tr(template: str, /, **facts: Any) -> str:
    """The template is English, with a name in braces for each fact."""
    return Message({"template": template, "facts": facts})


def joined(separator: str, parts: Iterable[object]) -> Message:
    return Message({"between": separator, "parts": [*parts]})


def either(english: str, portuguese: str | None) -> str:
    """For the texts that the TOML files hold in both languages."""
    return Message({ENGLISH: english, PORTUGUESE: portuguese})


def told_in(code: str, text: object) -> str:
    with speaking(code):
        return str.__str__(f"{text}")


def _with_each_fact(recipe: dict[str, Any], convert: Callable[[Any], Any]) -> dict[str, Any]:
    if "parts" in recipe:
        return {"between": convert(recipe["between"]), "parts": [*map(convert, recipe["parts"])]}
    facts = {name: convert(fact) for name, fact in recipe.get("facts", {}).items()}
    return recipe | {"facts": facts}


def to_stored(fact: object) -> Any:
    """As JSON can hold it."""
    if isinstance(fact, Real):
        return int(fact) if isinstance(fact, Integral) else float(fact)
    text = str(fact)
    return _with_each_fact(text.recipe, to_stored) if isinstance(text, Message) else text


def from_stored(stored: Any) -> Any:
    """What an earlier format stored is plain English, and stays so."""
    return Message(_with_each_fact(stored, from_stored)) if isinstance(stored, dict) else stored

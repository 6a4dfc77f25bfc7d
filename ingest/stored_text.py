"""A text that a file, a table or a seal holds in English, told in the language that is spoken.

What is stored never changes with the language. So the text is matched to the catalogue's template
that wrote it, and its facts go into the translation. What matches nothing is left as it is.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from string import Formatter
from typing import Any, NamedTuple

from ingest import speech

_OPEN_QUOTE = re.compile(r"(^| )'[^']*$")
_DAY = re.compile(r"(?<![\w.-])\d{4}-\d\d-\d\d(?![\w-])")
# A template as slight as "{first} to {last}" could match anyone's words, so it takes only figures.
_FEWEST_LETTERS = 4


def stored(template: str, /, **facts: Any) -> str:
    """Always English. Like `tr`, it puts the template in the catalogue."""
    with speech.speaking(speech.ENGLISH):
        return template.format(**facts)


@cache
def _pieces(template: str) -> list[tuple[str, str | None]]:
    """Each run of words, with the name of the fact that follows it."""
    return [(words, name) for words, name, _, _ in Formatter().parse(template)]


def _letters(template: str) -> int:
    return sum(each.isalpha() for words, _ in _pieces(template) for each in words)


def facts_of(template: str, text: str) -> dict[str, str] | None:
    """The facts with which the template gives the text, or None if there are none."""
    pieces = _pieces(template)
    if not all(words in text for words, _ in pieces):
        return None
    pattern = "".join(re.escape(words) + ("(.*?)" if name else "") for words, name in pieces)
    match = re.fullmatch(pattern, text)
    names = [name for _, name in pieces if name]
    return dict(zip(names, match.groups(), strict=True)) if match else None


class _Reading(NamedTuple):
    letters_translated: int
    text: str


class Reteller:
    def __init__(self, translations: Mapping[str, str]) -> None:
        self._translations = translations
        self._best = cache(self._most_translated)

    def __call__(self, text: str) -> str:
        return speech.Message(
            lambda: text if speech.language() == speech.ENGLISH else self._best(text).text
        )

    def _most_translated(self, text: str) -> _Reading:
        return max(self._readings(text), key=lambda reading: reading.letters_translated)

    def _fact(self, text: str) -> _Reading:
        is_quoted = text.startswith("'") and text.endswith("'") and text.count("'") == 2
        is_name_or_figure = " " not in text
        if is_quoted or is_name_or_figure:
            return _Reading(0, speech.localised(text))
        letters, told = self._best(text)
        return _Reading(letters, _DAY.sub(lambda day: speech.localised(day[0]), told))

    def _readings(self, text: str) -> Iterator[_Reading]:
        yield _Reading(0, text)
        yield from self._as_one_message(text)
        yield from self._as_two(text, "; ", self._best)
        yield from self._as_two(text, ": ", self._fact)
        yield from self._as_two(text, ", ", self._fact)

    def _as_one_message(self, text: str) -> Iterator[_Reading]:
        for template, translation in self._translations.items():
            facts = facts_of(template, text)
            if facts is None or text in facts.values():
                continue
            has_words = any(each.isalpha() for fact in facts.values() for each in fact)
            if has_words and _letters(template) < _FEWEST_LETTERS:
                continue
            told = {name: self._fact(fact) for name, fact in facts.items()}
            yield _Reading(
                _letters(template) + sum(each.letters_translated for each in told.values()),
                "".join(
                    words + (told[name].text if name else "")
                    for words, name in _pieces(translation)
                ),
            )

    @staticmethod
    def _as_two(text: str, separator: str, read: Callable[[str], _Reading]) -> Iterator[_Reading]:
        first, is_split, rest = text.partition(separator)
        if is_split and not _OPEN_QUOTE.search(first):
            head, tail = read(first), read(rest)
            letters = head.letters_translated + tail.letters_translated
            yield _Reading(letters, head.text + separator + tail.text)


@cache
def _from_the_catalogue() -> Reteller:
    return Reteller(speech.translations())


def retold(text: str) -> str:
    return _from_the_catalogue()(text)

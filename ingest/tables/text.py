"""Bytes to text, and text to a form in which it can be compared or put in a message."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from math import inf

from charset_normalizer import CharsetMatch, from_bytes

from ingest.errors import BadInput
from ingest.translation import joined, tr

# The first that can read a file is taken. The library's own choice is a guess from how the text
# looks, and one pasted symbol makes it take UTF-8 for Windows-1252.
_ENCODINGS = ["utf_8", "utf_16", "cp1252", "utf_16_le"]
_INVISIBLE = re.compile(r"[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]")
_BLANKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")


def _rank(reading: CharsetMatch) -> tuple[bool, int]:
    """UTF-16 with no mark can be read as the others too, with a zero after its first letter."""
    return "\0" in str(reading)[:2], _ENCODINGS.index(reading.encoding)


def decode(data: bytes) -> str:
    if not (readings := from_bytes(data, cp_isolation=_ENCODINGS, threshold=inf)):
        raise BadInput(tr("it is not text in UTF-8, UTF-16 or Windows-1252"))
    return str(min(readings, key=_rank))


def tidy(text: str) -> str:
    """One line of printable text, with composed accents and single spaces."""
    return _BLANKS.sub(" ", _INVISIBLE.sub("", unicodedata.normalize("NFC", text))).strip()


@lru_cache(2**12)  # the search for a header meets the same cells again and again
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation: 'Emissão (%)' is 'emissao pct'."""
    letters = unicodedata.normalize("NFKD", text.replace("%", " pct ")).casefold()
    unaccented = "".join(char for char in letters if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", unaccented))


def quoted(cell: object) -> str:
    text = tidy(str(cell))
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def first_few(texts: Sequence[str], most: int, between: str = ", ", before_rest: str = " ") -> str:
    """Such as "a, b, c and 4 more"."""
    told, others = joined(between, texts[:most]), texts[most:]
    return (
        tr(
            "{told}{before_rest}and {count} more",
            told=told,
            before_rest=before_rest,
            count=len(others),
        )
        if others
        else told
    )


# Where a path may have spaces, a folder's name is taken to end at a file's, or with the clause.
_NAME = r"""(?: (?! \.\w{2,4}[\s,;)] | [,;.]\s ) [^\\/:*?"<>|] )+"""
_FILE = r"""(?= [^\\/]*? \.[A-Za-z]\w{1,3}\b )"""
# The folders of a path, as Windows and as other systems write it. A home folder counts even
# where nothing follows it, since its name is a person's.
_FOLDERS = re.compile(
    rf"""
    (?: \b[A-Za-z]: | \\\\[^\\\s]+ | %\w+% | \$env:\w+ | ~ ) \\
      (?: Users\\[^\\\s]+(?=\s[^\\]*$|$) | (?:[^\\:*?"<>|]+\\)* )
    | (?<![^\s"'(=:;,]) [^\s\\"'(=:;,]+ \\ (?:{_NAME}\\)* {_FILE}
    | (?<![^\s"'(=:;,]) (?: file:/+(?:[A-Za-z]:/)? | (?:~|[A-Za-z]:|\$HOME|%\w+%)?/ )
      (?: (?:home|Users)/[^/]+/(?:[^/\s]+/)* | (?:home|Users)/\S+
        | (?:[^/\s]+/){{2,}} | [^/\s]+/(?=[^/\s]+\.\w) | (?<=[~:%]/)(?={_NAME}/) )
      (?: (?:{_NAME}/)+ {_FILE} )?
    """,
    re.VERBOSE,
)


def without_folders(text: str) -> str:
    """Each local path is cut to its file's name. People paste paths as sources, and what they give
    as a source or a reason is published."""
    return _FOLDERS.sub("", text)

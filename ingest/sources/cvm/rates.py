"""An offering's rate, from the free text in which CVM has it. What is not certain stays unread."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

# A ceiling from before bookbuilding, a choice between rates, a step in time, or another basis.
_UNCERTAIN = re.compile(
    r"\bteto|\blimit|\bmaxim|\bminim|\bate\b[^%;]{0,22}%|\bmaior|\bmenor|\bentre\b|\bntn"
    r"|\bser(em|a)? (defini|apura)|\bao mes|\ba\.m\b|\b36[05]\b|linear"
    r"|igp|selic|dolar|cambia|\btr\b"
)
_NUMBER = r"(?<![\d,.])(\d{1,3}(?:[,.]\d{1,6})?)"
_ADDED = re.compile(r"\+ ?$|(acrescid|sobretaxa|spread|\bmais\b)[^-%]*$")
# Texts are cut at 255 characters, so a long one with no spread may have lost it.
_WHOLE = 60


@dataclass(frozen=True)
class Rate:
    index: str | None  # None where the text gives a rate and names no index
    index_share: float | None
    spread: float


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("–", "-").replace("−", "-")).lower()
    return " ".join(letters.encode("ascii", "ignore").decode().split())


def _read(text: str) -> Rate | None:
    found = [*re.finditer(_NUMBER + " ?%", text)] or [*re.finditer(r"(?<=\+) ?" + _NUMBER, text)]
    rates = [float(Decimal(each[1].replace(",", ".")).scaleb(-2)) for each in found]
    on_di, on_ipca = (bool(re.search(word, text)) for word in (r"\bc?di\b", r"\bipca\b"))
    if not 0 < len(rates) <= 1 + on_di or (on_di and on_ipca):
        return None
    is_added = bool(_ADDED.search(text[: found[-1].start()]))
    share = rates[0] if on_di and 0.5 <= rates[0] <= 3 else None
    if share and len(rates) == 1:
        is_whole = len(text) < _WHOLE and not re.search(r"\+|acrescid|spread|sobretaxa", text)
        return Rate("DI", share, 0.0) if is_whole else None
    if rates[-1] > 0.3 or (len(rates) == 2 and not share):
        return None
    if on_di or on_ipca:
        index = Rate("DI", share or 1.0, rates[-1]) if on_di else Rate("IPCA", None, rates[-1])
        return index if is_added else None
    index_name = "PRE" if re.search(r"pre-? ?fixad", text) and "atualizado" not in text else None
    return None if is_added or not rates[0] else Rate(index_name, None, rates[0])


def read(*texts: str) -> list[Rate]:
    """The rates that one series' texts give, in their order: one, unless they disagree."""
    plain = [_plain(text) for text in texts]
    if any(map(_UNCERTAIN.search, plain)):
        return []
    by_spread: dict[float, Rate] = {}
    for rate in filter(None, map(_read, plain)):
        if not by_spread.setdefault(rate.spread, rate).index:
            by_spread[rate.spread] = rate
    return [*by_spread.values()]

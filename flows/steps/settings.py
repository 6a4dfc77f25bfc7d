"""Download settings, from the environment. Secrets are read here and never passed to a flow."""

import os
import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ingest.download import network, proxy
from ingest.download.http import HttpOptions
from ingest.download.session import DownloadOptions
from ingest.errors import UsageError
from ingest.registry import SOURCES
from ingest.tables.text import tidy
from ingest.translation import tr

_LARGEST = 86_400


def _number(name: str, low: float) -> float | None:
    text = os.environ.get(name, "").strip()
    if not text:
        return None
    if not re.fullmatch(r"\d+(\.\d+)?", text) or not low <= float(text) <= _LARGEST:
        raise UsageError(
            tr(
                "{name} is '{text}', but it must be a number, {low:g} to {largest}",
                name=name,
                text=text,
                low=low,
                largest=_LARGEST,
            )
        )
    return float(text)


def _address(name: str) -> str:
    variable = f"WACC_{name.upper()}_URL"
    address = os.environ.get(variable, "").strip()
    if address and not re.match(r"https?://", address):
        raise UsageError(
            tr(
                "{variable} must be an address that starts with http:// or https://",
                variable=variable,
            )
        )
    return address and proxy.checked_address(address, variable)


def _sec_contact() -> str:
    contact = tidy(os.environ.get("WACC_SEC_CONTACT", ""))
    if contact and "@" not in contact:
        raise UsageError(tr("WACC_SEC_CONTACT must hold a name and an e-mail address"))
    return unicodedata.normalize("NFKD", contact).encode("ascii", "ignore").decode()


def _token(name: str) -> str:
    token = os.environ.get(name, "").strip()
    if not re.fullmatch(r"[!-~]*", token):
        raise UsageError(tr("{name} has characters that no token has", name=name))
    return token


def download_options() -> DownloadOptions:
    """Raises `UsageError` for any setting that a download would trip over."""
    proxy.proxies()
    network.own_certificates()
    defaults = HttpOptions()
    backoff = _number("WACC_HTTP_BACKOFF", 0)
    names = [name for source in SOURCES.values() for name in source.addresses]
    return DownloadOptions(
        http=HttpOptions(
            timeout=_number("WACC_HTTP_TIMEOUT", 0.01),
            attempts=int(_number("WACC_HTTP_ATTEMPTS", 1) or defaults.attempts),
            backoff=defaults.backoff if backoff is None else backoff,
            interval=_number("WACC_HTTP_INTERVAL", 0),
        ),
        addresses={name: address for name in names if (address := _address(name))},
        sec_contact=_sec_contact(),
        tiingo_token=_token("WACC_TIINGO_TOKEN"),
        fred_key=_token("WACC_FRED_KEY"),
    )


@contextmanager
def changed(settings: Mapping[str, str | None]) -> Iterator[None]:
    """The environment with those variables set, or removed by None."""

    def apply(values: Mapping[str, str | None]) -> None:
        for name, value in values.items():
            os.environ.pop(name, None)
            os.environ.update({} if value is None else {name: value})

    before = {name: os.environ.get(name) for name in settings}
    apply(settings)
    try:
        yield
    finally:
        apply(before)

"""Tells someone, through the Apprise URLs in WACC_NOTIFY. The URLs are secrets, and a message that
cannot be sent never changes how a run ends."""

import logging
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from flows import console
from flows.steps import settings
from ingest.download import proxy
from ingest.errors import SourcesFailed, WaccError
from ingest.speech import tr
from ingest.store.folder import DataFolder
from ingest.upkeep import attempts

_LONGEST = 3_000  # Teams refuses a much longer card


def _urls() -> str:
    return os.environ.get("WACC_NOTIFY", "").strip()


def is_set() -> bool:
    return bool(_urls())


def _users_network() -> dict[str, str | None]:
    """Prefect runs with no proxy, and Apprise needs the one that the downloads take."""
    bypassed = proxy.setting("no_proxy") or proxy.setting("NO_PROXY")
    found: dict[str, str | None] = dict.fromkeys(("no_proxy", "NO_PROXY"), bypassed.strip() or None)
    found |= {f"{scheme}_proxy": address for scheme, address in proxy.proxies().items()}
    if certificates := proxy.setting("SSL_CERT_FILE").strip():
        found["REQUESTS_CA_BUNDLE"] = certificates
    return found


def fault_in_sending(title: str, body: str) -> str | None:
    import apprise  # slow to import

    logging.getLogger("apprise").disabled = True  # its log quotes the URLs
    notifier = apprise.Apprise()
    try:
        if not notifier.add(_urls()):
            return tr("WACC_NOTIFY has a URL that Apprise does not know")
        with settings.changed(_users_network()):
            is_sent = notifier.notify(
                title=f"proret-wacc, {socket.gethostname()}: {title}",
                body=body[:_LONGEST],
                body_format=apprise.NotifyFormat.TEXT,
            )
    except Exception as error:  # its text could quote a URL
        return tr("sending failed with {name}", name=type(error).__name__)
    return None if is_sent else tr("a service in WACC_NOTIFY did not take the message")


def send(title: str, body: str) -> None:
    if is_set() and (fault := fault_in_sending(title, body)):
        console.progress(tr("warning: nobody was told, because {fault}.", fault=fault))


def troubles(data_dir: str | None) -> list[str]:
    with suppress(WaccError, OSError):
        return [each.text for each in attempts.troubles(DataFolder.chosen(data_dir))]
    return []


def failed(what: str, data_dir: str | None, cause: str = "") -> None:
    if is_set():
        parts = [*troubles(data_dir), cause]
        send(tr("{what} failed", what=what), "\n\n".join(filter(None, parts)) or tr("See its log."))


@contextmanager
def on_failure(what: str, data_dir: str) -> Iterator[None]:
    try:
        yield
    except SourcesFailed:
        failed(what, data_dir)
        raise
    except Exception as error:
        failed(what, data_dir, str(error) if isinstance(error, WaccError) else type(error).__name__)
        raise

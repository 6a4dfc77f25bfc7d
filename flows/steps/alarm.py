"""Tells someone, through the Apprise URLs in WACC_NOTIFY. The URLs are secrets, and a message that
cannot be sent never changes how a run ends."""

import logging
import os
import socket
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
import truststore

from flows import console
from flows.steps import settings
from ingest.download import login, network, proxy
from ingest.errors import SourcesFailed, UsageError, WaccError
from ingest.store import archive, atomic
from ingest.store.folder import DataFolder, read_json
from ingest.translation import tr
from ingest.upkeep import attempts

_LONGEST = 3_000  # Teams refuses a much longer card
_DAY = 86_400


def _urls() -> list[str]:
    return os.environ.get("WACC_NOTIFY", "").replace('"', " ").split()


def is_set() -> bool:
    return bool(_urls())


def _proxy_settings(hosts: Sequence[str]) -> dict[str, str | None]:
    """A password that the proxy has refused is not sent again, lest the account be locked."""
    direct = (host for host in hosts if not proxy.proxy_for(httpx.URL(scheme="https", host=host)))
    bypassed = ",".join(filter(None, [proxy.exceptions(), *direct])) or None
    ways = {
        f"{scheme}_proxy": proxy.public_address(address) if login.was_refused(address) else address
        for scheme, address in proxy.proxies().items()
    }
    return {"no_proxy": bypassed, "NO_PROXY": bypassed, **ways}


@contextmanager
def _on_the_downloads_network(hosts: Sequence[str]) -> Iterator[None]:
    """Apprise's libraries know a proxy and an authority only from the environment, in one form.
    A setting that is wrong may be the very failure to tell of, so the message goes without it."""
    found: dict[str, str | None] = dict.fromkeys(("no_proxy", "NO_PROXY"), "*")
    certificates = ""
    with suppress(UsageError):
        found = _proxy_settings(hosts)
    with suppress(UsageError):
        certificates = network.own_certificates()
    found["SSL_CERT_DIR"] = proxy.setting("SSL_CERT_DIR") or None
    with tempfile.TemporaryDirectory() as directory:
        own = Path(directory) / "own.pem"
        bundle = str(own) if own.write_text(certificates) else None
        found |= dict.fromkeys(("SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"), bundle)
        truststore.inject_into_ssl()
        try:
            with settings.changed(found):
                yield
        finally:
            truststore.extract_from_ssl()


def fault_in_sending(title: str, body: str) -> str | None:
    """A URL that is mistyped does not keep the message from the others."""
    import apprise  # slow to import

    logging.getLogger("apprise").disabled = True  # its log quotes the URLs
    # A redirect leads to a page of login, which would answer as if it had taken the message.
    notifier = apprise.Apprise(asset=apprise.AppriseAsset(http_redirects=False))
    try:
        unknown = [str(n) for n, url in enumerate(_urls(), 1) if not notifier.add(url)]
        with _on_the_downloads_network([each.host for each in notifier if each.host]):
            is_sent = not len(notifier) or notifier.notify(
                title=f"proret-wacc, {socket.gethostname()}: {title}",
                body=body[:_LONGEST],
                body_format=apprise.NotifyFormat.TEXT,
            )
    except Exception as error:  # its text could quote a URL
        return tr("sending failed with {name}", name=type(error).__name__)
    if not is_sent:
        return tr("a service in WACC_NOTIFY did not take the message")
    if unknown:
        return tr("Apprise does not know URL {numbers} of WACC_NOTIFY", numbers=", ".join(unknown))
    return None


def send(title: str, body: str) -> bool:
    """Whether everyone was told."""
    if fault := is_set() and fault_in_sending(title, body):
        console.progress(tr("warning: someone was not told, because {fault}.", fault=fault))
    return not fault


def troubles(data_dir: str | None) -> list[str]:
    with suppress(WaccError, OSError):
        return [each.text for each in attempts.troubles(DataFolder.chosen(data_dir))]
    return []


def failed(what: str, data_dir: str | None, cause: str = "") -> bool:
    if not is_set():
        return False
    body = "\n\n".join(filter(None, [cause, *troubles(data_dir)]))
    return send(tr("{what} failed", what=what), body or tr("See its log."))


def service_failed(data_dir: str | None, cause: str) -> None:
    """The service is restarted every few minutes, so each cause is told once a day."""
    key, record, told = archive.sha256(cause.encode()), None, {}
    with suppress(WaccError, OSError):
        record = DataFolder.chosen(data_dir).root / "prefect-server/alarms.json"
        told = {each: at for each, at in read_json(record).items() if time.time() - at < _DAY}
    if key not in told and failed("wacc serve", data_dir, cause) and record:
        with suppress(WaccError, OSError):
            atomic.write_json(record, told | {key: time.time()})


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

"""The environment that Prefect sees. Its own clients read the proxy and certificate variables,
less forgivingly than our downloads, and a server on loopback needs neither."""

import io
import os
import sys
import tomllib
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr, suppress
from pathlib import Path

import httpx

from flows.steps.settings import changed
from ingest.download import network, proxy
from ingest.errors import UsageError, WaccError
from ingest.translation import tr

_QUIET = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_ALLOW_EPHEMERAL_MODE": "false",
}
_CERTIFICATES = ("SSL_CERT_FILE", "SSL_CERT_DIR")


def _team_server(url: str, home: Path) -> dict[str, str]:
    """The way to it, in the forms that Prefect takes."""
    settings = {"PREFECT_API_URL": proxy.checked_address(url, "PREFECT_API_URL")}
    try:
        with httpx.Client(transport=network.Route(), trust_env=False) as client:
            client.get(f"{settings['PREFECT_API_URL'].rstrip('/')}/health", timeout=10)
    except httpx.HTTPError as error:
        raise WaccError(
            tr(
                "PREFECT_API_URL is {url}, which does not answer ({name}). Start that server, or "
                "unset it to use the embedded one.",
                url=proxy.public_address(url),
                name=type(error).__name__,
            )
        ) from None
    if proxy.proxy_for(httpx.URL(settings["PREFECT_API_URL"])):
        settings |= {f"{scheme}_proxy": address for scheme, address in proxy.proxies().items()}
        settings |= {"no_proxy": "", "NO_PROXY": ""}
    if certificates := network.own_certificates():
        (home / "certificates.pem").write_text(certificates)
        settings["SSL_CERT_FILE"] = str(home / "certificates.pem")
    return settings


@contextmanager
def for_prefect(home: Path, local_url: str | None) -> Iterator[None]:
    """Our downloads, in this process or a scheduled one, find the user's own under other names."""
    paths = {name: proxy.setting(name).strip('"') for name in _CERTIFICATES}
    kept = {name: path and str(Path(path).absolute()) for name, path in paths.items()}
    kept["NO_PROXY"] = proxy.exceptions()
    settings: dict[str, str | None] = {proxy.HIDDEN + n: value or " " for n, value in kept.items()}
    settings |= dict.fromkeys(_CERTIFICATES) | {"no_proxy": "*", "NO_PROXY": "*"}
    settings |= (
        {"PREFECT_API_URL": local_url}
        if local_url
        else _team_server(os.environ["PREFECT_API_URL"], home)
    )
    os.environ.update(_QUIET, PREFECT_HOME=str(home))
    # Failures reach the user as one message; Prefect's UI keeps the tracebacks.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    # Prefect reads the working folder's .env, prefect.toml and packages, which are not for it.
    with changed(settings), chdir(home):
        yield


def ignored_profile() -> str | None:
    """The name of the user's Prefect profile, if it has an API address. Our home hides it."""
    home = Path(os.environ.get("PREFECT_HOME") or "~/.prefect")
    path = Path(os.environ.get("PREFECT_PROFILES_PATH") or home / "profiles.toml")
    with suppress(OSError, ValueError, RuntimeError):
        content = tomllib.loads(path.expanduser().read_text(encoding="utf-8"))
        name = os.environ.get("PREFECT_PROFILE") or content.get("active")
        if content.get("profiles", {}).get(name, {}).get("PREFECT_API_URL"):
            return str(name)
    return None


class _Hushed(io.StringIO):
    """Drops what it is given while it stands for stderr. A logger that keeps it is heard later."""

    def write(self, text: str) -> int:
        return len(text) if sys.stderr is self else sys.stderr.write(text)


def load_flows() -> None:
    """Prefect checks its settings as it is imported, and its error quotes their values."""
    try:
        with redirect_stderr(_Hushed()):
            import flows.pipeline  # noqa: F401
    except ValueError as error:
        ours = {
            *_QUIET,
            "PREFECT_HOME",
            "PREFECT_API_URL",
            "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL",
        }
        if not (names := sorted(n for n in os.environ.keys() - ours if n.startswith("PREFECT_"))):
            raise
        raise UsageError(
            tr(
                "Prefect refuses one of its settings ({name}): {names}",
                name=type(error).__name__,
                names=", ".join(names),
            )
        ) from None

"""The one route to the publishers: the proxy that the environment or the system names, if any."""

import os
import re
import sys
import urllib.request
from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote

import httpx

from ingest.errors import UsageError
from ingest.translation import tr

# Prefect's own clients must not trip over a setting, so while it runs the settings are under this.
HIDDEN = "WACC_HIDDEN_"


def setting(name: str) -> str:
    return os.environ.get(HIDDEN + name.upper(), os.environ.get(name, "")).strip()


def exceptions() -> str:
    return setting("no_proxy") or setting("NO_PROXY")


def _parts(address: str) -> tuple[str, str, str]:
    """The scheme, the login and the rest. A password may hold anything, so the last @ ends it."""
    scheme = re.match(r"(\w+://)?", address)
    start = scheme[0] if scheme else ""
    login, _, rest = address.removeprefix(start).rpartition("@")
    return start, login, rest


def public_address(address: str) -> str:
    """Without the login that it may carry."""
    scheme, _, rest = _parts(address)
    return scheme + rest


def checked_address(address: str, name: str) -> str:
    """With its login escaped. The error never quotes it, since any part may be a password."""
    scheme, login, rest = _parts(address.strip().strip('"'))
    login = ":".join(quote(unquote(each), safe="") for each in login.split(":", 1))
    escaped = (scheme or "http://") + (f"{login}@{rest}" if login else rest)
    with suppress(httpx.InvalidURL, ValueError):
        url = httpx.URL(escaped)
        is_host = re.fullmatch(r"[\w.:-]+", url.host) and url.host.encode("idna")
        if url.scheme in ("http", "https") and is_host and (url.port or 0) < 65536:
            return escaped
    raise UsageError(
        tr("{name} is not an address such as http://[USER:PASSWORD@]HOST:PORT", name=name)
    )


def _of_system(prefix: str) -> Any:
    """Python's own functions skip the system once any variable is set, even NO_PROXY."""
    names = (f"{prefix}_registry", f"{prefix}_macosx_sysconf")
    return next(filter(None, (getattr(urllib.request, name, None) for name in names)), None)


def _named() -> tuple[dict[str, str], bool]:
    """The proxies by scheme, and whether they are the system's."""
    own = urllib.request.getproxies_environment()
    is_systems = not own.keys() & {"http", "https", "all"}
    read = _of_system("getproxies") or urllib.request.getproxies
    found = read() if is_systems else own
    return {s: found[s] for s in ("http", "https", "all") if found.get(s)}, is_systems


def proxies() -> dict[str, str]:
    found, is_systems = _named()
    return {
        scheme: checked_address(
            each, tr("The system's proxy") if is_systems else f"{scheme.upper()}_PROXY"
        )
        for scheme, each in found.items()
        if scheme != "all" or not found.keys() >= {"http", "https"}
    }


def proxy_for(url: httpx.URL) -> str | None:
    found, host = proxies(), url.netloc.decode()
    if not found or urllib.request.proxy_bypass_environment(host, {"no": exceptions()}):  # type: ignore[attr-defined]
        return None
    is_excepted = _of_system("proxy_bypass")
    if _named()[1] and is_excepted and is_excepted(host):
        return None
    return found.get(url.scheme) or found.get("all")


def _system_has_script() -> bool:
    if sys.platform == "win32":
        import winreg  # exists on Windows alone

        path = r"Software\Microsoft\Windows\CurrentVersion\Internet Settings"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, path) as key:
            return bool(winreg.QueryValueEx(key, "AutoConfigURL")[0])
    return bool(os.environ.get("auto_proxy") or os.environ.get("AUTO_PROXY"))  # noqa: SIM112


def uses_script() -> bool:
    """A script's address given as the proxy, or a script in the system and no proxy besides."""
    if given := proxies():
        return any(re.search(r"\.pac\b|wpad\.dat", each, re.I) for each in given.values())
    return _system_has_script()

"""An office's network: the system's proxy and certificates, and what to do when they fail."""

import os
import re
import ssl
import sys
import urllib.request
from contextlib import suppress

import truststore

_PROXY_FORM = "set HTTPS_PROXY and HTTP_PROXY to it, as in http://proxy.example:8080"
CERTIFICATE = (
    "This computer does not trust the certificate. If a proxy inspects TLS, ask IT to install its "
    "root certificate in the system's store, or set SSL_CERT_FILE to that certificate's PEM file."
)
PROXY_REFUSED = "the proxy refused the request (HTTP 407)"
PROXY_LOGIN = (
    "The proxy wants a login: set HTTPS_PROXY and HTTP_PROXY to http://USER:PASSWORD@HOST:PORT. "
    "If it takes only a Windows login (NTLM or Kerberos), ask IT to let the publishers through, "
    "or for a local relay such as Px."
)
PROXY_SCRIPT = (
    "This computer's proxy is set by a script (PAC), which cannot be read here. Ask IT for the "
    f"proxy's address, or find it after PROXY in the script, and {_PROXY_FORM}."
)
_PROXY_DOWN = (
    "Check the proxy's address (HTTPS_PROXY, or the system's), and that it lets this host through."
)
_NO_ROUTE = f"Check the network. Behind a proxy that the system does not name, {_PROXY_FORM}."


def tls_context() -> ssl.SSLContext:
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    file, folder = (os.environ.get(f"SSL_CERT_{name}") or None for name in ("FILE", "DIR"))
    if file or folder:
        context.load_verify_locations(file, folder)
    return context


def proxies() -> dict[str, str]:
    found = urllib.request.getproxies()
    return {scheme: found[scheme] for scheme in ("http", "https", "all") if found.get(scheme)}


def bypass_proxy_for(host: str) -> None:
    """Python reads the system's proxy only while no *_PROXY variable is set, NO_PROXY included.
    So that proxy is first copied to the environment."""
    listed = [os.environ.pop(name, "") for name in ("no_proxy", "NO_PROXY")]
    for scheme, address in proxies().items():
        os.environ.setdefault(f"{scheme}_proxy", address)
    hosts = ",".join(dict.fromkeys(filter(None, [*",".join(listed).split(","), host])))
    os.environ.update(no_proxy=hosts, NO_PROXY=hosts)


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


def diagnose(host: str, error: Exception) -> tuple[str, str]:
    """The cause of a failure to connect, and its remedy."""
    text = str(error) or "timed out"
    if re.search("certificate", text, re.IGNORECASE):
        return f"the certificate of {host} is not trusted ({text})", CERTIFICATE
    if text.startswith("407"):
        return PROXY_REFUSED, PROXY_LOGIN
    if uses_script():
        return f"cannot reach {host}: the proxy is set by a script ({text})", PROXY_SCRIPT
    if proxies():
        return f"cannot reach {host} through the proxy ({text})", _PROXY_DOWN
    return f"cannot reach {host} ({text})", _NO_ROUTE

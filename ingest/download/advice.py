"""What to do when an office's network gets in the way, in words for the analyst and for IT."""

from ingest.translation import tr


def how_to_set(name: str, value: str) -> str:
    """PowerShell's `set` makes no environment variable, and a scheduled task sees only `setx`'s."""
    return tr(
        "in PowerShell, run setx {name} '{value}' and then open a new window; in bash, run export "
        "{name}='{value}'",
        name=name,
        value=value,
    )


_ALSO_FOR_HTTP = tr(". Do the same for HTTP_PROXY")
_NAME_THE_PROXY = how_to_set("HTTPS_PROXY", "http://HOST:PORT") + _ALSO_FOR_HTTP
_GIVE_A_LOGIN = how_to_set("HTTPS_PROXY", "http://USER:PASSWORD@HOST:PORT") + _ALSO_FOR_HTTP

CERTIFICATE = tr(
    "This computer does not trust the certificate. If a proxy inspects TLS, ask IT to install its "
    "root certificate in the system's store. Or name its .cer or .pem file: {how_to_set}.",
    how_to_set=how_to_set("SSL_CERT_FILE", "FILE"),
)
INSECURE_RENEGOTIATION = tr(
    "Tell IT: the device that inspects TLS does not support secure renegotiation (RFC 5746), and "
    "OpenSSL 3 refuses such a peer. Ask them to enable it, or to exempt the publishers' hosts "
    "from inspection. This program does not weaken TLS."
)
PROXY_LOGIN = tr("Give the proxy your login: {give_a_login}.", give_a_login=_GIVE_A_LOGIN)
WRONG_LOGIN = tr(
    "It was sent only once, so that your account is not locked. If your password has changed, "
    "give the new one before you try again: {give_a_login}.",
    give_a_login=_GIVE_A_LOGIN,
)
WINDOWS_LOGIN = tr(
    "This program cannot use that kind of login, so typing a password will not help. Ask IT to "
    "let this computer reach the publishers' hosts without a login, or to install a local relay "
    "such as Px. docs/sources.md lists the hosts."
)
PROXY_SCRIPT = tr(
    "This computer's proxy is set by a script (PAC), which cannot be read here. Ask IT for the "
    "proxy's address, or find it as the guide says, and then name it: {name_the_proxy}.",
    name_the_proxy=_NAME_THE_PROXY,
)
PROXY_DOWN = tr(
    "Check the proxy's address (HTTPS_PROXY, or the system's), and that it lets this host through."
)
NO_ROUTE = tr(
    "Check the network. If there is a proxy that the system does not name, or finds by automatic "
    "detection, name it: {name_the_proxy}.",
    name_the_proxy=_NAME_THE_PROXY,
)

# These are about this computer and not about one publisher, so several sources give the same one.
FOR_EVERY_SOURCE = (
    CERTIFICATE,
    INSECURE_RENEGOTIATION,
    PROXY_LOGIN,
    WRONG_LOGIN,
    WINDOWS_LOGIN,
    PROXY_SCRIPT,
    PROXY_DOWN,
    NO_ROUTE,
)

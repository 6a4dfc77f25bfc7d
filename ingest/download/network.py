"""An office's network: the system's proxy and certificates, and what to do when they fail."""

import re
import ssl
from collections.abc import Iterator
from pathlib import Path

import httpx
import truststore

from ingest.download import advice, login, proxy
from ingest.errors import BadInput, UsageError
from ingest.tables.text import decode
from ingest.translation import tr

PROXY_REFUSED = tr("the proxy refused the request (HTTP 407)")
_CERTIFICATE = re.compile(r"(?s)-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----")
_NO_SECURE_RENEGOTIATION = "UNSAFE_LEGACY_RENEGOTIATION_DISABLED"


def own_certificates() -> str:
    """Those of SSL_CERT_FILE, as PEM. Windows exports them as DER."""
    if not (name := proxy.setting("SSL_CERT_FILE").strip('"')):
        return ""
    try:
        data = Path(name).read_bytes()
        is_der = data.startswith(b"\x30")
        blocks = [] if is_der else _CERTIFICATE.findall(decode(data))
        text = "\n".join(blocks) or ssl.DER_cert_to_PEM_cert(data)
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=text)
    except (ssl.SSLError, BadInput, TypeError, ValueError):
        cause = tr("holds no certificate. Export it as X.509, in DER or Base-64")
        raise UsageError(
            tr("SSL_CERT_FILE names {name}, which {cause}", name=name, cause=cause)
        ) from None
    except OSError as error:
        cause = tr("cannot be read ({strerror})", strerror=error.strerror)
        raise UsageError(
            tr("SSL_CERT_FILE names {name}, which {cause}", name=name, cause=cause)
        ) from None
    return text


def tls_context() -> ssl.SSLContext:
    context = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    text, folder = own_certificates() or None, proxy.setting("SSL_CERT_DIR") or None
    if text or folder:
        context.load_verify_locations(capath=folder, cadata=text)
    return context


class Route(httpx.BaseTransport):
    """Each request goes by its own host's proxy, since a redirect may lead to another host."""

    def __init__(self) -> None:
        self._tls = tls_context()
        self._ways: dict[str | None, httpx.HTTPTransport] = {}

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        way = proxy.proxy_for(request.url)
        if way not in self._ways:
            self._ways[way] = httpx.HTTPTransport(verify=self._tls, proxy=way, trust_env=False)
        if way is None:
            return self._ways[way].handle_request(request)
        attempt = request.extensions["trace"] = login.Attempt(way, request.url.host)
        try:
            response = self._ways[way].handle_request(request)
        except httpx.ProxyError as error:
            raise attempt.refusal or error from None
        finally:
            attempt.end_turn()
        if attempt.refusal:
            response.close()
            raise attempt.refusal
        return response

    def close(self) -> None:
        for transport in self._ways.values():
            transport.close()


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def is_dropped_handshake(error: Exception) -> bool:
    """The host took the connection, and then closed it or fell silent, as one under load does."""
    dropped = (ssl.SSLEOFError, ssl.SSLZeroReturnError, ssl.SSLSyscallError)
    broken = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError)
    # Python itself words a handshake's timeout, so this text is the same in every language.
    return any(
        isinstance(each, dropped + broken) or "handshake operation timed out" in str(each)
        for each in _causes(error)
    )


def diagnose(url: httpx.URL, error: Exception) -> tuple[str, str]:
    """The cause of a failure to connect, and its remedy. The system words its errors in the user's
    language, so only their types tell."""
    text, host = str(error) or tr("timed out"), url.host
    if any(isinstance(each, ssl.SSLCertVerificationError) for each in _causes(error)):
        return tr(
            "the certificate of {host} is not trusted ({text})", host=host, text=text
        ), advice.CERTIFICATE
    if any(getattr(each, "reason", None) == _NO_SECURE_RENEGOTIATION for each in _causes(error)):
        cause = tr("the connection to {host} lacks secure TLS renegotiation", host=host)
        return cause, advice.INSECURE_RENEGOTIATION
    if proxy.uses_script():
        return tr(
            "cannot reach {host}: the proxy is set by a script ({text})", host=host, text=text
        ), advice.PROXY_SCRIPT
    if proxy.proxy_for(url):
        return tr(
            "cannot reach {host} through the proxy ({text})", host=host, text=text
        ), advice.PROXY_DOWN
    return tr("cannot reach {host} ({text})", host=host, text=text), advice.NO_ROUTE

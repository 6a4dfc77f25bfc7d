"""An office's proxy on loopback: it inspects TLS under a certificate authority of its own.

It connects nowhere. Every tunnel is answered by the replaying publishers, chosen by host name.
"""

import ssl
import time
from urllib.parse import urlsplit

import trustme

from ingest.registry import SOURCES
from tests.support.publishers import Handler, Publishers

PREFIXES = {
    urlsplit(address).hostname: name
    for source in SOURCES.values()
    for name, address in source.addresses.items()
}


def _hello_without_secure_renegotiation():
    """TLS 1.2's ServerHello with no extensions, which no current library can be made to send."""
    version, random, no_session, cipher, no_compression = (
        b"\3\3",
        bytes(32),
        b"\0",
        b"\xc0\x2f",
        b"\0",
    )
    hello = version + random + no_session + cipher + no_compression
    message = b"\2" + len(hello).to_bytes(3) + hello
    return b"\x16" + version + len(message).to_bytes(2) + message


class _Tunnel(Handler):
    def is_let_in(self):
        login = self.headers["Proxy-Authorization"]
        self.server.logins.append(login)
        if self.server.refuses_logins or (self.server.wants_login and not login):
            time.sleep(0.05)  # as a domain controller does, so that sources overlap
            self.send(407, b"", {"Proxy-Authenticate": self.server.offers})
            return False
        return True

    def do_GET(self):
        is_in_tunnel = isinstance(self.connection, ssl.SSLSocket)
        if is_in_tunnel or self.is_let_in():
            super().do_GET()

    def do_CONNECT(self):
        if not self.is_let_in():
            return None
        self.send_response(200)
        self.end_headers()
        if self.server.is_outdated:
            self.connection.recv(4096)
            return self.connection.sendall(_hello_without_secure_renegotiation())
        time.sleep(self.server.handshake_seconds)
        with self.server.tls.wrap_socket(self.connection, server_side=True) as secured:
            _Tunnel(secured, self.client_address, self.server)

    def parse_request(self):
        is_parsed = super().parse_request()
        if is_parsed and self.command != "CONNECT":
            address = urlsplit(self.path)._replace(scheme="", netloc="").geturl()
            self.path = f"/{PREFIXES[self.headers['Host']]}{address}"
        return is_parsed


class Proxy(Publishers):
    def __init__(self, mirror, authority_file):
        authority = trustme.CA()
        authority.cert_pem.write_to_path(authority_file)
        self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert(*PREFIXES).configure_cert(self.tls)
        self.wants_login, self.handshake_seconds, self.logins = False, 0, []
        self.refuses_logins, self.offers, self.is_outdated = False, 'Basic realm="office"', False
        super().__init__(mirror, _Tunnel)
        self.settings = {"HTTPS_PROXY": self.url, "HTTP_PROXY": self.url}
        self.settings |= {"SSL_CERT_FILE": str(authority_file), "WACC_HTTP_INTERVAL": "0"}

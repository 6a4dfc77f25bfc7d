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


class _Tunnel(Handler):
    def do_CONNECT(self):
        self.server.logins.append(self.headers["Proxy-Authorization"])
        if self.server.wants_login and not self.headers["Proxy-Authorization"]:
            return self.send(407, b"", {})
        self.send_response(200)
        self.end_headers()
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
        super().__init__(mirror, _Tunnel)
        self.settings = {"HTTPS_PROXY": self.url, "HTTP_PROXY": self.url}
        self.settings |= {"SSL_CERT_FILE": str(authority_file), "WACC_HTTP_INTERVAL": "0"}

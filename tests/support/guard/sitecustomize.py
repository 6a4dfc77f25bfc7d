"""Keeps the tests, and every Python process that they start, on loopback."""

import sys

_LOOPBACK = (None, "", "127.0.0.1", "::1", "localhost", b"127.0.0.1", b"localhost")


def _refuse_other_hosts(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host not in _LOOPBACK:
        raise PermissionError(f"the tests stay on loopback, and {host!r} is not")


sys.addaudithook(_refuse_other_hosts)

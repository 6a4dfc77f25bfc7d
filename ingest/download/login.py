"""The proxy's login, which is sent once and, if it is refused, never again in that run.

A Windows domain commonly locks an account after a few failed logins, and the sources download at
the same time. So they take turns until the proxy has answered.
"""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ingest.download import advice
from ingest.translation import tr

LOGIN_REQUIRED = 407
_WINDOWS_SCHEMES = {"ntlm", "negotiate", "kerberos"}


class ProxyRefusal(Exception):
    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.remedy = remedy


class LoginWithheld(ProxyRefusal):
    """The proxy had already refused this login, so the request was not sent."""


@dataclass
class _Login:
    turn: threading.Lock = field(default_factory=threading.Lock)
    # A proxy may ask for a login for some hosts only, so each host's first request takes a turn.
    accepted_for: set[str] = field(default_factory=set)
    refusal: ProxyRefusal | None = None


_logins: dict[str, _Login] = {}  # by the proxy's address, which includes the login


def forget_refusals() -> None:
    """At the start of a run, since the password may have been corrected."""
    _logins.clear()


def was_refused(proxy: str) -> bool:
    return proxy in _logins and _logins[proxy].refusal is not None


def _offered_schemes(headers: list[tuple[bytes, bytes]]) -> set[str]:
    offers = (value for name, value in headers if name.lower() == b"proxy-authenticate")
    challenges = b",".join(offers).decode("latin-1").lower().split(",")
    return {each.split()[0] for each in challenges if each.strip()}


def _refusal(schemes: set[str], was_login_sent: bool) -> ProxyRefusal:
    if schemes & _WINDOWS_SCHEMES and "basic" not in schemes:
        offered = tr(" or ").join(sorted(each.upper() for each in schemes & _WINDOWS_SCHEMES))
        cause = tr("the proxy takes only a Windows login, by {offered} (HTTP 407)", offered=offered)
        return ProxyRefusal(cause, advice.WINDOWS_LOGIN)
    if was_login_sent:
        return ProxyRefusal(tr("the proxy refused your login (HTTP 407)"), advice.WRONG_LOGIN)
    return ProxyRefusal(tr("the proxy asks for a login (HTTP 407)"), advice.PROXY_LOGIN)


class Attempt:
    """One request through a proxy. httpx calls it at each step, as its `trace` extension, which is
    the only way to see the headers of the proxy's own answer."""

    def __init__(self, proxy: str, host: str) -> None:
        self._login, self._host = _logins.setdefault(proxy, _Login()), host
        self._has_turn = self._was_login_sent = False
        self.refusal: ProxyRefusal | None = None

    def __call__(self, event: str, facts: Mapping[str, Any]) -> None:
        if event.endswith("send_request_headers.started"):
            names = {name.lower() for name, _ in facts["request"].headers}
            if b"proxy-authorization" in names:
                self._before_login()
        elif event.endswith("receive_response_headers.complete"):
            _, status, _, headers = facts["return_value"]
            self._on_answer(status, headers)

    def _before_login(self) -> None:
        if self._host not in self._login.accepted_for:
            self._login.turn.acquire()
            self._has_turn = True
        if earlier := self._login.refusal:
            raise LoginWithheld(str(earlier), earlier.remedy)
        self._was_login_sent = True

    def _on_answer(self, status: int, headers: list[tuple[bytes, bytes]]) -> None:
        if status == LOGIN_REQUIRED:
            self.refusal = _refusal(_offered_schemes(headers), self._was_login_sent)
            if self._was_login_sent:
                self._login.refusal = self.refusal
        elif self._was_login_sent:
            self._login.accepted_for.add(self._host)
        self.end_turn()

    def end_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            self._login.turn.release()

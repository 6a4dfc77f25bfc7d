"""The one HTTP client: timeouts, redirects, a size cap, a pace per host, and retries."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version

import httpx
import tenacity

from ingest.download import advice, login, network
from ingest.errors import BadInput, WaccError
from ingest.tables import limits
from ingest.translation import tr

USER_AGENT = f"proret-wacc/{version('proret-wacc')}"
BROWSER_AGENT = f"Mozilla/5.0 (compatible; {USER_AGENT})"
LIBRARY_AGENT = f"python-httpx/{httpx.__version__}"
# Unless the settings give a timeout. With no network at all, connecting fails at once.
CONNECT_SECONDS = 20.0
# A probe reads no more of a table. JSON and zips cannot be read in part.
_FIRST_BYTES, _WHOLE_ONLY = 2**17, (b"{", b"[", b"PK", b"\xd0\xcf", b"\x1f\x8b")
LONGEST_WAIT_SECONDS = 120.0
_REFUSALS = (401, 403, 451)
# A publisher that refuses us, or does not answer, is soon left alone. An error of its server may be
# about one record only, so many more of those must come in a row.
_MOST_REFUSALS, _MOST_SERVER_ERRORS = 2, 8
# Seconds between two requests. SEC allows ten a second; the others block bursts.
HOST_INTERVALS = {
    "data.sec.gov": 0.125,
    "query2.finance.yahoo.com": 1.0,
    "api.tiingo.com": 1.0,
    "www.b3.com.br": 0.5,
    "web.cvm.gov.br": 0.5,
    "fred.stlouisfed.org": 0.5,
}


@dataclass(frozen=True)
class HttpOptions:
    timeout: float | None = None  # None: each request's own
    attempts: int = 4
    backoff: float = 1.0
    interval: float | None = None  # None: HOST_INTERVALS
    agents: tuple[str, ...] = (USER_AGENT,)  # after a failure, the next is tried


@dataclass(frozen=True)
class Reply:
    body: bytes | None  # None: not modified
    validators: dict[str, str] = field(default_factory=dict)  # headers for the next request


class FetchError(WaccError):
    retry_after = 0.0

    def __init__(self, cause: str, status: int | None = None, remedy: str = "") -> None:
        super().__init__(cause)
        self.status, self.remedy = status, remedy


class PassingFault(FetchError):
    """Worth another try."""


class Unreachable(PassingFault):
    pass


class NotAsked(FetchError):
    """An earlier failure made the request pointless, so it was not sent."""

    def __init__(self, earlier: FetchError) -> None:
        cause = tr("not asked, after an earlier failure ({earlier})", earlier=earlier)
        super().__init__(cause, remedy=earlier.remedy)


def _retry_after(header: str) -> float:
    if header.isdecimal():
        return float(header)
    with suppress(ValueError, TypeError):
        return max(0.0, (parsedate_to_datetime(header) - datetime.now(UTC)).total_seconds())
    return 0.0


def _check_status(response: httpx.Response) -> None:
    status = response.status_code
    cause = f"HTTP {status} {httpx.codes.get_reason_phrase(status)}".strip()
    if status == login.LOGIN_REQUIRED:  # from a proxy that no setting names
        raise FetchError(network.PROXY_REFUSED, status, advice.PROXY_LOGIN)
    if status in (408, 429) or status >= 500:
        wait = _retry_after(response.headers.get("Retry-After", ""))
        fault = PassingFault(
            tr("{cause}, asked to wait {wait:.0f} s", cause=cause, wait=wait) if wait else cause,
            status,
        )
        fault.retry_after = wait
        raise fault
    if status != 200:
        raise FetchError(cause, status)


_pace_lock = threading.Lock()
_next_turn: dict[str, float] = {}


class Client:
    """One per source, since it gives up on a publisher that keeps failing."""

    def __init__(self, options: HttpOptions, progress: Callable[[str], None]) -> None:
        self._options = options
        self._progress = progress
        self._refusals_in_a_row = self._server_errors_in_a_row = 0
        self.gave_up: FetchError | None = None
        self._agents = deque(options.agents)
        self.first_bytes_only = False
        self.meter: Callable[[int, int], None] = lambda done, total: None
        self._http = httpx.Client(
            transport=network.Route(),
            trust_env=False,
            follow_redirects=True,
            event_hooks={"request": [self._wait_for_turn]},
        )

    def close(self) -> None:
        self._http.close()

    def get(self, url: str, headers: dict[str, str], timeout: float, query: object = None) -> Reply:
        """With a `query`, it is posted as JSON."""
        if earlier := self.gave_up:
            raise NotAsked(earlier)
        retrying = tenacity.Retrying(
            retry=tenacity.retry_if_exception(self._is_worth_another_try),
            stop=self._should_stop,
            wait=self._delay,
            before_sleep=self._before_waiting,
            reraise=True,
        )
        try:
            reply = retrying(self._get_once, url, headers, self._options.timeout or timeout, query)
        except FetchError as fault:
            if self._is_last_straw(fault):
                self.gave_up = fault
            raise
        self._refusals_in_a_row = self._server_errors_in_a_row = 0
        return reply

    def _is_worth_another_try(self, fault: BaseException) -> bool:
        is_forbidden = isinstance(fault, FetchError) and fault.status == httpx.codes.FORBIDDEN
        return isinstance(fault, PassingFault) or (is_forbidden and len(self._agents) > 1)

    def _is_last_straw(self, fault: FetchError) -> bool:
        if (fault.status or 0) >= httpx.codes.INTERNAL_SERVER_ERROR:
            self._server_errors_in_a_row += 1
        elif isinstance(fault, PassingFault) or fault.status in _REFUSALS:
            self._refusals_in_a_row += 1
        return (
            isinstance(fault, Unreachable)
            or fault.status == login.LOGIN_REQUIRED
            or fault.retry_after > LONGEST_WAIT_SECONDS
            or self._refusals_in_a_row >= _MOST_REFUSALS
            or self._server_errors_in_a_row >= _MOST_SERVER_ERRORS
        )

    def _wait_for_turn(self, request: httpx.Request) -> None:
        host = request.url.host
        interval = self._options.interval
        if interval is None:
            interval = HOST_INTERVALS.get(host, 0.0)
        with _pace_lock:
            turn = max(time.monotonic(), _next_turn.get(host, 0.0))
            _next_turn[host] = turn + interval
        time.sleep(max(0.0, turn - time.monotonic()))

    @staticmethod
    def _fault(state: tenacity.RetryCallState) -> FetchError:
        fault = state.outcome.exception() if state.outcome else None
        assert isinstance(fault, FetchError)
        return fault

    def _should_stop(self, state: tenacity.RetryCallState) -> bool:
        fault, attempts = self._fault(state), self._options.attempts
        # With no network at all, the run must find that out in seconds.
        # And a publisher that counts requests, and names no wait, counts the retries too.
        is_counting = fault.status == httpx.codes.TOO_MANY_REQUESTS and not fault.retry_after
        allowed = min(attempts, 2) if isinstance(fault, Unreachable) or is_counting else attempts
        return state.attempt_number >= allowed or fault.retry_after > LONGEST_WAIT_SECONDS

    def _delay(self, state: tenacity.RetryCallState) -> float:
        backoff = self._options.backoff * 2.0 ** (state.attempt_number - 1)
        return max(min(backoff, LONGEST_WAIT_SECONDS), self._fault(state).retry_after)

    def _before_waiting(self, state: tenacity.RetryCallState) -> None:
        self._agents.rotate(-1)
        if not isinstance(fault := self._fault(state), Unreachable):
            self._progress(
                tr(
                    "{fault}; trying again in {wait:.0f} s",
                    fault=fault,
                    wait=state.upcoming_sleep,
                )
            )

    def _get_once(self, url: str, headers: dict[str, str], timeout: float, query: object) -> Reply:
        limit = httpx.Timeout(timeout, connect=self._options.timeout or CONNECT_SECONDS)
        headers = {"User-Agent": self._agents[0]} | headers
        deadline = time.monotonic() + 10 * timeout  # a trickle never trips the read timeout
        try:
            with self._http.stream(
                "POST" if query else "GET", url, json=query, headers=headers, timeout=limit
            ) as response:
                conditional = any(name.startswith("If-") for name in headers)
                if response.status_code == 304 and conditional:
                    return Reply(None)
                _check_status(response)
                return self._read(response, deadline)
        except login.ProxyRefusal as refusal:
            fault = FetchError(str(refusal), login.LOGIN_REQUIRED, refusal.remedy)
            if isinstance(refusal, login.LoginWithheld):
                self.gave_up = fault
                raise NotAsked(fault) from None
            raise fault from None
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
            if network.is_dropped_handshake(error):
                host = httpx.URL(url).host
                raise PassingFault(tr("{host} broke off the TLS handshake", host=host)) from None
            cause, remedy = network.diagnose(httpx.URL(url), error)
            raise Unreachable(cause, remedy=remedy) from None
        except httpx.TimeoutException:
            raise PassingFault(tr("no answer in {timeout:g} s", timeout=timeout)) from None
        except (httpx.NetworkError, httpx.RemoteProtocolError, httpx.DecodingError) as error:
            # Only the kinds: the text of these errors and the next can quote a token.
            kind = type(error).__name__
            raise PassingFault(tr("the connection broke off ({error})", error=kind)) from None
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise FetchError(tr("the request failed ({name})", name=type(error).__name__)) from None
        except BadInput as error:
            raise FetchError(str(error)) from None

    def _read(self, response: httpx.Response, deadline: float) -> Reply:
        length = response.headers.get("Content-Length", "")
        declared = int(length) if length.isdecimal() else 0
        limits.check_size(declared)
        body = bytearray()
        for chunk in response.iter_bytes():
            body += chunk
            self.meter(response.num_bytes_downloaded, declared)
            limits.check_size(len(body))
            if time.monotonic() > deadline:
                raise PassingFault(tr("the reply came too slowly"))
            if (
                self.first_bytes_only
                and len(body) > _FIRST_BYTES
                and not body.startswith(_WHOLE_ONLY)
            ):
                del body[body.rfind(b"\n") + 1 :]
                break
        if not body:
            raise PassingFault(tr("the reply was empty"))
        echoes = {"If-None-Match": "ETag", "If-Modified-Since": "Last-Modified"}
        headers = response.headers
        return Reply(bytes(body), {ask: headers[n] for ask, n in echoes.items() if n in headers})

"""Downloading one source: each reply is landed, and each failure is recorded with its remedy."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, date, datetime, timedelta

from ingest.download.http import Client, FetchError, HttpOptions, NotAsked, Reply
from ingest.download.proxy import public_address
from ingest.errors import BadInput
from ingest.landing.land import Incoming, land
from ingest.landing.outcome import Outcome
from ingest.landing.parser import Parser
from ingest.store import archive, atomic
from ingest.store.folder import read_json
from ingest.store.transaction import Transaction
from ingest.tables.text import first_few, fold
from ingest.translation import from_stored, joined, tr

# So many replies in a row that fail in the same way are a refusal, though their status is 200.
_LIKE_REJECTIONS = 3
_FILES_TOLD = 3


@dataclass(frozen=True)
class DownloadOptions:
    http: HttpOptions = field(default_factory=HttpOptions)
    addresses: dict[str, str] = field(default_factory=dict)  # replace the sources' defaults
    sec_contact: str = field(default="", repr=False)
    tiingo_token: str = field(default="", repr=False)
    fred_key: str = field(default="", repr=False)


@dataclass(frozen=True)
class Needs:
    """What the calculation asks of the sources that have more than it uses."""

    subjects: Collection[str] = ()  # the only ones to fetch; by default, all
    days: Sequence[tuple[date, date]] = ()  # of daily files: the latest wanted, and the earliest
    firms: Mapping[str, int | None] = field(default_factory=dict)  # the analyst's, with their CIKs
    filed_since: date = field(default_factory=lambda: date.today() - timedelta(60))
    sector_roots: Collection[str] = ()  # of electricity companies' CNPJs
    sector_words: Collection[str] = ()

    def is_of_sector(self, cnpj: object, name: str) -> bool:
        named = any(word in f"{fold(name)} " for word in self.sector_words)
        return named or str(cnpj)[:8] in self.sector_roots


@dataclass(frozen=True)
class Request:
    subject: str
    file_name: str
    url: str
    headers: dict[str, str] = field(default_factory=dict, repr=False)
    key: str = field(default="", repr=False)  # it ends the address, and is never stored
    timeout: float = 60.0
    moved_to: Callable[[], str] | None = None  # finds the other address to try after a 404
    optional: bool = False  # the publisher may well not have it, so a failure is only a remark
    may_delist: bool = False  # a firm's prices: a 404 or an empty reply says that it has gone
    is_empty: Callable[[bytes], bool] = lambda body: False
    by_hand: str = ""  # how to get it otherwise, where saving the address will not do
    query: Mapping[str, object] | None = None  # JSON to post
    good_for: timedelta = timedelta(0)  # an answer so recent is not asked for again
    leads_to_another: bool = False  # a list of what to ask next, so no proof that the source serves


@dataclass(frozen=True, kw_only=True)
class Source(Parser):
    download: "Callable[[Session], None] | None" = None
    probe: "Callable[[Session], None] | None" = None  # a shorter download, for `wacc doctor`
    addresses: dict[str, str] = field(default_factory=dict)  # setting name -> default base
    stale_after_days: int | None = None  # None: old data is no fault
    manners: Callable[[HttpOptions], HttpOptions] = lambda options: options


class Session:
    def __init__(
        self,
        transaction: Transaction,
        source: Source,
        options: DownloadOptions,
        progress: Callable[[str], None],
        needs: Needs | None = None,
        meter: Callable[[int, int], None] = lambda done, total: None,
    ) -> None:
        self.transaction, self.folder = transaction, transaction.folder
        self.source = source
        self.options = options
        self.needs = needs or Needs()
        self.meter = meter
        self.outcome = Outcome(source.name)
        self.progress: Callable[[str], None] = lambda text: progress(f"{source.name}: {text}")
        self._start()
        landed = transaction.state.accepted(source.name)
        self.landed_subjects = {each.subject for each in landed if not each.withdrawn}
        self._validators_path = self.folder.raw / source.name / "validators.json"
        self._failures_path = self.folder.raw / source.name / "failures.json"
        self._last_failures: dict[str, str] = read_json(self._failures_path)  # when, by subject

    def _start(self) -> None:
        self.client = Client(self.source.manners(self.options.http), self.progress)
        if not self.needs.days:  # many small files are counted; a large one is measured in bytes
            self.client.meter = self.meter
        self.failed_subjects: set[str] = set()
        self._problems: dict[tuple[str, bool], list[str]] = {}
        self._rejections: list[object] = []
        self._to_save: list[str] = []

    def base(self, name: str | None = None) -> str:
        name = name or self.source.name
        return self.options.addresses.get(name, self.source.addresses[name]).rstrip("/")

    def last_failure(self, subject: str) -> str:
        """When a request for it last failed, if it has not been served since. Sorting by this asks
        for earlier failures last, so that they do not keep the others from being asked."""
        return self._last_failures.get(subject, "")

    def fetch_all(self, requests: Iterable[Request]) -> None:
        for request in sorted(requests, key=lambda each: self.last_failure(each.subject)):
            self.fetch(request)

    def fetch_what_failed(self, others: Iterable[Request]) -> None:
        """By another way in, whose failures are then the ones that count."""
        if again := [each for each in others if each.subject in self.failed_subjects]:
            self.outcome.remarks += [
                joined(": ", [names[0], cause]) for (cause, _), names in self._problems.items()
            ]
            self.outcome.advice = ""
            self.client.close()
            self._start()
            self.fetch_all(again)

    def fetch(self, request: Request) -> None:
        """A conditional request, landed. A failure is recorded, never raised."""
        if self.needs.subjects and request.subject not in self.needs.subjects:
            return
        last = read_json(self._validators_path).get(request.subject, {})
        usable = self.transaction.state.files.get(f"{self.source.name}/{last.get('id')}")
        validators = last["headers"] if usable else {}
        is_recent = last.get("at", "") > (datetime.now(UTC) - request.good_for).isoformat()
        if request.good_for and is_recent:
            if last["id"] is None:
                self._delisted(request)
                return
            if usable and not usable.withdrawn:
                self.outcome.unchanged += 1
                return
        try:
            url, reply = self.get(request, validators)
        except FetchError as error:
            if request.may_delist and error.status == 404:
                self._delisted(request)
                self._remember(request, None, {})
            else:
                self.fail(request, error)
            return
        if reply.body is None:
            self.outcome.unchanged += 1
            self._remember(request, last["id"], validators)
        elif request.may_delist and request.is_empty(reply.body):
            self._delisted(request)
            self._remember(request, None, {})
        elif landed_id := self.land(request, url, reply.body):
            self._remember(request, landed_id, reply.validators)

    def _remember(self, request: Request, landed_id: str | None, headers: dict[str, str]) -> None:
        self._last_failures.pop(request.subject, None)
        answer = {request.subject: {"id": landed_id, "headers": headers, "at": archive.now()}}
        atomic.write_json(self._validators_path, read_json(self._validators_path) | answer)

    def get(self, request: Request, validators: dict[str, str]) -> tuple[str, Reply]:
        url, headers = request.url, request.headers | validators
        if not self.client.gave_up:
            self.progress(tr("fetching {file_name}", file_name=request.file_name))
        try:
            reply = self.client.get(url + request.key, headers, request.timeout, request.query)
            if request.key and reply.body:  # a proxy's own page may quote the address
                reply = replace(reply, body=reply.body.replace(request.key.encode(), b"KEY"))
            return url, reply
        except FetchError as error:
            if error.status != 404 or not request.moved_to:
                raise
        try:
            url = request.moved_to()
        except BadInput as error:
            raise FetchError(
                tr("HTTP 404, and the catalogue gave no other address: {error}", error=error)
            ) from None
        return url, self.client.get(url, headers, request.timeout)

    def land(self, request: Request, url: str, body: bytes) -> str | None:
        file = Incoming(request.file_name, body, public_address(url), request.subject)
        landing = land(self.transaction, self.source, file, archive.now())
        self._rejections.append(landing.snapshot.rejected)
        if landing.snapshot.rejected:
            error = FetchError(
                tr(
                    "reply kept aside in raw/rejected: {rejected}",
                    rejected=from_stored(landing.snapshot.rejected),
                )
            )
            latest = self._rejections[-_LIKE_REJECTIONS:]
            if latest.count(landing.snapshot.rejected) == _LIKE_REJECTIONS:
                self.client.gave_up = error
            self.fail(request, error)
            return None
        self.landed_subjects.add(request.subject)
        self._last_failures.pop(request.subject, None)
        self.outcome.count(landing.snapshot, landing.is_new)
        return landing.snapshot.id

    def _delisted(self, request: Request) -> None:
        kept = request.subject in self.landed_subjects
        self.outcome.remarks.append(
            tr("{subject} is no longer quoted there", subject=request.subject)
            + (tr(", and its stored history stays in use") if kept else "")
        )

    def remedy(self, request: Request, error: FetchError | None = None) -> str:
        address, name = public_address(request.url), request.file_name
        by_hand = tr(
            "Or save {address} by hand and run: wacc add {source} {file_name}",
            address=address,
            source=self.source.name,
            file_name=name,
        )
        first = (error and error.remedy) or tr("Try again later.")
        return joined(" ", [first, request.by_hand or by_hand])

    def fail(self, request: Request, error: FetchError) -> None:
        cause = str(error)
        self.failed_subjects.add(request.subject)
        if not isinstance(error, NotAsked):
            self._last_failures[request.subject] = archive.now()
        if request.optional:
            self.outcome.remarks.append(
                tr(
                    "{file_name} is not available ({cause})",
                    file_name=request.file_name,
                    cause=cause,
                )
            )
            return
        has_earlier = request.subject in self.landed_subjects
        self._problems.setdefault((cause, has_earlier), []).append(request.file_name)
        self.outcome.advice = self.outcome.advice or self.remedy(request, error)
        self._to_save.append(public_address(request.url))

    def _check_age(self) -> None:
        limit = self.source.stale_after_days
        vintages = [
            s.vintage for s in self.transaction.state.accepted(self.source.name) if s.vintage
        ]
        if limit and vintages and (date.today() - date.fromisoformat(max(vintages))).days > limit:
            self.outcome.stale.append(
                tr("the publisher's data ends on {vintages}", vintages=max(vintages))
            )
            self.outcome.advice = tr("Check whether the publisher has moved or stopped the series.")

    def run(self) -> Outcome:
        assert self.source.download
        try:
            self.source.download(self)
        finally:
            self.client.close()
        if self._last_failures != read_json(self._failures_path):
            atomic.write_json(self._failures_path, self._last_failures)
        for (cause, has_earlier), names in self._problems.items():
            text = joined(": ", [first_few(names, _FILES_TOLD), cause])
            if has_earlier:
                self.outcome.stale.append(
                    tr("{text}; the last good snapshot stays in use", text=text)
                )
            else:
                self.outcome.failures.append(text)
        if len(self._to_save) > 1:
            self.outcome.advice += tr(
                "\n  To save by hand into one folder, for: wacc add {name} FOLDER",
                name=self.source.name,
            ) + "".join(f"\n    {address}" for address in self._to_save)
        if self.outcome.state in ("fresh", "unchanged"):
            self._check_age()
        return self.outcome

"""Trying a source with its download's first request for data, whose reply must parse."""

from typing import NamedTuple

from ingest.download.http import FetchError, Reply
from ingest.download.session import Request, Session
from ingest.errors import BadInput
from ingest.landing.parser import is_html
from ingest.tables import limits
from ingest.translation import tr


class Verdict(NamedTuple):
    state: str  # ok, warning, failed or skipped
    detail: str
    remedy: str = ""


class _Answered(Exception):
    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Probe(Session):
    """Lands nothing and remembers nothing."""

    def get(self, request: Request, validators: dict[str, str]) -> tuple[str, Reply]:
        self.client.first_bytes_only = True
        try:
            url, reply = super().get(request, {})
        except FetchError as error:
            raise _Answered(Verdict("failed", str(error), self.remedy(request, error))) from None
        if is_html(reply.body or b""):
            remedy = tr("If it is the proxy's own page, ask IT to let this publisher through.")
            raise _Answered(Verdict("failed", tr("it answered with a web page, not data"), remedy))
        if request.is_empty(reply.body or b""):
            raise _Answered(
                Verdict(
                    "warning", tr("it answers, but has no {file_name}", file_name=request.file_name)
                )
            )
        try:
            content = limits.gunzipped(reply.body or b"")
            self.source.parse(content, self.source.subject_from_name(request.file_name, content))
        except BadInput as error:
            detail = tr(
                "it answered, but not with {file_name}: {error}",
                file_name=request.file_name,
                error=error,
            )
            raise _Answered(Verdict("failed", detail, self.remedy(request))) from None
        if request.leads_to_another:
            return url, reply
        raise _Answered(Verdict("ok", tr("{file_name} is served", file_name=request.file_name)))

    def verdict(self) -> Verdict:
        assert self.source.download
        self.landed_subjects = set()
        try:
            (self.source.probe or self.source.download)(self)
        except _Answered as answered:
            return answered.verdict
        except (BadInput, FetchError) as error:
            return Verdict("failed", tr("it answered, but not as expected: {error}", error=error))
        finally:
            self.client.close()
        return Verdict("skipped", self.outcome.detail, self.outcome.advice)

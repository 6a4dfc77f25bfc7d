"""Whether February's run would succeed here: the settings, the data folder and each publisher."""

import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, timedelta

from flows import console
from flows.steps import alarm, ingestion, settings
from ingest.download import advice, login, proxy
from ingest.download.probe import Probe, Verdict
from ingest.download.session import DownloadOptions, Needs
from ingest.errors import WaccError
from ingest.registry import SOURCES
from ingest.sources.b3_holidays import can_be_closed
from ingest.store.archive import Archive, Snapshot
from ingest.store.folder import DataFolder
from ingest.store.transaction import Transaction
from ingest.translation import tr
from transforms import catalog
from warehouse.questions.status import coming_year


def _settings() -> tuple[Verdict, DownloadOptions]:
    try:
        options = settings.download_options()
    except (WaccError, OSError) as error:
        return Verdict("failed", str(error), tr("Correct the variable.")), DownloadOptions()
    proxies = sorted({proxy.public_address(each) for each in proxy.proxies().values()})
    if proxy.uses_script():
        return Verdict("warning", tr("the proxy is set by a script"), advice.PROXY_SCRIPT), options
    return Verdict("ok", f"proxy {', '.join(proxies)}" if proxies else tr("no proxy")), options


def _workbook(files: list[Snapshot]) -> Verdict:
    """A workbook's data ends in the year before its dispatch."""
    ends = [each.vintage for each in files if each.source == "workbook" and each.vintage]
    newest = int(max(ends)[:4]) + 1 if ends else None
    wanted = coming_year(date.today()) - 1
    if newest and newest >= wanted:
        return Verdict("ok", tr("ANEEL's workbook of {newest} has been added", newest=newest))
    found = (
        tr("the newest workbook is of {newest}", newest=newest)
        if newest
        else tr("it has not been added")
    )
    remedy = tr(
        "Save the workbook that is annexed to the dispatch of {wanted}, from ANEEL's library, and "
        "run: wacc add workbook FILE",
        wanted=wanted,
    )
    return Verdict("warning", found, remedy)


def _folder(named: str | None) -> Iterator[tuple[str, Verdict]]:
    try:
        folder = DataFolder.chosen(named)
        nearest = next(path for path in (folder.root, *folder.root.parents) if path.exists())
        tempfile.TemporaryFile(dir=nearest).close()
        is_logged = not folder.needs_migration
        landed = (
            Transaction(folder).state.in_force() if is_logged else Archive(folder.raw).records()
        )
    except (WaccError, OSError) as error:
        yield (
            "folder",
            Verdict("failed", str(error), tr("Correct that, or name another with --data-dir.")),
        )
        return
    yield (
        "folder",
        Verdict(
            "ok",
            tr(
                "{root} can be written; {count} file(s) in use", root=folder.root, count=len(landed)
            ),
        ),
    )
    yield "workbook", _workbook(landed)


def _probe(folder: DataFolder, name: str, options: DownloadOptions) -> Verdict:
    days = (date.today() - timedelta(back) for back in range(7, 20))
    day = next(each for each in days if each.weekday() < 5 and not can_be_closed(each))
    with console.step(tr("Trying {name}", name=name)):
        verdict = Probe(
            Transaction(folder), SOURCES[name], options, lambda _: None, Needs(days=[(day, day)])
        ).verdict()
    is_of_the_api = name == "fred" and options.fred_key and verdict.state == "failed"
    if is_of_the_api and _probe(folder, name, replace(options, fred_key="")).state == "ok":
        return verdict._replace(state="warning")
    return verdict


def _judged(verdicts: dict[str, Verdict]) -> Iterator[tuple[str, Verdict]]:
    """A publisher that does not answer fails February only if it is needed and has no stand-in."""
    needed = catalog.rolling_sources()
    states = {name: verdict.state for name, verdict in verdicts.items()}
    for name, verdict in verdicts.items():
        if verdict.state not in ("failed", "skipped"):
            yield name, verdict
        elif name not in needed:
            yield (
                name,
                Verdict(
                    "warning",
                    tr("{detail} (earlier methods only)", detail=verdict.detail),
                    verdict.remedy,
                ),
            )
        elif name == "tiingo" and ingestion.stand_in(name, states):
            alone = tr(
                "February rests on Yahoo alone, which is unofficial and may refuse at any time"
            )
            yield name, Verdict("warning", f"{verdict.detail}. {alone}", verdict.remedy)
        elif other := ingestion.stand_in(name, states):
            yield (
                name,
                Verdict(
                    "warning",
                    tr(
                        "{detail}; the other vendor serves, {other}",
                        detail=verdict.detail,
                        other=other,
                    ),
                ),
            )
        else:
            yield name, verdict._replace(state="failed")


def _test_message() -> Verdict:
    if not alarm.is_set():
        return Verdict("failed", tr("WACC_NOTIFY is not set"), tr("Set it to an Apprise URL."))
    if fault := alarm.fault_in_sending(
        tr("a test"), tr("This is where a failed run will be reported.")
    ):
        return Verdict("failed", fault, tr("Check its URLs, the proxy and SSL_CERT_FILE."))
    return Verdict("ok", tr("a test message was sent"))


def examine(data_dir: str | None, notify: bool = False) -> list[dict[str, str]]:
    """Lands nothing, and creates no folder."""
    login.forget_refusals()
    verdict, options = _settings()
    found = [("settings", verdict), *_folder(data_dir)]
    if verdict.state != "failed":
        options = replace(
            options, http=replace(options.http, attempts=min(options.http.attempts, 2))
        )
        names = [name for name, source in SOURCES.items() if source.download]
        with tempfile.TemporaryDirectory() as empty, ThreadPoolExecutor(len(names)) as pool:
            probed = pool.map(lambda name: _probe(DataFolder(empty), name, options), names)
            found += _judged(dict(zip(names, probed, strict=True)))
    if notify:
        found.append(("notify", _test_message()))
    keys = ("source", "state", "detail", "advice")
    return [dict(zip(keys, (name, *verdict), strict=True)) for name, verdict in found]

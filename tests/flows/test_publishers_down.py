"""February reaches a seal with any one publisher away, by doing only what the messages say."""

import re
import socket
import threading
import tomllib
from dataclasses import replace

import docx
import pytest
from packaging.requirements import Requirement

from ingest.download.http import Client, HttpOptions, PassingFault
from ingest.registry import SOURCES
from tests.support import february as world
from tests.support.faults import REGISTER, typed
from tests.support.harness import DISTRIBUTION, METHOD, ROOT, Project
from tests.support.publishers import ADDRESS_SETTINGS, Publishers, reply
from tests.support.synthetic import DEBENTURES_HEADER

NEEDED = ["tesouro", "fred", "yahoo", "sec", "snd", "aneel", "cvm", "b3"]


@pytest.fixture
def server(february_mirror, monkeypatch):
    server = Publishers(february_mirror)
    for setting, name in ADDRESS_SETTINGS.items():
        monkeypatch.setenv(setting, f"{server.url}/{name}")
    for name, source in SOURCES.items():
        monkeypatch.setitem(SOURCES, name, replace(source, stale_after_days=None))
    monkeypatch.setenv("WACC_SEC_CONTACT", "Analyst analyst@example.org")
    monkeypatch.setenv("WACC_HTTP_ATTEMPTS", "1")
    yield server
    server.stop()


def lacking(confirmed, root, *publishers):
    """The others have served already. B3 is asked only for the days of the known debentures."""
    project = confirmed.copy(root)
    for name in (*publishers, *["b3"] * ("snd" in publishers)):
        project.forget(name)
    return project


def pending(project):
    is_computed = all(
        (project.rate(2027, m) or {}).get("status") == "computed" for m in (METHOD, DISTRIBUTION)
    )
    return not is_computed or project.blocking(2027) + project.blocking(2027, DISTRIBUTION)


@pytest.mark.slow
@pytest.mark.parametrize("away", NEEDED)
def test_one_publisher_is_away(server, confirmed, february_mirror, february_rate, tmp_path, away):
    server.fail(f"/{away}/", reply(503))
    project = lacking(confirmed, tmp_path / "data", away)
    outcome = project.ingest(sources=[away])[away]
    assert outcome.state == "failed"
    if pending(project.calculate()):
        assert re.search(rf"wacc add {away}\b", outcome.advice)
        project.ok("add", away, february_mirror / away)
        if "wacc ingest b3" in project.calculate().findings("no_curve", 2027):
            project.ingest(sources=["b3"])
    assert not pending(project.build())
    assert project.rate(2027)["rate"] == pytest.approx(february_rate["rate"], abs=1e-9)
    assert "Sealed" in project.ok("dispatch", 2027).out


@pytest.mark.slow
def test_with_snd_and_cvm_away_the_analyst_types_the_year(
    server, confirmed, february_rate, tmp_path
):
    for away in ("snd", "cvm"):
        server.fail(f"/{away}/", reply(500))
    project = lacking(confirmed, tmp_path / "data", "snd", "cvm")
    assert "type the year's debentures" in project.ingest(sources=["snd", "cvm"])["snd"].advice
    assert "wacc template complete_years" in project.build().call("show", 2027).said
    codes = [row["code"] for row in world.files()[REGISTER].rows if row["code"].startswith("NOVA")]
    project.table("debentures", DEBENTURES_HEADER, *map(typed, codes))
    segments = (f"{code},{'TD'[code >= 'NOVA08']},escritura" for code in codes)
    project.table("sample_decisions", "code,segment,reason", *segments)
    project.table("complete_years", "ano,fonte", "2026,consulta ao ANBIMA Data")
    project.ingest(sources=["b3"])
    assert not pending(project.build())
    assert project.rate(2027)["rate"] == pytest.approx(february_rate["rate"], abs=1e-9)
    project.ok("dispatch", 2027)
    annex = docx.Document(project.folder.publications / "dispatch/2027/r1/anexo-2027.docx")
    prose = " ".join(annex.element.xpath("//w:t/text()"))
    assert "declarada completa com base em: consulta ao ANBIMA Data" in prose
    assert len(project.json("verify", 2027)) == 2


def test_a_yield_set_by_hand_is_not_said_to_come_from_complete_data(new_february):
    said = (
        new_february.override("reference,2026,debenture_yield,6.5%,x").build().ok("show", 2027).said
    )
    assert "debenture_yield set by hand" in said and "complete data" not in said


def test_a_dropped_handshake_is_tried_again_like_any_other_fault():
    tries = []
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def drop():
            for _ in range(4):
                with listener.accept()[0] as connection:
                    tries.append(connection.recv(4096))

        threading.Thread(target=drop, daemon=True).start()
        client = Client(HttpOptions(attempts=4, backoff=0), lambda _: None)
        with pytest.raises(PassingFault, match="broke off the TLS handshake") as fault:
            client.get(f"https://127.0.0.1:{listener.getsockname()[1]}/", {}, 5)
    assert len(tries) == 4 and "proxy" not in fault.value.remedy


def test_we_send_our_version_and_reach_every_publisher_by_https(server, empty):
    empty.ingest(sources=["tesouro"])
    assert re.fullmatch(r"proret-wacc/\d[\d.]+", server.requests[0][1]["User-Agent"])
    assert all(url.startswith("https:") for s in SOURCES.values() for url in s.addresses.values())


def test_the_doctor_says_when_february_rests_on_yahoo_alone(server, empty):
    assert "February rests on Yahoo alone" in empty.call("doctor").said


def test_each_dependency_is_bounded_by_its_major_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = map(Requirement, project["dependencies"])
    unbounded = [r.name for r in wanted if not any(s.operator == "<" for s in r.specifier)]
    assert unbounded == ["tzdata"]


@pytest.mark.slow
def test_the_working_folder_is_not_read_by_prefect(tmp_path):
    (tmp_path / ".env").write_bytes("NOME=ação\r\n".encode("utf-16"))
    result = Project(tmp_path / "data").spawn("run", "--offline", cwd=tmp_path)
    assert result.code == 0, result.err

"""CVM: its texts, its replies, and a service that pages, stalls, refuses and changes shape."""

import json
from datetime import date

import pytest

from flows.steps import ingestion
from ingest.errors import BadInput
from ingest.sources import cvm
from ingest.sources.cvm import rates
from tests.support import february as world
from tests.support import invented_cvm, synthetic
from tests.support.invented_cvm import details, lot
from tests.support.publishers import cut, reply, stall

DAY = date(2026, 3, 16)
NUMBER = {"numeroRegistro": "CVM/SRE/AUT/DEB/PRI/2026/007"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("CDI + 1,45% a.a.", ("DI", 1, 0.0145)),
        ("di+0.7%, base 252", ("DI", 1, 0.007)),
        ("100% da Taxa DI, acrescida de sobretaxa de 2,15% ao ano", ("DI", 1, 0.0215)),
        ("112,5% do CDI", ("DI", 1.125, 0)),
        ("IPCA + 6,1234", ("IPCA", None, 0.061234)),
        ("6,9% ao ano", (None, None, 0.069)),
        ("juros prefixados de 14,2%", ("PRE", None, 0.142)),
        *(
            (text, None)
            for text in (
                *(
                    "até CDI + 2,00%",
                    "DI + até 1,5%",
                    "DI + spread limitado a 2%",
                    "Taxa teto",
                    "0",
                ),
                *("o maior entre IPCA + 7% e NTN-B + 1%", "CDI - 0,30%", "DI + 1% e DI + 2%"),
                *("1,2% ao mês", "CD + 1,1%", "IPCA", "100% " + "das taxas médias do DI " * 4),
            )
        ),
    ],
)
def test_a_rate_is_read_only_where_it_is_certain(text, expected):
    assert rates.read(text) == ([rates.Rate(*expected)] if expected else [])


@pytest.mark.parametrize(
    ("series", "kind", "expected"),
    [
        ({"loteInicial": lot(DAY, "DI + 2%"), "loteFinal": lot(DAY, "DI + 1%")}, "com", 0.01),
        ({"loteInicial": lot(DAY, "DI + 2%")}, "com", None),
        ({"loteInicial": lot(DAY, "DI + 2%")}, "sem", 0.02),
    ],
)
def test_the_rate_from_before_bookbuilding_is_no_rate(series, kind, expected):
    content = details("SRE/1/2026", NUMBER | series, kind=f"{kind} bookbuilding")
    (row,) = cvm.parse(content, "").frame.to_dict("records")
    assert (row["spread"], row["issue_date"]) == (expected, DAY)


def test_a_series_of_which_nothing_was_placed_is_none():
    content = details("SRE/1/2026", NUMBER | {"loteFinal": lot(DAY, "DI + 1%", amount="0,0000")})
    assert cvm.parse(content, "").frame["cvm_number"].isna().all()


@pytest.mark.parametrize(
    ("content", "cause"),
    [({"ofertas": []}, "neither CVM's list"), ({"registros": []}, "no field 'totalRegistros'")],
)
def test_an_unknown_shape_is_refused_by_name(content, cause):
    with pytest.raises(BadInput, match=cause):
        cvm.parse(json.dumps(content).encode(), "")


@pytest.fixture
def service(publishers, tmp_path, monkeypatch):
    rows = world.files()["snd/caracteristicas.tsv"].rows
    publishers.mirror = synthetic.write_mirror(tmp_path / "served", invented_cvm.files(rows))
    monkeypatch.setenv("WACC_HTTP_ATTEMPTS", "2")
    return publishers


def test_only_the_sectors_offerings_are_asked_for_and_a_closed_one_once(
    service, new_february, monkeypatch
):
    monkeypatch.setenv("WACC_HTTP_TIMEOUT", "0.3")
    service.fail("pagina=2", stall, 1)
    service.fail("requerimento/202603", reply(200, b'{"dados": []}'), 1)
    first = new_february.ingest(sources=["cvm"])["cvm"]
    assert len(first.new) == 12 and "requerimento_202603.json" in first.failures[0]
    assert len(service.asked("pagina")) == 5 and len(service.asked("requerimento")) == 12
    assert new_february.ingest(sources=["cvm"])["cvm"].state == "fresh"
    assert len(service.asked("requerimento")) == 13


@pytest.mark.parametrize(
    "fault",
    [reply(403), cut, reply(200, b'{"totalRegistros": 14, "registros": []}'), reply(200, b"[]")],
)
def test_half_a_list_never_lands(service, empty, fault):
    service.fail("pagina=3", fault)
    assert empty.ingest(sources=["cvm"])["cvm"].state == "failed"
    assert not empty.state.accepted("cvm")


def change_the_list(service, change):
    path = service.mirror / "cvm/ofertas.json"
    records = json.loads(path.read_bytes())["registros"]
    change(records)
    path.write_text(json.dumps({"totalRegistros": len(records), "registros": records}))


def test_one_large_page_is_enough_where_the_service_gives_it(service, new_february):
    service.largest_page = 10_000
    assert new_february.ingest(sources=["cvm"])["cvm"].state == "fresh"
    assert len(service.asked("pagina")) == 1


def test_a_filing_that_arrives_between_two_pages_fails_nothing(service, new_february):
    def a_filing_arrives(handler, body):
        late = {"idRequerimento": "9", "numeroProcesso": "SRE/9/2027"}
        change_the_list(service, lambda records: records.insert(0, records[-1] | late))
        handler.send(200, body, {})

    service.fail("pagina=2", a_filing_arrives, 1)
    assert new_february.ingest(sources=["cvm"])["cvm"].state == "fresh"
    assert new_february.calculate().sql("FROM cvm_offerings WHERE process = 'SRE/9/2027'")


@pytest.mark.parametrize("field", ["data", "cnpjEmissor", "statusDaOferta", "nomeValorMobiliario"])
def test_a_record_that_cannot_be_read_costs_no_other(service, new_february, field):
    change_the_list(service, lambda records: records[-1].pop(field))
    outcome = new_february.ingest(sources=["cvm"])["cvm"]
    assert outcome.state == "fresh" and len(outcome.new) == 13
    assert field in new_february.calculate().findings("records_not_read")
    assert not new_february.blocking(2027)


@pytest.mark.parametrize(
    ("day", "may_be_of_2026"), [("12/01/2027", True), (None, True), ("12/06/2027", False)]
)
def test_an_unfetched_offering_counts_in_the_year_it_may_be_of(
    service, new_february, day, may_be_of_2026
):
    change_the_list(service, lambda records: records[4].update(data=day))
    service.fail("requerimento/202604", reply(500))
    new_february.ingest(sources=["cvm"])
    found = new_february.calculate().sql(
        "FROM findings WHERE code = 'cvm_lacks_details' AND year = 2027"
    )
    assert bool(found) == may_be_of_2026


def test_offerings_that_fail_do_not_stop_the_others(service, new_february):
    for number in (202602, 202603):
        service.fail(f"requerimento/{number}", reply(500))
    outcome = new_february.ingest(sources=["cvm"])["cvm"]
    assert len(outcome.new) == 1 + 10 and "not asked" not in outcome.detail


def test_those_not_asked_are_told_apart_and_come_first_next_time(service, new_february):
    service.fail("requerimento/", reply(500), 8 * 2)
    failures = new_february.ingest(sources=["cvm"])["cvm"].failures
    assert ["not asked" in failure for failure in failures] == [False, True]
    service.requests.clear()
    assert new_february.ingest(sources=["cvm"])["cvm"].state == "fresh"
    assert service.asked("requerimento")[0][0].endswith("202608")


@pytest.mark.parametrize("rates_are_served", [True, False])
def test_the_doctor_tries_the_request_that_holds_the_rates(service, empty, rates_are_served):
    if not rates_are_served:
        service.fail("requerimento/", reply(403))
    (line,) = (line for line in empty.call("doctor").out.splitlines() if line.startswith("cvm"))
    assert (" ok " in line) == rates_are_served and len(service.asked("requerimento")) == 1


@pytest.mark.parametrize(("register", "expected"), [("fresh", "warning"), ("stale", "failed")])
def test_its_failure_is_a_warning_while_snd_serves(register, expected):
    lines = [{"source": "snd", "state": register}, {"source": "cvm", "state": "failed"}]
    assert ingestion.softened(lines)[1]["state"] == expected

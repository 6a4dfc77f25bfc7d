"""An entry that can do nothing is refused when it is made."""

import pytest

from tests.support.faults import REGISTER
from tests.support.synthetic import lines
from tests.support.worksheet import Worksheet


@pytest.mark.parametrize(
    ("table", "header", "row", "said"),
    [
        ("firm_decisions", "ticker,year,counts,reason", "PGC,2026,no,x", "The nearest: PEG, PCG"),
        ("leverage", "ticker,date,net_debt,market_cap", "XYZ,2026-06-30,5,10", "ticker 'XYZ'"),
        ("sample_decisions", "code,segment,reason", "NOVA60,none,x", "NOVA06"),
        ("issuance_costs", "code,amount,cost", "NVOA04,100,1", "NOVA04"),
        ("confirmations", "step,paragraph", "betta,§8", "step 'betta'"),
        ("confirmations", "step,paragraph", "beta,não", "cites no paragraph"),
        ("confirmations", "step,paragraph", "beta,Não. O §7 diz outra coisa", "cites no paragraph"),
        ("confirmations", "step,paragraph", "beta,0", "cites no paragraph"),
        (
            "acts",
            "segment,application_year,act,wacc_after_tax,wacc_before_tax,valid_from,valid_to",
            "transmission,2027,Despacho 5,7.07%,11.66%,2027-03-01,2028-02-29",
            "7.07% after tax cannot be 11.66% before",
        ),
        ("utilities", "ticker,year,td_share_pct", "EDD,2026,80", "Is it ED"),
        ("justifications", "code,row_key,reason", "assumed_rule,abc,Não.", "is no reason"),
        ("justifications", "code,row_key,reason", "assumed_rule,abc,x", "row_key 'abc'"),
    ],
)
def test_a_row_that_names_nothing_is_refused(new_february, tmp_path, table, header, row, said):
    (path := tmp_path / "t.csv").write_bytes(lines(header, row))
    result = new_february.call("add", table, path, "--append")
    assert result.code == 1 and said in result.said and "t.csv" in result.said
    assert not list(new_february.folder.inputs.iterdir())


def test_the_worksheet_refuses_the_same(new_february, tmp_path):
    new_february.ok("worksheet", 2027, "--out", tmp_path)
    sheet = Worksheet(tmp_path / "revisao-2027.xlsx").fill("Método", "Beta", {"Parágrafo": "não"})
    sheet.fill("Amostra do beta", "PGC", {"Conta no beta": "não", "Motivo": "x"})
    said = new_february.add("worksheet", "r.xlsx", sheet.content).said
    assert "não cita parágrafo" in said and "ou PCG?" in said


def test_a_decision_whose_debenture_has_gone_is_reported_and_stops_nothing(new_february):
    new_february.append("sample_decisions", "code,segment,reason", "NOVA06,none,x")
    new_february.spoil(REGISTER, lambda row: None if row["code"] == "NOVA06" else row)
    new_february.table("sample_decisions", "code,segment,reason", "NOVA06,none,x", "NOVA04,none,x")
    assert "NOVA06" in new_february.build().findings("unused_decisions", 2027)

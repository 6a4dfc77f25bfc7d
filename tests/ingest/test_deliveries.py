"""Adding to a table, and undoing it, in any order."""

import random
import re

import pytest

from ingest.analyst import deliveries
from ingest.store.transaction import Transaction
from tests.support.synthetic import DEBENTURES_HEADER, lines


def append(project, table, *rows):
    path = project.root.with_name("rows.csv")
    path.write_bytes(lines(*rows))
    return project.call("add", table, path, "--append")


def in_force(project, table):
    rows = deliveries.current(Transaction(project.folder), table)
    return {key: row | {"note": None} for key, row in rows.items()}


@pytest.mark.parametrize("seed", range(3))
def test_the_table_is_always_that_of_the_deliveries_not_withdrawn(empty, seed):
    chance, made, withdrawn = random.Random(seed), {}, set()
    empty.table("issuance_costs", "code,amount,cost", "A1,1000,1")
    for cost in range(2, 6):
        rows = dict.fromkeys(chance.sample(["A1", "B1", "C1"], 2), cost)
        said = append(
            empty, "issuance_costs", "code,amount,cost", *(f"{c},1000,{cost}" for c in rows)
        )
        made[re.search(r"Snapshot (\w+)", said.out)[1]] = rows
    for identifier in chance.choices([*made], k=7):
        verb = ["restore"] if identifier in withdrawn else ["withdraw", "--reason", "x"]
        empty.ok(*verb, identifier)
        withdrawn ^= {identifier}
        expected = {"A1": 1}
        for each in made:
            expected |= {} if each in withdrawn else made[each]
        found = in_force(empty, "issuance_costs")
        assert {code: row["cost"] for (code,), row in found.items()} == expected


def test_the_rows_that_were_there_keep_every_digit(empty):
    old = "AAAA11,=ALFA,01111111000191,2026-03-04,2031-03-04,DI,107.25,1.234,no"
    before = in_force(empty.table("debentures", DEBENTURES_HEADER, old), "debentures")
    append(
        empty, "debentures", DEBENTURES_HEADER, "BBBB11,BETA,,2026-01-02,2030-01-02,IPCA,,7.1,yes"
    )
    after = in_force(empty, "debentures")
    assert len(after) == 2 and after[("AAAA11",)] == before[("AAAA11",)]


def test_rows_that_clash_with_the_table_are_refused(empty):
    before = in_force(empty.table("issuers", "cnpj,segment", "01111111000191,T"), "issuers")
    result = append(empty, "issuers", "cnpj,segment", "01111111000272,D")
    assert (
        result.code == 1
        and "rows.csv: it conflicts with a row that the issuers table" in result.err
    )
    assert in_force(empty, "issuers") == before

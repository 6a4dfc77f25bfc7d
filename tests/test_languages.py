"""The commands speak Portuguese, and nothing that is stored depends on the language."""

import gettext
import json
import re
from datetime import date
from string import Formatter

import pytest

from ingest import translation
from ingest.errors import BadInput
from ingest.translation import tr
from tests import catalogue
from tests.support import february as world
from tests.support.faults import REGISTER, changing
from tests.support.worksheet import Worksheet
from transforms import catalog, citations

ENGLISH_WORDS = re.compile(r"(?<![\w/-])(the|and|is|of|with|after|from|not|rate|Next)(?![\w/-])")


def placeholders(template):
    named = {name for _, name, _, _ in Formatter().parse(template) if name}
    return named | set(re.findall(r"%\(\w+\)[sr]|%s|%%", template))


def test_every_message_is_translated_with_the_same_placeholders():
    known = catalogue.translations()
    assert set(known) == catalogue.messages(), "run make messages"
    wrong = [en for en, pt in known.items() if not pt or placeholders(en) != placeholders(pt)]
    assert not wrong
    with translation.CATALOGUE.open("rb") as file:
        compiled = gettext.GNUTranslations(file)
    assert all(compiled.gettext(en) == pt for en, pt in known.items()), "run make messages"


def test_every_finding_has_both_languages():
    assert not [code for code, texts in catalog.messages().items() if not texts.get("pt")]


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"WACC_LANG": "pt", "LANG": "en_US"}, "pt"),
        ({"WACC_LANG": "en", "LANG": "pt_BR.UTF-8"}, "en"),
        ({"LANG": "pt_BR.UTF-8"}, "pt"),
        ({"LC_ALL": "C", "LANG": "pt_BR.UTF-8"}, "en"),
    ],
)
def test_the_language_is_the_settings_or_else_the_systems(monkeypatch, settings, expected):
    for name in ("WACC_LANG", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    assert translation.language() == expected


def test_portuguese_has_decimal_commas_and_the_day_first():
    message = tr("{a:,.2f} {b} {c} {d}", a=1234.5, b=date(2027, 2, 3), c="2027-02-03", d="{x} 1.5")
    assert message == "1,234.50 2027-02-03 2027-02-03 {x} 1.5"
    assert translation.told_in("pt", message + ".") == "1.234,50 03/02/2027 03/02/2027 {x} 1.5."


def test_an_error_is_told_in_portuguese(empty, monkeypatch):
    monkeypatch.setenv("WACC_LANG", "pt")
    refused = empty.add("issuance_costs", "custos.csv", b"code,amount,cost\nAAAA11,100,abc\n")
    assert "linha 2, coluna cost: 'abc' não é um número" in refused.err
    assert "faltam estes argumentos: YEAR" in empty.call("whatif").err
    assert not ENGLISH_WORDS.search(empty.call("--help").out + empty.call("whatif", "--help").out)


@pytest.mark.parametrize(
    ("english", "portuguese"),
    [
        ("ANEEL's workbook of 2026", "planilha da ANEEL de 2026"),
        ("incentivised (Lei 12.431)", "incentivada (Lei 12.431)"),
        ("Override: Cause not known. {0}", "Fixado pelo analista: Cause not known. {0}"),
        ("PRORET 2.4, 7.2; Light to Enel", "PRORET 2.4, 7.2; Light to Enel"),
    ],
)
def test_a_citation_is_translated_but_a_persons_words_are_not(english, portuguese):
    assert translation.told_in("en", citations.readable(english)) == english
    pattern = ".*".join(map(re.escape, portuguese.split("...")))
    assert re.fullmatch(pattern, translation.told_in("pt", citations.readable(english)))


@pytest.mark.slow
def test_the_questions_are_answered_in_portuguese(dispatched, monkeypatch):
    monkeypatch.setenv("WACC_LANG", "pt")
    for question in (
        *(["explain", 2027], ["explain", 2027, "debenture_yield"], ["explain", 2027, "beta"]),
        *(["show", 2027, "--notes"], ["diff", 2026, 2027], ["audit"], ["reconcile"]),
        ["outlook", "--years", 1],
    ):
        lines = dispatched.ok(*question).out.splitlines()
        assert not [line for line in lines if ENGLISH_WORDS.search(line)]


@pytest.mark.slow
def test_a_february_in_each_language_is_the_same(february, tmp_path, monkeypatch):
    projects, told = {}, {}
    for code in ("en", "pt"):
        monkeypatch.setenv("WACC_LANG", code)
        project = projects[code] = february.copy(tmp_path / code).forget("sec")
        project.spoil(REGISTER, changing(["NOVA09", "NOVA11"], spread=""))
        ragged = world.files()["fred/DGS10.csv"].content + b"2027-02-01,abc\n2027-02-02,4.0\n"
        project.add("fred", "DGS10.csv", ragged)
        said = [project.ok("build"), project.ok("show", 2027), project.call("dispatch", 2027)]
        said.append(project.ok("worksheet", 2027, "--out", project.root))
        sheet = Worksheet(project.root / "revisao-2027.xlsx")
        for row in sheet.rows("Ressalvas"):
            row["Justificativa"].value = "conferido"
        project.put("worksheet", "revisao.xlsx", sheet.content)
        said += [project.ok("dispatch", 2027), project.ok("verify", 2027), project.ok("status")]
        told[code] = " ".join(each.said for each in said)
    assert not ENGLISH_WORDS.findall(told["pt"]) and "generation-2020" not in told["en"]
    for query in (
        "FROM rates",
        "SELECT method, year, code, message, effect, justified FROM findings ORDER BY ALL",
        "SELECT code, row_key FROM justifications",
    ):
        assert projects["en"].sql(query) == projects["pt"].sql(query) != []
    notes = [[each.notes for each in p.state.accepted("fred")] for p in projects.values()]
    assert notes[0] == notes[1]
    for code, other in (("pt", "en"), ("en", "pt")):
        monkeypatch.setenv("WACC_LANG", code)
        assert projects[other].json("verify", 2027)[0]["agreement"] == "to the last bit"


def test_a_stored_message_is_worded_when_it_is_shown():
    with translation.speaking("pt"):
        inner = translation.tr("{count} of {total}", count=1500.5, total=date(2027, 2, 3))
        stored = json.dumps(
            translation.to_stored(translation.joined(": ", ["{x}", BadInput(inner)]))
        )
    told = [
        translation.told_in(code, translation.from_stored(json.loads(stored)))
        for code in ("en", "pt")
    ]
    assert told == ["{x}: 1500.5 of 2027-02-03", "{x}: 1500,5 de 03/02/2027"]

"""Records a release: a small data folder with a seal.

Run it from the root of a checkout of the release, with that release installed:

    python PATH/TO/make_fixture.py OUT_FOLDER format-N
"""

import sys
import tarfile
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path.cwd()))


from tests.support import synthetic
from tests.support.harness import built_from


def format_1(work):
    """With files that a later, stricter reader refuses or reads in another way."""
    project = built_from(synthetic.write_mirror(work / "mirror"), work / "data")
    project.table(
        "curves", "data;curva;prazo;taxa", "09/05/2023;PRE;720;12", "09/05/2023;DIC;720;5"
    )
    closes = (f"{day},{v},{v * (1 + day.day / 9000)}" for day, v in synthetic.levels(0.4).items())
    project.put("yahoo", "AEE.csv", synthetic.lines("Date,Close,Adjusted", *closes))
    repriced = [issue.replace("6,0000", "6,5000") for issue in synthetic.ISSUES]
    project.put("snd", "same-day.tsv", synthetic.register(repriced))
    project.table("issuance_costs", "code,amount,cost", "AAAA11,1000,20", "BBBB11,1000,30")
    project.build().ok("publish", 2026)
    return project


def format_2(work):
    """The invented February of 2027, with a decision and an override, sealed for both segments."""
    from tests.support import february  # the first release has none

    project = built_from(february.write_mirror(work / "mirror"), work / "data").forget("sec")
    decisions = ("NOVA07,none,bridge loan", "L20149,none,left the window")
    project.table("sample_decisions", "code,segment,reason", *decisions)
    project.override("reference,2026,depreciation_rate,3.84%,NT 1", method="distribution-2020")
    project.build().ok("publish", 2027)
    project.ok("publish", 2027, "--method", "distribution-2020")
    return project


def format_3(work):
    """The same February through its worksheet, with a tax rate of 30%, as one dispatch.

    The worksheet is kept in the folder twice: as it was written, and as it was filled in.
    """
    from tests.support import february
    from tests.support.worksheet import Worksheet

    def one_odd_spread(row):
        return row | {"spread": 7.0} if row["code"] == "NOVA01" else row

    project = built_from(february.write_mirror(work / "mirror"), work / "data").forget("sec")
    project.spoil("snd/caracteristicas.tsv", one_odd_spread)
    rows = [f"{m}-2020,reference,2026,tax_rate,30%,Lei 1" for m in ("generation", "distribution")]
    project.table("overrides", synthetic.OVERRIDES_HEADER, *rows)
    project.ok("worksheet", 2027, "--out", project.root)
    sheet = Worksheet(project.root / "revisao-2027.xlsx").decide("NOVA08", "nenhum", "bridge loan")
    sheet.fill("Custos", "NOVA04", {"Custo (R$)": 2e6, "Valor emitido": 1e8})
    sheet.fill("Valores fixados", "Distribuição", {"Valor": 0.04, "Motivo": "NT 1"})
    sheet.fill("Ressalvas", "odd_debentures", {"Justificativa": "Confere com a escritura"})
    project.ok("add", "worksheet", sheet.save(project.root / "preenchida.xlsx"))
    project.ok("dispatch", 2027)
    return project


def format_4(work):
    """A practice dispatch that is withdrawn, then a filled worksheet and the real dispatch."""
    from tests.support import february
    from tests.support.worksheet import Worksheet

    def one_odd_spread(row):
        return row | {"spread": 12.0} if row["code"] == "NOVA01" else row

    project = built_from(february.write_mirror(work / "mirror"), work / "data").forget("sec")
    project.build().ok("dispatch", 2027, "--accept=assumed_rule=for practice")
    project.ok("withdraw", "2027@r1", "--reason", "it was for practice")
    project.spoil("snd/caracteristicas.tsv", one_odd_spread)
    project.ok("worksheet", 2027, "--out", project.root)
    sheet = Worksheet(project.root / "revisao-2027.xlsx").decide("NOVA08", "nenhum", "bridge loan")
    sheet.fill("Custos", "NOVA04", {"Custo (R$)": 2e6, "Valor emitido": 1e8})
    sheet.fill("Valores fixados", "Distribuição", {"Valor": 0.04, "Motivo": "NT 1"})
    tax = {"Parâmetro": "tax_rate", "Base": "referência", "Ano": 2026, "Valor": "30%"}
    sheet.fill("Valores fixados", "T", tax | {"Motivo": "Lei 1"})
    sheet.fill("Ressalvas", "odd_debentures", {"Justificativa": "Confere com a escritura"})
    project.ok("add", "worksheet", sheet.save(project.root / "preenchida.xlsx"))
    project.ok("dispatch", 2027)
    return project


def format_5(work):
    """A worksheet that is withdrawn, another that confirms the period, and a rectified dispatch."""
    from tests.support import february
    from tests.support.worksheet import Worksheet

    def one_odd_spread(row):
        return row | {"spread": 12.0} if row["code"] == "NOVA01" else row

    project = built_from(february.write_mirror(work / "mirror"), work / "data").forget("sec")
    project.spoil("snd/caracteristicas.tsv", one_odd_spread)
    project.ok("worksheet", 2027, "--out", project.root)
    sheet = Worksheet(project.root / "revisao-2027.xlsx").decide("NOVA02", "nenhum", "a slip")
    project.ok("add", "worksheet", sheet.save(work / "engano.xlsx"))
    project.withdraw_last("inputs")

    sheet = Worksheet(project.root / "revisao-2027.xlsx").decide("NOVA08", "nenhum", "bridge loan")
    sheet.fill("Custos", "NOVA04", {"Custo (R$)": 2e6, "Valor emitido": 1e8})
    sheet.fill("Valores fixados", "Distribuição", {"Valor": 0.04, "Motivo": "NT 1"})
    sheet.fill("Vigência", 2027, {"Motivo": "Despacho 1"})
    sheet.fill("Ressalvas", "odd_debentures", {"Justificativa": "Confere com a escritura"})
    project.ok("add", "worksheet", sheet.save(project.root / "preenchida.xlsx"))
    project.ok("dispatch", 2027)

    project.append("sample_decisions", "code,segment,reason", "NOVA05,none,an appeal").build()
    accepted = "--accept=odd_debentures=as in the first revision"
    project.ok("dispatch", 2027, "--rectify", "an appeal was granted", accepted)
    return project


FOLDERS = {
    "format-1": format_1,
    "format-2": format_2,
    "format-3": format_3,
    "format-4": format_4,
    "format-5": format_5,
}

if __name__ == "__main__":
    out, name = Path(sys.argv[1]), sys.argv[2]
    with tempfile.TemporaryDirectory() as directory:
        project = FOLDERS[name](Path(directory))
        with tarfile.open(out / f"{name}.tar.xz", "w:xz") as archive:
            archive.add(project.root, "data")

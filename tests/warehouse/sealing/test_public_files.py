"""What goes into the public process: exactly the seal's public files, with nothing private."""

import json
import shutil
import zipfile

import openpyxl
import pytest

from ingest.tables.text import without_folders
from tests.support import february as world
from tests.support.harness import DISTRIBUTION, Project
from tests.support.letterheads import old_letter
from tests.support.synthetic import BETAS, DEBENTURES_HEADER, OVERRIDES_HEADER, lines
from tests.support.worksheet import Worksheet
from warehouse.seals import checksums

SECRET = "zzsegredo"
PASTED = rf"C:\Users\{SECRET} Silva\Downloads\prospecto.pdf"
PUBLIC = {
    *("anexo-2027.docx", "rates.csv", "rates.json", "parametros.json", "SHA256SUMS"),
    *(f"relatorio-{name}.html" for name in ("2027", "distribuicao-2027")),
    *(f"memoria-de-calculo-publica-{name}.xlsx" for name in ("2027", "distribuicao-2027")),
}


def public(project):
    return project.folder.reports / "dispatch/2027/publicar"


def unzipped(path):
    if not zipfile.is_zipfile(path):
        return path.read_bytes()
    with zipfile.ZipFile(path) as parts:
        return b"".join(name.encode() + parts.read(name) for name in parts.namelist())


def give_every_table(project, home):
    """Each with a private note, a column of the analyst's own, a footer, and a pasted path."""
    tables = {
        "leverage": ("ticker,date,net_debt,market_cap", "AEE,2026-06-30,510,1000"),
        "utilities": ("ticker,year,td_share_pct", "AEE,2026,70"),
        "debentures": (
            DEBENTURES_HEADER,
            "DIGI11,GRUPO DELTA,55555555000191,2026-05-15,2031-05-15,IPCA,,6.6,no",
        ),
        "issuers": ("cnpj,segment", "66666666000191,D"),
        "sample_decisions": ("code,segment,reason", f"NOVA06,none,{PASTED}"),
        "issuance_costs": ("code,amount,cost", "NOVA04,100000000,1500000"),
        "curves": ("date,curve,calendar_days,rate_pct", "2026-01-05,DIC,720,5.5"),
        "overrides": (
            OVERRIDES_HEADER,
            f"{DISTRIBUTION},reference,2026,depreciation_rate,4%,{PASTED}",
        ),
        "firm_decisions": ("ticker,year,counts,reason", f"ED,2026,no,/home/{SECRET}/a.pdf"),
        "confirmations": ("step,paragraph", f"beta,§8 de {PASTED}"),
        "periods": ("year,valid_from,valid_to,reason", f"2027,2027-03-01,2028-02-29,{PASTED}"),
    }
    for name, (header, row) in tables.items():
        path = home / f"{name}.csv"
        path.write_bytes(lines(f"{header},fonte,obs,{SECRET}", f"{row},{PASTED},{SECRET},{SECRET}"))
        project.ok("add", name, path, "--append")


@pytest.fixture(scope="module")
def marked(confirmed, once):
    def play(root):
        home = root / f"Users/{SECRET}/Downloads"
        home.mkdir(parents=True)
        project = confirmed.copy(root / f"Users/{SECRET}/data")
        (home / "Anexo.xlsx").write_bytes(world.files()["workbook/Anexo.xlsx"].content)
        project.forget("workbook").ok("add", "workbook", home / "Anexo.xlsx")
        for number, record in enumerate(project.folder.raw.glob("[fty]*/*/snapshot.json")):
            as_stored_earlier = {"address": (home / f"{number}.csv").as_uri()}
            record.write_text(json.dumps(json.loads(record.read_bytes()) | as_stored_earlier))
        give_every_table(project, home)
        project.append("sample_decisions", "code,segment,reason", f"NOVA02,none,{SECRET}")
        project.withdraw_last("inputs")
        project.ok("worksheet", 2027, "--out", home)
        sheet = Worksheet(home / "revisao-2027.xlsx").decide("NOVA08", "nenhum", PASTED)
        sheet.fill("Debêntures", "NOVA08", {"Notas": SECRET}).book.properties.creator = SECRET
        project.ok("add", "worksheet", sheet.save(home / f"{SECRET}.xlsx"))
        project.folder.letterhead.write_bytes(old_letter(SECRET))
        codes = {*project.blocking(2027), *project.blocking(2027, DISTRIBUTION)}
        project.ok("dispatch", 2027, *(f"--accept={code}={PASTED}" for code in codes))
        project.append("sample_decisions", "code,segment,reason", "NOVA00,none,an appeal").build()
        codes = {*project.blocking(2027), *project.blocking(2027, DISTRIBUTION)}
        accepted = (f"--accept={code}={PASTED}" for code in codes)
        project.ok("dispatch", 2027, "--rectify", PASTED, *accepted)

    with pytest.MonkeyPatch.context() as patch:
        for name in ("WACC_SEC_CONTACT", "WACC_TIINGO_TOKEN", "USER", "USERNAME", "LOGNAME"):
            patch.setenv(name, SECRET)
        return Project(once("marked", play) / f"Users/{SECRET}/data")


@pytest.mark.slow
def test_no_path_name_note_or_setting_reaches_a_public_file(marked):
    assert {path.name for path in public(marked).iterdir()} == PUBLIC
    assert json.loads((public(marked) / "parametros.json").read_bytes())["revision"] == 2
    assert b"prospecto.pdf" in unzipped(public(marked) / "anexo-2027.docx")
    to_sign = public(marked).parent.glob("*.docx")
    for path in (*public(marked).iterdir(), *to_sign):
        assert SECRET.encode() not in unzipped(path), path.name
    assert marked.sql("FROM leverage WHERE private_note NOT NULL")[0]["private_note"] == SECRET


@pytest.mark.slow
def test_no_local_path_reaches_the_seal_but_in_the_analysts_own_files(marked):
    for path in (marked.folder.publications / "dispatch/2027/r2").rglob("*.*"):
        if path.parent.parent.name != "inputs":
            assert b"Users" not in unzipped(path), path


def numbers_in(path):
    rows = (row for sheet in openpyxl.load_workbook(path, data_only=True) for row in sheet.values)
    return {round(cell, 8) for row in rows for cell in row if isinstance(cell, float)}


@pytest.mark.slow
def test_a_vendors_closes_and_returns_stay_in_the_seal(dispatched):
    query = "SELECT unnest([total_return_index, weekly_return]) AS value FROM weekly_returns"
    vendors = {round(row["value"], 8) for row in dispatched.sql(query) if row["value"]}
    whole = dispatched.folder.publications / "dispatch/2027/r1/memoria-de-calculo-2027.xlsx"
    assert len(numbers_in(whole) & vendors) > 260 * len(BETAS)
    for path in public(dispatched).glob("*.xlsx"):
        assert len(numbers_in(path) & vendors) <= 1  # any two short figures may be equal
    assert "Retornos semanais" not in (public(dispatched) / "relatorio-2027.html").read_text(
        "utf-8"
    )


@pytest.mark.slow
def test_the_public_files_verify_alone_and_say_what_they_cannot_show(dispatched, empty, tmp_path):
    copy = shutil.copytree(public(dispatched), tmp_path / "baixados")
    assert "Only the whole seal" in empty.ok("verify", copy).said
    same = ("method", "revision", "seal", "wacc_after_tax")
    for ours, whole in zip(
        empty.json("verify", copy), dispatched.json("verify", 2027), strict=True
    ):
        assert {key: ours[key] for key in same} == pytest.approx({key: whole[key] for key in same})

    (copy / "rascunho.txt").write_text("x")
    (copy / "rates.csv").unlink()
    said = empty.call("verify", copy).said
    assert "rascunho.txt does not belong here" in said and "rates.csv is missing" in said


@pytest.mark.slow
def test_parameters_that_do_not_give_the_rate_fail_though_their_hashes_match(
    dispatched, empty, tmp_path
):
    copy = shutil.copytree(public(dispatched), tmp_path / "baixados")
    stated = json.loads((copy / "parametros.json").read_bytes())
    next(row for row in stated["figures"] if row["parameter"] == "risk_free")["value"] += 0.001
    (copy / "parametros.json").write_text(json.dumps(stated))
    (copy / "SHA256SUMS").write_bytes(checksums.listing(checksums.digests(copy)))
    assert "do not give the sealed result" in empty.call("verify", copy).said


@pytest.mark.slow
def test_the_folder_follows_the_seal_in_force_and_loses_nothing(
    dispatched, tmp_path, telling_changes
):
    project = dispatched.copy(tmp_path / "data")
    (public(project) / "assinado.pdf").write_text("signed")
    project.ok("withdraw", "2027@r1", "--reason", "practice")
    assert not public(project).exists()
    assert (public(project).parent / "assinado.pdf").read_text() == "signed"
    project.ok("restore", "2027@r1")
    (public(project) / "rates.csv").write_text("edited")
    project.ok("dispatch", 2027)
    assert project.json("verify", public(project))
    assert (public(project).parent / "rates-publicar-1.csv").read_text() == "edited"


@pytest.mark.slow
def test_a_command_never_writes_over_what_it_reads(new_february, tmp_path):
    book = openpyxl.Workbook()
    for row in (["ticker", "year", "counts", "reason"], ["ED", 2026, "no", "x"]):
        book.active.append(row)
    book.save(path := tmp_path / "p.xlsx")
    before = path.read_bytes()
    result = new_february.call("whatif", 2027, "--with", "firm_decisions", path, "--out", path)
    assert result.code == 2 and path.read_bytes() == before
    in_force = new_february.folder.inputs / "overrides.csv"
    assert new_february.call("sql", "FROM rates", "--out", in_force).code == 2


@pytest.mark.parametrize(
    ("typed", "public_text"),
    [
        (r"C:\Users\Ana Lima\Meus Documentos\a.pdf, Lei 1/2026", "a.pdf, Lei 1/2026"),
        (r"ver \\servidor\str\a b\x.pdf", "ver x.pdf"),
        ("file:///C:/Users/ana lima/z.pdf e /home/ana/x/y.pdf", "z.pdf e y.pdf"),
        ("Fonte:/home/ana/x/y.pdf, DI /IPCA/ IGP-M", "Fonte:y.pdf, DI /IPCA/ IGP-M"),
        (r"pasta C:\Users\ana", "pasta "),
        (r"%USERPROFILE%\Caso A\c.pdf e $env:TEMP\b\p.pdf", "c.pdf e p.pdf"),
        (r"ver Documentos\ana lima\a.pdf e Outros\b.xlsx, p. 2", "ver a.pdf e b.xlsx, p. 2"),
        ("/home/ana.lima/caso/x y/a.pdf, Lei 1/2026 e b.pdf", "a.pdf, Lei 1/2026 e b.pdf"),
        ("C:/Users/ana/Meus Documentos/Caso A/a.pdf; D:/Caso B/b.pdf", "a.pdf; b.pdf"),
        (r"T e\ou D, conforme NT 1\2026", r"T e\ou D, conforme NT 1\2026"),
        *((text, text) for text in ("https://a.example/b/c.pdf", "NT 1/2026/STR e/ou 01/02/2026")),
    ],
)
def test_a_pasted_path_is_cut_to_its_files_name(typed, public_text):
    assert without_folders(typed) == public_text

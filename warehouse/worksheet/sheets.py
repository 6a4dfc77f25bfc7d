"""Writes the worksheet's sheets of decisions."""

import io
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

from ingest.sources.listings import NAMES
from transforms import catalog
from warehouse import output
from warehouse.database import Row
from warehouse.report import palette
from warehouse.report import terms as pt
from warehouse.report.workbook.sheet import DATE, TEXT, Column, Styled, Tabs
from warehouse.worksheet import layout, occasional, summary
from warehouse.worksheet.content import Review
from warehouse.worksheet.layout import TAKE_BACK
from warehouse.worksheet.summary import PERCENT, POINTS, points
from warehouse.worksheet.writer import FormWriter

_MONEY, _BETA, _SPARE_ROWS = "#,##0.00", "0.000", 6
_SUMMARY_PART = "xl/worksheets/sheet1.xml"


def _effect_columns(review: Review, what: str) -> list[Column]:
    names = ("na distribuição" if each.base else "na transmissão" for each in review.methods)
    return [Column(f"{what} {name} (pb)", POINTS, 17) for name in names]


def _terms(row: Row) -> str:
    share, index = row["index_share"], row["index"] or "?"
    if share not in (None, 1):
        index = f"{pt.percent(share)} do {index}"
        if row["spread"] == 0:
            return index
    return f"{index} + {pt.figure('debenture_yield', row['spread']) or '?'}"


def _standing(row: Row) -> str:
    if row["segment"]:
        return f"Dentro, em {row['segment']}: {pt.reason(row['issuer_reason_code'])}"
    return f"Fora: {pt.reason(row['reason_code'])}"


def _series(tabs: Tabs, review: Review) -> None:
    columns = [
        *(Column("Código", TEXT, 12), Column("Emissor", TEXT, 34), Column("Dúvida", TEXT, 36)),
        *(Column("Situação", TEXT, 30), Column("Decisão", TEXT, 11), Column("Motivo", TEXT, 32)),
        Column("Outra opção", TEXT, 10),
        *_effect_columns(review, "Efeito dela"),
        *(Column("Taxa real", PERCENT, 9), Column("Condições", TEXT, 19)),
        *(Column("Emissão", DATE, 12), Column("Vencimento", DATE, 14)),
    ]
    note = (
        "As duvidosas vêm primeiro. Sem decisão, vale a situação. Em “T ou D”, cada efeito é o de "
        "pôr a série naquele segmento; em branco, falta a taxa ou a curva do dia."
    )
    form = FormWriter(tabs, layout.SERIES, review.year, note, columns)
    for line in review.weighed_series():
        row = line.row
        other = "nenhum" if row["segment"] else row["home"] or "T ou D"
        form.add(
            line,
            *(row["code"], row["issuer"]),
            Styled(row["doubts"] or None, {"color": palette.ALERT}),
            *(_standing(row), pt.DECISIONS.get(row["decided"]), row["reason"]),
            None if row["reason_code"] == "other_index" else other,
            *map(points, row["moves"]),
            *(row["real_yield"], _terms(row), row["issue_date"], row["maturity_date"]),
        )
    form.close(Decisão=["T", "D", "nenhum", TAKE_BACK])


def _costs(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Código", TEXT, 12),
        Column("Emissor", TEXT, 50),
        Column("Valor emitido", _MONEY, 20),
        Column("Custo (R$)", _MONEY, 18),
        Column("Fonte", TEXT, 30),
        Column("Emissão", DATE, 12),
        Column("Condições", TEXT, 19),
        Column("Já conhecido (R$)", _MONEY, 18),
    ]
    note = (
        "Opcional. O custo total de cada série, do prospecto (§12); as incentivadas também contam. "
        "Se o prospecto só dá o da emissão inteira, reparta-o pelo valor de cada série."
    )
    form = FormWriter(tabs, layout.COSTS, review.year, note, columns)
    for line in review.lines[layout.COSTS.name]:
        row = line.row
        facts = (row["cost_source"], row["issue_date"], _terms(row), row["known_cost"])
        form.add(line, row["code"], row["issuer"], row["amount"], row["cost"], *facts)
    form.close()


def _firms(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Ticker", TEXT, 10),
        Column("Empresa", TEXT, 30),
        Column("Situação", TEXT, 36),
        Column("Participação T&D (%)", "General ", 16),
        Column("Fonte", TEXT, 30),
        Column("Última conhecida", PERCENT, 14),
        Column("Ano dela", "0", 10),
        Column("Beta", _BETA, 10),
        Column("Dívida líquida / valor de mercado", _BETA, 18),
        Column("Beta desalavancado", _BETA, 16),
        Column("Peso", PERCENT, 10),
    ]
    note = (
        f"A parte dos ativos em transmissão e distribuição em {review.year - 1} (§8): 80 para "
        "80%. Informe a de todas ou a de nenhuma: havendo alguma que atinja o mínimo, a empresa "
        "que nunca teve sai do beta."
    )
    form = FormWriter(tabs, layout.FIRMS, review.year, note, columns)
    for line in review.lines[layout.FIRMS.name]:
        row, (share,) = line.row, line.shown.values
        names = ("td_share", "share_year", "levered_beta", "mean_leverage", "unlevered_beta")
        in_percent = share and round(100 * share, 10)
        facts = (*map(row.get, names), row["weight"])
        firm = (row["ticker"], NAMES.get(row["ticker"]), pt.reason(row["reason_code"]))
        form.add(line, *firm, in_percent, line.shown.extras["note"], *facts)
    form.close()


def _values(tabs: Tabs, review: Review) -> None:
    columns = [
        *(Column("Segmento", TEXT, 24), Column("Parâmetro", TEXT, 30), Column("Base", TEXT, 13)),
        *(Column("Ano", "0", 8), Column("Valor", "General ", 12), Column("Motivo", TEXT, 46)),
        *(Column("Em lugar de", PERCENT, 13), Column("Efeito (pb)", POINTS, 12)),
    ]
    note = (
        "Um valor só conta com o seu motivo. Para confirmar a quota de reintegração, que é "
        "suposta, cite o documento. Nas linhas livres, escreva as taxas com o sinal: 6,07%."
    )
    form = FormWriter(tabs, layout.VALUES, review.year, note, columns)
    for line in review.lines[layout.VALUES.name]:
        row = line.row
        if review.cost_choice and row["parameter"] == "issuance_cost" and not row["reason"]:
            effect = review.freezing_effect(row["method"])
            row = row | {"replaces": review.cost_choice["from_rows"], "effect": effect}
        unit = {
            "num_format": "0.00##%" if output.unit_of(row["parameter"]) == "fraction" else _BETA
        }
        form.add(
            line,
            *(pt.segment(catalog.method_named(row["method"])), pt.label(row["parameter"])),
            *(layout.BASES[row["basis"]], row["year"], Styled(row["value"], unit), row["reason"]),
            *(Styled(row["replaces"], unit), points(row["effect"])),
        )
    for _ in range(_SPARE_ROWS):
        form.add(None, *[None] * 6)
    names = dict.fromkeys(name for each in review.methods for name in each.components)
    form.close(
        Segmento=[*map(pt.segment, review.methods)],
        Parâmetro=[*map(pt.label, (*names, "unlevered_beta", "depreciation_rate"))],
        Base=[*layout.BASES.values()],
    )


def _findings(tabs: Tabs, review: Review) -> None:
    columns = [
        *(Column("Código", TEXT, 24), Column("Ressalva", TEXT, 64), Column("Como sanar", TEXT, 36)),
        *_effect_columns(review, "Efeito"),
        *(Column("Justificativa", TEXT, 46), Column("Dada antes, para outros itens", TEXT, 30)),
    ]
    note = (
        "Cada uma impede o despacho até ser sanada ou justificada. A justificativa vai para o "
        "anexo, e vale enquanto os itens da ressalva forem os mesmos."
    )
    form = FormWriter(tabs, layout.FINDINGS, review.year, note, columns)
    for line in review.lines[layout.FINDINGS.name]:
        found = line.row["found"]
        own = {(row["statement_pt"], row["remedy_pt"] or ""): row for row in reversed(found)}
        texts = (row["message_pt"].removesuffix(remedy).strip() for (_, remedy), row in own.items())
        weighed = [row for row in found if row["effect"] is not None]
        effects = (
            max((r["effect_this_year"] for r in weighed if r["of"] == m), key=abs, default=None)
            for m in review.methods
        )
        remedies = " ".join(dict.fromkeys(remedy for _, remedy in own))
        form.add(
            line,
            *(*line.shown.key, "\n".join(texts), remedies, *map(points, effects)),
            *(*line.shown.values, line.row["earlier"]),
        )
    form.close()


def _with_heights_that_follow(content: bytes) -> bytes:
    """A fixed height stays behind when rows are sorted, and clips the text that arrives. With no
    height at all, LibreOffice does not fit the rows on opening. So each row has a first height that
    the program may change, which xlsxwriter cannot write. The summary's merged rows stay fixed."""
    changed = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(changed, "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            is_form = name.startswith("xl/worksheets/sheet") and name != _SUMMARY_PART
            part = old.read(name)
            new.writestr(name, part.replace(b' customHeight="1"', b"") if is_form else part)
    return changed.getvalue()


def render(review: Review) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": f"Revisão de {review.year}"})
        tabs = Tabs(workbook, [layout.SUMMARY, *(page.name for page in layout.PAGES)], ())
        for write in (
            *(summary.write, _series, occasional.terms, occasional.issuers, _costs, _firms),
            *(occasional.beta, _values, occasional.steps, occasional.revisions),
            *(occasional.periods, occasional.acts, _findings),
        ):
            write(tabs, review)
    return _with_heights_that_follow(content.getvalue())

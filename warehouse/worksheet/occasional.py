"""Writes the worksheet's sheets that a February needs only now and then."""

from ingest.sources.listings import NAMES
from ingest.translation import PORTUGUESE, told_in
from transforms import rules
from warehouse.report import entered
from warehouse.report import terms as pt
from warehouse.report.workbook.sheet import DATE, TEXT, Column, Tabs
from warehouse.worksheet import layout
from warehouse.worksheet.content import Review
from warehouse.worksheet.layout import TAKE_BACK
from warehouse.worksheet.summary import POINTS, points
from warehouse.worksheet.writer import FormWriter

_YES_NO = {True: "sim", False: "não", None: None}


def terms(tabs: Tabs, review: Review) -> None:
    columns = [
        *(Column("Código", TEXT, 12), Column("Spread (%)", "General ", 12)),
        Column("Índice", TEXT, 10),
        Column("% do índice", "General ", 12),
        Column("Emissão", DATE, 12),
        Column("Vencimento", DATE, 14),
        Column("Incentivada", TEXT, 13),
        Column("Fonte", TEXT, 36),
        Column("Emissor", TEXT, 46),
    ]
    note = (
        "O cadastro não traz todas as condições destas séries, e sem elas a série não conta. "
        "Complete-as pela escritura, e cite a fonte. Escreva 1,25 para 1,25%."
    )
    form = FormWriter(tabs, layout.TERMS, review.year, note, columns)
    for line in review.lines[layout.TERMS.name]:
        row, (spread, index, share, *_) = line.row, line.shown.values
        form.add(
            line,
            *(row["code"], spread and round(100 * spread, 10), index, round(100 * share, 10)),
            *(row["issue_date"], row["maturity_date"], _YES_NO[row["incentivised"]]),
            *(None, row["issuer"]),
        )
    form.close(Índice=["DI", "IPCA"], Incentivada=["sim", "não"])


def issuers(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("CNPJ", TEXT, 18),
        Column("Emissor", TEXT, 46),
        Column("Segmento atual", TEXT, 12),
        Column("Decisão", TEXT, 11),
        Column("Motivo", TEXT, 36),
        Column("Séries", TEXT, 36),
    ]
    note = (
        "Opcional. A decisão vale para todas as séries do emissor que ainda não foram seladas, "
        "neste ano e nos seguintes. Uma holding decidida como nenhum deixa de voltar a cada ano."
    )
    form = FormWriter(tabs, layout.ISSUERS, review.year, note, columns)
    for line in review.lines[layout.ISSUERS.name]:
        row, (segment, reason) = line.row, line.shown.values
        form.add(
            line,
            *(row["cnpj"], row["issuer"], row["home"] or "nenhum", pt.DECISIONS.get(segment)),
            *(reason, entered.listed(row["codes"])),
        )
    form.close(Decisão=["T", "D", "nenhum", TAKE_BACK])


def beta(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Ticker", TEXT, 10),
        Column("Empresa", TEXT, 30),
        Column("Situação", TEXT, 36),
        Column("Conta no beta", TEXT, 12),
        Column("Motivo", TEXT, 46),
        Column("Efeito de retirá-la, na transmissão (pb)", POINTS, 20),
    ]
    note = (
        "Opcional. Para retirar uma empresa, escreva não, com o motivo. A decisão vale deste ano "
        "em diante, até que se escreva sim."
    )
    form = FormWriter(tabs, layout.BETA, review.year, note, columns)
    for line in review.lines[layout.BETA.name]:
        row = line.row
        weighed = review.effects.get((row["ticker"], review.methods[0].name))
        form.add(
            line,
            *(row["ticker"], NAMES.get(row["ticker"]), pt.reason(row["reason_code"])),
            *(_YES_NO[row["counts"]], row["reason"], weighed and points(-weighed["effect_now"])),
        )
    form.close(**{"Conta no beta": ["não", "sim", TAKE_BACK]})


def steps(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Etapa", TEXT, 24),
        Column("O que foi inferido", TEXT, 70),
        Column("Parágrafo", TEXT, 36),
        Column("Segmento", TEXT, 24),
    ]
    note = (
        "Se a norma em vigor diz o mesmo, cite o parágrafo, como em PRORET 2.4, §12. O anexo passa "
        "a citá-lo. Se ela diz outra coisa, deixe em branco: o cálculo é que precisa mudar."
    )
    form = FormWriter(tabs, layout.STEPS, review.year, note, columns)
    segments = {each.name: pt.segment(each) for each in review.methods}
    for line in review.lines[layout.STEPS.name]:
        row, step = line.row, layout.steps()[line.row["step"]]
        form.add(line, step["label_pt"], step["pt"], row["paragraph"], segments.get(row["method"]))
    form.close()


def revisions(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Regra", TEXT, 44),
        Column("Segmento", TEXT, 14),
        Column("Primeiro ano de aplicação", "0", 14),
        Column("Novo valor", TEXT, 16),
        Column("Ato", TEXT, 36),
        Column("Recalcula os anos consolidados", TEXT, 18),
        Column(f"Vale em {review.year}", TEXT, 22),
        Column("Valores aceitos", TEXT, 40),
    ]
    note = (
        "Só para uma revisão da norma, já decidida: escreva o Novo valor e o Ato que o decidiu. "
        "Para estudar uma proposta, use wacc whatif."
    )
    form = FormWriter(tabs, layout.RULES, review.year, note, columns)
    segments = {name: words.split("|")[0] for name, words in layout.RULE_SEGMENTS.items()}
    for line in review.lines[layout.RULES.name]:
        row, rule = line.row, rules.rules()[line.row["rule"]]
        form.add(
            line,
            *(rule.label_pt, segments[row["segment"]], row["first_application_year"]),
            *(row["value"], row["citation"], row["value"] and _YES_NO[row["restates"]]),
            *(pt.rule_in_each(rule.name, review.rules_in_force), told_in(PORTUGUESE, rule.takes)),
        )
    form.close(Segmento=[*segments.values()], **{"Recalcula os anos consolidados": ["não", "sim"]})


def periods(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Ano de aplicação", "0", 12),
        Column("Início", DATE, 14),
        Column("Fim", DATE, 14),
        Column("Motivo", TEXT, 46),
        Column("Situação", TEXT, 14),
    ]
    note = (
        "A norma não fixa as datas. Para confirmá-las, escreva o Motivo; se forem outras, "
        "altere-as "
        "também. Uma vigência suposta ajusta-se às confirmadas, sem lacuna nem sobreposição."
    )
    form = FormWriter(tabs, layout.PERIODS, review.year, note, columns)
    for line in review.lines[layout.PERIODS.name]:
        row = line.row
        state = "suposta" if row["period_is_assumed"] else "confirmada"
        form.add(
            line, row["application_year"], row["valid_from"], row["valid_to"], row["reason"], state
        )
    form.close()


def acts(tabs: Tabs, review: Review) -> None:
    columns = [
        Column("Segmento", TEXT, 14),
        Column("Ano de aplicação", "0", 12),
        Column("Ato", TEXT, 40),
        *(Column(each.headers[0], "General ", 14) for each in layout.ACTS.fills[1:3]),
        Column("Início", DATE, 14),
        Column("Fim", DATE, 14),
    ]
    note = (
        "O ato que fixou a taxa do ano anterior, com as taxas e as datas que ele traz. Escreva "
        "7,25 para 7,25%. A nota técnica o cita, e ele passa a ser a fonte da taxa em vigor."
    )
    form = FormWriter(tabs, layout.ACTS, review.year, note, columns)
    for line in review.lines[layout.ACTS.name]:
        row, (act, *rates, _, _) = line.row, line.shown.values
        form.add(
            line,
            *(layout.RULE_SEGMENTS[row["segment"]].split("|")[0], row["application_year"], act),
            *(rate and round(100 * rate, 10) for rate in rates),
            *(row["valid_from"], row["valid_to"]),
        )
    form.close()

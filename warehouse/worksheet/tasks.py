"""What is left to do before the dispatch: what is required, and what each option is worth."""

from collections.abc import Iterator

from transforms.formatting import PORTUGUESE
from warehouse.database import Row
from warehouse.questions.left import Left
from warehouse.report import disclosure, entered
from warehouse.report import terms as pt
from warehouse.worksheet import layout
from warehouse.worksheet.content import USUAL_COSTS, Review

# A tenth of a basis point. One series that moves a rate by less is seldom worth a look.
_WORTH_A_LOOK = 1e-5


def _size(effect: float) -> str:
    return PORTUGUESE.effect(abs(effect)).lstrip("+")


def _unanswered(review: Review, page: layout.Page) -> list[Row]:
    return [line.row for line in review.lines[page.name] if None in line.shown.values]


def required(review: Review) -> list[str]:
    tasks, left = [], Left(review.database, review.year)
    for method in left.short:
        rate = review.database.rate(method, review.year)
        status = pt.STATUS[rate["status"]] if rate else "Faltam dados, e não há taxa."
        tasks.append(f"{pt.segment(method)}. {status} Veja os alertas, e rode wacc status.")
    causes = dict.fromkeys(
        f"{row['statement_pt']} {row['remedy_pt'] or ''}" for _, row in left.blocks
    )
    other_way = f"Ou justifique na aba {layout.FINDINGS.name}."
    return tasks + [f"{cause.strip()} {other_way}" for cause in causes]


def _series(review: Review) -> Iterator[str]:
    lines = [line for line in review.weighed_series() if line.shown.values[0] is None]
    without_terms = [line.row["code"] for line in lines if line.row["reason_code"] == "bad_terms"]
    if doubtful := [line.row for line in lines if line.row["doubts"]]:
        sizes = [max(abs(move or 0) for move in row["moves"]) for row in doubtful]
        felt = sum(size >= _WORTH_A_LOOK for size in sizes)
        yield PORTUGUESE.format(
            "Debêntures: conferir {count:a série duvidosa|as # séries duvidosas}. A que mais pesa "
            "move a taxa em {largest}, e {felt:uma passa|# passam} de 0,1 pb. Elas vêm em ordem de "
            "efeito: pare quando ele deixar de importar.",
            count=len(doubtful),
            largest=_size(max(sizes)),
            felt=felt,
        )
    found = (row for m in review.methods for row in review.database.findings(m, review.year))
    small = [row for row in found if row["code"] == "unusable_terms" and not row["blocking"]]
    if without_terms and small:
        largest = max(abs(row["effect"]) for row in small)
        yield (
            f"Debêntures: informar as condições de {entered.listed(without_terms)}, que o cadastro "
            f"deixa em branco, na aba {layout.TERMS.name}, ou decidi-las como nenhum. Efeito "
            f"estimado: {_size(largest)}. Se "
            "ficarem assim, somam-se às do ano que vem, e podem então impedir o despacho."
        )


def _costs(review: Review) -> Iterator[str]:
    missing = [row for row in _unanswered(review, layout.COSTS) if not row["known_cost"]]
    if not missing:
        return
    text = f"Custos: informar os de até {len(missing)} série(s)."
    (listed,) = review.database.ask("listed_costs")
    if listed["costs"]:
        text += (
            f" Não é preciso ter todos: a própria ANEEL só tem o de {listed['costs']} emissões, "
            f"e a sua lista de debêntures tem {listed['series']} séries."
        )
    if weighed := review.effects.get((USUAL_COSTS, review.methods[0].name)):
        median = pt.figure("issuance_cost", review.usual_costs[0]["cost_share"])
        text += (
            f" Se todos fossem como a mediana dos conhecidos, {median} do valor emitido, a taxa "
            f"mudaria em {PORTUGUESE.effect(-weighed['effect_now'])}."
        )
    yield text


def _cost_choice(review: Review) -> Iterator[str]:
    if not (choice := review.cost_choice):
        return
    effects = [
        f"{PORTUGUESE.effect(effect)} na {'distribuição' if method.base else 'transmissão'}"
        for method in review.methods
        if (effect := review.freezing_effect(method.name)) is not None
    ]
    yield PORTUGUESE.format(
        "Valores fixados: escolher o custo de emissão, pois não se conhece nenhum depois de "
        "{latest_issue_year}. Sem decisão, vale a média "
        "{issues:da emissão que resta|das # emissões que restam} na janela, {from_rows:.4%} (§12); "
        "a partir do ano de referência {empty_from} "
        "não restará nenhuma. Para manter o último valor da ANEEL, {frozen:.4%}, de {frozen_year}, "
        "escreva o Motivo na linha do custo de emissão. Em relação à média, isso muda a taxa em "
        "{effects}.",
        **choice,
        effects=" e em ".join(effects) or "valor que ainda não pode ser medido",
    )


def _shares(review: Review) -> Iterator[str]:
    if not (firms := _unanswered(review, layout.FIRMS)):
        return
    text = f"Empresas: informar a participação de {review.year - 1} de {len(firms)} empresa(s)."
    keys = ((row["ticker"], method.name) for row in firms for method in review.methods)
    if weighed := [review.effects[key] for key in keys if key in review.effects]:
        now, later = (max(abs(row[name]) for row in weighed) for name in ("effect_now", "effect"))
        text += (
            f" Uma empresa que saia do beta, por não ter o mínimo, move a taxa em até {_size(now)} "
            f"neste ano, e em até {_size(later)} nos seguintes."
        )
    yield text


def _confirmations(review: Review) -> Iterator[str]:
    if steps := _unanswered(review, layout.STEPS):
        yield f"Método: citar o parágrafo da norma de {len(steps)} etapa(s). Não muda a taxa."
    if any(row["application_year"] == review.year for row in _unanswered(review, layout.PERIODS)):
        yield "Vigência: confirmar ou alterar as datas, que o despacho traz como supostas."
    if _unanswered(review, layout.ACTS):
        yield f"Atos: informar o que fixou a taxa de {review.year - 1}, que a nota técnica cita."
    earlier = (
        row
        for each in review.methods
        for row in review.database.ask("earlier_acts", segment=each.segment_name, year=review.year)
    )
    if years := sorted({row["application_year"] for row in earlier if not row["act"]}):
        yield (
            "Atos: registrar, com `wacc add acts`, o que retificou a taxa de "
            f"{PORTUGUESE.joined([*map(str, years)])}. Sem ele, a nota técnica traz uma lacuna."
        )
    entries = (row for m in review.methods for row in review.database.hand_entries(m, review.year))
    if subjects := {row["subject"]: None for row in entries if disclosure.lacks_a_reason(row)}:
        yield (
            "Motivos: escrever o motivo ou a fonte do que se informou sobre "
            f"{entered.listed([*subjects])}. Sem isso, a nota técnica traz uma lacuna."
        )


def optional(review: Review) -> list[str]:
    kinds = (_series, _costs, _cost_choice, _shares, _confirmations)
    return [task for kind in kinds for task in kind(review)]

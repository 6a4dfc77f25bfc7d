"""What a filled worksheet changes in the tables: only the cells that differ from what it showed."""

from collections.abc import Iterator
from difflib import get_close_matches

from ingest.analyst import deliveries, plausibility
from ingest.errors import BadInput, BadRow, UsageError
from ingest.store.analyst_tables import TABLES
from ingest.store.state import Change, Key, key_of
from ingest.store.transaction import Transaction
from ingest.translation import PORTUGUESE, told_in
from transforms.scenario import FieldError
from warehouse.changes import checks
from warehouse.changes.known_names import KnownNames, require_a_reason
from warehouse.database import Row
from warehouse.report import entered
from warehouse.worksheet import layout
from warehouse.worksheet.content import Review
from warehouse.worksheet.layout import TAKE_BACK, Page
from warehouse.worksheet.reading import Entry, Filled, same

_REASONS = ("reason", "citation", "note")


def _check(page: Page, entry: Entry, row: Row, known: KnownNames) -> None:
    """As `wacc add` would check the same row of the table."""
    try:
        if page is layout.FINDINGS:  # its keys are ours, and may have lapsed since
            require_a_reason(row)
        else:
            known.check(page.table, row)
        if page.table in checks.VALUE_CHECKS:
            checks.VALUE_CHECKS[page.table](row)
        plausibility.check_rows(page.table, [row])
    except FieldError as error:
        raise BadInput(f"{entry.cells[error.column]}: {error.pt}.") from None
    except UsageError as error:
        raise BadInput(f"{entry.cells[page.fills[0].name]}: {error.pt}.") from None
    except BadRow as error:
        cause = told_in(PORTUGUESE, error.cause)
        raise BadInput(f"{entry.cells[page.fills[0].name]}: {cause}") from None


def _answers(page: Page, row: Row | None) -> list[object] | None:
    """The row's cells to fill. A firm's row that has only its CIK has none."""
    values = [row[column.name] for column in page.fills] if row else [None]
    return None if values[0] is None else values


class Decisions:
    def __init__(self, transaction: Transaction, review: Review, filled: Filled) -> None:
        self.problems, self.remarks = list(filled.problems), list[str]()
        self.review = review
        self.known = KnownNames(review.database)
        pairs = review.database.rows("SELECT ticker, list(alias) AS codes FROM tickers GROUP BY 1")
        self.aliases: dict[Key, list[str]] = {(row["ticker"],): row["codes"] for row in pairs}
        self.delivered = deliveries.standing_changes(transaction.state)
        self.taken: dict[tuple[str, Key], tuple[Change, Entry]] = {}
        # The rows whose cells are untouched, and for which the table has since had an entry.
        self.delivered_by_others: list[str] = []
        # A series can be decided in only once it has its terms, so those are taken first.
        for page in sorted(layout.PAGES, key=lambda each: each is not layout.TERMS):
            if page not in layout.FIRST_PAGES and page.name not in filled.entries:
                continue
            in_force = deliveries.current(transaction, page.table)
            _PageDecisions(self, page, in_force, filled).take_all()
        self._sum_up(filled)

    @property
    def changes(self) -> list[Change]:
        return [change for change, _ in self.taken.values() if change.before != change.after]

    def _sum_up(self, filled: Filled) -> None:
        if others := list(dict.fromkeys(self.delivered_by_others)):
            self.remarks.append(
                f"Seguem valendo as respostas de outras entregas em {len(others)} linha(s) que "
                f"este arquivo não alterou: {entered.listed(others)}."
            )
        if filled.erased:
            self.remarks.append(
                f"Apagar uma célula não muda nada: {entered.listed(filled.erased)}."
            )
        if filled.notes:
            self.remarks.append(
                f"Anotações suas, que não entram no cálculo: {entered.listed(filled.notes)}."
            )
        if filled.own_sheets:
            self.remarks.append(
                f"Abas suas, que não entram no cálculo: {', '.join(filled.own_sheets)}."
            )


class _PageDecisions:
    """One sheet's entries, against the table that it fills."""

    def __init__(
        self, whole: Decisions, page: Page, in_force: dict[Key, Row], filled: Filled
    ) -> None:
        self._whole, self._page, self._in_force = whole, page, in_force
        self._review, self._remarks = whole.review, whole.remarks
        self._entries = filled.entries.get(page.name, [])
        self._shown = filled.shown.get(page.name, {})
        self._today = {tuple(each.shown.key): each.shown for each in self._review.lines[page.name]}
        self._answered_elsewhere = self._answers_in_force({entry.key for entry in self._entries})

    def take_all(self) -> None:
        entries = self._entries
        edited = {entry.key for entry in entries if entry.is_edited}
        for entry in entries:
            try:
                if entry.is_edited:
                    self._take(entry)
                elif entry.key not in edited:  # it may be answered in a copy of the sheet
                    self._pass_over(entry)
            except BadInput as error:
                self._whole.problems.append(str(error))
        present = {key for entry in entries for key in (entry.key, entry.written_for) if key}
        self._say_what_is_missing(self._shown, present)

    def _answers_in_force(self, present: set[Key]) -> dict[Key, Row]:
        """Those that a new worksheet would show, and for which this file has no row."""
        if self._page not in layout.OPEN_PAGES:
            return {}
        held = {key: self._held(self._key_cells(key)) for key in self._today if key not in present}
        return {key: row for key, row in held.items() if row}

    def _require_not_moved(self, entry: Entry, row: Row) -> None:
        """Whoever types another year or segment over an answer means to move it, not to add one."""
        reason = next((name for name in _REASONS if name in self._page.headers), "")
        for key, held in self._answered_elsewhere.items():
            if key == entry.written_for or held[reason] == row[reason]:
                raise BadInput(
                    f"{entry.cells[self._page.fills[0].name]}: a resposta para "
                    f"{self._subject(key)} já foi entregue, e seguiria valendo ao lado desta. Gere "
                    f"outra planilha, escreva {TAKE_BACK} na linha dela, se for o caso, e dê a "
                    "nova resposta em outra linha."
                )

    def _key_cells(self, key: Key) -> Row:
        return dict(zip((column.name for column in self._page.keys), key, strict=True))

    def _subject(self, key: Key) -> str:
        return entered.subject(self._key_cells(key))

    def _say_what_is_missing(self, shown: dict[Key, layout.Shown], present: set[Key]) -> None:
        name = self._page.name
        if absent := [self._subject(key) for key in self._today if key not in present]:
            how = " O que já foi entregue segue valendo."
            if self._page is layout.SERIES:
                how = (
                    " Excluir a linha não tira a série da amostra: ela continua contando como "
                    "antes. Para tirá-la, escreva nenhum em Decisão, com o Motivo."
                )
            self._remarks.append(
                f"{name}: faltam neste arquivo, por serem novas ou terem sido excluídas, as linhas "
                f"de {entered.listed(absent)}.{how} Uma nova planilha as mostra."
            )
        changed = [
            self._subject(key)
            for key, now in self._today.items()
            if key in shown and None in now.values and not {*now.facts} <= {*shown[key].facts}
        ]
        if changed:
            self._remarks.append(
                f"{name}: mudaram depois de gerado este arquivo as linhas de "
                f"{entered.listed(changed)}. Uma nova planilha as mostra como estão."
            )

    def _table_keys(self, entry: Entry) -> Iterator[Row]:
        """The table's rows that the entry stands for."""
        key, aliases = self._key_cells(entry.key), self._whole.aliases.get(entry.key, ())
        if alias := next((each for each in aliases if (each,) in self._in_force), None):
            yield {"code": alias}  # decided before the series had its ticker
        elif self._page is layout.FINDINGS:
            yield from (key | {"row_key": each} for each in (entry.was.facts if entry.was else ()))
        elif self._page is layout.ACTS:
            yield key | {"act": self._act_of(entry)}
        elif self._page in (layout.FIRMS, layout.BETA):
            yield key | {"year": self._review.year - 1}
        else:
            yield key

    def _act_of(self, entry: Entry) -> object:
        """An act's name is part of its key, so a new name would add a second act for those days."""
        typed, today = entry.values and entry.values[0], self._today.get(entry.key)
        held = today and today.values[0]
        if held and typed and typed != held and entry.is_edited:
            raise BadInput(
                f"{entry.cells['act']}: já consta o {held}. Para corrigir o nome, entregue antes "
                f"{TAKE_BACK}. Para incluir outro ato, use `wacc add acts`."
            )
        return typed or held

    def _held(self, key: Row) -> Row | None:
        return self._in_force.get(key_of(self._page.table, key))

    def _pass_over(self, entry: Entry) -> None:
        held = (_answers(self._page, self._held(key)) for key in self._table_keys(entry))
        if any(values and not same(values, entry.values) for values in held):
            self._whole.delivered_by_others.append(self._subject(entry.key))

    def _require_whole(self, entry: Entry, values: list[object]) -> bool:
        """False for an answer that was only erased."""
        fills, subject = self._page.fills, self._subject(entry.key)
        shown = entry.was.values if entry.was else [None] * len(fills)
        if values[0] is not None and None in values:
            empty = fills[values.index(None)]
            raise BadInput(f"{entry.cells[empty.name]}: falta {empty.headers[0]} para {subject}.")
        if values[0] is not None:
            return True
        if entry.extras:
            raise BadInput(
                f"{entry.cells[fills[0].name]}: há Fonte, mas falta {fills[0].headers[0]} para "
                f"{subject}."
            )
        for column, value, before in zip(fills, values, shown, strict=True):
            if value is not None and not same([value], [before]):
                raise BadInput(
                    f"{entry.cells[column.name]}: {column.headers[0]} foi preenchido, mas falta "
                    f"{fills[0].headers[0]} para {subject}, em {entry.cells[fills[0].name]}. "
                    f"Para só anotar, use a coluna {layout.NOTES}."
                )
        self._remarks.append(
            f"{entry.cells[fills[0].name]}: apagar a célula não muda nada para {subject}. Para "
            f"retirar uma resposta já entregue, escreva {TAKE_BACK}."
        )
        return False

    def _still_applies(self, entry: Entry) -> bool:
        page, subject = self._page, self._subject(entry.key)
        is_of_series = page in (layout.SERIES, layout.TERMS, layout.COSTS)
        is_known = (
            entry.key[0] in self._whole.known.debentures
            if is_of_series
            else entry.key in self._today
        )
        # A justification is only for a finding that the file showed.
        if page in layout.OPEN_PAGES or (is_known and (entry.was or page is not layout.FINDINGS)):
            return True
        if not entry.was:
            place = entry.cells[page.keys[0].name]
            valid = (
                self._whole.known.debentures if is_of_series else map(self._subject, self._today)
            )
            alike = get_close_matches(subject, [*valid])
            hint = f" Seria {' ou '.join(alike)}?" if alike else ""
            raise BadInput(
                f"{place}: {subject} é desconhecido, ou não constava desta planilha.{hint}"
            )
        self._remarks.append(f"{page.name}: {subject} já não se aplica, e não foi recebido.")
        return False

    def _require_terms(self, entry: Entry, answer: object) -> None:
        """A cost is taken even so: it counts once the series has its terms."""
        code, place = entry.key[0], entry.cells[self._page.fills[0].name]
        is_decided_in = self._page is layout.SERIES and answer != "none"
        has_new_terms = (layout.TERMS.table, entry.key) in self._whole.taken
        if not is_decided_in or has_new_terms or code not in self._review.unpriceable:
            return
        if self._review.unpriceable[code]:
            raise BadInput(f"{place}: {code} não é atrelada a IPCA ou DI, e por isso não conta.")
        raise BadInput(
            f"{place}: o cadastro não traz a taxa, o índice ou o vencimento de {code}, e sem eles "
            f"a série não conta. Informe as condições na aba {layout.TERMS.name}."
        )

    def _was_delivered_and_replaced(self, entry: Entry, change: Change) -> bool:
        """An answer that this file had already delivered is no new decision. Someone has replaced
        it since, and the file, which is older than that, does not show the replacement."""
        held, typed = _answers(self._page, change.before), _answers(self._page, change.after)
        shown = entry.was.values if entry.was else [None]
        if same(held, shown if None not in shown else None):
            return False
        earlier = self._whole.delivered.get((change.table, change.key), [])
        return any(same(_answers(self._page, each.after), typed) for each in earlier)

    def _take(self, entry: Entry) -> None:
        if entry.values is not None:
            if not self._require_whole(entry, entry.values) or not self._still_applies(entry):
                return
            self._require_terms(entry, entry.values[0])
        said: dict[str, None] = {}  # a justification stands for many rows
        for key in self._table_keys(entry):
            before = self._held(key)
            change = Change(self._page.table, before, self._new_row(entry, key, before))
            if change.after and change.after != before:
                self._require_not_moved(entry, change.after)
            if remark := self._record(entry, key, change):
                said[remark] = None
        self._remarks += said

    def _record(self, entry: Entry, key: Row, change: Change) -> str | None:
        """With what there is to say of it."""
        table, subject = change.table, self._subject(entry.key)
        place = entry.cells[self._page.fills[0].name]
        old, new = entered.answer(table, change.before), entered.answer(table, change.after)
        is_change = change.before != change.after
        if is_change and self._was_delivered_and_replaced(entry, change):
            return (
                f"{place}: para {subject}, este arquivo repete {new}, que já foi entregue e depois "
                f"trocado por {old}. Segue valendo a troca. Para voltar atrás, use nova planilha."
            )
        slot = (table, key_of(table, key))
        earlier, other = self._whole.taken.setdefault(slot, (change, entry))
        if earlier != change:
            elsewhere = other.cells[self._page.fills[0].name]
            raise BadInput(f"{place}: {subject} tem outra resposta em {elsewhere}. Deixe só uma.")
        if entry.values is None and not is_change:
            return f"{place}: não há resposta entregue para {subject}, e nada a desfazer."
        if is_change and _answers(self._page, change.before):
            return f"{place}: para {subject}, {new} substitui {old}."
        return None

    def _new_row(self, entry: Entry, key: Row, before: Row | None) -> Row | None:
        page = self._page
        if entry.values is None:  # a firm's CIK is no decision of the worksheet's
            return before | {"td_share": None} if before and before.get("cik") else None
        if before and same(_answers(page, before), entry.values):
            return before | dict(entry.extras)
        given = dict(zip((column.name for column in page.fills), entry.values, strict=True))
        blank = dict.fromkeys(column.name for column in TABLES[page.table])
        source = {"note": f"revisão de {self._review.year}"} if "note" in blank else {}
        row = (before or blank) | key | source
        if page is layout.TERMS:
            query = "SELECT issuer, cnpj FROM debentures WHERE code = ?"
            row |= self._review.database.row(query, key["code"]) or {}
        if page is layout.ISSUERS:
            row["transmission"] = None  # the older way to say the segment
        row |= given | dict(entry.extras)
        _check(page, entry, row, self._whole.known)
        return row

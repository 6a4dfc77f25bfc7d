"""How far each window is covered, what leaves and enters it, and the preview's back-test."""

from ingest.translation import number, tr
from transforms import catalog
from transforms.catalog import Method
from warehouse import output
from warehouse.database import Database, Row


def window_moves(database: Database, method: Method, from_year: int, to_year: int) -> list[Row]:
    """Between the last windows of two application years."""
    return database.ask("window_moves", method=method.name, before=from_year - 1, after=to_year - 1)


def backtest(database: Database, method: Method) -> Row | None:
    return next(iter(database.ask("preview_errors", method=method.name)), None)


def move_text(move: Row, side: str) -> str:
    mean = output.figure("risk_free", move[f"{side}_mean"])
    return f"{move[side]} {output.word(move['unit'])}" + (
        tr(" at {mean}", mean=mean) if mean else ""
    )


def backtest_text(database: Database, method: Method) -> str:
    test = backtest(database, method)
    if not test:
        return tr("No back-test: no earlier year is computed without overrides.")
    mean, largest = (
        float(output.rounded(test[k] * 1e4, 1)) for k in ("mean_error", "largest_error")
    )
    return tr(
        "Back-test, {first_year} to {last_year}: a preview from the data of 30 September missed "
        "the final rate by {mean} bp on average and {largest} bp at most. With data that ends "
        "earlier in the year, expect more.",
        first_year=test["first_year"],
        last_year=test["last_year"],
        mean=mean,
        largest=largest,
    )


def range_text(database: Database, method: Method, year: int) -> str:
    """The one figure for a year to come, from the rate in force."""
    row = database.row("FROM outlook WHERE method = ? AND application_year = ?", method.name, year)
    if not row:
        return ""
    rate, low, high = (
        output.figure("wacc_after_tax", row[n]) for n in ("wacc_after_tax", "low", "high")
    )
    said = [
        tr(
            "For {year}, expect {rate} after tax for {segment}.",
            year=year,
            rate=rate,
            segment=method.title_word,
        )
    ]
    if low:
        said.append(
            tr(
                "By the back-test's largest error, it lies between {low} and {high}.",
                low=low,
                high=high,
            )
        )
    if official := database.official(method, year - 1):
        in_force = official["wacc_after_tax"]
        moved = output.basis_points(row["wacc_after_tax"] - in_force, 0)
        said.append(
            tr(
                "That is {moved} from the {figure} in force.",
                moved=moved,
                figure=output.figure("wacc_after_tax", in_force),
            )
        )
    return " ".join(said)


def text(database: Database, method: Method, year: int) -> str:
    table = output.Table(
        ["", tr("Window"), tr("Data to"), tr("Covered"), tr("Leaves"), tr("Enters so far")],
        (
            [
                catalog.label(move["parameter"]),
                tr(
                    "{window_start:%Y-%m} to {window_end:%Y-%m}",
                    window_start=move["window_start"],
                    window_end=move["window_end"],
                ),
                str(move["covered_to"]),
                number(move["coverage"], ".1%"),
                move_text(move, "leaving"),
                move_text(move, "entering"),
            ]
            for move in window_moves(database, method, year - 1, year)
        ),
    ).text
    return tr(
        "Preview of {year}\n{table}\n{value}",
        year=year,
        table=table,
        value=output.bullets([backtest_text(database, method)]),
    )

"""Why the worksheet marks a series, on a few given rows."""

from tests.support.given import rows

YEAR = [{"through_year": 2026}]
NEW = {"is_eligible": True, "issue_year": 2026, "home": "T", "issuer_reason_code": "by_siget"}


def doubts(found):
    return {(row["member"], row["text"]) for row in found}


def test_an_issuer_is_doubted_for_its_past_or_its_name(given):
    found = given(
        "doubted_issuers",
        in_scenario=YEAR,
        year_series=[
            *rows(
                "code cnpj issuer",
                ("SOUND", "11111111", "ALFA TRANSMISSORA"),
                ("OMITTED", "22222222", "BETA TRANSMISSORA"),
                ("PARENT", "33333333", "GAMA ENERGIA S.A."),
                **NEW,
            ),
            NEW
            | {"code": "NEW", "cnpj": "44444444", "issuer": "DELTA TRANSMISSÃO"}
            | {"issuer_reason_code": "by_name"},
        ],
        debenture_sample=rows(
            "cnpj issue_year reason_code",
            *((root * 8, 2020, "included") for root in "123"),
            ("11111111", 2021, "not_in_list"),
            ("22222222", 2024, "not_in_list"),
            reference_year=2026,
        ),
    )
    assert doubts(found) == {
        *(("OMITTED", "issuer_left_out"), ("PARENT", "holding")),
        *(("NEW", "first_issue"), ("NEW", "by_name_alone")),
    }


def test_dates_disagree_when_far_apart_or_of_two_years(given):
    dates = [
        ("NEAR", "2026-03-15", "2026-04-20"),
        ("FAR", "2026-03-15", "2026-09-15"),
        ("TURN", "2026-12-15", "2027-01-10"),
    ]
    found = given(
        "doubted_terms",
        in_scenario=YEAR,
        year_series=[NEW | {"code": code} for code, *_ in dates],
        debentures=rows("code issue_date accrues_from", *dates),
    )
    assert doubts(found) == {("FAR", "dates_disagree"), ("TURN", "dates_disagree")}

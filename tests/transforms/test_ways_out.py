"""Every block has a way out: doing what its message says clears it, with nothing accepted.

No kind here needs a justification. That is the only way out where the data is right, as after a
real crash of a price, and test_worksheet.py shows that it works.
"""

import pytest

from tests.support.faults import CASES
from transforms import catalog

BLOCKING = {key for key, texts in catalog.messages().items() if texts.get("blocking")}


def test_every_kind_that_can_block_has_a_case():
    assert {each.text for each in CASES.values()} >= BLOCKING


def raised(project, case):
    where = f"text = '{case.text}' AND coalesce(application_year, {case.year}) = {case.year}"
    return project.calculate().sql(f"SELECT method, blocking FROM raised WHERE {where}")


@pytest.mark.parametrize("name", CASES)
def test_doing_what_the_message_says_clears_the_block(confirmed, year_after, tmp_path, name):
    case = CASES[name]
    project = (year_after if case.starts_sealed else confirmed).copy(tmp_path / "data")
    steps = case.play(project)
    next(steps)
    assert any(row["blocking"] for row in raised(project, case))
    next(steps, None)
    assert not raised(project, case)

import json
import re

from tests.support.given import RAISED
from transforms import catalog, finding_texts, formatting


def test_details_take_each_languages_form_and_users_text_stays_text():
    details = {"name": 2026, "value": 0.05, "replaces": 0.06, "reason": "{year} 0.5 on 2026-01-02"}
    raised = RAISED | {"parameter": "risk_free", "details": json.dumps(details)}
    words = finding_texts.worded(raised | {"text": "override"})
    assert all(details["reason"] in words[key] for key in ("message", "message_pt"))
    values = {"days": ["2026-01-02", "2026-01-05"], "gap": 0.00123, "count": 1}
    text = "{days:span}; {gap:bp}; {gap:.2%}; {count:# dia|# dias}"
    assert (
        formatting.PORTUGUESE.format(text, **values)
        == "02/01/2026 a 05/01/2026; +12,3 pb; 0,12%; 1 dia"
    )


def test_a_doubt_too_small_to_block_still_names_its_rows_in_the_annex():
    debenture = {"name": "AAAA11", "yield": None, "incentivised": False}
    items = [{"item": json.dumps(debenture), "effect": 3e-5}]
    small = {"is_doubt": True, "blocking": False, "effect": 3e-5, "items": items}
    words = finding_texts.worded(RAISED | small | {"text": "unusable_terms"})
    assert "Abrange: AAAA11." in words["statement_pt"]


def test_no_text_takes_a_detail_by_its_position():
    texts = [each[key] for each in catalog.messages().values() for key in ("en", "pt")]
    assert not [text for text in texts if re.search(r"\{\d*\}", text)]

"""The docs' examples run, and say what the product says."""

import re
import shlex

from tests.support.harness import ROOT
from tests.support.proxy import PREFIXES
from transforms.catalog import messages
from transforms.models import SQL_FOLDER
from warehouse import dictionary
from warehouse.build import comments
from warehouse.changes import users_file

QUESTIONS = (ROOT / "docs/questions.md").read_text(encoding="utf-8")


def block(text, language):
    return re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_queries_begin_with_the_views_and_each_gives_rows(real):
    queries = block(QUESTIONS, "sql").split("\n\n")
    for view, query in zip(comments.groups()[0].tables, queries[:5], strict=True):
        assert f"FROM {view}" in query
    assert all(real.sql(query) for query in queries)


def test_each_whatif_moves_the_rate(real):
    for line in block(QUESTIONS, "sh").splitlines():
        base, scenario = real.json(*shlex.split(line)[1:])
        assert base["rate"] != scenario["rate"]


def test_the_python_example_gives_data_frames(real):
    names = {}
    exec(block(QUESTIONS, "python").replace('"data"', repr(str(real.root))), names)
    assert all(
        len(names[name])
        for name in (
            "rates",
            "findings",
            "tree",
            "gaps",
            "differences",
            "ahead",
            "scenario",
            "years",
        )
    )


def test_the_readme_shows_what_the_offline_run_prints(offline):
    shown = block((ROOT / "README.md").read_text(encoding="utf-8"), "text")
    assert all(part in offline.ok("show").out for part in shown.split("...\n"))


def test_the_docs_name_every_file_of_the_rule_and_every_blocking_finding():
    methods, tables = (
        (ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("methods", "tables")
    )
    assert all(f"`{path.name}`" in methods for path in SQL_FOLDER.glob("*/[0-9]*.sql"))
    blocking = {each.get("code", key) for key, each in messages().items() if each.get("blocking")}
    assert all(f"`{code}`" in tables for code in blocking)


def test_the_data_dictionary_is_up_to_date(offline):
    with users_file.opened(offline.folder.warehouse) as database:
        expected = dictionary.markdown(database)
    assert (ROOT / "docs/data-dictionary.md").read_text(encoding="utf-8") == expected, (
        "run `make docs`"
    )


def test_the_docs_list_every_publishers_host():
    sources = (ROOT / "docs/sources.md").read_text("utf-8")
    assert all(f"`{host}`" in sources for host in PREFIXES)


def test_the_worked_example_has_the_real_figures(real):
    concepts, rate = (ROOT / "docs/concepts.md").read_text("utf-8"), real.rate(2026)
    names = (
        "risk_free",
        "market_premium",
        "cost_of_equity",
        "debt_share",
        "rate",
        "wacc_before_tax",
    )
    assert all(f"{rate[name]:.4%}" in concepts for name in names)


def test_every_link_leads_to_a_file_and_a_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text("utf-8"))
        return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}

    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for link in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (page.name, link)

import zipfile

from tests.support.harness import ROOT


def test_the_wheel_carries_the_sql_the_methods_the_templates_and_the_catalogue(wheel):
    with zipfile.ZipFile(wheel) as archive:
        carried = {name for name in archive.namelist() if ".dist-info" not in name}
    assert carried == {
        path.relative_to(ROOT).as_posix()
        for package in ("ingest", "transforms", "warehouse", "flows")
        for path in (ROOT / package).rglob("*")
        if path.suffix
        in (".py", ".sql", ".toml", ".html", ".md", ".po", ".mo", ".service", ".yaml")
    }

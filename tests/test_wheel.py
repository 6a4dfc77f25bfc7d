import subprocess
import sys
import zipfile

from tests.support.harness import ROOT


def test_the_wheel_carries_the_sql_the_methods_and_the_templates(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        carried = {name for name in wheel.namelist() if ".dist-info" not in name}
    assert carried == {
        path.relative_to(ROOT).as_posix()
        for package in ("ingest", "transforms", "warehouse", "flows")
        for path in (ROOT / package).rglob("*")
        if path.suffix in (".py", ".sql", ".toml", ".html")
    }

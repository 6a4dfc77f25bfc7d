import pytest

from tests.support.harness import Project
from tests.support.worksheet import Worksheet

REGISTER = "snd/caracteristicas.tsv"


def odd_and_unplaced(row):
    changes = {
        "NOVA01": {"spread": 9.0},
        "NOVA11": {"spread": ""},
        "NOVA05": {"share": 99.61, "spread": 0.0},
        "NOVA02": {"issuer": "SOL ENERGIA PARTICIPACOES", "cnpj": "77777777000191"},
    }
    return row | changes.get(row["code"], {})


@pytest.fixture(scope="session")
def written(february, once):
    def write(root):
        project = february.copy(root).forget("sec").spoil(REGISTER, odd_and_unplaced)
        assert "Next: wacc add worksheet" in project.ok("worksheet", 2027, "--out", root).err

    return Project(once("worksheet", write))


@pytest.fixture
def sheet(written):
    return Worksheet(written.root / "revisao-2027.xlsx")


@pytest.fixture
def project(written, tmp_path):
    return written.copy(tmp_path / "data")

"""CVM's replies for the invented February's new series: one offering each."""

import json

from tests.support.invented_workbook import TERM

_YEARS = {"NOVA": 2026, "PROX": 2027}
_BAKERY = {"code": "NOVA90", "issuer": "PADARIA ZETA", "cnpj": "44444444000191"}


def number(code):
    return f"AUT/DEB/PRI/{_YEARS[code[:4]]}/1{code[4:]}" if code[:4] in _YEARS else "-"


def _record(row, day):
    request = f"{day.year}{row['code'][4:]}"
    return {
        **{"idRequerimento": request, "numeroProcesso": f"SRE/{request}/{day.year}"},
        **{"nomeValorMobiliario": "Debêntures", "statusDaOferta": "Oferta Encerrada"},
        **{"nomeEmissor": row["issuer"], "cnpjEmissor": row["cnpj"], "data": f"{day:%d/%m/%Y}"},
    }


def lot(day, rate, incentivised="Não", amount="100.000.000,0000"):
    fields = {
        "Data de emissão": f"{day:%d/%m/%Y}",
        "Data de vencimento": f"{day + TERM:%d/%m/%Y}",
        "Título incentivado - Lei 12.431/11": incentivised,
    }
    listed = [{"campoNome": name, "campoValor": value} for name, value in fields.items()]
    return {"valorTotalLote": amount, "taxaRemuneracao": rate, "camposCadastrados": listed}


def details(process, *series, kind="com bookbuilding"):
    general = {"numeroProcesso": process, "data": "05/01/2026", "status": "Oferta Encerrada"}
    reply = {"informacoesGerais": general | {"nomeTipoRequerimento": kind}}
    return json.dumps(reply | {"grupos": [{"series": series}]}).encode()


def files(register_rows):
    """The list spans 2026, through another industry's offerings at either end."""
    new = [row for row in register_rows if row["code"].startswith("NOVA")]
    found = {}
    for row in new:
        record, rate = _record(row, row["date"]), f"{row['index']} + {row['spread']:.2f}% a.a."
        series = {"numeroRegistro": f"CVM/SRE/{number(row['code'])}"}
        series["loteFinal"] = lot(row["date"], rate.replace(".", ",", 1))
        found[f"cvm/requerimento_{record['idRequerimento']}.json"] = details(
            record["numeroProcesso"], series
        )
    ends = (new[0]["date"].replace(year, 1, 5) for year in (2026, 2027))
    records = [*(_record(row, row["date"]) for row in new), *(_record(_BAKERY, d) for d in ends)]
    listed = {"totalRegistros": len(records), "registros": records}
    return found | {"cvm/ofertas.json": json.dumps(listed).encode()}

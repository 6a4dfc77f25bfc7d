"""Every source, by name."""

from ingest.analyst import parser
from ingest.sources import (
    aneel,
    b3,
    cvm,
    damodaran,
    fred,
    ipeadata,
    sec,
    snd,
    tesouro,
    tiingo,
    workbook,
    yahoo,
)

SOURCES = {
    source.name: source
    for source in (
        fred.SOURCE,
        damodaran.SOURCE,
        tesouro.SOURCE,
        ipeadata.SOURCE,
        yahoo.SOURCE,
        tiingo.SOURCE,
        sec.SOURCE,
        snd.SOURCE,
        cvm.SOURCE,
        aneel.SOURCE,
        b3.SOURCE,
        workbook.SOURCE,
        parser.SOURCE,
    )
}

"""A real HTTP server on loopback that replays a mirror at the publishers' paths, with faults."""

import gzip
import hashlib
import json
import re
import socket
import struct
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

from ingest.registry import SOURCES
from tests.support import synthetic

ADDRESS_SETTINGS = {
    f"WACC_{name.upper()}_URL": name for source in SOURCES.values() for name in source.addresses
}
_ROUTES = {
    r"/fred/graph/fredgraph\.csv\?id=(\w+)": "fred/{}.csv",
    r"/fred_api/fred/series/observations\?file_type=json&series_id=(\w+)&.+": "fred/{}.json",
    r"/damodaran/~adamodar/pc/datasets/(histretSP\.xlsx?)": "damodaran/{}",
    r"/tesouro/ckan/dataset/df56aa42-[\w-]+/resource/796d2059-[\w-]+/download/(.+)": "tesouro/{}",
    r"/tesouro_workbooks/sistemas-internos/apex/producao/sistemas/sistd/\d+/(.+)": "tesouro/{}",
    r"/ipeadata/api/odata4/ValoresSerie\(SERCODIGO='(\w+)'\)": "ipeadata/{}.json",
    r"/yahoo/v8/finance/chart/\^?(\w+)\?period1=\d+&period2=\d+&interval=1d&events=div\|split": (
        "yahoo/{}.json"
    ),
    r"/tiingo/tiingo/daily/(\w+)/prices\?startDate=[\d-]+&endDate=[\d-]+": "tiingo/{}.json",
    r"/sec/api/xbrl/companyfacts/(CIK\d{10}\.json)": "sec/{}*",
    r"/snd/exploreosnd/consultaadados/emissoesdedebentures/(caracteristicas)_e\.asp"
    r"\?tip_deb=publicas&op_exc=Nada": "snd/{}*",
    r"/aneel/dataset/beefe870-[\w-]+/resource/60e111c3-[\w-]+/download/(.+)": "aneel/{}",
    r"/cvm/sre-publico-cvm/rest/sitePublico/pesquisar/requerimento/(\d+)": (
        "cvm/requerimento_{}.json"
    ),
    r"/b3/pesquisapregao/download\?filelist=TS(\d{6})\.ex_,": "b3/TaxaSwap_20{}.txt",
}
_NOT_FOUND = json.dumps({"chart": {"result": None, "error": {"description": "delisted"}}}).encode()


def reply(status, body=b"", **headers):
    def send(handler, _):
        handler.send(status, body, {name.replace("_", "-"): v for name, v in headers.items()})

    return send


def reset(handler, _):
    handler.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    handler.connection.close()


def stall(handler, _):
    handler.server.stopping.wait(30)


def cut(handler, body):
    handler.send(200, body[: len(body) // 2], {"Content-Length": len(body)})


class Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def send(self, status, body, headers):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def do_POST(self):
        """CVM's list, in pages no larger than the server's own limit."""
        query = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        page, size = query["pagina"], min(query["tamanhoPagina"], self.server.largest_page)
        file = self.server.mirror / "cvm/ofertas.json"
        whole = json.loads(file.read_bytes()) if file.exists() else None
        part = whole and whole | {"registros": whole["registros"][size * (page - 1) : size * page]}
        self.answer(f"{self.path}?pagina={page}", part and json.dumps(part).encode())

    def do_GET(self):
        self.answer(unquote(self.path), self.server.recorded(unquote(self.path)))

    def answer(self, path, body):
        self.server.requests.append((path, self.headers, time.monotonic()))
        tag = body and f'"{hashlib.sha256(body).hexdigest()}"'
        if fault := self.server.next_fault(path):
            fault(self, body)
        elif path.startswith("/sec") and "@" not in self.headers["User-Agent"]:
            self.send(403, b"", {})
        elif body is None:
            self.send(404, _NOT_FOUND, {})
        elif self.headers["If-None-Match"] == tag:
            self.send(304, b"", {})
        else:
            self.send(200, body, {"ETag": tag})


class Publishers(ThreadingHTTPServer):
    # Every source connects at once. Past the default of 5, a connection waits a second to retry.
    request_queue_size = 64

    def __init__(self, mirror, handler=Handler):
        super().__init__(("127.0.0.1", 0), handler)
        self.mirror, self.requests, self._faults = mirror, [], {}
        self.largest_page = 5
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.stopping = threading.Event()
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def stop(self):
        self.stopping.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, *_):
        pass  # the faults break connections on purpose

    def recorded(self, path):
        for pattern, name in _ROUTES.items():
            if found := re.fullmatch(pattern, path):
                files = sorted(self.mirror.glob(name.format(found[1])))
                body = files[-1].read_bytes() if files else None
                if path.startswith("/b3"):
                    return synthetic.b3_reply(body) if body else synthetic.zipped(None, None)
                return gzip.decompress(body) if files and files[-1].suffix == ".gz" else body
        return None

    def fail(self, fragment, fault, times=1000):
        self._faults[fragment] = [fault] * times

    def next_fault(self, path):
        waiting = (faults for fragment, faults in self._faults.items() if fragment in path)
        return next((faults.pop() for faults in waiting if faults), None)

    def asked(self, fragment):
        return [request for request in self.requests if fragment in request[0]]

"""A service on loopback that takes Apprise's JSON messages."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

SECRET = "s3cr3t-path"


class Inbox(HTTPServer):
    def __init__(self):
        self.messages, self.status = [], 200
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"json://127.0.0.1:{self.server_port}/{SECRET}"
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def take(self):
        taken, self.messages = self.messages, []
        return [f"{each['title']}\n{each['message']}" for each in taken]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.messages.append(
            json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        )
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *_):
        pass

"""Services on loopback that take Apprise's messages: as JSON, or as e-mail."""

import json
import ssl
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from socketserver import StreamRequestHandler

SECRET = "s3cr3t-path"


class Inbox(HTTPServer):
    """With an `authority`, it speaks TLS under a certificate of that one's."""

    def __init__(self, authority=None, is_mail=False):
        self.messages, self.status = [], 200
        super().__init__(("127.0.0.1", 0), _Mail if is_mail else _Handler)
        place = f"127.0.0.1:{self.server_port}"
        self.url = f"json{'s' * bool(authority)}://{place}/{SECRET}"
        if is_mail:
            self.url = f"mailtos://{place}?mode=ssl&from=a@example.org&to=b@example.org"
        if authority:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            authority.issue_cert("127.0.0.1").configure_cert(context)
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def take(self):
        taken, self.messages = self.messages, []
        return [f"{each['title']}\n{each['message']}" for each in taken]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.messages.append(
            json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        )
        self.send_response(self.server.status)
        self.send_header("Location", "/login")
        self.end_headers()

    def do_GET(self):
        self.send_response(200)
        self.end_headers()

    def log_message(self, *_):
        pass


class _Mail(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n")).decode()
                self.server.messages.append({"title": "", "message": text})
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")

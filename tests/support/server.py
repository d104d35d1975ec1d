"""A portal on 127.0.0.1 that can misbehave."""

import hashlib
import threading
from base64 import b64encode
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LONG_AGO = "Mon, 05 Jan 2026 10:00:00 GMT"


class LoopbackPortal(ThreadingHTTPServer):
    def __init__(self, folder):
        super().__init__(("127.0.0.1", 0), Handler)
        self.folder = folder
        self.url = f"http://127.0.0.1:{self.server_port}/hygrisc/"
        self.etag, self.head, self.last_modified, self.date = True, True, LONG_AGO, None
        self.faults = {}  # for a file name, what its next GETs do instead; the last one stays
        self.requests = []
        self.login = None  # "user:password", if it asks for one
        self.paths = []
        self.stalling, self.resume = threading.Event(), threading.Event()

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.resume.set()
        self.shutdown()
        self.server_close()

    def archives_fetched(self):
        """The existing archives that were asked for since the last call."""
        names = [name for method, name in self.requests if method == "GET" and (self.folder / name).exists()]
        self.requests.clear()
        return sorted(name for name in names if name.endswith(".zip"))


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.answer()

    def do_GET(self):
        with suppress(ConnectionError):
            self.answer()

    def answer(self):
        server, name = self.server, self.path.rpartition("/")[2]
        server.requests.append((self.command, name))
        server.paths.append(self.path)
        if (
            server.login
            and self.headers["Authorization"] != f"Basic {b64encode(server.login.encode()).decode()}"
        ):
            return self.send(401, b"")
        faults = server.faults.get(name, [None])
        fault = faults.pop(0) if len(faults) > 1 and self.command == "GET" else faults[0]
        if self.command == "HEAD" and not server.head:
            return self.send(405, b"")
        if isinstance(fault, int):
            return self.send(fault, b"", {"Retry-After": "0"})
        if fault == "html":
            return self.send(200, b"<!DOCTYPE html><title>Wartungsarbeiten</title>")
        if not (server.folder / name).is_file():
            return self.send(404, b"")
        body = (server.folder / name).read_bytes()
        signs = {"ETag": server.etag and hashlib.md5(body).hexdigest(), "Last-Modified": server.last_modified}
        return self.send(200, body, signs, fault)

    def send(self, status, body, headers=(), fault=None):
        self.send_response_only(status)
        standard = {"Content-Length": str(len(body)), "Date": self.server.date or self.date_time_string()}
        for header, value in {**standard, **dict(headers)}.items():
            if value:
                self.send_header(header, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body[: len(body) // 2])
            if fault == "stall":
                self.server.stalling.set()
                self.server.resume.wait(60)
            if fault != "cut":
                self.wfile.write(body[len(body) // 2 :])

    def log_message(self, *_):
        pass

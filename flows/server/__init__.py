"""Gives the flows a Prefect API: the team's, if PREFECT_API_URL is set, or one started here.

Prefect reads its settings when it is imported, so enter `prefect_api` before importing it.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import httpx

from flows import console
from ingest.download import network
from ingest.download.http import public_address
from ingest.errors import WaccError
from ingest.store.folder import DataFolder

_STARTUP_SECONDS, _STOP_SECONDS = 180, 15
_CREATE_NEW_PROCESS_GROUP = 0x200
_QUIET = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
    "PREFECT_SERVER_ALLOW_EPHEMERAL_MODE": "false",
}


def free_port(port: int = 0) -> int:
    with socket.socket() as probe:
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", port))
        except OSError as error:
            hint = " Choose another with --port." if port else ""
            raise WaccError(
                f"Cannot listen on 127.0.0.1:{port} ({error.strerror}).{hint}"
            ) from None
        return int(probe.getsockname()[1])


def _apart_from_ctrl_c() -> dict[str, Any]:
    """So that Ctrl-C lets the flows report before the server stops."""
    if sys.platform == "win32":
        return {"creationflags": _CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


class LocalServer:
    """Its log goes to a file, since Prefect's services print tracebacks as they shut down."""

    def __init__(self, home: Path, port: int, embedded: bool) -> None:
        self.home, self.port, self.embedded = home, port, embedded
        self.url = f"http://127.0.0.1:{port}/api"
        self.log = home / "server.log"

    def start(self) -> None:
        mode = "embedded" if self.embedded else "full"
        environment = os.environ | {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING"}
        if self.embedded:
            environment["PREFECT_API_BLOCKS_REGISTER_ON_START"] = "false"
        else:  # by default Prefect unpacks its UI inside its own package, which may be read-only
            environment["PREFECT_SERVER_UI_STATIC_DIRECTORY"] = str(self.home / "ui")
        with self.log.open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "flows.server.process", str(self.port), mode],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                env=environment,
                **_apart_from_ctrl_c(),
            )

    def _came_up(self) -> bool:
        deadline = time.monotonic() + _STARTUP_SECONDS
        with httpx.Client(trust_env=False, verify=False) as client:
            while self._process.poll() is None and time.monotonic() < deadline:
                with suppress(httpx.HTTPError):
                    if client.get(f"{self.url}/health").is_success:
                        return True
                time.sleep(0.05)
        return False

    def wait(self) -> None:
        if self._came_up():
            return
        if self.embedded:
            # A kill or a full disk can leave its database half migrated. It holds only run history.
            self.stop()
            for path in self.home.glob("prefect.db*"):
                shutil.move(path, path.with_name(f"damaged-{path.name}"))
            self.start()
            if self._came_up():
                return
        raise WaccError(
            f"Prefect's server did not start; see {self.log}. Is the disk full? "
            "`wacc add` and `wacc build` work without it."
        )

    def stop(self) -> None:
        assert self._process.stdin
        self._process.stdin.close()
        try:
            self._process.wait(_STOP_SECONDS)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            self._process.kill()
            self._process.wait()


def _check_reachable(url: str) -> None:
    try:
        httpx.get(f"{url.rstrip('/')}/health", timeout=10, verify=network.tls_context())
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        raise WaccError(
            f"PREFECT_API_URL is {public_address(url)}, which does not answer "
            f"({type(error).__name__}). Start that server, or unset it to use the embedded one."
        ) from None


def _send_what_is_queued() -> None:
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for worker in (APILogWorker, EventsWorker):
        worker.drain_all(timeout=10)


@contextmanager
def prefect_api(
    folder: DataFolder, progress: Callable[[str], None], ui_port: int | None = None
) -> Iterator[str]:
    """Yield the API's address. With `ui_port`, the local server has its scheduler and its UI."""
    # Two homes, so that a run by hand never migrates or locks the scheduler's database.
    home = folder.root / ("prefect" if ui_port is None else "prefect-server")
    home.mkdir(parents=True, exist_ok=True)
    os.environ.update(_QUIET, PREFECT_HOME=str(home))
    # Failures reach the user as one message; Prefect's UI keeps the tracebacks.
    os.environ.setdefault("PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL", "CRITICAL")
    if url := os.environ.get("PREFECT_API_URL"):
        _check_reachable(url)
        yield url
        return
    server = LocalServer(home, free_port(ui_port or 0), embedded=ui_port is None)
    network.bypass_proxy_for("127.0.0.1")
    os.environ["PREFECT_API_URL"] = server.url
    progress("Starting Prefect's local server...")
    server.start()
    try:
        with console.step("Starting"):
            import flows.pipeline  # noqa: F401  (slow, so it overlaps the server's start)

            server.wait()
        yield server.url
    finally:
        try:
            _send_what_is_queued()
        finally:
            server.stop()
            del os.environ["PREFECT_API_URL"]

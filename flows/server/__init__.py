"""Gives the flows a Prefect API: the team's, if PREFECT_API_URL is set, or one started here.

Prefect reads its settings when it is imported, so enter `prefect_api` before importing it.
"""

import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import httpx

from flows import console
from flows.server import environment
from flows.steps import alarm
from ingest.errors import WaccError
from ingest.store.folder import DataFolder
from ingest.translation import tr

_STARTUP_SECONDS, _STOP_SECONDS = 180, 15
_CREATE_NEW_PROCESS_GROUP = 0x200
_LEAST_BYTES = 50 * 2**20


def free_port(port: int = 0) -> int:
    with socket.socket() as probe:
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", port))
        except OSError as error:
            hint = tr(" Choose another with --port.") if port else ""
            raise WaccError(
                tr(
                    "Cannot listen on 127.0.0.1:{port} ({strerror}).{hint}",
                    port=port,
                    strerror=error.strerror,
                    hint=hint,
                )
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
        self._is_stopping = False
        mode = "embedded" if self.embedded else "full"
        settings = os.environ | {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING"}
        # By default, any web page that the user opens could call it.
        own = (f"http://{host}:{self.port}" for host in ("127.0.0.1", "localhost"))
        settings["PREFECT_SERVER_API_CORS_ALLOWED_ORIGINS"] = ",".join(own)
        if self.embedded:
            settings["PREFECT_API_BLOCKS_REGISTER_ON_START"] = "false"
        else:  # by default Prefect unpacks its UI inside its own package, which may be read-only
            settings["PREFECT_SERVER_UI_STATIC_DIRECTORY"] = str(self.home / "ui")
        with self.log.open("wb") as log:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "flows.server.process", str(self.port), mode],
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                env=settings,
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

    def _restarts(self) -> bool:
        self.stop()
        self.start()
        return self._came_up()

    def _starts_with_a_new_database(self) -> bool:
        """A kill or a full disk can leave it half migrated, and it holds only run history. If the
        server fails without it too, it was not the cause, and goes back."""
        self.stop()
        moved = {p: p.with_name(f"damaged-{p.name}") for p in self.home.glob("prefect.db*")}
        for path, aside in moved.items():
            path.replace(aside)
        if moved and self._restarts():
            return True
        self.stop()
        for path in self.home.glob("prefect.db*"):
            path.unlink()
        for path, aside in moved.items():
            aside.replace(path)
        return False

    def wait(self) -> None:
        if self._came_up() or (
            self.embedded and (self._restarts() or self._starts_with_a_new_database())
        ):
            return
        is_full = shutil.disk_usage(self.home).free < _LEAST_BYTES
        cause = tr("The disk is full. ") if is_full else ""
        raise WaccError(
            tr(
                "Prefect's server did not start; see {log}. {cause}`wacc add` and `wacc build` "
                "work without it.",
                log=self.log,
                cause=cause,
            )
        )

    def end_with_it(self, data_dir: str) -> None:
        """Without its server nothing is scheduled, so the service should end and be restarted."""

        def watch() -> None:
            self._process.wait()
            if not self._is_stopping:
                cause = tr("Prefect's server stopped; see {log}.", log=self.log)
                console.progress(f"wacc: {cause}")
                alarm.service_failed(data_dir, cause)
                os._exit(1)  # Prefect's own shutdown would wait for that server

        threading.Thread(target=watch, daemon=True).start()

    def stop(self) -> None:
        self._is_stopping = True
        assert self._process.stdin
        self._process.stdin.close()
        try:
            self._process.wait(_STOP_SECONDS)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            self._process.kill()
            self._process.wait()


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
    if os.environ.get("PREFECT_API_URL"):
        with environment.for_prefect(home, None):
            environment.load_flows()
            yield os.environ["PREFECT_API_URL"]
        return
    if profile := environment.ignored_profile():
        progress(
            tr(
                "warning: the API address of your Prefect profile '{profile}' is ignored. To use "
                "that server, set PREFECT_API_URL.",
                profile=profile,
            )
        )
    server = LocalServer(home, free_port(ui_port or 0), embedded=ui_port is None)
    with environment.for_prefect(home, server.url), ExitStack() as ending:
        progress(tr("Starting Prefect's local server..."))
        server.start()
        ending.callback(server.stop)
        with console.step(tr("Starting")):
            environment.load_flows()  # slow, so it overlaps the server's start
            ending.callback(_send_what_is_queued)
            server.wait()
        if ui_port is not None:
            server.end_with_it(str(folder.root))
        yield server.url

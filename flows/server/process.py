"""Prefect's own server, as a child process that ends when its parent does, however that dies.

Usage: python -m flows.server.process PORT embedded|full
"""

import gc
import os
import sys
import threading
import time

_GRACE_SECONDS = 5


def main(port: int, embedded: bool) -> None:
    stopping = threading.Event()
    # On Windows, a library that looks at standard input as it loads waits for any read of it to
    # end. So the parent's pipe is moved off it.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait_for_parent() -> None:
        while os.read(pipe, 1):  # the parent holds the pipe's other end, and never writes
            pass
        stopping.set()
        time.sleep(_GRACE_SECONDS)
        os._exit(0)

    gc.set_threshold(200_000)  # Prefect's imports make no garbage
    import uvicorn
    from prefect.server.api.server import create_app

    class Server(uvicorn.Server):
        def handle_exit(self, *_: object) -> None:
            """A service manager signals every process, and the parent still has runs to close."""

        async def on_tick(self, counter: int) -> bool:
            return stopping.is_set() or await super().on_tick(counter)

    threading.Thread(target=wait_for_parent, daemon=True).start()
    app = create_app(ephemeral=embedded, final=True)
    Server(uvicorn.Config(app, host="127.0.0.1", port=port, log_level="warning")).run()
    os._exit(0)  # the database is closed by now, and tearing down the interpreter takes a second


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2] == "embedded")

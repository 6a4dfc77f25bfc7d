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

    def wait_for_parent() -> None:
        while os.read(0, 1):  # the parent holds the pipe's other end, and never writes
            pass
        stopping.set()
        time.sleep(_GRACE_SECONDS)
        os._exit(0)

    threading.Thread(target=wait_for_parent, daemon=True).start()

    gc.set_threshold(200_000)  # Prefect's imports make no garbage
    import uvicorn
    from prefect.server.api.server import create_app

    class Server(uvicorn.Server):
        async def on_tick(self, counter: int) -> bool:
            return stopping.is_set() or await super().on_tick(counter)

    app = create_app(ephemeral=embedded, final=True)
    Server(uvicorn.Config(app, host="127.0.0.1", port=port, log_level="warning")).run()
    os._exit(0)  # the database is closed by now, and tearing down the interpreter takes a second


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2] == "embedded")

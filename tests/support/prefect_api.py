"""A client of Prefect's API, for the tests that look at a server from outside."""

import time

import httpx


class PrefectApi(httpx.Client):
    """The server answers 503 while its database is locked, and its own client tries again too."""

    def __init__(self, url):
        super().__init__(base_url=url, timeout=60)

    def send(self, request, **options):
        for _ in range(60):
            response = super().send(request, **options)
            if response.status_code != httpx.codes.SERVICE_UNAVAILABLE:
                break
            time.sleep(0.5)
        return response

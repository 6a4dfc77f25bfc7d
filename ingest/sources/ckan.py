"""Finding a file that has moved, in the CKAN catalogues of Tesouro and ANEEL."""

from ingest.download.session import Session
from ingest.errors import BadInput
from ingest.landing.parser import json_reply
from ingest.translation import tr


def resource_url(session: Session, catalogue: str, dataset: str, file_name: str) -> str:
    reply = session.client.get(f"{catalogue}/api/3/action/package_show?id={dataset}", {}, 60)
    with json_reply(reply.body or b"") as package:
        for resource in package["result"]["resources"]:
            if resource["url"].lower().endswith(file_name):
                return str(resource["url"])
    raise BadInput(tr("it lists no {file_name}", file_name=file_name))

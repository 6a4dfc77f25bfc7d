"""argparse's own messages, which it looks up in our catalogue only if told to."""

import argparse

from ingest.translation import tr, translated

# Listed so that they reach the catalogue.
_MESSAGES = (
    tr("usage: "),
    tr("options"),
    tr("positional arguments"),
    tr("show this help message and exit"),
    tr("%(prog)s: error: %(message)s\n"),
    tr("the following arguments are required: %s"),
    tr("unrecognized arguments: %s"),
    tr("argument %(argument_name)s: %(message)s"),
    tr("invalid choice: %(value)r (choose from %(choices)s)"),
    tr("expected one argument"),
    tr("expected at least one argument"),
    tr("not allowed with argument %s"),
    tr("invalid %(type)s value: %(value)r"),
    tr("ambiguous option: %(option)s could match %(matches)s"),
)


def install() -> None:
    vars(argparse)["_"] = translated

"""A value as it is typed after --set."""

from ingest.errors import BadInput, UsageError
from ingest.tables.columns import Number, Style
from ingest.translation import tr
from transforms import catalog
from transforms.catalog import Method
from transforms.scenario import FieldError, Override

_VALUE = Number(-100, 100, "fraction")


def split(text: str, option: str, form: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise UsageError(
            tr("{option} {text}: write it as {form}", option=option, text=text, form=form)
        )
    return name.strip(), value.strip()


def checked_value(method: Method, name: str, text: str, option: str, year: int = 0) -> float:
    try:
        value = _VALUE.read(text, Style())
        Override(method.name, "reference", year or catalog.LAST_YEAR, name, value, "").check(
            strictly=False
        )
    except (BadInput, FieldError) as error:
        raise UsageError(tr("{option}: {error}", option=option, error=error)) from None
    return value

"""Size limits, each more than ten times the largest real file, and reads that keep to them."""

import gzip
import io
import zipfile
import zlib
from pathlib import Path

from ingest.errors import BadInput
from ingest.translation import tr

MEGABYTE = 2**20
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNZIPPED_BYTES = 300 * MEGABYTE
MAX_ROWS = 3_000_000


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise BadInput(
            tr(
                "it is larger than the limit of {max_file_bytes} MB",
                max_file_bytes=MAX_FILE_BYTES // MEGABYTE,
            )
        )


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise BadInput(tr("it has more rows than the limit of {max_rows:,}", max_rows=MAX_ROWS))


def _check_unzipped(size: int) -> None:
    if size > MAX_UNZIPPED_BYTES:
        raise BadInput(
            tr(
                "it unzips to more than the limit of {max_unzipped_bytes} MB",
                max_unzipped_bytes=MAX_UNZIPPED_BYTES // MEGABYTE,
            )
        )


def read_file(path: Path) -> bytes:
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)  # a pipe has no size to check beforehand
    except OSError as error:
        raise BadInput(
            tr("it cannot be read ({strerror})", strerror=error.strerror),
        ) from error
    check_size(len(data))
    return data


def gunzipped(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        content = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_UNZIPPED_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise BadInput(
            tr("the gzip file is damaged or cut short ({error})", error=error)
        ) from error
    _check_unzipped(len(content))
    return content


def open_zip(data: bytes) -> zipfile.ZipFile:
    """The declared sizes can be trusted: zipfile never reads a member past its own."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except zipfile.BadZipFile as error:
        raise BadInput(
            tr("the zip file is damaged or cut short ({error})", error=error),
        ) from error
    _check_unzipped(sum(member.file_size for member in archive.infolist()))
    return archive

"""From publishers' and analysts' files to an archive of their bytes and typed Parquet."""

import sys

from ingest.moved import OldNames

sys.meta_path.append(OldNames())

"""What the right answer and each known wrong answer give, stored so that no answer's code is shipped.

``tools/sheets.py`` writes one file per sheet. A function's record is its outcome on each case; the
record of an answer by hand is a digest of each number.
"""

import hashlib
import io
import json
import zlib
from base64 import b64decode, b64encode
from pathlib import Path
from typing import Any

import numpy as np

from ..core.pixels import Array
from ..core.rounding import to_whole
from .exercises import SHEETS, sheet_of
from .outcomes import Outcome

RIGHT = "right"


def records_path(sheet: str) -> Path:
    """Return the file of a sheet's records."""
    return SHEETS / f"sheet_{sheet}.json"


def records_of(exercise_id: str) -> dict[str, Any]:
    """Return an exercise's records, under RIGHT and under the key of each mistake."""
    return json.loads(records_path(sheet_of(exercise_id)).read_text(encoding="utf-8"))[exercise_id]


def digests(exercise_id: str, numbers: Array, decimals: int) -> Array:
    """Return a digest of each rounded number, salted with its place so that equal numbers do not show."""
    scaled = numbers.astype(complex).ravel() * 10**decimals
    rounded = zip(to_whole(scaled.real), to_whole(scaled.imag), strict=True)
    texts = [f"{exercise_id} {place} {real:.0f} {imag:.0f}" for place, (real, imag) in enumerate(rounded)]
    return np.array([hashlib.sha256(text.encode()).hexdigest()[:10] for text in texts]).reshape(numbers.shape)


def pack(outcome: Outcome) -> str | list[str]:
    """Return an outcome as JSON can hold it: the name of its fault, or its arrays."""
    packed = []
    for part in outcome.parts:
        np.save(file := io.BytesIO(), part)
        packed.append(b64encode(zlib.compress(file.getvalue())).decode())
    return outcome.fault or packed


def unpack(packed: str | list[str]) -> Outcome:
    """Undo ``pack``."""
    if isinstance(packed, str):
        return Outcome(fault=packed)
    return Outcome(tuple(np.load(io.BytesIO(zlib.decompress(b64decode(part)))) for part in packed))

"""What the engine is built of: the base of every value with its fingerprint, curves, rounding and parsing."""

import hashlib
import json
from typing import Annotated, Any, Self, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, Field, SkipValidation

Array = NDArray[np.float64]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(gt=0, le=1)]

_Row = TypeVar("_Row")
Tuples = Annotated[tuple[_Row, ...], SkipValidation]
"""Named tuples that the engine itself makes by the score. Checked values cost too much to make and to store."""

_JSON = json.JSONEncoder(sort_keys=True, ensure_ascii=False, separators=(",", ":"))

NEWTONS_PER_KGF = 9.81
KGF_M_PER_KWH = 3.6e6 / NEWTONS_PER_KGF


class Value(BaseModel):
    """An immutable, checked value."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        fields, names = vars(self), self.__pydantic_fields__
        # A cached property leaves its value among the fields.
        own = fields if len(fields) == len(names) else {name: fields[name] for name in names}
        return self.model_validate(own | changes)

    def fingerprint(self, without: set[str] | None = None) -> str:
        """Hash of the content. Fields at their default are left out, so adding a field keeps old hashes."""
        return digest(self.model_dump(mode="json", exclude_defaults=True, exclude=without))


class KeyedValue(Value):
    """A large value that can be the key of a cache: it is hashed and compared by a digest, which is taken once."""

    # A slot, unlike a cached property, is left behind by copies.
    __slots__ = ("_content",)

    def _content_digest(self) -> bytes:
        content: bytes | None = getattr(self, "_content", None)
        if content is None:
            content = hashlib.sha256(self.model_dump_json().encode()).digest()
            object.__setattr__(self, "_content", content)
        return content

    def __hash__(self) -> int:
        return hash(self._content_digest())

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._content_digest() == other._content_digest()


def digest(*parts: Any) -> str:
    """A stable 128-bit hash of JSON-like parts."""
    return hashlib.sha256(_JSON.encode(parts).encode()).hexdigest()[:32]

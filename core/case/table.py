"""The base of every table of a case: frozen, strict about its keys, and refusing with a `CaseError`."""

import difflib
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, ClassVar, Self, TypeVar, cast

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from wecscope.core.base.errors import CaseError, ModelWarning, faults_at
from wecscope.core.case.affects import Affects
from wecscope.core.case.parameter import Parameter


class CaseTable(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", arbitrary_types_allowed=True)
    affects: ClassVar[Affects] = Affects.CONTROL
    """What depends on its keys, unless a key says otherwise."""

    def __init__(self, /, **keys: Any) -> None:
        try:
            super().__init__(**keys)
        except ValidationError as error:
            raise CaseError(type(self)._faults(error)) from None

    @classmethod
    @cache
    def parameters(cls) -> dict[str, Parameter]:
        """The description of each key that holds a value, in order."""
        fields = cls.model_fields.items()
        return {key: item for key, field in fields for item in field.metadata if isinstance(item, Parameter)}

    @classmethod
    def rivals(cls, key: str) -> list[str]:
        """Give the keys that state the same thing as this one in another way."""
        parameters = cls.parameters()
        return [other for other in parameters if other == parameters[key].excludes or parameters[other].excludes == key]

    @classmethod
    def read_in_rotation(cls, keys: dict[str, Any]) -> dict[str, Any]:
        """The keys, with torques, angles and the like as plain numbers."""
        read = dict(keys)
        for key, parameter in cls.parameters().items():
            if parameter.in_rotation and keys.get(key) is not None:
                with faults_at(key):
                    read[key] = parameter.in_rotation.read(keys[key])
        return read

    @model_validator(mode="after")
    def _one_of_each_pair(self) -> Self:
        for key, parameter in self.parameters().items():
            if parameter.excludes and None not in (getattr(self, key), getattr(self, parameter.excludes)):
                raise CaseError({key: f"Give {key} or {parameter.excludes}, not both."})
        return self

    @classmethod
    def _unknown(cls, key: str) -> str:
        return f"Unknown key. {suggestion(key, cls.model_fields)}"

    @classmethod
    def _faults(cls, error: ValidationError) -> dict[str, str]:
        faults: dict[str, str] = {}
        for item in error.errors():
            key, cause = ".".join(map(str, item["loc"]))[:60], item.get("ctx", {}).get("error")
            if isinstance(cause, CaseError):
                faults |= cause.within(key).faults
            elif item["type"] == "extra_forbidden":
                faults[key] = cls._unknown(key)
            elif item["type"] == "missing" or item["input"] is None:
                faults[key] = f"A {'file' if key == 'file' else 'value'} is needed."
            elif item["type"] == "model_type":
                faults[key] = f"Must be a table of keys, written [{key}]."
            else:
                faults[key] = str(cause or f"{item['msg']}.")
        return faults


class Kind(CaseTable):
    """A table whose other keys depend on its `kind`."""

    kind: str = ""
    title: ClassVar[str]

    @property
    def caveats(self) -> list[ModelWarning]:
        """Doubts about the file that this comes from."""
        return []


K = TypeVar("K", bound=Kind)


def by_kind(*classes: type[K]) -> dict[str, type[K]]:
    return {kind.model_fields["kind"].default: kind for kind in classes}


def read_kind(given: object, kinds: Mapping[str, type[K]]) -> K:
    if isinstance(given, tuple(kinds.values())):
        return cast(K, given)
    if not isinstance(given, Mapping):
        raise ValueError("Must be a table with a kind.")
    if "kind" not in given:
        raise CaseError({"kind": f"A kind is needed: {', '.join(kinds)}."})
    name = str(given["kind"]).strip().lower()
    if name not in kinds:
        raise CaseError({"kind": f'"{name[:30]}" is unknown. {suggestion(name, kinds)}'})
    return kinds[name](**{**given, "kind": name})


def suggestion(word: str, valid: Iterable[str]) -> str:
    names = list(valid)
    nearest = difflib.get_close_matches(word[:100].lower(), names, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Choose from {', '.join(names)}."

"""pydantic's complaints about a value, as messages that can be translated."""

from collections.abc import Callable
from typing import Any

from pydantic_core import ErrorDetails

from tyaga.engine.language.messages import _, any_of, message_of, ngettext

_NOT_A_LIST = _("should be a valid array")
_NOT_A_TABLE = _("should be an object")
_PLAIN = {
    "bool_type": _("should be a valid boolean"),
    "date_type": _("should be a valid date"),
    "dict_type": _NOT_A_TABLE,
    "extra_forbidden": _("Extra inputs are not permitted"),
    "finite_number": _("should be a finite number"),
    "float_type": _("should be a valid number"),
    "int_type": _("should be a valid integer"),
    "list_type": _NOT_A_LIST,
    "model_type": _NOT_A_TABLE,
    "string_type": _("should be a valid string"),
    "tuple_type": _NOT_A_LIST,
}


def _too_short(context: dict[str, Any]) -> str:
    return ngettext(
        "{field_type} should have at least {n} item after validation, not {actual_length}",
        "{field_type} should have at least {n} items after validation, not {actual_length}",
        context["min_length"],
        **_sized(context),
    )


def _too_long(context: dict[str, Any]) -> str:
    return ngettext(
        "{field_type} should have at most {n} item after validation, not {actual_length}",
        "{field_type} should have at most {n} items after validation, not {actual_length}",
        context["max_length"],
        **_sized(context),
    )


def _sized(context: dict[str, Any]) -> dict[str, Any]:
    kinds = {"Tuple": _("Tuple"), "Dictionary": _("Dictionary")}
    return {
        "field_type": kinds.get(context["field_type"], context["field_type"]),
        "actual_length": context["actual_length"],
    }


def _bound(context: dict[str, Any]) -> str:
    return f"{next(iter(context.values())):.15g}"


_WITH_FIGURES: dict[str, Callable[[dict[str, Any]], str]] = {
    "date_parsing": lambda context: _(
        "should be a valid date in the format YYYY-MM-DD, {detail}", detail=context["error"]
    ),
    "greater_than": lambda context: _("should be greater than {bound}", bound=_bound(context)),
    "greater_than_equal": lambda context: _("should be greater than or equal to {bound}", bound=_bound(context)),
    "less_than": lambda context: _("should be less than {bound}", bound=_bound(context)),
    "less_than_equal": lambda context: _("should be less than or equal to {bound}", bound=_bound(context)),
    "literal_error": lambda context: _("should be {values}", values=any_of(context["expected"].rsplit(" or ", 1))),
    "string_too_long": lambda context: ngettext(
        "String should have at most {n} character", "String should have at most {n} characters", context["max_length"]
    ),
    "string_too_short": lambda context: ngettext(
        "String should have at least {n} character", "String should have at least {n} characters", context["min_length"]
    ),
    "too_long": _too_long,
    "too_short": _too_short,
    "value_error": lambda context: message_of(context["error"]),
}


def cause_of(error: ErrorDetails) -> str:
    """In English it is pydantic's own text. A complaint of a rare kind stays English."""
    if say := _WITH_FIGURES.get(error["type"]):
        return say(error["ctx"])
    return _PLAIN.get(error["type"]) or error["msg"].removeprefix("Input ")

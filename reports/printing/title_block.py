"""A railway's own title block: a template from its library, run in a sandbox that holds a few values and no more."""

import traceback
from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from tyaga.engine.language.messages import _, joined
from tyaga.models.schema.looks import Look
from tyaga.reports.printing.errors import RendererMissingError

FILE = "documents/title_block.html"
OF_LOOK = ("lang", "organisation", "timetable_year", "order", "approver", "signatories")
OF_DOCUMENT = ("title", "stamp", "subject", "status", "origin")


class TitleBlockError(RendererMissingError):
    """It stops a run as a missing renderer does. Checking finds all but faults that depend on the document."""

    def __init__(self, line: int | None, cause: str) -> None:
        self.line, self.cause = line, _("cannot be filled in: {cause}", cause=cause)
        super().__init__(joined(": ", joined(", ", FILE, line and _("line {line}", line=line)), self.cause))

    def __reduce__(self) -> tuple[Any, ...]:
        return RendererMissingError, self.args


@cache
def sandbox() -> jinja2.Environment:
    environment = ImmutableSandboxedEnvironment(autoescape=True, undefined=jinja2.StrictUndefined)
    environment.globals.clear()
    # One would turn a name into markup, and the other would give other bytes each time.
    del environment.filters["safe"], environment.filters["random"]
    return environment


@lru_cache(maxsize=4)
def _compiled(source: str) -> jinja2.Template:
    return sandbox().from_string(source)


def own_title_block(look: Look, **of_document: Markup) -> Markup:
    values: dict[str, Any] = {name: getattr(look, name) for name in OF_LOOK}
    try:
        return Markup(_compiled(look.title_block).render(values, **of_document))
    except Exception as error:  # A template can raise whatever an expression can.
        lines = [each.lineno for each in traceback.extract_tb(error.__traceback__) if each.filename == "<template>"]
        raise TitleBlockError(lines[-1] if lines else None, str(error)) from error


def own_style(look: Look) -> Markup:
    """As the text of a <style> element, which nothing in it can close."""
    return Markup(look.style.replace("</", r"<\/"))

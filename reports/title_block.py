"""A railway's own title block: a template from its library, run in a sandbox that holds a few values and no more."""

from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from tyaga.models.looks import Look

OF_LOOK = ("lang", "organisation", "timetable_year", "order", "approver", "signatories")
OF_DOCUMENT = ("title", "stamp", "subject", "status", "origin")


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
    return Markup(_compiled(look.title_block).render(values, **of_document))


def own_style(look: Look) -> Markup:
    """As the text of a <style> element, which nothing in it can close."""
    return Markup(look.style.replace("</", r"<\/"))

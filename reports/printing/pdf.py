"""From a template to a PDF. Users' text is escaped, and nothing is fetched but the product's own fonts."""

import logging
import re
import sys
from functools import cache, lru_cache
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from tyaga.engine.language import _, messages, ngettext, pgettext
from tyaga.engine.values.garbage_collection import collecting_after
from tyaga.engine.values.rounding import down
from tyaga.reports.printing import numbers
from tyaga.reports.printing.errors import RendererMissingError
from tyaga.reports.printing.fonts import BOLD, REGULAR, font_path
from tyaga.reports.printing.look import look, looking
from tyaga.reports.printing.title_block import own_style, own_title_block
from tyaga.reports.printing.words import WORDS, note_text, place_text, stretches_text

PDF_VARIANT = "pdf/a-2u"
"""For archives, with all text in Unicode. No date goes into a file, and its identifier is a hash of its content."""

_OBJECTS_PER_COLLECTION = 50_000
"""A layout makes many objects that live to its end, and leaves them in cycles."""
_BETWEEN_CELLS = re.compile(r"(</t[dhr]>|<tr>)\s+")
"""White space that shows nothing, and that WeasyPrint would make a box of."""
_TEMPLATES = Path(__file__).parents[1] / "templates"
_FONTS = {f"font:{name}": name for name in (REGULAR, BOLD)}


def _page_counter() -> Markup:
    """As the value of a CSS `content`."""
    return Markup('"{}"'.format(_("Sheet {page} of {pages}", page='" counter(page) "', pages='" counter(pages) "')))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(rounded=numbers.rounded, exact=numbers.exact, signed=numbers.signed, force=numbers.force)
    environment.filters.update(worded=note_text, place=place_text, stretches=stretches_text)
    environment.globals.update(page_counter=_page_counter, own_title_block=own_title_block, own_style=own_style)
    environment.globals.update(words=WORDS, down=down, look=look, _=_, ngettext=ngettext, pgettext=pgettext)
    environment.globals.update(force_unit=numbers.force_unit, specific_force_unit=numbers.specific_force_unit)
    return environment


def render_html(template: str, **values: Any) -> str:
    with looking(look()):
        return _environment().get_template(template).render(**values)


@cache
def _printer() -> tuple[Any, Any, Any, Any]:
    """WeasyPrint, its fetcher, its fonts and the style sheet. It is loaded late: it is slow, and may lack Pango."""
    try:
        import weasyprint
        from weasyprint.text.fonts import FontConfiguration
        from weasyprint.urls import URLFetcher, URLFetcherResponse
    except OSError as error:
        raise RendererMissingError(
            messages._(
                "PDF sheets need the Pango library; the README says how to install it. "
                "--no-sheets writes the tables alone"
            )
        ) from error

    class Offline(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.lower().startswith("data:image/"):
                return super().fetch(url, headers)
            if url not in _FONTS:
                raise ValueError(f"a sheet fetches nothing: {url}")
            return URLFetcherResponse(url, font_path(_FONTS[url]).read_bytes())

    fetcher, fonts = Offline(), FontConfiguration()
    style = weasyprint.CSS(string=(_TEMPLATES / "sheet.css").read_text("utf-8"), url_fetcher=fetcher, font_config=fonts)
    return weasyprint, fetcher, fonts, style


def html_to_pdf(html: str) -> bytes:
    weasyprint, fetcher, fonts, style = _printer()
    with collecting_after(_OBJECTS_PER_COLLECTION):
        page = weasyprint.HTML(string=_BETWEEN_CELLS.sub(r"\1", html), url_fetcher=fetcher)
        return bytes(page.write_pdf(stylesheets=[style], font_config=fonts, pdf_variant=PDF_VARIANT))


@lru_cache(maxsize=256)
def printer_complaints(html: str) -> list[str]:
    """What WeasyPrint would silently leave out of a page. Where it cannot be loaded, nothing is known."""
    try:
        weasyprint, fetcher, fonts, _style = _printer()
    except RendererMissingError:
        return []
    logger, heard = logging.getLogger("weasyprint"), BufferingHandler(sys.maxsize)
    heard.setLevel(logging.WARNING)
    logger.addHandler(heard)
    try:
        weasyprint.HTML(string=html, url_fetcher=fetcher).render(font_config=fonts)
    finally:
        logger.removeHandler(heard)
    return [record.getMessage() for record in heard.buffer]

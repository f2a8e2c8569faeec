"""What is wrong with a railway's own title block or style sheet, line by line, before any document rests on it."""

import re
from collections.abc import Iterable, Iterator
from html.parser import HTMLParser
from typing import Any, get_args

import jinja2
import tinycss2  # type: ignore[import-untyped]
from jinja2 import meta, nodes
from markupsafe import Markup

from tyaga.engine.language import Language
from tyaga.engine.language.messages import _
from tyaga.models.schema.looks import Look
from tyaga.reports.printing.pdf import printer_complaints
from tyaga.reports.printing.title_block import (
    OF_DOCUMENT,
    OF_LOOK,
    TitleBlockError,
    own_style,
    own_title_block,
    sandbox,
)

Flaw = tuple[int | None, str]
"""A line, and the cause."""

_BARRED_SYNTAX = {
    nodes.Extends: "extends",
    nodes.Include: "include",
    nodes.Import: "import",
    nodes.FromImport: "import",
    nodes.Macro: "macro",
    nodes.EvalContextModifier: "autoescape",
    nodes.Pow: "**",
    nodes.Mul: "*",
}
_VOID = ("br", "hr", "img", "col")
_TABLE = ("table", "colgroup", "thead", "tbody", "tfoot", "tr", "th", "td")
_TEXT = ("div", "p", "h1", "h2", "h3", "ul", "ol", "li", "span", "b", "strong", "i", "em", "u", "small", "sub", "sup")
_BARRED_IN_SVG = ("script", "foreignobject")
_RUNNING_HEADS = ("subject", "status", "origin")
_MARGINS = ("top-right", "bottom-left", "bottom-right")


def _fetches(address: str) -> Iterator[str]:
    if not address.strip().lower().startswith(("data:image/", "#")):
        yield _(
            'a document fetches nothing, so "{address}" cannot be used; put a picture in as SVG or as a data: address',
            address=address[:60],
        )


def _barred(name: str) -> str:
    return _("{name} cannot be used here", name=name)


def _kept_in_place(name: str) -> str:
    return _("{name} belongs to the running heads, which every page keeps as they are", name=name)


def _css_flaws(tokens: Iterable[Any]) -> Iterator[Flaw]:
    for token in tokens:
        causes: Iterable[str] = ()
        if token.type == "error":
            causes = [_("cannot be read as CSS: {cause}", cause=token.message)]
        elif token.type == "url":
            causes = _fetches(token.value)
        elif token.type == "function" and token.lower_name == "url":
            causes = _fetches("".join(each.value for each in token.arguments if each.type == "string"))
        elif token.type == "function" and token.lower_name == "running":
            causes = [_kept_in_place("running()")]
        elif token.type == "at-keyword" and token.lower_value in ("import", "font-face", "color-profile"):
            causes = [_barred(f"@{token.value}")]
        elif token.type == "at-keyword" and token.lower_value in _MARGINS:
            causes = [_kept_in_place(f"@{token.value}")]
        elif token.type == "hash" and token.value in _RUNNING_HEADS:
            causes = [_kept_in_place(f"#{token.value}")]
        yield from ((token.source_line, cause) for cause in causes)
        yield from _css_flaws(getattr(token, "content", None) or getattr(token, "arguments", None) or ())


def _unprintable(html: Markup) -> Iterator[Flaw]:
    for complaint in printer_complaints(html):
        place = re.search(r" at (\d+):\d+", complaint)
        cause = complaint.replace(place[0], "") if place else re.sub(r"data:[^'\"]*", "data:…", complaint)
        yield int(place[1]) if place else None, _("cannot be printed: {cause}", cause=cause[:200].rstrip("."))


def style_flaws(look: Look) -> list[Flaw]:
    source = look.style
    flaws = list(_css_flaws(tinycss2.parse_component_value_list(source)))
    # A parser closes an open block or comment at the end of the file, and the rules after it are silently lost.
    last = tinycss2.parse_component_value_list(source + "\n;")[-1]
    if last != ";" and not flaws:
        flaws.append((last.source_line, _("a bracket or a comment that opens here is not closed")))
    return flaws or list(_unprintable(Markup("<style>{}</style>").format(own_style(look))))


class _Elements(HTMLParser):
    """Checks each element of a text, and that they nest."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.flaws: list[Flaw] = []
        self.misnested: list[Flaw] = []
        self._open: list[tuple[str, int]] = []
        self.feed(text)
        if self.rawdata.lstrip().startswith("<"):
            self.flaws.append((self.getpos()[0], _("a bracket or a comment that opens here is not closed")))
        self.misnested += [(line, _("<{tag}> is not closed", tag=tag)) for tag, line in self._open]

    def _causes(self, tag: str, attributes: dict[str, str]) -> Iterator[str]:
        in_svg = tag == "svg" or any(each == "svg" for each, _line in self._open)
        if tag in _BARRED_IN_SVG or not (in_svg or tag in (*_VOID, *_TABLE, *_TEXT)):
            yield _barred(f"<{tag}>")
        if attributes.get("id") in _RUNNING_HEADS:
            yield _kept_in_place(f'id="{attributes["id"]}"')
        causes = [
            cause for name, value in attributes.items() if name.endswith(("src", "href")) for cause in _fetches(value)
        ]
        # A style that the template fills in is judged as it comes out.
        style = "" if "{" in attributes.get("style", "") else attributes.get("style", "")
        causes += [cause for _line, cause in _css_flaws(tinycss2.parse_component_value_list(style))]
        if not (causes or in_svg) and (style or tag == "img"):
            own = Markup('<img src="{}">').format(attributes.get("src", "")) if tag == "img" else ""
            causes += [cause for _line, cause in _unprintable(Markup('<p style="{}">{}</p>').format(style, own))]
        yield from causes

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        line = self.getpos()[0]
        self.flaws += [(line, cause) for cause in self._causes(tag, {name: value or "" for name, value in attrs})]
        if tag not in _VOID:
            self._open.append((tag, line))

    def handle_endtag(self, tag: str) -> None:
        if any(each == tag for each, _line in self._open):
            while (inner := self._open.pop())[0] != tag:
                self.misnested.append((inner[1], _("<{tag}> is not closed", tag=inner[0])))
        elif tag not in _VOID:
            self.misnested.append((self.getpos()[0], _("</{tag}> closes nothing", tag=tag)))


def _template_flaws(source: str) -> list[Flaw]:
    known = (*OF_DOCUMENT, *OF_LOOK)
    try:
        tree = sandbox().parse(source)
        if barred := [
            (node.lineno, _barred(name)) for kind, name in _BARRED_SYNTAX.items() for node in tree.find_all(kind)
        ]:
            return list(barred)
        unknown = meta.find_undeclared_variables(tree) - {*known}
    except jinja2.TemplateSyntaxError as error:
        return [(error.lineno, _("cannot be read as a template: {cause}", cause=error.message))]
    unknown -= {node.name for node in tree.find_all(nodes.Name) if node.ctx == "store"}
    return [
        (node.lineno, _('there is no variable "{name}"; there are {known}', name=node.name, known=", ".join(known)))
        for node in tree.find_all(nodes.Name)
        if node.name in unknown
    ]


def title_block_flaws(look: Look) -> list[Flaw]:
    """Its text is checked in every branch, and it is filled in once in each language."""
    source = look.title_block
    if flaws := _template_flaws(source):
        return flaws
    written = _Elements(re.sub(r"(?s)\{#.*?#\}", lambda comment: "\n" * comment[0].count("\n"), source))
    if written.flaws:
        return written.flaws
    for lang in get_args(Language):
        try:
            filled = own_title_block(look.replace(lang=lang), **{name: Markup(name) for name in OF_DOCUMENT})
        except TitleBlockError as error:
            return [(error.line, error.cause)]
        # Branches may each open an element that one end tag closes, so nesting is judged as filled in.
        whole = _Elements(filled)
        if whole.misnested and written.misnested:
            return written.misnested
        if whole.misnested or whole.flaws:
            return [(None, cause) for _line, cause in whole.misnested + whole.flaws]
    return []

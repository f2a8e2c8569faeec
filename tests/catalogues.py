"""The texts that the source asks to have translated, and the catalogues that translate them."""

from functools import cache
from pathlib import Path

from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from tyaga.engine.language import CATALOGUES

ROOT = Path(__file__).parents[1]
KEYWORDS = {"_": None, "later": None, "ngettext": (1, 2), "pgettext": ((1, "c"), 2)}
METHODS = {".py": "python", ".html": "jinja2.ext:babel_extract"}


@cache
def source_texts():
    """The files of each text, by its context and its form or forms."""
    texts = {}
    for layer in ("engine", "models", "reports", "pipelines", "tyaga"):
        for path in sorted((ROOT / layer).rglob("*")):
            if path.suffix in METHODS:
                found = extract_from_file(METHODS[path.suffix], path, KEYWORDS, options={"silent": "false"})
                for _line, text, _comments, context in found:
                    texts.setdefault((context, text), []).append(path.relative_to(ROOT).as_posix())
    return texts


@cache
def translations(language):
    """Each entry of a language's catalogues, with the name of its file."""
    entries = []
    for path in sorted((CATALOGUES / language).glob("*.po")):
        with path.open("rb") as file:
            entries += [(path.name, entry) for entry in read_po(file, locale=language) if entry.id]
    return entries

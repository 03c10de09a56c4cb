"""The one name of each quantity, and what it means. The page, the commands, the report and the manual all use it."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from wecscope.core.model.terms import Terms


@dataclass(frozen=True)
class Term:
    name: str
    meaning: str
    forms: Sequence[str] = ()
    """Other ways in which it is written, such as its plural."""
    everyday: bool = False
    """Whether it is too common a word to be marked wherever it stands."""

    @property
    def anchor(self) -> str:
        return "term-" + re.sub(r"\W+", "-", self.name.lower())


def _read_terms() -> list[Term]:
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return [Term(name, **table) for name, table in tables.items()]


TERMS = _read_terms()
_BY_FORM = {form.lower(): term for term in TERMS if not term.everyday for form in (term.name, *term.forms)}
_LONGEST_FIRST = sorted(_BY_FORM, key=len, reverse=True)
_ANY_FORM = re.compile(rf"(?<![\w.-])({'|'.join(map(re.escape, _LONGEST_FIRST))})(?![\w-])", re.I | re.A)


@lru_cache(maxsize=1024)
def split_at_terms(text: str) -> tuple[tuple[str, Term | None], ...]:
    """Give the pieces of a text, each with the term that it names. A term counts only where it first stands."""
    pieces: list[tuple[str, Term | None]] = []
    end = 0
    for match in _ANY_FORM.finditer(text):
        term = _BY_FORM[match[0].lower()]
        if all(term is not earlier for _, earlier in pieces):
            pieces += [(text[end : match.start()], None), (match[0], term)]
            end = match.end()
    pieces.append((text[end:], None))
    return tuple((words, term) for words, term in pieces if words)


def terms_in(text: str) -> list[Term]:
    return [term for _, term in split_at_terms(text) if term]


def terms_about(word: str) -> list[Term]:
    """Give those whose name holds this word, or else those whose meaning does."""
    word = word.lower()
    named = [term for term in TERMS if any(word in form.lower() for form in (term.name, *term.forms))]
    return named or [term for term in TERMS if word in term.meaning.lower()]


def in_the_words_of(terms: Terms, text: str) -> str:
    """Reword an entry for a device that rotates, whose force is a torque and whose stroke is an angle."""
    template = re.sub(r"\b([Ff]orce|[Ss]troke|[Mm]ass)(?=s?\b)", r"{\1}", text)
    return terms.say(template)

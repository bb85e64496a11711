"""Parse text with a model that treegraft has made.

    import treegraft
    parser = treegraft.load("hi")
    for sentence in parser("Raw text."):
        print(sentence.words[0].head)

All the work is done by one long-lived `fnet` process for each parser. docs/python.md is the manual.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ._document import Document, Sentence, Word
from ._parser import Parser, Settings, StrPath, load
from ._tools import Error

if TYPE_CHECKING:
    from spacy.language import Language

__all__ = ["Document", "Error", "Parser", "Sentence", "Word", "load", "spacy_pipeline"]


def spacy_pipeline(
    model: StrPath,
    tokenizer: StrPath | None = None,
    *,
    presegmented: bool = False,
    valid: bool = False,
    encoder: StrPath | None = None,
    jobs: int | None = None,
) -> Language:
    """Returns a spaCy pipeline whose Docs have sentences, tags, lemmas, features and arcs.

    The arguments are those of `load`.
    """
    try:
        from . import _spacy
    except ModuleNotFoundError as error:
        if error.name != "spacy":
            raise
        raise ImportError("spacy_pipeline needs spaCy; run `pip install '.[spacy]'` in treegraft's folder") from error
    settings = Settings.resolve(model, tokenizer, presegmented, valid, encoder, jobs)
    return _spacy.make_pipeline(settings)

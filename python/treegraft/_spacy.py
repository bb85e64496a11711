"""Turns a parse into a spaCy Doc.

A Doc's tokens must spell out its text, and UD's words need not. So:

- White space other than one space after a word becomes a token, as it does in spaCy's own pipelines.
- A multiword token is split if its words spell it, as "do" and "n't" do.
- Otherwise, as with "im" for "in dem", it stays one token, with the analysis of its word nearest the root.
  Each arc then still leads nearer the root, so the result is still a tree.
"""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, cast

from spacy.errors import Errors
from spacy.lang.xx import MultiLanguage
from spacy.language import Language
from spacy.parts_of_speech import IDS as UNIVERSAL_TAGS
from spacy.tokens import Doc, Token
from spacy.util import DummyTokenizer, registry

from ._document import Document, Sentence, Word
from ._parser import Parser, Settings

TOKENIZER_NAME = "treegraft.Tokenizer.v1"
ROOT_LABEL = "ROOT"

Token.set_extension("treegraft_words", default=None, force=True)


class Tokenizer(DummyTokenizer):
    """Makes a Doc that is parsed already, since one call to fnet does everything."""

    def __init__(self, nlp: Language, parser: Parser) -> None:
        self.vocab = nlp.vocab
        self.parser = parser

    def __call__(self, text: str) -> Doc:
        return self.make_doc(text, self.parser(text))

    def make_doc(self, text: str, document: Document) -> Doc:
        tokens = _lay_out(text, document)
        if not tokens:
            return Doc(self.vocab)
        words = [token.word for token in tokens]
        doc = Doc(
            self.vocab,
            words=[text[token.start : token.end] for token in tokens],
            spaces=[token.has_space for token in tokens],
            tags=[word.xpos or word.upos or "" for word in words],
            pos=[word.upos if word.upos and word.upos in UNIVERSAL_TAGS else "" for word in words],
            lemmas=[word.lemma or "" for word in words],
            morphs=[word.feats or "" for word in words],
            heads=[token.head for token in tokens],
            deps=[ROOT_LABEL if token.head == i else token.word.deprel for i, token in enumerate(tokens)],
        )
        for i, token in enumerate(tokens):
            if len(token.parts) > 1:
                doc[i]._.treegraft_words = [part._asdict() for part in token.parts]
        return doc


def make_tokenizer(settings: dict[str, Any]) -> Callable[[Language], Tokenizer]:
    """The factory that a pipeline's config names."""
    return lambda nlp: Tokenizer(nlp, Parser(Settings(**settings)))


registry.tokenizers.register(TOKENIZER_NAME, func=make_tokenizer)


class Pipeline(MultiLanguage):  # type: ignore[no-untyped-call]  # in spaCy's __init_subclass__
    """spaCy's `pipe` tokenizes one text at a time. This one sends them to the parser in batches."""

    def pipe(self, texts: Iterable[Any], *, as_tuples: bool = False, n_process: int = 1, **options: Any) -> Any:
        if n_process == 1 and isinstance(self.tokenizer, Tokenizer):
            texts = self._parse_pairs(texts) if as_tuples else self._parse(texts)
        return super().pipe(texts, as_tuples=cast(Any, as_tuples), n_process=n_process, **options)

    def _parse(self, texts: Iterable[Any]) -> Iterator[Any]:
        """Turns each string into a Doc. Anything else, such as a Doc, is left to spaCy."""
        tokenizer = cast(Tokenizer, self.tokenizer)
        given, to_parse = itertools.tee(texts)
        # The documents come first, so that the parser sees how long the source takes.
        for document, text in zip(tokenizer.parser.pipe(map(self._raw_text, to_parse)), given, strict=True):
            yield tokenizer.make_doc(text, document) if isinstance(text, str) else text

    def _parse_pairs(self, pairs: Iterable[tuple[Any, Any]]) -> Iterator[tuple[Any, Any]]:
        first, second = itertools.tee(pairs)
        return zip(self._parse(text for text, _ in first), (context for _, context in second), strict=True)

    def _raw_text(self, text: Any) -> str:
        if not isinstance(text, str):
            return ""
        if len(text) > self.max_length:
            raise ValueError(Errors.E088.format(length=len(text), max_length=self.max_length))
        return text


def make_pipeline(settings: Settings) -> Language:
    tokenizer = {"@tokenizers": TOKENIZER_NAME, "settings": dataclasses.asdict(settings)}
    return Pipeline.from_config({"nlp": {"tokenizer": tokenizer}})


@dataclass
class _Token:
    """A token of the Doc to be."""

    start: int
    end: int
    word: Word  # whose analysis it has
    parts: list[Word]  # all the words that it stands for
    head: int = 0  # an index into the Doc; a root has its own
    has_space: bool = False


def _lay_out(text: str, document: Document) -> list[_Token]:
    """Returns tokens that cover the whole text."""
    tokens: list[_Token] = []
    for sentence in document:
        places = {}  # by the id of a word
        for token in _split(text, sentence):
            _fill_gap(tokens, text, token.start)
            for part in token.parts:
                places[part.id] = len(tokens)
            tokens.append(token)
        for place in places.values():
            token = tokens[place]
            token.head = places[token.word.head] if token.word.head else place
    _fill_gap(tokens, text, len(text))
    return tokens


def _fill_gap(tokens: list[_Token], text: str, end: int) -> None:
    """Accounts for the text between the last token and end. It hangs from the word before it, or else the next."""
    start = tokens[-1].end if tokens else 0
    if tokens and text.startswith(" ", start, end):
        tokens[-1].has_space = True
        start += 1
    if start == end:
        return
    if tokens:
        head = len(tokens) - 1
    else:
        has_word_after = end < len(text)
        head = 1 if has_word_after else 0
    space = text[start:end]
    word = Word(0, space, space, "SPACE", "_SP", None, 0, "dep", start, end)
    tokens.append(_Token(start, end, word, [], head))


def _split(text: str, sentence: Sentence) -> Iterator[_Token]:
    """Yields the tokens of a sentence, without their heads."""
    for span, group in itertools.groupby(sentence.words, lambda word: (word.start, word.end)):
        start, end = cast(tuple[int, int], span)
        words = list(group)
        if len(words) == 1:
            yield _Token(start, end, words[0], words)
        elif "".join(word.form for word in words) == text[start:end]:
            for word in words:
                yield _Token(start, start + len(word.form), word, [word])
                start += len(word.form)
        else:
            yield _Token(start, end, min(words, key=lambda word: _depth(word, sentence)), words)


def _depth(word: Word, sentence: Sentence) -> int:
    depth = 0
    while word.head:
        word = sentence.words[word.head - 1]
        depth += 1
    return depth

"""What a parser returns: a document of sentences of words.

Each keeps the CoNLL-U that fnet wrote, and takes it apart only when it is asked to.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, overload

from . import _tools

EMPTY = "_"
RANGE_KEY = "TokenRange="


class Word(NamedTuple):
    """A syntactic word. The fields are CoNLL-U's columns, with None where it has `_`."""

    id: int
    """The word's place in its sentence, from 1."""
    form: str
    lemma: str | None
    upos: str | None
    xpos: str | None
    feats: str | None
    head: int
    """The id of the word's head, or 0 for the root."""
    deprel: str
    start: int | None
    """`text[start:end]` is the word's token. The words of a multiword token share it. None if words were given."""
    end: int | None


class Sentence:
    """A parsed sentence. It iterates over its words, and a notebook shows it as a tree."""

    __slots__ = ("_conllu", "_words")

    def __init__(self, conllu: str) -> None:
        self._conllu = conllu  # with no line end after the last word
        self._words: list[Word] | None = None

    @property
    def words(self) -> list[Word]:
        """The words, in order."""
        if self._words is None:
            self._words = _read_words(self._conllu)
        return self._words

    @property
    def text(self) -> str:
        """The sentence on one line, as in CoNLL-U's comment."""
        comment = re.search("^# text = (.*)", self._conllu, re.MULTILINE)
        return comment[1] if comment else " ".join(word.form for word in self.words)

    @property
    def start(self) -> int | None:
        """Where the sentence starts in the text that was given."""
        return self.words[0].start

    @property
    def end(self) -> int | None:
        """Where it ends there."""
        return self.words[-1].end

    def to_conllu(self, *, offsets: bool = False) -> str:
        """Returns CoNLL-U, with the blank line that ends a sentence. `offsets` adds TokenRange to MISC."""
        if offsets:
            return self._conllu + "\n\n"
        return "\n".join(map(_without_range, self._conllu.split("\n"))) + "\n\n"

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __len__(self) -> int:
        return len(self.words)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sentence) and self._conllu == other._conllu

    def __hash__(self) -> int:
        return hash(self._conllu)

    def __repr__(self) -> str:
        return f"<Sentence {self.text!r}>"

    def _repr_html_(self) -> str:
        return _draw([self])


class Document(Sequence[Sentence]):
    """The sentences of one text."""

    __slots__ = ("sentences",)

    SHOWN = 20
    """How many trees a notebook shows."""

    def __init__(self, conllu: str) -> None:
        self.sentences = [Sentence(block) for block in conllu.split("\n\n") if block]

    def to_conllu(self, *, offsets: bool = False) -> str:
        """Returns the CoNLL-U of all the sentences."""
        return "".join(sentence.to_conllu(offsets=offsets) for sentence in self.sentences)

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> list[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | list[Sentence]:
        return self.sentences[index]

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self.sentences)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Document) and self.sentences == other.sentences

    def __repr__(self) -> str:
        return f"<Document {self.sentences!r}>" if len(self) <= self.SHOWN else f"<Document of {len(self)} sentences>"

    def _repr_html_(self) -> str:
        html = _draw(self.sentences[: self.SHOWN])
        if len(self) > self.SHOWN:
            html += f"<p>These are the first {self.SHOWN} of {len(self)} sentences.</p>"
        return html


def _read_words(conllu: str) -> list[Word]:
    words = []
    start = end = None
    for line in conllu.split("\n"):
        if line[0] == "#":
            continue
        number, form, lemma, upos, xpos, feats, head, deprel, _, misc = line.split("\t")
        # A multiword token has the range on its own line, and its words, which have none, keep that one.
        _, has_range, rest = misc.partition(RANGE_KEY)
        if has_range:
            first, _, last = rest.partition("|")[0].partition(":")
            start, end = int(first), int(last)
        if "-" in number:
            continue
        word = Word(
            int(number),
            form,
            None if lemma == EMPTY else lemma,
            None if upos == EMPTY else upos,
            None if xpos == EMPTY else xpos,
            None if feats == EMPTY else feats,
            int(head),
            deprel,
            start,
            end,
        )
        words.append(word)
    return words


def _without_range(line: str) -> str:
    if line[0] == "#":
        return line
    columns, _, misc = line.rpartition("\t")
    kept = [item for item in misc.split("|") if not item.startswith(RANGE_KEY)]
    return f"{columns}\t{'|'.join(kept) or EMPTY}"


def _draw(sentences: list[Sentence]) -> str:
    """Returns the figures of convscheme's page, with its style sheet nested so that it touches nothing else."""
    conllu = "".join(sentence.to_conllu() for sentence in sentences)
    page = _tools.run("convscheme", "--format", "html", "--input-format", "conll", text=conllu)
    rules = page.partition("<style>")[2].partition("</style>")[0]
    figures = "".join(re.findall("<figure>.*?</figure>", page, re.DOTALL))
    # The figures are drawn for dark text on white, whatever the notebook's theme.
    own = "font:15px system-ui,sans-serif;color:#1c2128;background:#fff;svg{max-width:none}"
    return f'<div class="treegraft"><style>.treegraft{{{own}{rules}}}</style>{figures}</div>'

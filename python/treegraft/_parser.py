"""The parser: its settings, the life of its process, and the batching of many texts."""

from __future__ import annotations

import json
import os
import threading
import time
import warnings
import weakref
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard, overload

from . import _tools
from ._document import Document, Sentence
from ._process import Process
from ._tools import Error

StrPath: TypeAlias = str | os.PathLike[str]
Text: TypeAlias = str | Sequence[str] | Sequence[Sequence[str]]
"""Raw text, the words of one sentence, or the words of several."""

# A request is full at either of these sizes: enough to keep some cores busy, and to make its own cost small.
BATCH_TEXTS = 256
BATCH_CHARACTERS = 32_000
MOST_BATCHES_AHEAD = 8
# A source that takes this long over one text is waiting for something, and results must not wait with it.
SLOW_SOURCE_SECONDS = 0.02


@dataclass(frozen=True)
class Settings:
    """What `load` was given, with paths that mean the same in every working folder."""

    model: str
    tokenizer: str | None
    presegmented: bool
    valid: bool
    encoder: str | None
    jobs: int | None

    @staticmethod
    def resolve(
        model: StrPath,
        tokenizer: StrPath | None,
        presegmented: bool,
        valid: bool,
        encoder: StrPath | None,
        jobs: int | None,
    ) -> Settings:
        """Finds the models in a run's folder."""
        model = _absolute(model)
        if os.path.isdir(model):
            beside = os.path.join(model, "ftok.model")
            if tokenizer is None and os.path.exists(beside):
                tokenizer = beside
            model = os.path.join(model, "fnet.model")
        if tokenizer is not None:
            tokenizer = _absolute(tokenizer)
        if encoder is not None:  # a folder, or else a name on the Hub
            encoder = _absolute(encoder) if os.path.isdir(encoder) else os.fspath(encoder)
        return Settings(model, tokenizer, presegmented, valid, encoder, jobs)

    def command(self) -> list[str]:
        command = [_tools.find("fnet"), "serve", "--stdio", "--quiet", f"--model={self.model}"]
        for flag, value in (("--tokenizer", self.tokenizer), ("--encoder", self.encoder), ("--jobs", self.jobs)):
            if value is not None:
                command.append(f"{flag}={value}")
        if self.valid:
            command.append("--valid")
        return command


def _absolute(path: StrPath) -> str:
    return str(Path(path).expanduser().absolute())


def load(
    model: StrPath,
    tokenizer: StrPath | None = None,
    *,
    presegmented: bool = False,
    valid: bool = False,
    encoder: StrPath | None = None,
    jobs: int | None = None,
) -> Parser:
    """Returns a parser, or raises `Error` if its models cannot be loaded.

    Args:
        model: The folder of a run of induce, or an fnet model.
        tokenizer: An ftok model. The default is the one in the folder, or else splitting by rule.
        presegmented: Take each line of a text as one sentence.
        valid: Give the likeliest analysis that keeps UD's rules for all languages.
        encoder: Where a teacher's encoder is, if the model's own record does not find it.
        jobs: How many cores to use. The default is all.
    """
    return Parser(Settings.resolve(model, tokenizer, presegmented, valid, encoder, jobs))


class Parser:
    """Tokenizes, tags and parses. `load` makes one. Threads may share it, and it can be pickled or forked.

    Its process ends on `close`, at the end of a `with` block, when the parser is collected, or when Python exits.
    """

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._locks: dict[int, threading.Lock] = {}
        self._process: Process | None = None
        self._stop: weakref.finalize[[], Parser] | None = None
        self._is_closed = False
        self._running_process()

    @overload
    def __call__(self, text: Text) -> Document: ...
    @overload
    def __call__(self, text: Iterator[Text]) -> Iterator[Sentence]: ...
    def __call__(self, text: Text | Iterator[Text]) -> Document | Iterator[Sentence]:
        """Parses raw text, a list of words, or a list of such lists. A generator of those gives one of sentences."""
        if isinstance(text, Iterator):
            return (sentence for document in self.pipe(text) for sentence in document)
        [document] = _documents(self._send([_item(text)]))
        return document

    def pipe(self, texts: Iterable[Text], *, batch_size: int = BATCH_TEXTS) -> Iterator[Document]:
        """Yields a document for each text, in order. It is much faster than a call for each.

        It reads only a few batches ahead, so `texts` may be endless. With a `batch_size` of 1 it never reads ahead.
        An error is raised in its place, after the documents of the texts before it.
        """
        if isinstance(texts, str):
            raise TypeError("pipe takes many texts; for one, call the parser itself")
        if batch_size < 1:
            raise ValueError("batch_size must be at least 1")
        return self._stream(iter(texts), batch_size)

    def _stream(self, texts: Iterator[Text], batch_size: int) -> Iterator[Document]:
        most_ahead = min((self._settings.jobs or os.cpu_count() or 1) + 1, MOST_BATCHES_AHEAD)
        answers: deque[Future[bytes]] = deque()
        for batch in _batches(texts, batch_size):
            if batch.items:
                answers.append(self._send(batch.items))
            while answers and (batch.is_urgent or len(answers) > most_ahead or answers[0].done()):
                yield from _documents(answers.popleft())
            if batch.error is not None:
                raise batch.error

    def close(self) -> None:
        """Ends the process. The parser cannot be used again, but its results can."""
        with self._lock():
            self._is_closed = True
            if self._stop is not None:
                self._stop()

    def __enter__(self) -> Parser:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Parser], tuple[Settings]]:
        return Parser, (self._settings,)

    def __repr__(self) -> str:
        return f"<Parser {self._settings.model!r}>"

    def _send(self, items: list[dict[str, Any]]) -> Future[bytes]:
        return self._running_process().send({"presegmented": self._settings.presegmented, "documents": items})

    def _lock(self) -> threading.Lock:
        """Returns this process's own lock. One inherited through a fork may be held by a thread that is not here."""
        return self._locks.setdefault(os.getpid(), threading.Lock())

    def _running_process(self) -> Process:
        """Returns the process, after starting a new one if the last has ended."""
        with self._lock():
            if self._is_closed:
                raise ValueError("the parser is closed")
            if self._process is None or not self._process.is_usable():
                if self._stop is not None:
                    self._stop()
                self._process = Process(self._settings.command())
                self._stop = weakref.finalize(self, self._process.stop)
            process = self._process
        process.ready.result()
        return process


@dataclass
class _Batch:
    items: list[dict[str, Any]]
    is_urgent: bool = False  # all results must be handed out before the source is asked for more
    error: Exception | None = None  # what ended the source after these items


def _batches(texts: Iterator[Text], batch_size: int) -> Iterator[_Batch]:
    """Groups texts into requests, on the caller's thread, since a source such as a database may insist on that."""
    batch = _Batch([])
    characters = 0
    is_first = True
    while True:
        asked = time.monotonic()
        try:
            text = next(texts)
            batch.items.append(_item(text))
        except StopIteration:
            break
        except Exception as error:
            batch.error = error
            break
        characters += len(text) if isinstance(text, str) else sum(map(len, text))
        batch.is_urgent = is_first or batch_size == 1 or time.monotonic() - asked > SLOW_SOURCE_SECONDS
        is_first = False
        if batch.is_urgent or len(batch.items) == batch_size or characters >= BATCH_CHARACTERS:
            yield batch
            batch = _Batch([])
            characters = 0
    batch.is_urgent = True
    yield batch


def _item(text: Text) -> dict[str, Any]:
    """Returns one document of a request."""
    if isinstance(text, str):
        return {"text": _encodable(text)}
    sentences = _sentences(text)
    return {"sentences": [[_encodable(word) for word in words] for words in sentences]}


def _sentences(words: object) -> Sequence[Sequence[str]]:
    """Takes the words of one sentence, or of several."""
    if _is_list(words) and all(_is_words(item) for item in words):
        return words
    if not _is_words(words):
        raise TypeError(f"expected a string, a list of words or a list of such lists, not this {type(words).__name__}")
    if any(" " in word for word in words):
        raise ValueError(
            "a list of strings is the words of one sentence, but one of these has a space; "
            "give many texts to parser.pipe, or words with spaces as [[...]]"
        )
    return [words]


def _is_list(value: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _is_words(value: object) -> TypeGuard[Sequence[str]]:
    return _is_list(value) and all(isinstance(word, str) for word in value)


def _encodable(text: str) -> str:
    """Refuses a lone surrogate now, before it can spoil a whole batch."""
    text.encode()
    return text


def _documents(answer: Future[bytes]) -> Iterator[Document]:
    """Waits for an answer, and yields its documents."""
    for result in json.loads(answer.result())["documents"]:
        if "error" in result:
            raise Error("fnet: " + result["error"])
        if "warning" in result:
            warnings.warn(result["warning"], stacklevel=3)
        yield Document(result["conllu"])

"""The conversation with `fnet serve --stdio`: a line of JSON for each request, and the answers in the same order."""

import contextlib
import json
import os
import subprocess
import threading
import weakref
from collections import deque
from concurrent.futures import Future
from typing import IO, Any, cast

from ._tools import Error

KEPT_MESSAGES = 20  # lines of the tool's standard error
STOP_SECONDS = 5


class Process:
    """One run of a tool, which any thread may send requests to.

    A thread of its own takes each answer as it comes. So the tool never waits for a caller, and a caller that
    gives up, or is interrupted, leaves no answer behind for the next one to take.
    """

    def __init__(self, command: list[str]) -> None:
        # In a session of its own the tool is spared the Ctrl-C that is meant for Python. It still ends
        # when Python does, however that happens, since its input then ends.
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True)
        self._input = cast(IO[bytes], self._child.stdin)
        self._sending = threading.Lock()  # keeps the requests whole, and in the order of _waiting
        self._changing = threading.Lock()  # guards _waiting and _failure
        self._failure: str | None = None
        self._messages: deque[str] = deque(maxlen=KEPT_MESSAGES)
        self._is_inherited = False

        # The tool's first line is no answer, but says that the models are loaded.
        self.ready: Future[bytes] = Future()
        self._waiting = deque([self.ready])

        self._listener = threading.Thread(target=self._take_messages, name="treegraft-messages", daemon=True)
        self._reader = threading.Thread(target=self._take_answers, name="treegraft-answers", daemon=True)
        self._listener.start()
        self._reader.start()
        _running.add(self)

    def is_usable(self) -> bool:
        """Reports whether the tool is running, and belongs to this process rather than to one that it forked from."""
        return not self._is_inherited and self._failure is None and self._child.poll() is None

    def send(self, request: Any) -> Future[bytes]:
        """Sends a request, and returns its answer to come."""
        line = memoryview(json.dumps(request, ensure_ascii=False).encode() + b"\n")
        answer: Future[bytes] = Future()
        with self._sending:
            try:
                with self._changing:
                    if self._failure is not None:
                        answer.set_exception(Error(self._failure))
                        return answer
                    self._waiting.append(answer)
                while line:
                    line = line[self._input.write(line) :]
            except OSError:
                self._child.kill()  # it has gone or is going, and the reader will say why
            except BaseException:
                self._child.kill()  # after half a request the two sides can never be in step again
                self._child.wait()
                raise
        return answer

    def stop(self) -> None:
        """Ends the tool and waits for that. Requests that are still unanswered fail."""
        if self._is_inherited:
            return
        self._child.kill()
        # The garbage collector may call this on any thread, even one that would then wait for itself.
        if threading.current_thread() not in (self._reader, self._listener):
            self._child.wait()
            self._reader.join(STOP_SECONDS)

    def _take_messages(self) -> None:
        with _lines(self._child.stderr) as lines:
            for line in lines:
                self._messages.append(line.decode(errors="replace").rstrip())

    def _take_answers(self) -> None:
        with _lines(self._child.stdout) as lines:
            for line in lines:
                if not line.endswith(b"\n"):
                    break
                with self._changing:
                    answer = self._waiting.popleft()
                answer.set_result(line)

        status = self._child.wait()
        self._listener.join()
        failure = "\n".join(self._messages) or f"fnet ended with status {status} before it had answered"
        with self._changing:
            self._failure = failure
        while self._waiting:
            self._waiting.popleft().set_exception(Error(failure))
        with self._sending:
            self._close_pipes()

    def _close_pipes(self) -> None:
        for pipe in (self._child.stdin, self._child.stdout, self._child.stderr):
            with contextlib.suppress(OSError):
                cast(IO[bytes], pipe).close()

    def disown(self) -> None:
        """Leaves the tool to the parent, after a fork. An open copy of its input would keep it running."""
        self._is_inherited = True
        self._close_pipes()
        self._child.returncode = 0  # or Popen warns of a child that nobody has waited for


def _lines(pipe: IO[bytes] | None) -> IO[bytes]:
    """Buffers a pipe for one thread. The pipe itself has no lock, so a forked child can close it."""
    return open(cast(IO[bytes], pipe).fileno(), "rb", closefd=False)


_running: weakref.WeakSet[Process] = weakref.WeakSet()


def _disown_all() -> None:
    for process in _running:
        process.disown()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_all)

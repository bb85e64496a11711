"""The life of the parser's process."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import pytest
import treegraft
from support import LINES, ROOT, ends_soon, is_running


def pid_of(parser):
    return parser._process._child.pid


def test_closing_ends_the_process_and_its_threads(folder):
    threads = set(threading.enumerate())
    with treegraft.load(folder) as parser:
        assert is_running(pid_of(parser))
    assert not is_running(pid_of(parser))
    assert set(threading.enumerate()) <= threads
    with pytest.raises(ValueError, match="closed"):
        parser("Zu spät.")


def test_a_forgotten_parser_ends_its_process(folder):
    pid = pid_of(treegraft.load(folder))
    gc.collect()
    assert not is_running(pid)


@pytest.mark.parametrize("ending", ["pass", "os._exit(0)", "os.kill(os.getpid(), 9)"])
def test_the_process_ends_however_python_does(folder, ending):
    script = f"import os, treegraft; p = treegraft.load({str(folder)!r}); print(p._process._child.pid); {ending}"
    done = subprocess.run([sys.executable, "-u", "-c", script], cwd=ROOT / "python", capture_output=True, timeout=60)
    assert done.stderr == b""
    assert ends_soon(int(done.stdout))


def test_a_killed_process_fails_its_requests_and_is_replaced(folder):
    with treegraft.load(folder) as parser:
        expected = parser(LINES[0])
        pid = pid_of(parser)
        os.kill(pid, signal.SIGSTOP)
        threading.Timer(0.3, os.kill, (pid, signal.SIGKILL)).start()
        with pytest.raises(treegraft.Error, match="status -9"):
            parser(LINES[1])
        assert parser(LINES[0]) == expected


@pytest.mark.parametrize("repeats", [1, 200_000], ids=["while waiting", "while sending"])
def test_an_interrupted_call_leaves_no_answer_for_the_next(folder, repeats):
    def interrupt(*_):
        raise KeyboardInterrupt

    with treegraft.load(folder) as parser:
        pid = pid_of(parser)
        os.kill(pid, signal.SIGSTOP)
        before = signal.signal(signal.SIGALRM, interrupt)
        signal.setitimer(signal.ITIMER_REAL, 0.3)
        with pytest.raises(KeyboardInterrupt):
            parser("Alt. " * repeats)
        signal.signal(signal.SIGALRM, before)
        if is_running(pid):
            os.kill(pid, signal.SIGCONT)
        assert parser("Neu")[0].text == "Neu"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_gets_a_process_of_its_own(parser):
    def child():
        sys.exit(0 if parser("Kind")[0].text == "Kind" and pid_of(parser) != pid else 1)

    pid = pid_of(parser)
    forked = multiprocessing.get_context("fork").Process(target=child)
    forked.start()
    forked.join(60)
    assert forked.exitcode == 0
    assert parser("Eltern")[0].text == "Eltern"
    assert pid_of(parser) == pid

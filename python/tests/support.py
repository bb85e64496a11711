import random
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "test" / "testdata" / "v2"
SAMPLE = ROOT / "examples" / "sample"
LINES = (SAMPLE / "de.txt").read_text(encoding="utf-8").splitlines()

ODD_TEXTS = [
    "",
    " ",
    "\n\n \t\r\n",
    "_",
    "# kein Kommentar",
    "<range>",
    "  Der  Hund\tschläft.\r\nEr\u00a0bellt.  \n\n\nSie ruft. ",
    "\ufeffDer Ba\u0308cker gru\u0308\u00dft \U0001f436 im Haus.",
    "Erste Zeile\rzweite\u2028dritte\x0bvierte\x85fünfte\u200bsechste",
    "1\tDer\t_\tDET\t_\t_\t2\tdet\t_\t_",
    "a|TokenRange=7:9 b",
    "הכלב ישן. الكلب نائم.",
]


def random_texts(count):
    parts = ["Der", "Hund", "im", "geht's", "Ba\u0308cker", "\U0001f436", ".", "?", "#", "_", "\ufeff", "10", "000"]
    parts += [" "] * 8 + ["\n", "\n\n", "\r\n", "\r", "\t", "\u00a0", "\u3000"]
    rng = random.Random(1)
    return ["".join(rng.choices(parts, k=rng.randrange(30))) for _ in range(count)]


def run(*command, text="", **options):
    done = subprocess.run(command, input=text.encode(), capture_output=True, **options)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def piped(folder, text, *flags):
    """What the shell's pipe makes of a text."""
    words = run("ftok", "split", "-m", folder / "ftok.model", "--format", "conllu", *flags, text=text)
    return run("fnet", "parse", "-m", folder / "fnet.model", text=words)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


def ends_soon(pid):
    deadline = time.monotonic() + 20
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.02)
    return not is_running(pid)

import itertools
import pickle
import re
import time
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
import treegraft
from support import FIXTURES, LINES, ODD_TEXTS, piped, random_texts, run


def test_the_result_is_the_pipes(parser, folder):
    text = " ".join(LINES[:50]) + "\n\nEr schläft im  Haus.\n" + "\n".join(LINES[50:])
    document = parser(text)
    assert len(document) > 100
    assert document.to_conllu() == piped(folder, text, "--sentences")
    assert document.to_conllu(offsets=True) == piped(folder, text, "--sentences", "--offsets")


def test_words_have_the_columns_of_conllu(parser):
    [sentence] = parser("Der Hund schläft im Haus.")
    rows = [line.split("\t") for line in sentence.to_conllu().splitlines() if re.match(r"\d+\t", line)]
    assert [[str(w.id), w.form, w.upos, str(w.head), w.deprel] for w in sentence] == [
        [row[0], row[1], row[3], row[6], row[7]] for row in rows
    ]
    assert [(w.form, w.start, w.end) for w in sentence.words[3:6]] == [
        ("in", 17, 19),
        ("dem", 17, 19),
        ("Haus", 20, 24),
    ]
    assert sentence.words[0].lemma is None
    assert (sentence.text, sentence.start, sentence.end) == ("Der Hund schläft im Haus.", 0, 25)


def test_offsets_point_into_the_very_string(parser):
    texts = [*ODD_TEXTS, *random_texts(300), "Ba\u0308cker schlafen. " * 3000]
    for text, document in zip(texts, parser.pipe(texts), strict=True):
        position = 0
        for span, group in itertools.groupby((w for s in document for w in s), lambda w: (w.start, w.end)):
            (start, end), words = span, list(group)
            assert position <= start < end, text
            assert re.fullmatch(r"([\s\u200b\ufeff]|<range>)*", text[position:start]), text
            if len(words) == 1:
                assert unicodedata.normalize("NFC", text[start:end]).split() == words[0].form.split(), text
            position = end
        assert re.fullmatch(r"([\s\u200b\ufeff]|<range>)*", text[position:]), text


def test_lists_of_words_are_kept_as_they_are(parser, folder):
    expected = run("fnet", "parse", "-m", folder / "fnet.model", text="Er schläft im Haus.\n")
    assert parser(["Er", "schläft", "im", "Haus."]).to_conllu() == expected
    first, second = parser([["Hà Nội", "#"], ("a",)])
    assert [(w.form, w.start) for w in first] == [("Hà Nội", None), ("#", None)]
    assert second.text == "a"
    assert len(parser([])) == 0


def test_a_model_alone_splits_by_rule(folder):
    with (
        treegraft.load(folder / "fnet.model") as alone,
        treegraft.load(FIXTURES / "fnet.model", folder / "ftok.model") as both,
    ):
        assert len(alone("Er schläft im Haus.")[0]) == 5
        assert len(both("Er schläft im Haus.")[0]) == 6


def test_presegmented_lines_are_sentences(folder):
    with treegraft.load(folder, presegmented=True) as parser:
        document = parser("Er ruft. Sie kommt.\n\nohne Punkt\nweiter")
    assert [(s.text, s.start) for s in document] == [("Er ruft. Sie kommt.", 0), ("ohne Punkt", 21), ("weiter", 32)]


def test_valid_is_the_pipes_too(folder, parser):
    text = "\n".join(LINES[:20])
    expected = run("fnet", "parse", "--valid", "-m", folder / "fnet.model", text=parser(text).to_conllu())
    with treegraft.load(folder, valid=True) as careful:
        assert careful(text).to_conllu() == expected != parser(text).to_conllu()


def test_many_texts_give_what_each_gives_alone(parser):
    texts = [*LINES, "", ["Er", "ruft"]] * 6
    assert list(parser.pipe(texts)) == [parser(text) for text in texts[:110]] * 6
    assert list(parser(iter(LINES))) == [s for line in LINES for s in parser(line)]


def test_an_endless_generator_streams_and_may_be_left(parser):
    numbers = itertools.count()
    documents = parser.pipe(f"Satz {n}" for n in numbers)
    assert [d[0].text for d in itertools.islice(documents, 500)] == [f"Satz {n}" for n in range(500)]
    assert next(numbers) < 4000
    assert parser("Dazwischen")[0].text == "Dazwischen"
    assert next(documents)[0].text == "Satz 500"


@pytest.mark.parametrize(("pause", "options"), [(0.03, {}), (0, {"batch_size": 1})])
def test_results_do_not_wait_for_a_slow_source(parser, pause, options):
    results = []

    def texts():
        for n in range(4):
            assert len(results) == n
            time.sleep(pause)
            yield "Er ruft."

    for document in parser.pipe(texts(), **options):
        results.append(document)
    assert len(results) == 4


def test_threads_get_their_own_results(parser):
    def work(thread):
        texts = [f"Faden {thread} Satz {n}" for n in range(40)]
        documents = parser.pipe(texts, batch_size=7) if thread % 2 else map(parser, texts)
        return [document[0].text for document in documents] == texts

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(work, range(16)))


@pytest.mark.parametrize(
    ("bad", "error", "message"),
    [
        (["Wort"] * 1001, treegraft.Error, "fnet: words:1: .*1,000 words"),
        ([["gut"], ["a\tb"]], treegraft.Error, "words:2: word 1 is empty, or has a tab"),
        ([[]], treegraft.Error, "no words"),
        ("gut\na\0b", treegraft.Error, "text:2: .*NUL"),
        ("a\ud800", UnicodeEncodeError, "surrogate"),
        (["a\ud800"], UnicodeEncodeError, "surrogate"),
        (["Ein Text.", "Noch einer."], ValueError, "parser.pipe"),
        (b"bytes", TypeError, "not this bytes"),
        (b"", TypeError, "not this bytes"),
        (None, TypeError, "not this NoneType"),
    ],
)
def test_an_error_comes_in_its_place_and_the_next_call_works(parser, bad, error, message):
    with pytest.raises(error, match=message):
        parser(bad)
    documents = parser.pipe(["eins", "zwei", bad, "vier"])
    assert [next(documents)[0].text, next(documents)[0].text] == ["eins", "zwei"]
    with pytest.raises(error, match=message):
        next(documents)
    assert parser("weiter")[0].text == "weiter"


def test_a_bad_model_fails_at_once_with_the_tools_message(tmp_path):
    with pytest.raises(treegraft.Error, match="fnet: .*this is a model for ftag, not for fnet"):
        treegraft.load(FIXTURES / "ftag.model")
    with pytest.raises(treegraft.Error, match="fnet.model: cannot open"):
        treegraft.load(tmp_path)


def test_a_script_without_spaces_gets_a_warning(parser):
    with pytest.warns(UserWarning, match="no spaces"):
        parser("我们在学校学习中文")


def test_results_and_parsers_can_be_pickled(parser):
    document = parser(LINES[0])
    assert pickle.loads(pickle.dumps(document)) == document
    with pickle.loads(pickle.dumps(parser)) as copy:
        assert copy(LINES[0]) == document

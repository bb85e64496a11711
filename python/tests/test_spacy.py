from pathlib import Path

import pytest
import treegraft
from support import LINES, ODD_TEXTS, random_texts, run

spacy = pytest.importorskip("spacy")


@pytest.fixture(scope="module")
def nlp(folder):
    return treegraft.spacy_pipeline(folder)


@pytest.fixture(scope="module")
def rote(folder, tmp_path_factory):
    """A pipeline whose model knows treebank.conllu by heart, so that its answers are known."""
    model = tmp_path_factory.mktemp("rote") / "rote.model"
    treebank = Path(__file__).with_name("treebank.conllu").read_text(encoding="utf-8")
    run("fnet", "train", "--epochs", "30", "-m", model, text=treebank * 10)
    return treegraft.spacy_pipeline(model, folder / "ftok.model")


def analysis(doc):
    return [(t.text, t.pos_, t.head.i, t.dep_, t.is_sent_start) for t in doc]


def test_a_doc_has_every_column(rote):
    doc = rote("Der Hund schläft im Haus. Dem Koch geht's gut.")
    assert [s.text for s in doc.sents] == ["Der Hund schläft im Haus.", "Dem Koch geht's gut."]
    assert [(t.text, t.lemma_, t.pos_, t.tag_, str(t.morph), t.dep_, t.head.text) for t in doc[1:3]] == [
        ("Hund", "Hund", "NOUN", "NOUN", "Case=Nom|Number=Sing", "nsubj", "schläft"),
        ("schläft", "schlafen", "VERB", "VERB", "Number=Sing", "ROOT", "schläft"),
    ]


def test_a_multiword_token_is_split_if_its_words_spell_it(rote):
    doc = rote("Dem Koch geht's gut.")
    assert [(t.text_with_ws, t.dep_) for t in doc[2:4]] == [("geht", "ROOT"), ("'s ", "nsubj")]
    fused = rote("Der Hund schläft im Haus.")[3]
    assert (fused.text, fused.dep_, fused.head.text) == ("im", "case", "Haus")
    assert [(w["form"], w["deprel"]) for w in fused._.treegraft_words] == [("in", "case"), ("dem", "det")]


def test_displacy_and_the_dependency_matcher_work(rote):
    doc = rote("Der Hund  schläft im Haus.")
    assert "nsubj" in spacy.displacy.render(doc, style="dep", jupyter=False)
    matcher = spacy.matcher.DependencyMatcher(rote.vocab)
    verb = {"RIGHT_ID": "verb", "RIGHT_ATTRS": {"POS": "VERB"}}
    subject = {"LEFT_ID": "verb", "REL_OP": ">", "RIGHT_ID": "subject", "RIGHT_ATTRS": {"DEP": "nsubj"}}
    matcher.add("clause", [[verb, subject]])
    assert [[doc[i].text for i in found] for _, found in matcher(doc)] == [["schläft", "Hund"]]


def test_any_text_is_kept_and_each_sentence_is_a_tree(nlp, parser):
    texts = [*ODD_TEXTS, *random_texts(300)]
    for text, doc, document in zip(texts, nlp.pipe(texts), parser.pipe(texts), strict=True):
        assert doc.text == text
        if document:
            assert len(list(doc.sents)) == len(document), text
        for sentence in doc.sents:
            assert list(sentence.root.subtree) and len(list(sentence.root.subtree)) == len(sentence), text


def test_pipe_gives_what_calls_give(nlp):
    expected = [analysis(nlp(line)) for line in LINES]
    assert [analysis(doc) for doc in nlp.pipe(iter(LINES))] == expected
    pairs = nlp.pipe(((line, n) for n, line in enumerate(LINES)), as_tuples=True)
    assert [(n, analysis(doc)) for doc, n in pairs] == list(enumerate(expected))
    ready = nlp(LINES[1])
    assert list(nlp.pipe([LINES[0], ready]))[1] is ready


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_pipe_works_in_several_processes(nlp):
    texts = [*LINES[:8], "Er schläft im Haus."]
    docs = list(nlp.pipe(texts, n_process=2, batch_size=2))
    assert [analysis(doc) for doc in docs] == [analysis(nlp(text)) for text in texts]
    assert len(docs[-1][2]._.treegraft_words) == 2


def test_a_saved_pipeline_with_a_further_component_loads(folder, tmp_path):
    nlp = treegraft.spacy_pipeline(folder)
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "ANIMAL", "pattern": "Hund"}])
    nlp.to_disk(tmp_path)
    [doc] = spacy.load(tmp_path).pipe(["Der Hund schläft."])
    assert analysis(doc) == analysis(nlp("Der Hund schläft."))
    assert [entity.text for entity in doc.ents] == ["Hund"]

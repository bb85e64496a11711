"""Makes the small tokenizers in this folder, and records in expected.tsv how Hugging Face's libraries cut some words.

Run it here, with sentencepiece, protobuf, tokenizers and transformers installed.
"""

import json
import random
import shutil
import tempfile
from pathlib import Path
from typing import Any

import sentencepiece
import transformers
from tokenizers import AddedToken, Regex, Tokenizer, normalizers, pre_tokenizers

TEXT = [
    "the other trees there are rather thin, and their seeds sit in the sand",
    "The Trees are 1000 or 100 or 10 in all; aaa aa aaaa (so she said).",
    "ένας οδός σοφός мама мыла раму 中文 café cafe fine finer İstanbul",
]
# Replacements for the normalizer, as code points: a ligature, a wide letter, a composition, two spaces and a deletion.
RULES = {"FB01": "66 69", "FF21": "41", "65 301": "E9", "A0": "20", "200B": "20", "AD": ""}
WORDS = [
    *" ".join(TEXT).split(),
    *["", " ", "\u200b", "\u00ad", "a b", " a  b ", "a\u00a0b", "▁a", "a▁▁b", "ﬁne", "cafe\u0301", "ﬁ\u0301", "ΟΔΌΣ"],
    *["e\u0301\u0301\u0301", "😀", "a😀😀b", "a$b+c", "a\u2e52b", "a\x00b\ufffd", "a" * 100, "a" * 101, "10000", "##a"],
    *["<s>", "a<mask>b", "a <mask> b", "[UNK]", "a[SEP]", "[sep]", "sand", "sands", "a sand", "REE", "tree", "<x>"],
]


def make_unigrams() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        rules = Path("rules.tsv")  # the model keeps this path
        rules.write_text("".join(f"{old}\t{new}\n" for old, new in RULES.items()))
        model = Path("sentencepiece.bpe.model")
        with model.open("wb") as out:
            sentencepiece.SentencePieceTrainer.train(
                sentence_iterator=iter(TEXT),
                model_writer=out,
                vocab_size=70,
                hard_vocab_limit=False,
                character_coverage=1.0,
                user_defined_symbols=["<x>"],
                normalization_rule_tsv=str(rules),
            )
        rules.unlink()
        shutil.copy(model, folder)
        converted = transformers.XLMRobertaTokenizer.from_pretrained(folder).backend_tokenizer
    converted.save("unigram.json", pretty=False)

    # The other stages that a Unigram tokenizer may have.
    other = Tokenizer.from_file("unigram.json")
    steps = [normalizers.NFKD(), normalizers.StripAccents(), normalizers.Lowercase(), normalizers.Strip(False, True)]
    other.normalizer = normalizers.Sequence([*steps, normalizers.Replace(Regex(" {2,}"), "▁")])
    other.pre_tokenizer = pre_tokenizers.Metaspace()
    sand = AddedToken("sand", single_word=True, normalized=False, lstrip=True)
    other.add_tokens([sand, AddedToken("REE", rstrip=True)])
    other.save("unigram-other.json", pretty=False)
    return {model.name: converted, "unigram.json": converted, "unigram-other.json": other}


def make_wordpieces() -> dict[str, Any]:
    letters = sorted(set("".join(TEXT) + "b$+αοδσ") - {" "})
    stems = [*letters, "the", "tree", "re", "aa", "00", "cafe", "café", "er"]
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *stems, *["##" + stem for stem in stems if stem != "l"]]
    Path("vocab.txt").write_text("".join(piece + "\n" for piece in pieces))
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy("vocab.txt", folder)
        uncased = transformers.BertTokenizer.from_pretrained(folder).backend_tokenizer
        cased = transformers.BertTokenizer.from_pretrained(folder, do_lower_case=False).backend_tokenizer
    cased.save("wordpiece.json", pretty=False)
    return {"vocab.txt": uncased, "wordpiece.json": cased}


def main() -> None:
    tokenizers = make_unigrams() | make_wordpieces()
    chance = random.Random(1)
    short = [word for word in WORDS if len(word) < 8]
    words = [*dict.fromkeys(WORDS), *["".join(chance.choices(short, k=3)) for _ in range(60)]]
    with open("expected.tsv", "w") as out:
        print("word", *tokenizers, sep="\t", file=out)
        for word in words:
            cuts = [tokenizer.encode(word, add_special_tokens=False).ids for tokenizer in tokenizers.values()]
            print(json.dumps(word), *[" ".join(map(str, ids)) for ids in cuts], sep="\t", file=out)


if __name__ == "__main__":
    main()

"""Records what the transformers library makes of the made-up encoders. Run it here, after

    go test .. -run TestVectorsAreThoseOfTransformers -write "$PWD/made"

and then delete that folder. Each line that it writes is a word's vector after one layer, layer by layer.
"""

from pathlib import Path
from typing import Any

import torch
import transformers
from tokenizers import Tokenizer


def record(architecture: str, sentences: list[list[str]]) -> None:
    folder = f"made/{architecture}"
    model: Any = transformers.AutoModel.from_pretrained(folder, add_pooling_layer=False).eval()
    tokenizer = Tokenizer.from_file(f"{folder}/tokenizer.json")
    layers: list[list[Any]] = [[] for _ in range(model.config.num_hidden_layers)]
    for sentence in sentences:
        cut = tokenizer.encode(sentence, is_pretokenized=True)
        states = model(torch.tensor([cut.ids]), output_hidden_states=True).hidden_states[1:]
        for vectors, state in zip(layers, states, strict=True):
            for word in range(len(sentence)):
                vectors.append(state[0][[owner == word for owner in cut.word_ids]].mean(0))
    lines = [" ".join(f"{x:.5f}" for x in vector.tolist()) + "\n" for vectors in layers for vector in vectors]
    Path(f"{architecture}.txt").write_text("".join(lines))


if __name__ == "__main__":
    for name in ("bert", "xlm-roberta"):
        record(name, [line.split() for line in Path("sentences.txt").read_text().splitlines()])

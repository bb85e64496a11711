"""Hugging Face's tokenizer, PyTorch and ONNX Runtime, doing what main.go does with treegraft's encoder.

    peers.py pieces ENCODER < words           prints the IDs of each line's pieces
    peers.py vectors ENCODER OUT PEER < text  writes the words' vectors, and prints the CPU seconds that they took

PEER is torch-float32, torch-bfloat16, torch-int8, onnx-float32 or onnx-int8. Each runs the layers that treegraft
does by default, on one thread. They get every advantage: sentences are sorted by length so that there is hardly any
padding, a first batch warms them up, and neither tokenizing nor pooling is timed.

Needs torch and transformers, and for ONNX Runtime also onnx and onnxruntime.
"""

import sys
import tempfile
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import torch
import transformers

POOLED = 3
BATCH_PIECES = 512

# A Runner takes a batch's IDs and its mask, and returns the mean of the pooled layers.
Runner = Callable[[Any, Any], Any]


class Pooled(torch.nn.Module):  # type: ignore[misc, unused-ignore]
    """The first two thirds of an encoder, giving the mean of the last of those layers."""

    def __init__(self, name: str, attention: str) -> None:
        super().__init__()
        depth = transformers.AutoConfig.from_pretrained(name).num_hidden_layers
        self.encoder = transformers.AutoModel.from_pretrained(
            name, num_hidden_layers=(2 * depth + 2) // 3, add_pooling_layer=False, attn_implementation=attention
        )
        self.eval()

    def forward(self, ids: Any, mask: Any) -> Any:
        states = self.encoder(input_ids=ids, attention_mask=mask, output_hidden_states=True).hidden_states
        return torch.stack(states[1:][-POOLED:]).float().mean(0)


def torch_runner(name: str, precision: str) -> Runner:
    model: Any = Pooled(name, "sdpa")
    if precision == "bfloat16":
        model = model.to(torch.bfloat16)
    elif precision == "int8":
        quantization: Any = torch.ao.quantization
        model = quantization.quantize_dynamic(model, {torch.nn.Linear}, dtype=torch.qint8, inplace=True)

    def run(ids: Any, mask: Any) -> Any:
        with torch.inference_mode():
            return model(torch.from_numpy(ids), torch.from_numpy(mask)).numpy()

    return run


def onnx_runner(name: str, precision: str) -> Runner:
    import onnxruntime
    from onnxruntime.quantization import quantize_dynamic

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    example = torch.full((2, 8), 5), torch.tril(torch.ones((2, 8), dtype=torch.long), diagonal=6)
    axes = {tensor: {0: "sentences", 1: "pieces"} for tensor in ("ids", "mask")}
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/float32.onnx"
        torch.onnx.export(Pooled(name, "eager"), example, path, input_names=list(axes), dynamic_axes=axes, dynamo=False)
        if precision == "int8":
            quantize_dynamic(path, f"{folder}/int8.onnx", op_types_to_quantize=["MatMul"])
        session = onnxruntime.InferenceSession(f"{folder}/{precision}.onnx", options)
    return lambda ids, mask: session.run(None, {"ids": ids, "mask": mask})[0]


def batches(lengths: list[int]) -> list[list[int]]:
    """Groups the sentences, from the shortest to the longest."""
    groups: list[list[int]] = [[]]
    for i in sorted(range(len(lengths)), key=lengths.__getitem__):
        if groups[-1] and (len(groups[-1]) + 1) * lengths[i] > BATCH_PIECES:
            groups.append([])
        groups[-1].append(i)
    return groups


def write_vectors(name: str, out: str, peer: str, sentences: list[list[str]]) -> None:
    torch.set_num_threads(1)
    library, precision = peer.split("-")
    run = {"torch": torch_runner, "onnx": onnx_runner}[library](name, precision)
    tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name)
    lengths = [len(ids) for ids in tokenizer(sentences, is_split_into_words=True)["input_ids"]]
    vectors = {}
    took = 0.0
    for number, group in enumerate(batches(lengths)):
        batch = tokenizer([sentences[i] for i in group], is_split_into_words=True, padding=True, return_tensors="np")
        inputs = batch["input_ids"], batch["attention_mask"]
        if number == 0:
            run(*inputs)
        start = time.process_time()
        states = run(*inputs)
        took += time.process_time() - start
        for row, i in enumerate(group):
            owners = np.array(batch.word_ids(row))
            vectors[i] = [states[row][owners == word].mean(0) for word in range(len(sentences[i]))]
    np.concatenate([vectors[i] for i in range(len(sentences))]).astype("<f4").tofile(out)
    print(f"{took:.3f}")


def print_pieces(name: str, sentences: list[list[str]]) -> None:
    tokenizer: Any = transformers.AutoTokenizer.from_pretrained(name)
    for ids in tokenizer(sentences, is_split_into_words=True, add_special_tokens=False)["input_ids"]:
        print(" ".join(map(str, ids)))


def read_sentences() -> list[list[str]]:
    return [line.decode().removesuffix("\n").split("\t") for line in sys.stdin.buffer]


def main() -> None:
    transformers.logging.set_verbosity_error()
    match sys.argv[1:]:
        case ["pieces", name]:
            print_pieces(name, read_sentences())
        case ["vectors", name, out, peer]:
            write_vectors(name, out, peer, read_sentences())
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()

"""Whole programs through the Python package: JAX beside XLA, networks beside ONNX Runtime, and a decoder beside PyTorch."""

import argparse
import os
import runpy
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import arr
import jax
import numpy as np
import onnxruntime
import torch
from networks import NETWORKS
from peer import median_milliseconds
from programs import PROGRAMS
from report import table
from transformers import AutoModelForCausalLM

ROOT = Path(__file__).resolve().parents[2]
ROUNDS = 2
#: Long enough for the threads of one side to stop spinning.
REST_SECONDS = 0.3
TOKENS = 48

Call = Callable[[], Any]


def race(name: str, theirs: Call, ours: Call, tolerance: float) -> tuple[str, float, float]:
    """The milliseconds of each, in its better round."""
    print(name, file=sys.stderr, flush=True)
    expected, found = (np.asarray(call(), np.float64) for call in (theirs, ours))
    if (
        expected.shape != found.shape
        or not np.abs(found - expected).max() <= tolerance * np.abs(expected).max()
    ):
        sys.exit(f"bench: error: {name}: the results differ")

    def timed(call: Call) -> float:
        time.sleep(REST_SECONDS)
        return median_milliseconds(call)

    their_times, our_times = zip(*[(timed(theirs), timed(ours)) for _ in range(ROUNDS)], strict=True)
    return name, min(their_times), min(our_times)


def program(name: str) -> tuple[str, float, float]:
    function = PROGRAMS[name].function
    with jax.enable_x64():
        inputs = [jax.device_put(array) for array in PROGRAMS[name].inputs(np.random.default_rng(1))]
        theirs, ours = jax.jit(function), arr.jit(function, fp="fast")
        return race(name, lambda: theirs(*inputs).block_until_ready(), lambda: ours(*inputs), 1e-4)


def network(name: str) -> tuple[str, float, float]:
    with tempfile.TemporaryDirectory() as folder:
        path, inputs = NETWORKS[name](Path(folder))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = len(os.sched_getaffinity(0))
        session, model = onnxruntime.InferenceSession(path, options), arr.from_onnx(path)
        feed = dict(zip(model.input_names, inputs, strict=True))

        def ours() -> Any:
            results = model(feed)
            return results[0] if isinstance(results, tuple) else results

        # One rounding can move a quantised value by a whole step.
        return race(name, lambda: session.run(None, feed)[0], ours, 0.1 if "int8" in name else 1e-3)


def decoder(name: str) -> tuple[str, float, float]:
    gpt2 = runpy.run_path(str(ROOT / "docs" / "examples" / "gpt2.py"))
    model, prompt = AutoModelForCausalLM.from_pretrained(gpt2["MODEL"]), np.arange(1000, 1016)
    weights, words = gpt2["weights_of"](model), torch.as_tensor(prompt[None])

    def theirs() -> Any:
        limits = {"max_new_tokens": TOKENS, "eos_token_id": None, "pad_token_id": 0}
        return model.generate(words, attention_mask=torch.ones_like(words), do_sample=False, **limits)[
            0, -TOKENS:
        ]

    return race(name, theirs, lambda: gpt2["generate"](weights, prompt, count=TOKENS), 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these")
    names = parser.parse_args().names
    warnings.simplefilter("ignore")
    for peer, measure, known in [
        ("XLA", program, [*PROGRAMS]),
        ("ONNX Runtime", network, [*NETWORKS]),
        ("PyTorch", decoder, ["gpt2"]),
    ]:
        times = [measure(name) for name in known if name in names or not names]
        rows = [
            [f"`{name}`", f"{theirs:.3g}", f"{ours:.3g}", f"{theirs / ours:.2f}"]
            for name, theirs, ours in times
        ]
        if len(times) > 1:
            rows.append(["Geometric mean", "", "", f"{geometric_mean(it[1] / it[2] for it in times):.2f}"])
        if times:
            print(table(["Program", peer, "arr", "Speed"], rows))


if __name__ == "__main__":
    main()

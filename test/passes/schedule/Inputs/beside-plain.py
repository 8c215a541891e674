"""Compares a function of `f32` arrays with its unoptimised self: `beside-plain.py PROGRAM FOLDER ENTRY SHAPE...`."""

import subprocess
import sys

import numpy as np

program, folder, entry, *shapes = sys.argv[1:]
command = ["arr-run", program, "--entry", entry, "--output", f"{folder}/result.npy"]
for number, shape in enumerate(shapes):
    values = np.random.default_rng(number).uniform(-1, 1, [int(extent) for extent in shape.split("x")])
    np.save(f"{folder}/{number}.npy", values.astype("f4"))
    command += ["--input", f"{folder}/{number}.npy"]

results = []
for flags in [], ["--disable", "symmetry,rewrite,fuse,layout,vectorize,order,tile,jam,unroll,pack,split"]:
    subprocess.run(command + flags, check=True)
    results.append(np.load(f"{folder}/result.npy"))
np.testing.assert_allclose(results[0], results[1], rtol=0, atol=1e-4 * abs(results[1]).max())

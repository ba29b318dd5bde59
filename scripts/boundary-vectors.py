"""Writes test/reference/boundary-vectors.json: one level of PyWavelets' DWT in each of its modes."""
import json

import numpy as np
import pywt

SAMPLES = np.random.default_rng(1).integers(-9, 10, 12)
# Signals far shorter than the filters, whose extensions turn several times, and one that is longer.
CASES = [(bank, [length]) for bank in ["db4", "bior4.4"] for length in [1, 2, 3, 4, 11]]
CASES += [("db2", [3, 4]), ("bior3.1", [5, 2])]


def coefficients(bank, shape, mode):
    """The lowpass and then the bands, in one list. PyWavelets refuses to reflect a single sample."""
    if shape == [1] and mode.endswith("reflect"):
        return None
    x = SAMPLES[: np.prod(shape)].reshape(shape)
    lowpass, bands = pywt.dwt(x, bank, mode) if len(shape) == 1 else pywt.dwt2(x, bank, mode)
    return [round(value, 11) for value in np.concatenate([lowpass.ravel(), np.ravel(bands)])]


with open("test/reference/boundary-vectors.json", "w") as file:
    cases = [
        dict(filters=bank, shape=shape, modes={mode: coefficients(bank, shape, mode) for mode in pywt.Modes.modes})
        for bank, shape in CASES
    ]
    description = f"Outputs of PyWavelets {pywt.__version__}, from scripts/boundary-vectors.py."
    json.dump(dict(description=description, samples=SAMPLES.tolist(), cases=cases), file, separators=(",", ":"))

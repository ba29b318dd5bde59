"""Writes pywt-axes.json: PyWavelets' DWT along chosen axes, its SWT and its thresholds. Run it in this folder."""
import json
import warnings

import numpy as np
import pywt

warnings.simplefilter("ignore")


def signal(shape):
    """The test makes the same one."""
    return np.sin(np.arange(np.prod(shape), dtype=float) ** 2).reshape(shape)


def digest(array):
    """A band's shape, and its products with three fixed vectors, in which every value and its place count."""
    places = np.arange(1, array.size + 1)
    return {"shape": array.shape, "sums": [round(float(array.ravel() @ np.cos(k * places**2)), 12) for k in (1, 2, 3)]}


def case(transform, shape, axes, filters, levels, boundary):
    if transform == "dwt":
        bands = pywt.wavedecn(signal(shape), filters, boundary, levels, axes)
    else:
        bands = pywt.swtn(signal(shape), filters, levels, axes=axes, trim_approx=True, norm=True)
    keys = ["da", "ad", "dd"] if len(axes) == 2 else sorted(bands[1])
    return {
        "options": dict(transform=transform, shape=shape, axes=axes, filters=filters, levels=levels, boundary=boundary),
        "bands": [digest(bands[0])] + [digest(level[key]) for level in bands[:0:-1] for key in keys],
    }


CASES = [
    ("dwt", [20, 33], [1], "db3", 3, "symmetric"),
    ("dwt", [33, 20], [0], "bior2.2", 2, "smooth"),
    ("dwt", [3, 17, 5], [-2], "db2", 2, "periodization"),
    ("dwt", [4, 12, 15], [1, 2], "db4", 2, "reflect"),
    ("dwt", [12, 15, 3], [0, 1], "bior4.4", 2, "symmetric"),
    ("dwt", [9, 2, 14], [2, 0], "db2", 2, "zero"),
    ("dwt", [9, 14], [1, 0], "db2", 1, "antireflect"),
    ("dwt", [2, 7, 3, 8, 9], [1, -1, 3], "db2", 1, "symmetric"),
    *(("swt", [64], [0], name, 4, "periodic") for name in "haar db2 db3 db4 sym4 sym8 db20 coif2 bior4.4 rbio3.1".split()),
    ("swt", [16384], [0], "db4", 12, "periodic"),
    ("swt", [16, 24], [0, 1], "db4", 3, "periodic"),
    ("swt", [24, 16], [0, 1], "bior1.3", 2, "periodic"),
    ("swt", [8, 4, 12], [0, 1, 2], "db2", 2, "periodic"),
    ("swt", [16, 5], [0], "db3", 2, "periodic"),
    ("swt", [8, 3, 12], [2, 0], "db2", 2, "periodic"),
]
values = 3 * signal([12])
thresholds = {mode: pywt.threshold(values[1:], 1, mode).tolist() for mode in ("soft", "hard", "garrote")}
thresholds["firm"] = pywt.threshold_firm(values[1:], 1, 2.5).tolist()
with open("pywt-axes.json", "w") as file:
    vectors = {"pywt": pywt.__version__, "cases": [case(*each) for each in CASES], "thresholds": thresholds}
    json.dump(vectors, file, separators=(",", ":"))

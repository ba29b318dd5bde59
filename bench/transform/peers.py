"""Times Python dtcwt and PyWavelets: one JSON request a line in, one JSON answer a line out."""
import json
import logging
import sys
import time
import warnings

import numpy as np

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)
TURN_SECONDS = 0.3


def dual_tree(axes, levels):
    import dtcwt

    transform = [dtcwt.Transform1d, dtcwt.Transform2d, dtcwt.Transform3d][axes - 1]("near_sym_b", "qshift_b")
    return lambda x: transform.forward(x, levels), transform.inverse, lambda pyramid: pyramid.lowpass


def single_tree(axes, levels):
    import pywt

    forward, inverse = [(pywt.wavedec, pywt.waverec), (pywt.wavedec2, pywt.waverec2), (pywt.wavedecn, pywt.waverecn)][axes - 1]
    return lambda x: forward(x, "db7", level=levels), lambda bands: inverse(bands, "db7"), lambda bands: bands[0]


def answer(peer, path, shape, levels):
    x = np.fromfile(path).reshape(shape)
    try:
        forward, inverse, lowpass_of = {"dtcwt": dual_tree, "pywt": single_tree}[peer](len(shape), levels)
        times = []
        # The first call of a size fills the heap that the second reuses.
        while sum(times) < TURN_SECONDS or len(times) < 2:
            start = time.perf_counter()
            coefficients = forward(x)
            inverse(coefficients)
            times.append(time.perf_counter() - start)
    except ImportError:
        return {"failure": "not installed"}
    except ValueError:
        return {"failure": "refuses"}
    np.ascontiguousarray(lowpass_of(coefficients), float).tofile(path + ".lowpass")
    return {"ms": 1000 * min(times)}


for line in sys.stdin:
    print(json.dumps(answer(**json.loads(line))), flush=True)

"""Times PyWavelets for toolbox.ts: a JSON request in the first argument, and a JSON answer out."""
import json
import sys
import time
import warnings

import numpy as np
import pywt

warnings.simplefilter("ignore")


def pair(transform, axes, wavelet, levels):
    """Its fastest calls for the job: those for a fixed number of axes, with the wavelet built beforehand."""
    if transform == "swt":
        forward, inverse = (pywt.swt, pywt.iswt) if axes == 1 else (pywt.swt2, pywt.iswt2)
        return lambda x: forward(x, wavelet, levels, trim_approx=True, norm=True), lambda c: inverse(c, wavelet, norm=True)
    forward, inverse = (pywt.wavedec, pywt.waverec) if axes == 1 else (pywt.wavedec2, pywt.waverec2)
    return lambda x: forward(x, wavelet, level=levels), lambda c: inverse(c, wavelet)


def answer(transform, shape, axes, filters, levels, seconds):
    x = np.sin(np.arange(np.prod(shape), dtype=float) ** 2).reshape(shape)
    forward, inverse = pair(transform, axes, pywt.Wavelet(filters), levels)
    times = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.process_time()
        inverse(forward(x))
        times.append(time.process_time() - start)
    return {"ms": 1000 * min(times), "lowpass": forward(x)[0].ravel()[-100:].tolist()}


print(json.dumps(answer(**json.loads(sys.argv[1]))))

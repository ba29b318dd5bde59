"""Times PyWavelets for peer.ts: a JSON request in the first argument, and a JSON answer out."""
import gc
import json
import sys
import time
import warnings

import numpy as np
import pywt

warnings.simplefilter("ignore")


def round_trip(forward, inverse):
    def call(x):
        bands = forward(x)
        inverse(bands)
        return bands[0]

    return call


def call_for(transform, axes, filters=None, levels=None, wavelet=None, scales=None):
    """Its fastest calls for the job: those for a fixed number of axes, with the wavelet built beforehand."""
    if transform == "cwt":
        built = pywt.ContinuousWavelet(wavelet)
        return lambda x: pywt.cwt(x, scales, built, method="fft")[0][len(scales) // 2]
    bank = pywt.Wavelet(filters)
    if transform == "wpt" and axes == 1:
        return lambda x: pywt.WaveletPacket(x, bank, "symmetric", levels).get_level(levels, "freq")[-1].data
    if transform == "wpt":
        return lambda x: pywt.WaveletPacket2D(x, bank, "symmetric", levels).get_level(levels, "freq")[-1][-1].data
    if transform == "swt":
        forward, inverse = (pywt.swt, pywt.iswt) if axes == 1 else (pywt.swt2, pywt.iswt2)
        return round_trip(lambda x: forward(x, bank, levels, trim_approx=True, norm=True), lambda c: inverse(c, bank, norm=True))
    forward, inverse = (pywt.wavedec, pywt.waverec) if axes == 1 else (pywt.wavedec2, pywt.waverec2)
    return round_trip(lambda x: forward(x, bank, level=levels), lambda c: inverse(c, bank))


def answer(shape, seconds, **job):
    i = np.arange(np.prod(shape), dtype=float)
    x = (np.sin(i * i) + 2 * np.sin(i / 6)).reshape(shape)
    call = call_for(**job)
    times = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.process_time()
        tail = call(x).ravel()[-100:].real.tolist()
        times.append(time.process_time() - start)
        if job["transform"] == "wpt":
            gc.collect()  # Its trees hold cycles. Freeing them outside the timing lets the next run reuse their memory.
    return {"ms": 1000 * min(times), "tail": tail}


gc.freeze()
print(json.dumps(answer(**json.loads(sys.argv[1]))))

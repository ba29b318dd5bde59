"""Prints PyWavelets' best time in ms for one task: `cwt WAVELET LENGTH SCALES` or `packets WAVELET SHAPE LEVELS`."""
import gc
import json
import sys
import time

import numpy as np
import pywt

task, wavelet, shape, argument = sys.argv[1], sys.argv[2], json.loads(sys.argv[3]), json.loads(sys.argv[4])
x = np.random.default_rng(1).standard_normal(shape)
Tree = pywt.WaveletPacket if x.ndim == 1 else pywt.WaveletPacket2D


def call():
    if task == 'cwt':
        return pywt.cwt(x, argument, wavelet, method='fft')
    return Tree(x, wavelet, 'symmetric', argument).get_level(argument, 'freq')


best, runs, end = float('inf'), 0, time.perf_counter() + 0.3
while runs < 3 or time.perf_counter() < end:
    start = time.perf_counter()
    call()
    best = min(best, time.perf_counter() - start)
    runs += 1
    gc.collect()  # Its trees hold cycles. Freeing them outside the timing lets the next run reuse their memory.
print(1000 * best)

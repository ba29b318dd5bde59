"""The peers of bench/denoise.ts. Usage: denoise-peers.py CLEAN.npy NOISY.npy SIGMA

Prints JSON: for each of scikit-image's methods, its PSNR in dB and the least CPU seconds of its runs.
"""
import json
import sys
import time

import numpy as np
from skimage.restoration import denoise_nl_means, denoise_wavelet

clean, noisy, sigma = np.load(sys.argv[1]), np.load(sys.argv[2]), float(sys.argv[3])


def score(method, runs):
    times = []
    for _ in range(runs):
        start = time.process_time()
        result = method()
        times.append(time.process_time() - start)
    error = np.mean((np.clip(result, 0, 255) - clean) ** 2)
    return {"db": 10 * np.log10(255**2 / error), "seconds": min(times)}


scores = {
    # The window is the default; h is the best of 0.4 to 0.8 sigma on these pictures.
    "non-local means": score(lambda: denoise_nl_means(noisy, h=0.6 * sigma, sigma=sigma), 1),
    "denoise_wavelet, sym8": score(lambda: denoise_wavelet(noisy, sigma=sigma, wavelet="sym8"), 3),
}
print(json.dumps(scores))

"""Writes test/reference/pywt-frequency.json: PyWavelets' packets and CWT of small signals."""
import json
from pathlib import Path

import numpy as np
import pywt

random = np.random.default_rng(16)


def samples(*shape):
    return random.integers(-9, 10, shape).astype(float)


def packets(shape, wavelet, mode, levels):
    x = samples(*shape)
    if len(shape) == 1:
        nodes = pywt.WaveletPacket(x, wavelet, mode, levels).get_level(levels, 'freq')
    else:
        nodes = sum(pywt.WaveletPacket2D(x, wavelet, mode, levels).get_level(levels, 'freq'), [])
    return dict(shape=shape, signal=x.astype(int).ravel().tolist(), wavelet=wavelet, mode=mode, levels=levels,
                paths=[node.path for node in nodes], nodeShape=nodes[0].data.shape,
                values=[round(value, 13) for node in nodes for value in node.data.ravel()])


def cwt_row(x, scale, wavelet):
    """The peak frequency and the gain there come from the wavelet's own samples. Columns 1, 9, 17, ... are kept."""
    psi, t = pywt.ContinuousWavelet(wavelet).wavefun(12)
    spectrum = np.abs(np.fft.fft(psi, 2 ** 22)) * (t[1] - t[0])
    peak = abs(np.fft.fftfreq(2 ** 22, t[1] - t[0])[spectrum.argmax()])
    row = pywt.cwt(x, [scale], wavelet)[0][0][1::8]
    return dict(wavelet=wavelet, peak=round(peak, 4), factor=round(spectrum.max() / (2 if np.iscomplexobj(psi) else 1), 4),
                values=np.column_stack([row.real, row.imag]).round(3).ravel().tolist())


line = np.convolve(samples(100), [1, 3, 3, 1], 'same').astype(int)
names = ['morl', 'mexh', 'cmor1.5-1.0'] + [f'{family}{order}' for family in ('gaus', 'cgau') for order in range(1, 9)]
vectors = dict(
    source=f'PyWavelets {pywt.__version__}',
    packets=[
        packets([37], 'db2', 'symmetric', 3),
        packets([43], 'db4', 'periodization', 4),
        packets([21], 'bior2.2', 'smooth', 2),
        packets([24], 'coif1', 'zero', 2),
        packets([7, 10], 'db2', 'symmetric', 2),
        packets([9, 8], 'rbio1.3', 'periodization', 3),
    ],
    cwt=dict(signal=line.tolist(), scale=16, rows=[cwt_row(line.astype(float), 16, name) for name in names]),
)
target = Path(__file__).parent.parent / 'test/reference/pywt-frequency.json'
target.write_text(json.dumps(vectors, separators=(',', ':')) + '\n')

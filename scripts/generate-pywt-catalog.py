"""Writes src/filters/pywt-tables.ts, and test/reference/pywt-names.json to check it by. Needs PyWavelets and mpmath.

PyWavelets prints the symlets and three biorthogonal pairs to about twelve digits. Each bank is moved, in 100-digit
arithmetic, to the nearest taps that meet its defining equations.
"""
import base64
import json
import struct
import warnings

import mpmath as mp
import pywt

mp.mp.dps = 100
warnings.simplefilter("ignore")  # signals shorter than the filters, on purpose
ALREADY_STORED = {"haar"} | {f"db{k}" for k in range(1, 11)}
# The zeros at z = -1 of the analysis and the synthesis lowpass, for the pairs that are no splines.
SHORT_PAIRS = {"bior4.4": (4, 4), "bior5.5": (4, 6), "bior6.8": (8, 6)}


def polish(values, equations):
    """Gauss-Newton with the least relative step. `equations` gives a (residual, gradient) for each."""
    x = [mp.mpf(value) for value in values]
    for _ in range(12):
        residuals, gradients = zip(*equations(x))
        if max(map(abs, residuals)) < 1e-75:
            assert max(abs(a - b) for a, b in zip(x, values)) < 1e-10
            return x
        rows = [[slope * value for slope, value in zip(gradient, x)] for gradient in gradients]
        sizes = [mp.norm(row) for row in rows]
        rows = [[entry / size for entry in row] for row, size in zip(rows, sizes)]
        gram = mp.matrix([[mp.fdot(a, b) for b in rows] for a in rows])
        weights = mp.lu_solve(gram, [residual / size for residual, size in zip(residuals, sizes)])
        x = [value * (1 - mp.fdot(column, weights)) for value, column in zip(x, zip(*rows))]
    raise ArithmeticError("no convergence")


def linear(x, gradient, target=0):
    return mp.fdot(x, gradient) - target, gradient


def orthonormal(h, moments):
    padded = h + [0] * len(h)
    for lag in range(0, len(h), 2):
        yield mp.fdot(h, h[lag:]) - (lag == 0), [padded[n + lag] + padded[n - lag] for n in range(len(h))]
    for power in range(moments):
        yield linear(h, [(-1) ** n * (n - len(h) // 2) ** power for n in range(len(h))])


def tangents(h):
    """The inverse of latticeLowpass in src/filters/pywt.ts."""
    found = []
    while h:
        t = h[-1] / h[0]
        mirror = [(-1) ** (n + 1) * tap for n, tap in enumerate(reversed(h))]
        h = [tap - t * other for tap, other in zip(h, mirror)]
        assert len(h) == 2 or max(abs(h[-1]), abs(h[-2])) < 1e-30 * abs(h[0])
        found.insert(0, t)
        h = h[:-2]
    return found


def lattice_tangents(wavelet):
    moments = wavelet.vanishing_moments_psi if wavelet.name.startswith("sym") else 1
    return tangents(polish(wavelet.rec_lo, lambda h: orthonormal(h, moments)))


def polished_pair(wavelet):
    """The unknowns are the halves of the two symmetric filters, each from its centre outwards."""
    pair = [wavelet.dec_lo, wavelet.rec_lo]
    if wavelet.name not in SHORT_PAIRS:
        return pair
    centres = [wavelet.dec_len // 2, wavelet.dec_len // 2 - 1]
    unknowns = [(side, n) for side in (0, 1) for n, tap in enumerate(pair[side][centres[side] :]) if tap]

    def equations(x):
        taps = dict(zip(unknowns, x))
        at = lambda side, n: taps.get((side, abs(n)), 0)
        for lag in range(0, len(x) - 1, 2):
            gradient = [sum(at(1 - side, lag - m) for m in {n, -n}) for side, n in unknowns]
            yield mp.fdot(x, gradient) / 2 - (lag == 0), gradient
        for which, zeros in enumerate(SHORT_PAIRS[wavelet.name]):
            for power in range(0, zeros, 2):
                yield linear(x, [(side == which) * len({n, -n}) * (-1) ** n * n**power for side, n in unknowns])
        yield linear(x, [(side == 0) * len({n, -n}) for side, n in unknowns], mp.sqrt(2))

    taps = dict(zip(unknowns, polish([pair[side][centres[side] + n] for side, n in unknowns], equations)))
    return [[taps.get((side, abs(n - centres[side])), 0) for n in range(wavelet.dec_len)] for side in (0, 1)]


def text(values):
    return "'" + " ".join(repr(float(value)) if value else "0" for value in values) + "'"


def packed(values):
    return repr(base64.b64encode(struct.pack(f">{len(values)}d", *map(float, values))).decode().rstrip("="))


def table(name, kind, entries):
    lines = "".join(f"  {key!r}: {value},\n" for key, value in entries.items())
    return f"export const {name}: Readonly<Record<{kind}>> = {{\n{lines}}};\n"


def family(short):
    return [pywt.Wavelet(name) for name in pywt.wavelist(short) if name not in ALREADY_STORED]


lattices = {w.name: packed(lattice_tangents(w)) for short in ("db", "sym", "coif") for w in family(short)}
pairs = {w.name[4:]: "[%s, %s]" % tuple(map(text, polished_pair(w))) for w in family("bior")}
with open("src/filters/pywt-tables.ts", "w") as file:
    file.write(f"""// Written by scripts/generate-pywt-catalog.py from the taps of PyWavelets {pywt.__version__}. Do not edit.
// biome-ignore-all format: one bank a line

export type LatticeName = {" | ".join(map(repr, lattices))};
export type PairOrders = {" | ".join(map(repr, pairs))};

/** The tangents of each orthonormal bank's lattice, as big-endian float64 in base 64, which is half the size of decimals. */
{table("LATTICES", "LatticeName, string", lattices)}
/** The analysis and the synthesis lowpass of each `bior` bank. */
{table("PAIRS", "PairOrders, readonly [string, string]", pairs)}
export const DISCRETE_MEYER: string = {text(pywt.Wavelet("dmey").rec_lo)};
""")

# Under periodization a long filter wraps round this short signal, so every tap counts in the twelve coefficients.
signal = [3, -1, 4, 1, -5, 9, 2, -6, 5, 3, -5]
cases = {}
for name in pywt.wavelist(kind="discrete"):
    wavelet = pywt.Wavelet(name)
    low, high = pywt.dwt(signal, wavelet, "periodization")
    merged = pywt.idwt(signal[:3], signal[3:6], wavelet, "periodization")
    rounded = lambda values: [round(value, 12) for value in values]
    cases[name] = dict(taps=wavelet.dec_len, low=rounded(low), high=rounded(high), merged=rounded(merged))
with open("test/reference/pywt-names.json", "w") as file:
    description = (
        f"PyWavelets {pywt.__version__} under periodization, from scripts/generate-pywt-catalog.py: one level of the signal, "
        "and the merge of its first three values with its next three."
    )
    json.dump(dict(description=description, signal=signal, cases=cases), file, separators=(",", ":"))

/** NumPy's element types. */
import { DualtreeError, quote } from '../../core/errors.js';
import { rounded } from '../../core/format.js';
import type { Samples } from '../../core/signal.js';
import { peakOf } from '../../numeric/norms.js';

export interface Dtype {
  /** NumPy's letter: boolean, signed, unsigned, float, complex, Unicode or bytes. */
  kind: 'b' | 'i' | 'u' | 'f' | 'c' | 'U' | 'S';
  /** The bytes of an element. */
  size: number;
  little: boolean;
}

type Get = (view: DataView, at: number, little: boolean) => number;
type Put = (view: DataView, at: number, value: number, little: boolean) => void;

const OTHER_KINDS: Readonly<Record<string, string>> = {
  O: 'Python objects',
  M: 'dates',
  m: 'time spans',
  V: 'records',
};

export function parseDtype(name: string): Dtype {
  const match = /^([<>|=]?)(b1|[iu][1248]|f(?:2|4|8|12|16)|c(?:8|16|24|32)|[US]\d{1,10})$/.exec(name);
  if (!match) {
    const held = OTHER_KINDS[name[1]] ?? `elements of type ${quote(name)}`;
    throw new DualtreeError(`the array holds ${held}, not numbers. Save array.astype(float) instead.`);
  }
  const kind = match[2][0] as Dtype['kind'];
  return { kind, size: Number(match[2].slice(1)) * (kind === 'U' ? 4 : 1), little: match[1] !== '>' };
}

function getHalf(view: DataView, at: number, little: boolean): number {
  const bits = view.getUint16(at, little);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

function putHalf(view: DataView, at: number, value: number, little: boolean): void {
  const magnitude = Math.min(Math.abs(value), 65504);
  const exponent = Math.max(-14, Math.floor(Math.log2(magnitude)));
  // A fraction that rounds up to 2048 carries into the exponent, as it should.
  const bits = ((exponent + 14) << 10) + Math.round(magnitude * 2 ** (10 - exponent));
  view.setUint16(at, (value < 0 ? 0x8000 : 0) | bits, little);
}

/** The 16 bits that start `from` bytes above the least significant end of an element. */
function word(view: DataView, at: number, size: number, from: number, little: boolean): number {
  return view.getUint16(little ? at + from : at + size - 2 - from, little);
}

/** `longdouble`: the 80 bits of x86 with padding, or IEEE quadruple precision. Both end in a sign and 15 bits. */
function longGetter(size: number, quadruple: boolean): Get {
  const top = quadruple ? 14 : 8;
  return (view, at, little) => {
    const head = word(view, at, size, top, little);
    let fraction = 0;
    for (let from = 0; from < top; from += 2) fraction = (fraction + word(view, at, size, from, little)) / 65536;
    const mantissa = quadruple ? 1 + fraction : 2 * fraction;
    return (head >> 15 ? -1 : 1) * mantissa * 2 ** ((head & 0x7fff) - 16383);
  };
}

/** The header names both kinds `f16`. On x86 the leading bit is stored, and set just when the exponent is not 0. */
export function isQuadruple(view: DataView, little: boolean): boolean {
  let [anyExponent, anyTop] = [false, false];
  for (let at = 0; at + 16 <= view.byteLength; at += 16) {
    const exponent = word(view, at, 16, 8, little) & 0x7fff;
    if (exponent > 0 !== word(view, at, 16, 6, little) >= 0x8000) return true;
    anyExponent ||= exponent > 0;
    anyTop ||= Math.abs((word(view, at, 16, 14, little) & 0x7fff) - 16383) < 1024;
  }
  return anyTop && !anyExponent;
}

const ACCESS: Readonly<Record<string, [Get, Put]>> = {
  b1: [(v, at) => (v.getUint8(at) ? 1 : 0), (v, at, x) => v.setUint8(at, x)],
  i1: [(v, at) => v.getInt8(at), (v, at, x) => v.setInt8(at, x)],
  u1: [(v, at) => v.getUint8(at), (v, at, x) => v.setUint8(at, x)],
  i2: [(v, at, le) => v.getInt16(at, le), (v, at, x, le) => v.setInt16(at, x, le)],
  u2: [(v, at, le) => v.getUint16(at, le), (v, at, x, le) => v.setUint16(at, x, le)],
  i4: [(v, at, le) => v.getInt32(at, le), (v, at, x, le) => v.setInt32(at, x, le)],
  u4: [(v, at, le) => v.getUint32(at, le), (v, at, x, le) => v.setUint32(at, x, le)],
  i8: [(v, at, le) => Number(v.getBigInt64(at, le)), (v, at, x, le) => v.setBigInt64(at, BigInt(x), le)],
  u8: [(v, at, le) => Number(v.getBigUint64(at, le)), (v, at, x, le) => v.setBigUint64(at, BigInt(x), le)],
  f2: [getHalf, putHalf],
  f4: [(v, at, le) => v.getFloat32(at, le), (v, at, x, le) => v.setFloat32(at, x, le)],
  f8: [(v, at, le) => v.getFloat64(at, le), (v, at, x, le) => v.setFloat64(at, x, le)],
};

/** The type of the numbers that are stored: for a complex type, that of its two parts. */
export function partType(dtype: Dtype): Dtype {
  return dtype.kind === 'c' ? { ...dtype, kind: 'f', size: dtype.size / 2 } : dtype;
}

export function getter({ kind, size }: Dtype, quadruple = false): Get {
  return size > 8 ? longGetter(size, quadruple) : ACCESS[kind + size][0];
}

/** Integers are rounded and clamped. */
export function putter({ kind, size }: Dtype): Put {
  const put = ACCESS[kind + size][1];
  if (kind === 'f') return put;
  const end = kind === 'b' ? 2 : 2 ** (8 * size - (kind === 'i' ? 1 : 0));
  const [lowest, highest] = [kind === 'i' ? -end : 0, end - Math.max(1, end * 2 ** -53)];
  return (view, at, value, little) => put(view, at, Math.max(lowest, Math.min(highest, Math.round(value))), little);
}

/** Refuses what float32 would store as infinity. */
export function checkFitsFloat32(channels: readonly Samples[], fix: string): void {
  for (const data of channels) {
    const peak = peakOf(data);
    if (Math.fround(peak) === Infinity)
      throw new DualtreeError(
        `The output has 32-bit floats, which end at 3.4e38, and a value is ${rounded(peak)}. ${fix}`,
      );
  }
}

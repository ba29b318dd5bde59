import type { Samples } from '../../../core/signal.js';
import { commonUnit, type FrameSpectrum } from '../periodogram.js';
import type { Simd } from '../simd.js';
import { median, quantile, SortedColumns, withoutPeaks } from '../statistics.js';

const T: any = ((globalThis as any).T ??= {});
export interface Outlook { readonly speech: boolean; readonly sound: boolean }
export interface Heard extends FrameSpectrum { readonly coarse: Float64Array; readonly probes: Float64Array }
const PROBES = 4;

export class Listener {
  edges: number[];
  probeBins: Int32Array;
  constructor(readonly simd: Simd, readonly bins: number, readonly perSecond: number, readonly outlook: Outlook) {
    const edges = [1];
    for (let k = 1; k < bins; ) { k = Math.min(bins, k + Math.max(2, Math.min(T.wide ?? 32, (k - 1) >> (T.sh ?? 2)))); edges.push(k); }
    if (bins - edges[edges.length - 2] < 2) edges.splice(-2, 1);
    this.edges = edges;
    const bands = edges.length - 1;
    this.probeBins = Int32Array.from({ length: PROBES * bands }, (_, i) => { const b = i % bands; return edges[b] + Math.floor(((Math.floor(i / bands) + 0.5) * (edges[b + 1] - edges[b])) / PROBES); });
  }
  hear(frame: FrameSpectrum): Heard {
    const { powers } = frame; const { bins, probeBins } = this;
    const coarse = new Float64Array(32); const w = bins / 32;
    for (let b = 0, k = 0; b < 32; b++) { let s = 0; for (let e = k + w; k < e; k++) s += powers[k]; coarse[b] = s; }
    const probes = new Float64Array(probeBins.length);
    for (let i = 0; i < probes.length; i++) { let s = 0; for (let k = probeBins[i] - 2; k <= probeBins[i] + 2; k++) s += powers[k < 0 ? -1 - k : Math.min(k, bins - 1)]; probes[i] = s / 5; }
    return { ...frame, coarse, probes };
  }
  noiseOf(frames: Heard[]): { powers: Float64Array; deviations: Float64Array } {
    const { simd, edges, bins } = this;
    const { unit, weights } = commonUnit(frames);
    const three = (key: 'coarse' | 'probes', w: Float64Array) => frames.map((f, t) => {
      const p = Math.max(0, t - 1), n = Math.min(frames.length - 1, t + 1);
      const a = frames[p][key], b = f[key], c = frames[n][key], wa = w[p] / 3, wb = w[t] / 3, wc = w[n] / 3;
      const out = new Float64Array(b.length);
      for (let i = 0; i < b.length; i++) out[i] = a[i] * wa + b[i] * wb + c[i] * wc + 1e-30;
      return out; });
    const coarse = three('coarse', weights);
    const usual = new SortedColumns(simd, coarse).quantiles(0.2);
    let r = new SortedColumns(simd, Array.from(usual, (u, b) => coarse.map((c) => c[b] / u))).quantiles(T.across ?? 0.25);
    r = withoutPeaks(r, Math.floor(this.perSecond * (T.span ?? 1) / 2));
    const q = quantile(r, 0.2); const dead = T.dead ?? 1.1;
    const g = r.map((v) => v / q / Math.max(1 / dead, Math.min(dead, v / q)));
    const even = weights.map((w, t) => w / g[t]);
    const sorted = new SortedColumns(simd, frames.map((f) => f.powers), even);
    const [q2, q5, q6] = [0.2, 0.5, 0.6].map((s) => sorted.quantiles(s));
    const valleys = withoutPeaks(q5.map((v, k) => (k < 2 ? Infinity : v / Math.LN2)), 4);
    const steady = new Uint8Array(bins);
    for (let k = 0; k < bins; k++) if (q2[k] > 0.5 * q6[k]) steady.fill(1, Math.max(0, k - 2), k + 3);
    const bands = edges.length - 1;
    const pools = new SortedColumns(simd, three('probes', even).slice(1, -1).flatMap((row) => Array.from({ length: PROBES }, (_, s) => row.subarray(s * bands, (s + 1) * bands))));
    const L: number[] = [], trust: number[] = [];
    const doubt = T.doubt ?? (this.outlook.speech ? 0 : 0.3);
    for (let b = 0; b < bands; b++) {
      const share = (n: number) => Math.min(1, pools.shareBelow(b, 1.27 * n) / 0.8);
      let n = pools.quantile(b, 0.05) / 0.51;
      for (let i = 0; i < 4; i++) n = pools.quantile(b, 0.3 * share(n)) / 0.79;
      let cap = 0, st = 0; const w = edges[b + 1] - edges[b];
      for (let k = edges[b]; k < edges[b + 1]; k++) { cap += (2 * valleys[k]) / w; st += steady[k] / w; }
      trust.push(n > cap || st >= 0.5 ? 0 : Math.max(0, Math.min(1, (share(n) - doubt) / 0.3)));
      L.push(Math.log(Math.min(n, cap) + 1e-30));
    }
    const typical = median(L.flatMap((l, b) => new Array(edges[b + 1] - edges[b]).fill(l)));
    let above = typical;
    for (let b = bands - 1; b >= 0; b--) above = L[b] = trust[b] * L[b] + (1 - trust[b]) * Math.min(L[b], Math.max(above, typical));
    const powers = new Float64Array(bins);
    const centre = (b: number) => (edges[b] + edges[b + 1] - 1) / 2;
    for (let k = 0, b = 0; k < bins; k++) {
      while (b < bands - 2 && centre(b + 1) < k) b++;
      const t = Math.max(0, Math.min(1, (k - centre(b)) / (centre(b + 1) - centre(b))));
      powers[k] = Math.exp(L[b] + t * (L[b + 1] - L[b]));
    }
    return { powers, deviations: g.map((v) => unit * Math.sqrt(v)) };
  }
}

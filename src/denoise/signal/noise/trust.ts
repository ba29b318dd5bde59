/**
 * From the floors of the bands to the spectrum of the noise. Music has a floor too, of held notes and echoes, so a floor
 * counts only as far as it is trusted. The constants were tuned on speech and music under nine kinds of noise.
 */
import { median } from '../statistics.js';
import type { Floor } from './floors.js';

/** A floor earns trust as its share of the time goes from the doubt to `TRUST_RANGE` above it. */
const DOUBT = 0.3;
const TRUST_RANGE = 0.3;
/** Sounds that rise far above the floor and fall back, as words do, show that the floor is no part of them. */
const CONTRAST = { from: 2.4, to: 3, relief: 0.35 };
/** At a rate that is chosen for voices, far less contrast will do. Dense music has that much too. */
const VOICE_CONTRAST = { from: 0.9, to: 1.3 };
/** Noise is at its floor for some of the time. Where the bands hardly ever are, the floor is the ends of the notes. */
const PRESENCE = { from: 0.08, to: 0.2 };
/** Where nothing rises above it, the floor may well be what was recorded: a drone, or a drum roll. */
const MONOTONY = { from: 0.8, to: 0.55, doubt: 0.3 };
/** With so many tonal bands it is one, and noise rises no further than this logarithm over any lower band's floor. */
const DRONE = { from: 1, to: 3, rise: 1 };
/** Noise that is so many dB below the signal does less harm than a wrong guess would. */
const FAINT = { from: 20, to: 24 };
/** With less than this share of the spectrum trusted, a doubted floor is lowered, by up to this logarithm. */
const UNSUPPORTED = { share: 0.3, lowering: 1.5 };
/** A band that is trusted this far holds up the floors between it and the next sure one above. */
const ANCHOR = 0.4;
/** A band with strong noise and no signal has nothing to lose, so its noise is raised by up to this logarithm. */
const EMPTY_RAISE = 0.7;

/** What is known of the signal beforehand. */
export interface Outlook {
  readonly sound: boolean;
  readonly speech: boolean;
  /** Its rate is a telephone's or a dictation machine's. */
  readonly narrow: boolean;
}

/** What the frames show of the signal as a whole. */
export interface Scene {
  /** The logarithm of the power of its loud moments over that of its quiet ones. */
  readonly contrast: number;
  /** The mean share of the time that the bands which hold most sound spend at their floor. */
  readonly presence: number;
  /** Its power over that of all the floors, in dB. */
  readonly headroom: number;
}

/** From 0 at `from` to 1 at `to`. */
function ramp(value: number, { from, to }: { from: number; to: number }): number {
  return Math.max(0, Math.min(1, (value - from) / (to - from)));
}

function doubtOf({ contrast, presence, headroom }: Scene, { speech, narrow }: Outlook): number {
  if (speech) return DOUBT - CONTRAST.relief;
  const pauses = narrow ? ramp(contrast, VOICE_CONTRAST) : ramp(contrast, CONTRAST) * ramp(presence, PRESENCE);
  const relief = CONTRAST.relief * pauses * (1 - ramp(headroom, FAINT));
  return DOUBT - relief + MONOTONY.doubt * ramp(contrast, MONOTONY);
}

function centreOf({ from, to }: Floor): number {
  return (from + to - 1) / 2;
}

/** Pink noise has 2.3 times as much power in the lowest band as in the next, and a random walk 5 times. */
const STEEPER_THAN_PINK = 3;

/** The power grows steeply downwards, or most of it is in the two lowest bands. In a sensor's log that is the signal. */
function drifts(floors: readonly Floor[]): boolean {
  const powers = floors.map(({ from, to, power }) => (to - from) * power);
  if (powers[0] > STEEPER_THAN_PINK * powers[1]) return true;
  return powers[0] > powers[1] && powers[0] + powers[1] > powers.reduce((sum, power) => sum + power) / 2;
}

/** The logarithm of the noise's power in each band. */
function levelsOf(floors: readonly Floor[], scene: Scene, outlook: Outlook): number[] {
  const doubt = doubtOf(scene, outlook);
  const trusts = floors.map(({ share, tonal }) => (tonal ? 0 : ramp(share, { from: doubt, to: doubt + TRUST_RANGE })));
  const found = floors.map(({ power }) => Math.log(power));
  const byBin = new Float64Array(floors[floors.length - 1].to);
  for (const [b, { from, to }] of floors.entries()) byBin.fill(found[b], from, to);
  const typical = median(byBin.subarray(1));
  if (!outlook.sound && drifts(floors)) return found.map((level) => Math.min(level, typical));

  // From the top down, where the signal is weakest: a doubted band may not rise above the one before.
  const levels = [...found];
  for (let b = floors.length - 1, above = typical; b >= 0; above = levels[b--])
    levels[b] = trusts[b] * found[b] + (1 - trusts[b]) * Math.min(found[b], Math.max(above, typical));

  // Between trusted bands the noise goes as a power of the frequency.
  const anchors = [...levels];
  const places = floors.map((floor) => Math.log(centreOf(floor)));
  for (const [low, trust] of trusts.entries()) {
    if (trust < ANCHOR) continue;
    let high = low + 1;
    while (high < floors.length - 1 && trusts[high] < 1) high++;
    for (let b = low + 1; b < high; b++) {
      const between = ramp(places[b], { from: places[low], to: places[high] });
      levels[b] = Math.max(levels[b], Math.min(found[b], anchors[low] + between * (anchors[high] - anchors[low])));
    }
  }

  // Noise falls with frequency, or is flat. A hump in a drone's spectrum is its resonance.
  const drone = ramp(scene.contrast, MONOTONY) * ramp(floors.filter(({ tonal }) => tonal).length, DRONE);
  for (let b = 1, least = found[0]; b < floors.length; least = Math.min(least, found[b++]))
    levels[b] -= drone * Math.max(0, levels[b] - Math.max(typical, least + DRONE.rise));

  const trusted = floors.reduce((sum, { from, to }, b) => sum + (trusts[b] * (to - from)) / byBin.length, 0);
  const lowering = UNSUPPORTED.lowering * ramp(trusted, { from: UNSUPPORTED.share, to: 0 });
  return levels.map((level, b) => {
    const empty = ramp(floors[b].excess, { from: 1.5, to: 0 }) * ramp(level - typical, { from: 0.5, to: 3 });
    return level + trusts[b] * empty * EMPTY_RAISE - (1 - trusts[b]) * lowering;
  });
}

/** The noise's power in each bin, with its logarithm straight between the bands' centres. */
export function noisePowersOf(floors: readonly Floor[], scene: Scene, outlook: Outlook): Float64Array {
  const levels = levelsOf(floors, scene, outlook);
  const centres = floors.map(centreOf);
  const powers = new Float64Array(floors[floors.length - 1].to);
  for (let bin = 0, b = 0; bin < powers.length; bin++) {
    while (b < floors.length - 2 && centres[b + 1] < bin) b++;
    const between = ramp(bin, { from: centres[b], to: centres[b + 1] });
    powers[bin] = Math.exp(levels[b] + between * (levels[b + 1] - levels[b]));
  }
  return powers;
}

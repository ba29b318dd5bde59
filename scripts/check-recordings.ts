/**
 * Checks the denoising of recordings and ECGs with no options, and baselines. It needs FFmpeg.
 * Usage: tsx scripts/check-recordings.ts NOISES [SHARE]. NOISES holds boat.wav, restaurant.wav, helicopter.wav and
 * ecg-100.csv. SHARE, by default /usr/share, holds Debian's pocketsphinx-testdata and sonic-pi-samples. Without them,
 * the clips in samples/ stand in, which the method was tuned on.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { baseline, type DenoiseMethod, type DenoiseOptions, denoise, snr } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { checkFloor, mean, printCounts } from './floors.js';
import { cleanEcg, ECG_RATE, SPECTRA, spectrumOf } from './recordings/measurements.js';
import { hum, mixed } from './recordings/noises.js';
import { type Clip, clipOf, KINDS, type Kind, MUSIC_RATE, mixtureOf, SPEECH_RATE } from './recordings/sounds.js';

const RECORDINGS = ['boat.wav', 'restaurant.wav', 'helicopter.wav'];
const LEVELS = [0, 10, 20];
/** The most dB that it may cost not to know that the noise is white. */
const WHITE_LOSS = 0.2;

const [noises = '', share = '/usr/share'] = process.argv.slice(2);
if (![...RECORDINGS, 'ecg-100.csv'].every((name) => existsSync(join(noises, name)))) {
  console.error(
    `Usage: tsx scripts/check-recordings.ts NOISES [SHARE], with ${RECORDINGS.join(', ')} and ecg-100.csv.`,
  );
  process.exit(2);
}
const [sphinx, sonic] = ['pocketsphinx/test/data', 'sonic-pi/samples'].map((path) => join(share, path));
const speech = (...paths: string[]): Clip => clipOf(paths, SPEECH_RATE);
const music = (path: string): Clip => clipOf([path], MUSIC_RATE);
const book = (part: number): string => join(sphinx, `librivox/sense_and_sensibility_01_austen_64kb-0${part}.wav`);
const sonicClip = (name: string): Clip => music(join(sonic, `${name}.flac`));

interface Material {
  readonly noisy: Record<string, Clip>;
  readonly clean: Record<string, Clip>;
  /** Mean gains in dB. */
  readonly floors: Record<'all' | 'stretch' | 'recorded' | 'speech', number>;
}

/** Its own hum is removed with the noise, which counts as an error. */
const HUMMING = 'guit_em9';

function debianMaterial(): Material {
  const voices = {
    book1: speech(...[880, 890, 930].map(book)),
    book2: speech(book(920)),
    commands: speech(...['goforward', 'numbers', 'something'].map((name) => join(sphinx, `${name}.raw`))),
  };
  const sonicClips = (...names: string[]): Record<string, Clip> =>
    Object.fromEntries(names.map((name) => [name, sonicClip(name)]));
  return {
    noisy: { ...voices, ...sonicClips(HUMMING, 'loop_compus', 'loop_garzul') },
    clean: { ...voices, ...sonicClips('ambi_piano', 'ambi_choir'), guitar: music('samples/guitar.wav') },
    floors: { all: 5.2, stretch: 5.9, recorded: 1.4, speech: 2 },
  };
}

function ownMaterial(): Material {
  console.log(`${sphinx} or ${sonic} is missing, so the clips in samples/ stand in.`);
  const clips = {
    speech: speech('samples/speech.wav'),
    guitar: music('samples/guitar.wav'),
    tabla: music('samples/tabla.wav'),
  };
  return { noisy: clips, clean: clips, floors: { all: 8.5, stretch: 8.5, recorded: 2.2, speech: 1 } };
}

interface Gains {
  readonly name: string;
  readonly kind: Kind;
  readonly blind: number;
  /** Told that the second before the clip holds only noise. */
  readonly stretch: number;
  /** With the option `speech`, for speech. */
  readonly speech?: number;
  /** Told that the noise is white, where it is. */
  readonly white?: number;
}

function gainsOf(name: string, clip: Clip, index: number): Gains[] {
  const { clean, rate } = clip;
  return KINDS.flatMap((kind, k) =>
    LEVELS.map((db, l) => {
      const recording = join(noises, RECORDINGS[(index + l) % RECORDINGS.length]);
      const whole = mixtureOf(clip, kind, db, 100 * index + 10 * k + l, recording);
      const noisy = whole.subarray(rate);
      const gain = (input: Float64Array, options?: DenoiseOptions): number =>
        snr(clean, denoise(input, { rate, ...options }).data.subarray(-clean.length)) - snr(clean, noisy);
      const speech = rate === SPEECH_RATE ? gain(noisy, { speech: true }) : undefined;
      const white = kind === 'white' ? gain(noisy, { noise: 'white' }) : undefined;
      return { name, kind, blind: gain(noisy), stretch: gain(whole, { noise: [0, 1] }), speech, white };
    }),
  );
}

function checkMixtures({ noisy, floors }: Material): void {
  const all = Object.entries(noisy).flatMap(([name, clip], index) => gainsOf(name, clip, index));
  const meanOf = (gains: Gains[], key: 'blind' | 'stretch' | 'speech' | 'white'): number =>
    mean(gains.flatMap((each) => each[key] ?? []));
  const ofKind = (kind: Kind): Gains[] => all.filter((each) => each.kind === kind);
  console.log(`Mean gain in dB over ${all.length} mixtures, speech/music: no options, a stretch of noise, speech`);
  for (const kind of KINDS) {
    const halves = [true, false].map((spoken) => ofKind(kind).filter((each) => (each.speech !== undefined) === spoken));
    const cells = (['blind', 'stretch'] as const).map((key) =>
      halves.map((half) => meanOf(half, key).toFixed(1)).join('/'),
    );
    console.log(
      `  ${[kind, ...cells, meanOf(halves[0], 'speech').toFixed(1)]
        .map((cell) => cell.padEnd(12))
        .join('')
        .trim()}`,
    );
  }
  checkFloor('all noises', meanOf(all, 'blind'), floors.all);
  checkFloor('all noises, with a stretch', meanOf(all, 'stretch'), floors.stretch);
  const white = ofKind('white').filter(({ name }) => name !== HUMMING);
  checkFloor('white noise', meanOf(white, 'blind'), meanOf(white, 'white') - WHITE_LOSS);
  const losses = all
    .filter(({ blind }) => blind < 0)
    .map(({ name, kind, blind }) => `${name} under ${kind} ${blind.toFixed(1)}`);
  console.log(`Mixtures that got worse: ${losses.join(', ') || 'none'}`);
  checkFloor('recorded noise', meanOf(ofKind('recorded'), 'blind'), floors.recorded);
  checkFloor('recorded noise, as speech', meanOf(ofKind('recorded'), 'speech'), floors.speech);
}

function checkClean({ clean: clips }: Material): void {
  const tone = new Float64Array(4 * MUSIC_RATE).map((_, i) => Math.sin((2 * Math.PI * 440 * i) / MUSIC_RATE));
  for (const [name, { clean, rate }] of Object.entries({ sine: { clean: tone, rate: MUSIC_RATE }, ...clips }))
    checkFloor(`clean ${name}`, snr(clean, denoise(clean, { rate })), 45);
}

/** Both leads, in stretches of 20 s from 40 s on. */
async function checkEcg(method: DenoiseMethod): Promise<void> {
  const { channels } = await readSignals(join(noises, 'ecg-100.csv'));
  const length = 20 * ECG_RATE;
  const gains = channels.flatMap(({ data }, lead) =>
    [2, 3, 4, 5].flatMap((part) => {
      const clean = cleanEcg(Float64Array.from(data.subarray(part * length, (part + 1) * length)));
      return LEVELS.map((db) => {
        const noisy = mixed(clean, hum(length, ECG_RATE, 2, 2 * part + lead), db);
        return snr(clean, denoise(noisy, { rate: ECG_RATE, method })) - db;
      });
    }),
  );
  checkFloor(`ECG with mains, by ${method}`, mean(gains), 18);
}

function checkBaselines(): void {
  const most = { Raman: 0.013, diffraction: 0.029 };
  for (const kind of SPECTRA) {
    const errors = Array.from({ length: 60 }, (_, i) => {
      const { measured, base } = spectrumOf(kind, 100 + i);
      return Math.sqrt(mean(Array.from(baseline(measured).data, (value, at) => (value - base[at]) ** 2)));
    });
    const below = (share: number): number => -20 * Math.log10(share);
    checkFloor(
      `${kind} baselines, ${(100 * mean(errors)).toFixed(2)}% of the tallest peak`,
      below(mean(errors)),
      below(most[kind]),
    );
  }
}

const material = existsSync(sphinx) && existsSync(sonic) ? debianMaterial() : ownMaterial();
checkMixtures(material);
checkClean(material);
for (const method of ['two-pass', 'spectral'] as const) await checkEcg(method);
checkBaselines();
printCounts();

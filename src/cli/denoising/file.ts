import { extname } from 'node:path';
import { DualtreeError } from '../../core/errors.js';
import type { Samples } from '../../core/signal.js';
import { estimateNoiseByLevel } from '../../denoise/estimate.js';
import { defaultMethod, streams } from '../../denoise/names.js';
import { settingsFor, sigmasOf } from '../../denoise/options.js';
import { createDenoiser } from '../../denoise/stream.js';
import type { DenoiseOptions } from '../../denoise/types.js';
import { describeSource } from '../../formats/describe.js';
import type { Channel, Source } from '../../formats/types.js';
import { isWav, openWav } from '../../formats/wav/read.js';
import { writeWav } from '../../formats/wav/write.js';
import { readSignals } from '../../io/read.js';
import { nameOf } from '../../io/system-errors.js';
import { extensionFor, namesSignalFormat, outputFormat, writeSignals } from '../../io/write.js';
import { streamingObstacle } from '../../stream/schedule.js';
import { checkBinaryOutput } from '../common/outputs.js';
import { denoiseSignals } from './channels.js';
import { type Job, type Listener, type Outcome, samplesOf } from './job.js';
import { noiseOfWav } from './wav-noise.js';

function outputFor({ output, inFolder }: Job, source: Source): string {
  const writable = namesSignalFormat(output) || /^(\.npz)?$/i.test(extname(output));
  const path = inFolder && !writable ? `${output}.${extensionFor(source)}` : output;
  outputFormat(path, source);
  if (source.kind !== 'table') checkBinaryOutput(path);
  return path;
}

/** Pixels keep their stored values and audio does not, which is easily forgotten. */
function unitWarnings({ input, options: { sigma = 0 } }: Job, { kind }: Source): string[] {
  if (kind !== 'audio' || sigma < 1) return [];
  return [`${nameOf(input)}: audio has full scale 1, so --sigma ${sigma} removes nearly everything. Try 0.01.`];
}

async function inOnePiece(job: Job, listen: Listener): Promise<Outcome> {
  const { input, options, quiet } = job;
  const signals = await readSignals(input, job.read);
  const { source } = signals;
  const { shape } = signals.channels[0];
  const output = outputFor(job, source);
  if (quiet && shape.length > 1)
    throw new DualtreeError('--noise is for audio and other signals in time. Use --sigma.');
  const optionsFor = ({ data }: Channel): DenoiseOptions => {
    if (!quiet) return options;
    const [from, to] = samplesOf(quiet, source.rate, data.length);
    return { ...options, sigma: estimateNoiseByLevel(data.subarray(from, Math.max(from + 1, to)), options) };
  };
  const { channels, method, settings, noise } = denoiseSignals(signals, optionsFor, listen);
  const warnings = [
    ...signals.warnings,
    ...unitWarnings(job, source),
    ...(await writeSignals(output, { channels, source })),
  ];
  const names = channels.map(({ name }) => name);
  const description = describeSource(source, names, shape);
  return { input, output, description, rate: source.rate, method: String(method), settings, noise, warnings };
}

async function streamed(job: Job, listen: Listener): Promise<Outcome> {
  const { input, options } = job;
  const reader = await openWav(input, job.read);
  const { source, names, frames } = reader;
  try {
    const output = outputFor(job, source);
    const { sigmas, blocks } = await noiseOfWav(reader, job);
    const denoisers = sigmas.map((sigma) => createDenoiser({ ...options, sigma }));
    let length = 0;
    async function* denoised(): AsyncGenerator<Samples[]> {
      for await (const block of blocks) {
        length += block[0].length;
        listen(frames && length / frames, `${Math.floor(length / source.rate)} s of audio`);
        yield block.map((data, c) => denoisers[c].push(data));
      }
      yield denoisers.map((denoiser) => denoiser.flush());
    }
    const written = await writeWav(output, { source, channels: names.length, frames }, denoised());
    const settings = settingsFor(options, [length]);
    return {
      input,
      output,
      description: describeSource(source, names, [length]),
      rate: source.rate,
      method: options.method ?? defaultMethod(1),
      settings,
      noise: names.map((name, c) => ({ name, sigmas: sigmasOf(sigmas[c], settings.levels) })),
      warnings: [...reader.warnings, ...unitWarnings(job, source), ...written],
    };
  } finally {
    await reader.close();
  }
}

/** WAV to WAV goes in constant memory, unless an option needs the whole signal. */
export async function denoiseFile(job: Job, listen: Listener = () => {}): Promise<Outcome> {
  const { method = defaultMethod(1) } = job.options;
  const { rate: _, precision: __, ...others } = job.read;
  const canStream =
    streams(method) &&
    !streamingObstacle(job.options) &&
    /^(\.wave?)?$/i.test(extname(job.output)) &&
    // The reader of whole files warns of the flags that a WAV has no use for.
    Object.values(others).every((value) => value === undefined) &&
    Number.isInteger(job.read.rate ?? 0);
  return canStream && (await isWav(job.input)) ? streamed(job, listen) : inOnePiece(job, listen);
}

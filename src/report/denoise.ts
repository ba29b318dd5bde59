/** What was found in a file and taken out of it. */

import { formatBand, inputName, rounded } from '../core/format.js';
import { formatTable } from '../core/text.js';
import type { DenoisedSignals } from '../denoise/batch.js';
import type { DenoisedFile, DenoiseSummary } from '../denoise/summary.js';
import { tasksOf } from '../denoise/tasks.js';
import { describeSource } from '../formats/describe.js';
import { whiteOf } from '../formats/image/pixels.js';
import type { Signals } from '../formats/types.js';
import type { Change } from '../measure/change.js';
import { changeOf } from '../measure/change.js';
import { octaveOf } from '../transform/bands.js';
import { describePlan } from '../transform/kinds.js';
import { differenceOf, isPlayable, pictures, players, sharedDomains, type View } from './before-after.js';
import { createReport, type Report } from './report.js';
import { COLOURS } from './style.js';
import { type Content, channelSection, grid, linePlot, paragraph, section, table } from './toolkit.js';
import { unitOf, waveform } from './waveform.js';

function noiseInWords({ origin, sigma, noise }: DenoiseSummary): string {
  if (origin === 'given') return `sigma ${rounded(sigma)}, as given`;
  const each = noise.map((channel) => `${channel.name} ${rounded(channel.sigma)}`);
  return `estimated sigma ${rounded(sigma)}${noise.length > 1 && noise.length <= COLOURS ? ` (${each.join(', ')})` : ''}`;
}

function levelRows({ noise, source: { rate } }: DenoisedFile): [header: string[], rows: (string | number)[][]] {
  const shown = noise.slice(0, COLOURS);
  const rows = shown[0].sigmas.map((_, j) => [
    j + 1,
    rate ? formatBand(octaveOf(j + 1, rate)) : `${2 ** (j + 1)} to ${2 ** (j + 2)}`,
    ...shown.map(({ sigmas }) => rounded(sigmas[j])),
  ]);
  return [['level', rate ? 'band' : 'period in samples', ...shown.map(({ name }) => name)], rows];
}

function noiseSection(result: DenoisedFile): Content {
  const { noise, notes, warnings, source } = result;
  const x = noise[0].sigmas.map((_, j) => j + 1);
  const most = Math.max(...noise.slice(0, COLOURS).flatMap(({ sigmas }) => sigmas));
  const plot = linePlot({
    title: 'Noise by level',
    note: 'white noise is flat',
    x: { label: 'level, finest first', domain: [0.7, x.length + 0.3], ticks: x },
    y: { label: `sigma (${unitOf(source)})`, domain: [0, 1.1 * most || 1] },
    series: noise.slice(0, COLOURS).map(({ name, sigmas }) => ({ label: name, x, y: sigmas, mark: true })),
  });
  const words = [...notes, ...warnings].map((text) => paragraph(text));
  return section('The noise', words, grid([plot, table(...levelRows(result), { align: 'll' })]));
}

function changeSections({ names, before, after, envelopes }: Change, { source, shape, noise }: DenoisedFile): Content {
  const views: View[] = [
    { title: 'Before', channels: before },
    { title: 'After', channels: after },
    differenceOf('Removed', before, after),
  ];
  const advice = 'The less of the signal there is in what was removed, the better.';
  if (!envelopes) {
    const white = source.kind === 'image' ? whiteOf(source) : undefined;
    const cut = before[0].data.length < shape[0] * shape[1] && 'This is the middle, at full size. ';
    return section('Before and after', paragraph(cut, advice), pictures(views, white, 3));
  }
  const { rate } = source;
  const plots = envelopes.map((states, c) => {
    const domains = sharedDomains(
      [states.before, states.after].flatMap((envelope) => Object.values(envelope.series()).slice(1)),
    );
    const shown = views.map(({ title, note, isDifference }, v) =>
      waveform(Object.values(states)[v], {
        title,
        note,
        label: `value (${unitOf(source)})`,
        rate,
        colour: [7, 0, 1][v],
        domain: isDifference ? domains.difference : domains.state,
      }),
    );
    const body = [c === 0 && paragraph(advice), shown];
    return noise.length > 1 ? channelSection(names[c], body) : section('Before and after', body);
  });
  const heard = before[0].data.length;
  const sound =
    source.kind === 'audio' &&
    isPlayable(rate) &&
    section(
      'Listen',
      heard < shape[0] && paragraph(`The first ${rounded(heard / rate, 2)} s.`),
      players(views, rate, 3),
    );
  return [
    plots,
    noise.length > names.length && paragraph(`These are the first ${names.length} of ${noise.length} channels.`),
    sound,
  ];
}

/** The result of `denoiseSignals`, with what it was given. */
export interface DenoisedInMemory extends DenoisedSignals {
  original: Signals;
  /** A name for it. */
  input?: string;
}

function asFile({ original, channels, input = 'signal', ...summary }: DenoisedInMemory): DenoisedFile {
  // As they were denoised: without alpha, and an array as the signals or colours that it was taken for.
  const [before, after] = [original.channels, channels].map((all) =>
    tasksOf(all, summary.source, {}).tasks.flatMap((task) => task.channels),
  );
  const change = changeOf(
    before.map(({ name }) => name),
    before,
    after,
  );
  return {
    ...summary,
    input,
    output: 'result',
    names: channels.map(({ name }) => name),
    shape: channels[0].shape,
    change,
  };
}

/**
 * The noise that was found in a file, and the file before and after, on shared axes.
 *
 * @param given - From `denoiseFile`, which needs the option `excerpt` for the page to show before and after; or from
 * `denoiseSignals`, with its input added as `original`.
 * @example
 * const result = await denoiseFile('samples/ecg.csv', 'clean.csv', { excerpt: true });
 * denoiseReport(result).figures()[1].title; // => 'After'
 */
export function denoiseReport(given: DenoisedFile | DenoisedInMemory): Report {
  const result = 'original' in given ? asFile(given) : given;
  const { input, output, source, names, shape, method, settings, origin, notes, change } = result;
  const title = inputName(input);
  const done = `denoised by ${method} on the ${describePlan(settings)}`;
  const found = [describeSource(source, names, shape), `noise: ${noiseInWords(result)}`].join('\n');
  const levels = origin === 'stretch' ? ['', formatTable(...levelRows(result), 'll'), ''] : [];
  const text = [
    `${title}: ${found}`,
    ...notes,
    ...levels,
    `${output === '-' ? 'standard output' : output}: ${done}`,
  ].join('\n');
  return createReport(text, { kind: 'Denoising', title, lead: `${found}\n${done}` }, () => [
    change && changeSections(change, result),
    noiseSection(result),
  ]);
}

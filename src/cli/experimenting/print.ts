/** An experiment's results as text, JSON and CSV. */
import { metricOf, type Series, tableOf } from '../../experiment/trials.js';
import { formatCsv } from '../../formats/table/write.js';
import { formatTable } from '../common/terminal.js';

const COLUMNS =
  'file files sigma inputSnr transform filters first method psnr ssim snr noisyPsnr noisySsim noisySnr seconds';

/** A flat record for each trial. A mean has `files` in place of `file`. */
export function recordsOf(all: readonly Series[]): Record<string, string | number | undefined>[] {
  return all.flatMap(({ name, files, trials }) =>
    trials.map(({ noise, noisy, seconds, ...trial }) => ({
      ...(files === undefined ? { file: name } : { files }),
      [noise.unit === 'sigma' ? 'sigma' : 'inputSnr']: noise.value,
      ...trial,
      noisyPsnr: noisy.psnr,
      noisySsim: noisy.ssim,
      noisySnr: noisy.snr,
      seconds,
    })),
  );
}

export function asCsv(all: readonly Series[]): string {
  const columns = COLUMNS.split(' ');
  const rows = recordsOf(all).map((record) => columns.map((name) => record[name] ?? (name === 'file' ? 'mean' : '')));
  return formatCsv([columns, ...rows]).trimEnd();
}

export function asTables(all: readonly Series[]): string {
  return all
    .map(
      (series) =>
        `${series.name}: ${metricOf(series.trials[0])} in dB after denoising\n${formatTable(...tableOf(series), 'll')}`,
    )
    .join('\n\n');
}

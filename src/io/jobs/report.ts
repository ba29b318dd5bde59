import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../report/report.js';
import { loadSharp } from '../image/sharp.js';
import { writeAtomically } from '../output.js';
import { explainSystemError } from '../system-errors.js';

/** Three dots for each pixel of a figure print at about 300 dpi. */
const PNG_DENSITY = 3 * 72;

/**
 * Saves each figure of a report for a paper, as SVG and as PNG, under its number and title.
 *
 * @param folder - It is made if it is missing.
 * @param report - From any function of `dualtree/report`.
 * @returns The paths that were written.
 * @throws DualtreeError if the folder cannot be written.
 * @example
 * const paths = await writeFigures('figures', verifyReport(await verifyFile('samples/ecg.csv')));
 * paths.slice(0, 2); // => [ 'figures/01-original.svg', 'figures/01-original.png' ]
 */
export async function writeFigures(folder: string, report: Report): Promise<string[]> {
  const sharp = await loadSharp();
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw explainSystemError(error, 'write', folder) ?? error;
  }
  const paths: string[] = [];
  for (const [i, { title, svg }] of report.figures().entries()) {
    const words =
      title
        .split(':')[0]
        .toLowerCase()
        .match(/[a-z\d]+/g) ?? [];
    const stem = join(folder, [String(i + 1).padStart(2, '0'), ...words.slice(0, 6)].join('-'));
    await writeAtomically(`${stem}.svg`, svg);
    await writeAtomically(
      `${stem}.png`,
      await sharp(Buffer.from(svg), { density: PNG_DENSITY, unlimited: true }).png().toBuffer(),
    );
    paths.push(`${stem}.svg`, `${stem}.png`);
  }
  return paths;
}

/**
 * What reports are built from.
 *
 * @example
 * page(
 *   { kind: 'Experiment', title: 'photo.png' },
 *   section('Curves', linePlot({ title: 'PSNR', x: { label: 'sigma' }, y: { label: 'PSNR (dB)' }, series })),
 *   section('Pictures', tiles([await picture(noisy, { title: 'noisy' })], 3), table(['file', 'dB'], rows)),
 * );
 */
export { Envelope } from '../measure/envelope.js';
export { type Content, type Html, html } from './html.js';
export { audioPlayer, picture } from './media.js';
export { fixed, percent, significant } from './numbers.js';
export { channelSection, facts, grid, type Heading, page, paragraph, section, table, tiles, verdict } from './page.js';
export type { Axis } from './plot/axis.js';
export { linePlot, type Series } from './plot/lines.js';

/** `dualtree/report`: results as text, as pages and as figures. It runs anywhere. */

export { filterReport, solutionsReport } from './banks.js';
export { catalogReport } from './catalog.js';
export { denoiseReport } from './denoise.js';
export { experimentReport } from './experiment.js';
export { forwardReport, type Transformed } from './forward.js';
export type { Figure } from './html.js';
export type { Report } from './report.js';
export { type ScalogramReportOptions, scalogramReport } from './scalogram.js';
export { shiftReport } from './shift.js';
export { verifyReport } from './verify.js';

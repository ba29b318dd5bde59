import {
  type CatalogName,
  checkReconstruction,
  createAnalyzer,
  DualtreeError,
  dtcwt,
  type Frame,
  idtcwt,
  type Pyramid,
  type Signal,
} from 'dualtree';
import { designHilbertPair } from 'dualtree/design';
import { decodeCoefficients, encodeCoefficients } from 'dualtree/formats';
import { denoiseFile, readSignals, verifyFile } from 'dualtree/io';
import { verifyReport } from 'dualtree/report';

/** Goes through every entry, with audio, a picture and worker threads. */
export async function tour(): Promise<string> {
  const { channels } = await readSignals('speech.wav');
  const filters = designHilbertPair({ order: 2 });
  const pyramid: Pyramid = dtcwt(channels[0], { levels: 4, filters });
  const rebuilt: Signal = idtcwt((await decodeCoefficients(await encodeCoefficients(pyramid))).pyramids[0]);
  const frame: Frame = createAnalyzer({ levels: 3, filters }).push(rebuilt.data);
  const page: string = verifyReport(await verifyFile('camera.png')).html();
  const { method } = await denoiseFile('camera.png', 'clean.png', { method: 'two-pass', threads: 2 });
  const refused = await readSignals('missing.wav').catch((error) => error instanceof DualtreeError);
  const { passed } = checkReconstruction(rebuilt, { filters });
  return [rebuilt.shape[0], passed, frame.highpasses.length, page.includes('Passed.'), method, refused].join(' ');
}

// @ts-expect-error: the types are real, and not `any`.
export const misspelt = (): Pyramid => dtcwt([1, 2], { boundary: 'mirror' });

// @ts-expect-error: the catalog's names are known, and so they complete in an editor.
export const unknown: CatalogName = 'qshift_z';
export const anyName = (filters: string): Pyramid =>
  dtcwt(
    [
      [1, 2],
      [3, 4],
    ],
    { filters },
  );

/** `npm start`: a recording and a photograph, transformed and rebuilt, three transforms under shifts, and the workbench. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { addNoise, checkReconstruction, dtcwt } from 'dualtree';
import { measureFileShifts, readSignals, writeSignals, writeWorkbench } from 'dualtree/io';
import { forwardReport, type Report, shiftReport } from 'dualtree/report';

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

function show(report: Report, page: string): void {
  console.log(`${report.text}\n`);
  writeFileSync(page, report.html());
}

async function transformAndRebuild(name: string, levels: number, page: string): Promise<void> {
  const { channels, source } = await readSignals(pathOf(name));
  const pyramids = channels.map((channel) => dtcwt(channel, { levels }));
  show(forwardReport({ title: name, channels, source, pyramids }), page);

  const { maxError, snrDb, passed } = checkReconstruction(channels[0], { levels });
  if (!passed) process.exitCode = 1;
  const figures = `${maxError.toExponential(1)} at most, SNR ${snrDb.toFixed(0)} dB`;
  console.log(`Reconstruction error: ${figures} (${passed ? 'passed' : 'FAILED'}).\n\n`);
}

async function withNoise(name: string, sigma: number): Promise<string> {
  const { channels, source } = await readSignals(pathOf(name));
  const path = `out/noisy-${name}`;
  await writeSignals(path, {
    source,
    channels: channels.map((one, c) => ({ ...one, ...addNoise(one, sigma, c + 1) })),
  });
  return path;
}

mkdirSync('out', { recursive: true });
await transformAndRebuild('speech.wav', 6, 'out/speech.html');
await transformAndRebuild('camera.png', 4, 'out/camera.html');
console.log('Shift invariance: how much a level changes when the input moves by a few samples\n');
show(shiftReport(await measureFileShifts(relative('.', pathOf('speech.wav')))), 'out/shift.html');

const noisy = [await withNoise('speech.wav', 0.01), await withNoise('chelsea.png', 20)];
const clean = ['speech.wav', 'guitar.wav', 'tabla.wav', 'camera.png', 'brick.png', 'ecg.csv'].map(pathOf);
await writeWorkbench('out/workbench.html', { samples: [...noisy, ...clean] });

console.log(`
Open in a browser:
  out/workbench.html   explore, listen and denoise: the samples, or a file of your own
  out/shift.html       a shifted step through the three transforms
  out/speech.html      the waveform and its scalogram
  out/camera.html      six directions at each level

Try next:
  npx dualtree denoise out/noisy-speech.wav -o out/clean.wav
  npx dualtree denoise out/noisy-chelsea.png -o out/clean.png
  npx dualtree forward samples/guitar.wav -o out/guitar.npz --report out/guitar.html
  npx dualtree inverse out/guitar.npz -o out/guitar.wav
  npx dualtree verify samples/guitar.wav out/guitar.wav
  npx dualtree shift samples/brick.png
  npx dualtree filters hilbert4 --report out/hilbert4.html
  npx dualtree --help`);

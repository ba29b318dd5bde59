/** `npm start`: a recording and a photograph, transformed and rebuilt, and three transforms compared under shifts. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkReconstruction, dtcwt } from 'dualtree';
import { measureFileShifts, readSignals } from 'dualtree/io';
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

mkdirSync('out', { recursive: true });
await transformAndRebuild('speech.wav', 6, 'out/speech.html');
await transformAndRebuild('camera.png', 4, 'out/camera.html');
console.log('Shift invariance: how much a level changes when the input moves by a few samples\n');
show(shiftReport(await measureFileShifts(relative('.', pathOf('speech.wav')))), 'out/shift.html');

console.log(`
Open the reports in a browser:
  out/shift.html    a shifted step through the three transforms
  out/speech.html   the waveform and its scalogram
  out/camera.html   six directions at each level

Try next:
  npx dualtree forward samples/guitar.wav -o out/guitar.npz --report out/guitar.html
  npx dualtree inverse out/guitar.npz -o out/guitar.wav
  npx dualtree verify samples/guitar.wav out/guitar.wav
  npx dualtree shift samples/brick.png
  npx dualtree filters hilbert4 --report out/hilbert4.html
  npx dualtree --help`);

/** `npm start`: a recording and a photograph, transformed and rebuilt, and three transforms compared under shifts. */
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { formatEnergies, sumEnergies } from '../src/cli/common/energies.js';
import { print } from '../src/cli/common/terminal.js';
import { readLiveliest } from '../src/cli/measuring/liveliest.js';
import { listSetups } from '../src/cli/measuring/setups.js';
import { describeSubject, measureAll, shiftTables, THREE_WAYS } from '../src/cli/measuring/shift-table.js';
import { describeSource } from '../src/formats/describe.js';
import { checkReconstruction, createPlan } from '../src/index.js';
import { readSignals } from '../src/io/index.js';
import { writeAtomically } from '../src/io/output.js';
import { forwardReport } from '../src/report/forward.js';
import { shiftReport } from '../src/report/shift.js';
import { describePlan } from '../src/transform/kinds.js';

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

async function transformAndRebuild(name: string, levels: number, report: string): Promise<void> {
  const { channels, source } = await readSignals(pathOf(name));
  const [signal] = channels;
  const plan = createPlan({ shape: signal.shape, levels });
  const pyramids = [plan.forward(signal)];
  const energies = sumEnergies(pyramids, source.rate);
  const { maxError, snrDb, passed } = checkReconstruction(signal, { levels });
  if (!passed) process.exitCode = 1;

  const title = `samples/${name}`;
  const lead = `${describeSource(source, [signal.name], signal.shape)}\n${describePlan(plan)}`;
  print(`${title}: ${lead}\n\n${formatEnergies(energies)}\n`);
  print(
    `Reconstruction error: ${maxError.toExponential(1)} at most, SNR ${snrDb.toFixed(0)} dB (${passed ? 'passed' : 'FAILED'}).\n\n`,
  );
  await writeAtomically(report, await forwardReport({ title, lead, channels, source, pyramids, energies }));
}

async function compareUnderShifts(name: string, report: string): Promise<void> {
  const subject = await readLiveliest(pathOf(name), {});
  const all = measureAll(await listSetups({}, THREE_WAYS), subject);
  const title = `samples/${name}`;
  print(`Shift invariance on ${title}: how much a level changes when the input moves by a few samples\n`);
  print(`${shiftTables(all)}\n\n`);
  await writeAtomically(report, shiftReport({ title, lead: describeSubject(subject, all) }, all));
}

mkdirSync('out', { recursive: true });
await transformAndRebuild('speech.wav', 6, 'out/speech.html');
await transformAndRebuild('camera.png', 4, 'out/camera.html');
await compareUnderShifts('speech.wav', 'out/shift.html');

print(`Open the reports in a browser:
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

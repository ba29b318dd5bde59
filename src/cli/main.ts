#!/usr/bin/env node
import manifest from '../../package.json' with { type: 'json' };
import { createProgram, run } from './common/program.js';
import { registerDenoise } from './denoise.js';
import { registerDesign } from './design.js';
import { registerEdit } from './edit.js';
import { registerExperiment } from './experiment.js';
import { registerFilters } from './filters.js';
import { registerForward } from './forward.js';
import { registerInverse } from './inverse.js';
import { registerScalogram } from './scalogram.js';
import { registerShift } from './shift.js';
import { registerVerify } from './verify.js';
import { registerView } from './view.js';

const program = createProgram(manifest.version);

// One line per command, in the order of the help. A command loads what is heavy inside its action.
registerForward(program);
registerInverse(program);
registerScalogram(program);
registerVerify(program);
registerShift(program);
registerDenoise(program);
registerEdit(program);
registerView(program);
registerExperiment(program);
registerDesign(program);
registerFilters(program);

await run(program);

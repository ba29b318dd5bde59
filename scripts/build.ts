import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { buildKernels } from './build-kernels.js';
import { buildWorkbench } from './build-workbench.js';
import { bundle, toCommonJs } from './bundle.js';

await buildKernels();
rmSync('dist', { recursive: true, force: true });
await toCommonJs(await bundle('dist'), 'dist/cjs');
await buildWorkbench('dist');
chmodSync('dist/cli.js', 0o755);
const declare = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types'];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...declare], { stdio: 'inherit' });
rmSync('dist/types/workbench', { recursive: true });
// TypeScript takes declarations for CommonJS or for ES modules by the package.json above them.
cpSync('dist/types', 'dist/cjs/types', { recursive: true });

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };

const ANYWHERE = {
  index: 'src/index.ts',
  design: 'src/design/index.ts',
  formats: 'src/formats/index.ts',
  report: 'src/report/index.ts',
};
const NODE_ONLY = { io: 'src/io/index.ts', worker: 'src/io/worker.ts' };

/** What users install. Every other package is bundled: only a small part of each is used, and some are ESM alone. */
const INSTALLED = Object.keys(manifest.dependencies);

const COMMON: BuildOptions = {
  bundle: true,
  metafile: true,
  platform: 'neutral',
  mainFields: ['module', 'main'],
  conditions: ['browser'],
  // Only its decoders are used. Its entry would bring code for files and the network with it.
  alias: { geotiff: './node_modules/geotiff/dist-module/compression/index.js' },
  target: 'es2022',
  external: ['node:*', ...INSTALLED],
  logLevel: 'warning',
};

/** The licences of the packages that were bundled, which ask to go with their code. */
function noticesOf(metafiles: readonly (Metafile | undefined)[]): string {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile?.inputs ?? {}));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [
      `${name} ${version} (${license})`,
      ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim()),
    ].join('\n\n');
  });
  return `${notices.join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

/**
 * Node spends about a millisecond on each module that it loads, so the library is built apart from the command,
 * whose lazy imports would cut it into more pieces.
 */
export async function bundle(outdir: string): Promise<void> {
  const esm = { ...COMMON, outdir, format: 'esm', splitting: true } as const;
  const results = await Promise.all([
    build({ ...esm, entryPoints: { ...ANYWHERE, ...NODE_ONLY } }),
    build({ ...esm, entryPoints: { cli: 'src/cli/main.ts' } }),
  ]);
  writeFileSync(join(outdir, 'THIRD-PARTY-NOTICES.txt'), noticesOf(results.map(({ metafile }) => metafile)));
}

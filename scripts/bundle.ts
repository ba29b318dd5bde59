import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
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

export const COMMON: BuildOptions = {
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
export function noticesOf(metafiles: readonly (Metafile | undefined)[]): string {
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
 * Makes every entry, and every module that is loaded on demand, reach all that the main entry does. They then share it
 * as one chunk and not as a dozen.
 */
const oneSharedChunk: Plugin = {
  name: 'one-shared-chunk',
  setup(builder) {
    const [main, ...others] = Object.values({ ...ANYWHERE, ...NODE_ONLY }).map((path) => resolve(path));
    const entries = new Set(others);
    builder.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind === 'dynamic-import') entries.add(resolve(resolveDir, path.replace(/js$/, 'ts')));
      return undefined;
    });
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!entries.has(path)) return undefined;
      return { contents: `${readFileSync(path, 'utf8')}\nimport {} from ${JSON.stringify(main)};`, loader: 'ts' };
    });
  },
};

/**
 * Node spends about a millisecond on each module that it loads, so the library is built apart from the command, whose
 * lazy imports would cut it into more pieces. Returns the library's files.
 */
export async function bundle(outdir: string): Promise<string[]> {
  // Inlined constants are ones that a user's bundler can drop. Names and lines stay, for stack traces.
  const esm = { ...COMMON, outdir, format: 'esm', splitting: true, minifySyntax: true } as const;
  const [library, command] = await Promise.all([
    build({ ...esm, entryPoints: { ...ANYWHERE, ...NODE_ONLY }, plugins: [oneSharedChunk] }),
    build({ ...esm, entryPoints: { cli: 'src/cli/main.ts' } }),
  ]);
  writeFileSync(join(outdir, 'THIRD-PARTY-NOTICES.txt'), noticesOf([library.metafile, command.metafile]));
  return Object.keys(library.metafile?.outputs ?? {});
}

/** The same modules for `require`, file by file, so that the entries go on sharing one error class and one catalog. */
export async function toCommonJs(files: string[], outdir: string): Promise<void> {
  await build({
    entryPoints: files,
    outdir,
    format: 'cjs',
    platform: 'node',
    // Jest refuses import() unless it is given a flag.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__fileUrl' },
    logLevel: 'warning',
  });
  for (const path of files.map((file) => join(outdir, basename(file)))) {
    const text = readFileSync(path, 'utf8');
    if (text.includes('__fileUrl'))
      writeFileSync(path, text.replaceAll('__fileUrl', "require('node:url').pathToFileURL(__filename).href"));
  }
  writeFileSync(join(outdir, 'package.json'), '{ "type": "commonjs", "sideEffects": false }\n');
}

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const LAYERS =
  'core numeric filters design engine transform stream measure formats denoise edit experiment report io workbench cli'.split(
    ' ',
  );
const layerOf = (path) => LAYERS.indexOf(path.split('/')[0]);
const ENTRIES = ['index.js', ...['design', 'formats', 'report', 'io'].map((folder) => `${folder}/index.js`)];

/** Types leave no trace in a program, so they may come from anywhere. */
function importsIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((path) => /\.(tsx?|js)$/.test(path));
  return files.flatMap((path) => {
    const file = path.replaceAll(sep, '/');
    const text = readFileSync(join(folder, path), 'utf8').replace(/^(import|export) type [^;]*;/gm, '');
    return [...text.matchAll(/(?:\} from |\w from |import\()'([^']*)'/g)].map(([, name]) => ({
      file,
      name,
      target: name.startsWith('.') ? join(dirname(file), name).replaceAll(sep, '/') : undefined,
    }));
  });
}

const all = importsIn('src');
const listed = (imports) => imports.map(({ file, name }) => `${file} imports ${name}`);

test('every folder has its layer, and imports run one way', () => {
  const inFolders = all.filter(({ file, target }) => file.includes('/') && target?.includes('/'));
  expect(inFolders.length).toBeGreaterThan(500);
  expect(listed(inFolders.filter(({ file, target }) => layerOf(file) < 0 || layerOf(target) > layerOf(file)))).toEqual(
    [],
  );
});

test.each(['cli', 'workbench'])('%s computes only through the public entries', (client) => {
  // Lists of names for flags, and checks of paths: nothing that touches a sample.
  const plumbing =
    /^(core\/|(denoise|experiment)\/names|transform\/kinds|engine\/boundaries|io\/(output|targets|system-errors)\.|\.\.\/package\.json)/;
  const outside = all.filter(
    ({ file, target }) => file.startsWith(`${client}/`) && target && !target.startsWith(`${client}/`),
  );
  expect(listed(outside.filter(({ target }) => !ENTRIES.includes(target) && !plumbing.test(target)))).toEqual([]);
});

test('the samples import only the public entries, so that they can be copied', () => {
  const imports = importsIn('samples');
  // A worklet cannot resolve a package's name, and takes the main entry by its path.
  const isPublic = ({ name, target }) =>
    target ? !target.startsWith('..') || target === '../dist/index.js' : /^(dualtree(\/\w+)?|node:.*)$/.test(name);
  expect(imports.length).toBeGreaterThan(5);
  expect(listed(imports.filter((one) => !isPublic(one)))).toEqual([]);
});

test.each(ENTRIES.slice(0, -1))('%s bundles for a browser', async (entry) => {
  const { outputFiles, metafile } = await build({
    entryPoints: [`src/${entry.replace('.js', '.ts')}`],
    bundle: true,
    write: false,
    metafile: true,
    format: 'esm',
    platform: 'browser',
    // Comments may speak of Node.
    minifyWhitespace: true,
    external: ['geotiff'],
    logLevel: 'silent',
  });
  expect(outputFiles[0].text).not.toMatch(/\bBuffer\.(from|alloc|concat)/);
  const packages = Object.keys(metafile.inputs).filter((path) => path.includes('node_modules'));
  if (entry === 'index.js') expect(packages).toEqual([]);
});

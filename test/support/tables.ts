/** Tables in random layouts, written with no code from src/. */

const TITLES = [
  ['Bench log'],
  ['Operator', 'lab'],
  ['Points', '256'],
  ['Range', '10', 'V', 'auto'],
  ['2 sensors on a 5" tube'],
  ['# exported by hand'],
  ['Date', '2024-05-01'],
  [''],
];
const NAMES = ['force', 'left', 'CH1', 'flow', 'Größe', 'probe_2'];
const pad = (value, digits = 2) => String(value).padStart(digits, '0');
const clock = (i) => `10:${pad(Math.floor(i / 3000))}:${pad(Math.floor(i / 50) % 60)}.${pad((i % 50) * 20, 3)}`;

/** Columns that are no signals, with the rate that they give. */
const AXES = [
  { name: 'time', unit: 'ms', needsUnit: true, cell: (i) => String(4 * i), rate: 250 },
  { name: 'time', unit: 's', cell: (i) => (i / 100).toFixed(2), rate: 100 },
  { name: 'at', unit: '', cell: (i) => `2024-05-01T${clock(i)}Z`, rate: 50 },
  { name: 'Elapsed', unit: 'hh:mm:ss.mmm', cell: clock, rate: 50 },
  { name: 'pos', unit: '(nm)', cell: (i) => (900 - 0.4 * i + 2e-4 * i * i).toFixed(4) },
  { name: 'no', unit: '', cell: (i) => String((i + 5) % 32) },
  { name: 'state', unit: '', cell: (i) => (i % 7 === 3 ? `#${i}` : ['ok', 'warm'][i % 2]) },
  undefined,
];

/** The text of a table, and what it holds: `values` has NaN for a gap. `junk` is the line of a stray message amid its rows. */
export function randomTable({ unit, between, chance, pick }) {
  const delimiter = pick([',', ',', ';', '\t', ' ', '|']);
  const comma = delimiter !== ',' && chance(0.3);
  const mark = (text) => (comma ? text.replace('.', ',') : text);
  const [length, count] = [between(20, 90), between(1, 3)];
  const headed = chance(0.8);
  const withUnits = headed && chance(0.4);
  let axis = pick(AXES);
  if (axis?.needsUnit && !withUnits) axis = undefined;
  const width = count + (axis ? 1 : 0);
  const spell = pick([
    (x) => x.toFixed(2),
    (x) => x.toFixed(5),
    (x) => x.toExponential(4),
    (x) => String(Math.round(50 * x)),
  ]);
  const cells = Array.from({ length: count }, () => {
    const level = pick([0, 3, -200]);
    return Array.from({ length }, (_, i) => spell(level + Math.sin(i / 3) + unit()));
  });
  const gap = delimiter === ' ' || width === 1 ? 'NaN' : pick(['', 'NaN', 'NA', '#N/A']);
  const holes = chance(0.3) ? Array.from({ length: between(1, 4) }, () => between(headed ? 0 : 1, length - 2)) : [];
  for (const row of holes) for (const column of chance(0.5) && row > 0 ? cells : [pick(cells)]) column[row] = gap;
  const names = NAMES.slice(between(0, 3)).slice(0, count);
  const quote = pick(['', '', '"', "'"]);
  const spare = delimiter !== ' ' && width > 1 && chance(0.2) ? ['Comment'] : [];
  const titles = Array.from({ length: pick([0, 0, 2, 6, 150]) }, () => pick(TITLES));
  const head = [...(axis ? [axis.name] : []), ...names, ...spare].map((name) => quote + name + quote);
  const unitRow = [...(axis ? [axis.unit || '-'] : []), ...names.map(() => pick(['mV', '(kPa)', 'Volt']))];
  const hasUnits = withUnits && width > 1;
  const above = [
    ...titles,
    ...(headed
      ? [head]
      : titles.length > 0
        ? [[`${axis?.name === 'state' ? '' : '# '}samples follow on the next line`]]
        : []),
    ...(hasUnits ? [unitRow] : []),
  ];
  const ending = delimiter !== ' ' && chance(0.15) ? [''] : [];
  const rows = Array.from({ length }, (_, i) =>
    [...(axis ? [axis.cell(i)] : []), ...cells.map((column) => column[i])].map(mark).concat(ending),
  );
  const junk = chance(0.1) ? between(2, length - 3) : undefined;
  if (junk) rows.splice(junk, 0, ['watchdog reset']);
  const footer = chance(0.2) ? [[''], ['End of the record'], ['Checksum', 'ok']] : [];
  return {
    text: [...above, ...rows, ...footer]
      .map((row) => `${row.join(delimiter)}\n`)
      .join('')
      .replaceAll('\n', pick(['\n', '\r\n'])),
    values: cells.map((column) => column.map((cell) => (cell === gap ? Number.NaN : Number(cell)))),
    names: headed ? names : undefined,
    axis: axis && Array.from({ length }, (_, i) => mark(axis.cell(i))),
    rate: headed ? axis?.rate : undefined,
    firstGap: holes.length > 0 ? above.length + 1 + Math.min(...holes) : undefined,
    junk: junk && above.length + 1 + junk,
    footer: footer.length > 0,
  };
}

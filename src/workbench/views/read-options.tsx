/** How to read a table or an array, where the library's guess is wrong or it will not guess. */
import type { JSX } from 'preact';
import type { ReadOptions } from '../../formats/index.js';
import { type Choices, NumberField, Select, TextField } from '../parts/controls.js';

const named = (...names: string[]): Choices<unknown> => [
  [undefined, 'Automatic'],
  ...names.map((name) => [name, name] as const),
];

const CHOICES: readonly [name: keyof ReadOptions, label: string, choices: Choices<unknown>][] = [
  ['delimiter', 'Delimiter', named('comma', 'semicolon', 'tab', 'space', 'pipe')],
  ['decimal', 'Decimal mark', named('point', 'comma')],
  ['header', 'First row', [...named(), [true, 'names'], [false, 'samples']]],
  [
    'gaps',
    'Empty cells',
    [
      [undefined, 'refuse'],
      ['bridge', 'bridge'],
    ],
  ],
];

interface Props {
  options: ReadOptions;
  isTable: boolean;
  isArchive: boolean;
  onChange(options: ReadOptions): void;
}

export function ReadOptionsForm({ options, isTable, isArchive, onChange }: Props): JSX.Element {
  const set = (name: keyof ReadOptions, value: unknown): void => {
    const { [name]: _, ...others } = options;
    onChange(value === undefined ? others : { ...others, [name]: value });
  };
  const empty = 'Automatic';
  return (
    <div class="read-options">
      <NumberField
        label="Sample rate"
        hint="Hz"
        empty={empty}
        min={0}
        value={options.rate}
        onChange={(rate) => set('rate', rate)}
      />
      {isArchive && (
        <TextField label="Array" empty={empty} value={options.array} onChange={(name) => set('array', name)} />
      )}
      {isTable && (
        <>
          <TextField
            label="Columns"
            hint="such as 2,3"
            empty={empty}
            value={options.columns?.join(',')}
            onChange={(list) => set('columns', list?.split(/\s*,\s*/).filter(Boolean))}
          />
          {CHOICES.map(([name, label, choices]) => (
            <Select<unknown>
              key={name}
              label={label}
              choices={choices}
              value={options[name]}
              onChange={(value) => set(name, value)}
            />
          ))}
          <NumberField
            label="Lines to skip"
            empty={empty}
            min={0}
            step={1}
            value={options.skip}
            onChange={(skip) => set('skip', skip)}
          />
          <TextField
            label="Encoding"
            empty={empty}
            value={options.encoding}
            onChange={(name) => set('encoding', name)}
          />
        </>
      )}
    </div>
  );
}

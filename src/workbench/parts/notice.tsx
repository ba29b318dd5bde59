/** The library's messages, and lists of facts. */
import type { JSX } from 'preact';

/** The controls that stand for the library's options. Any other option is shown as the command's flag. */
const CONTROLS: Readonly<Record<string, string>> = {
  strength: 'Strength',
  method: 'Method',
  sigma: 'Noise: given sigma',
  noise: 'Noise',
  mains: 'Mains hum',
  spikes: 'Remove spikes',
  varying: 'Noise: in bursts',
  speech: 'Noise: behind speech',
  transform: 'Transform',
  levels: 'Levels',
  rate: 'Sample rate',
  columns: 'Columns',
  delimiter: 'Delimiter',
  decimal: 'Decimal mark',
  header: 'First row',
  skip: 'Lines to skip',
  gaps: 'Empty cells',
  encoding: 'Encoding',
  array: 'Array',
};

function worded(text: string): (string | JSX.Element)[] {
  const sentence = text.replace(/^[a-z](?=[a-z]*[ ,])/, (letter) => letter.toUpperCase());
  return sentence.split(/(`\w+(?:: [^`\n]+)?`|(?<=\n)dualtree .*)/).map((piece, i) => {
    if (i % 2 === 0) return piece;
    const [, name, given] = /^`(\w+)(?:: (.+))?`$/.exec(piece) ?? [];
    if (!name) return <code key={piece}>{piece}</code>;
    const value = given?.replace(/^['[]|['\]]$/g, '');
    if (!Object.hasOwn(CONTROLS, name))
      return <code key={piece}>{`--${name} ${value?.replaceAll(', ', ',') ?? ''}`.trim()}</code>;
    const control = CONTROLS[name];
    return <b key={piece}>{value ? [control, value].join(control.includes(':') ? ' ' : ': ') : control}</b>;
  });
}

export function Notices(props: {
  kind: 'error' | 'warning' | 'note';
  texts?: readonly (string | undefined)[];
}): JSX.Element {
  return (
    <>
      {[...new Set(props.texts)].map(
        (text) =>
          text && (
            <p key={text} class={`notice ${props.kind}`} role={props.kind === 'error' ? 'alert' : undefined}>
              {worded(text)}
            </p>
          ),
      )}
    </>
  );
}

export function Facts({
  facts,
}: {
  facts: readonly (readonly [label: string, value: string | undefined])[];
}): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(
        ([label, value]) =>
          value && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

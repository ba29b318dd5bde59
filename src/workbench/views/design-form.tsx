import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Cancelled, type Thread } from '../client/thread.js';
import { DESIGN_METHODS, type Design, type Parameter } from '../model/designs.js';
import type { OwnBank } from '../parts/bank-choice.js';
import { NumberField, Select } from '../parts/controls.js';
import { Notices } from '../parts/notice.js';

type Method = Design['method'];
type Values = Record<string, number | undefined>;

const parametersOf = (method: Method): Parameter[] => DESIGN_METHODS[method].parameters;
const initialValues = (method: Method): Values =>
  Object.fromEntries(parametersOf(method).map(({ name, initial }) => [name, initial]));

/** A Q-shift design takes its taps alone, or else its moments and its flatness, which make half the taps. */
function designOf(method: Method, values: Values): Design {
  const { taps = 0, moments } = values;
  const given = method === 'qshift-flat' && moments !== undefined ? { moments, flatness: taps / 2 - moments } : values;
  const entries = Object.entries(given).filter((entry): entry is [string, number] => entry[1] !== undefined);
  return { method, parameters: Object.fromEntries(entries) };
}

export function DesignForm({ thread, onBank }: { thread: Thread; onBank(own: OwnBank): void }): JSX.Element {
  const [method, setMethod] = useState<Method>('qshift-flat');
  const [values, setValues] = useState(initialValues(method));
  const [error, setError] = useState<string>();
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    setError(undefined);
    const design = designOf(method, values);
    try {
      const custom = await thread.run('design', design, { label: 'Designing' });
      const name = `${[method, ...Object.values(design.parameters)].join('-')}.json`;
      onBank({ bank: { name, custom, design }, use: [DESIGN_METHODS[method].transform] });
    } catch (failure) {
      if (!(failure instanceof Cancelled)) setError((failure as Error).message);
    }
  };
  return (
    <form onSubmit={submit} noValidate>
      <h2>Design your own</h2>
      <Select
        label="Design method"
        value={method}
        choices={Object.entries(DESIGN_METHODS).map(([name, { title }]) => [name as Method, title])}
        onChange={(name) => {
          setMethod(name);
          setValues(initialValues(name));
          setError(undefined);
        }}
      />
      <p class="hint">{DESIGN_METHODS[method].about}</p>
      <div class="pair">
        {parametersOf(method).map(({ name, ...field }) => (
          <NumberField
            key={method + name}
            {...field}
            value={values[name]}
            onChange={(value) => setValues({ ...values, [name]: value })}
          />
        ))}
      </div>
      <button type="submit" class="primary">
        Design and use
      </button>
      <Notices kind="error" texts={[error]} />
    </form>
  );
}

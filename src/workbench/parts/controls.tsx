/** The form controls. They are the browser's own, so that keys and screen readers work as everywhere. */
import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';

interface Control<Value> {
  label: string;
  hint?: string;
  value: Value;
  onChange(value: Value): void;
}

export type Choices<Value> = readonly (readonly [value: Value, text: string])[];

function Field(props: { id: string; label: string; hint?: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="field">
      <div class="field-name">
        <label for={props.id}>{props.label}</label>
        {props.hint && <span>{props.hint}</span>}
      </div>
      {props.children}
    </div>
  );
}

export function Select<Value>(props: Control<Value> & { choices: Choices<Value> }): JSX.Element {
  const { value, choices, onChange } = props;
  const id = useId();
  const chosen = choices.findIndex(([choice]) => choice === value);
  return (
    <Field id={id} label={props.label} hint={props.hint}>
      <select
        id={id}
        value={chosen}
        onChange={({ currentTarget }) => onChange(choices[Number(currentTarget.value)][0])}
      >
        {choices.map(([, text], i) => (
          <option key={text} value={i}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Segments<Value>({
  label,
  value,
  choices,
  onChange,
}: Control<Value> & { choices: Choices<Value> }): JSX.Element {
  const name = useId();
  return (
    <div class="segments" role="radiogroup" aria-label={label}>
      {choices.map(([choice, text]) => (
        <label key={text}>
          <input type="radio" name={name} checked={choice === value} onChange={() => onChange(choice)} />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}

interface Bounds {
  min?: number;
  max?: number;
  step?: number;
}

export function Slider(props: Control<number> & Required<Bounds> & { text: string; neutral?: number }): JSX.Element {
  const { label, hint, value, min, max, step, text, neutral, onChange } = props;
  const id = useId();
  return (
    <div class="field slider">
      <div class="field-name">
        <label for={id}>{label}</label>
        {hint && <span>{hint}</span>}
      </div>
      <input
        type="range"
        {...{ id, min, max, step, value }}
        aria-valuetext={text}
        style={{ '--filled': (value - min) / (max - min) }}
        onInput={({ currentTarget }) => onChange(currentTarget.valueAsNumber)}
        onDblClick={() => neutral !== undefined && onChange(neutral)}
      />
      <span class="reading">{text}</span>
    </div>
  );
}

/** The value is taken when the field is left or Enter is pressed. An empty field gives undefined. */
export function TextField(
  props: Control<string | undefined> & Bounds & { type?: 'number'; empty?: string },
): JSX.Element {
  const { type, min, max, step = 'any', value = '', empty, onChange } = props;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  // Set by hand, or any redrawing of the page would undo what is being typed.
  useLayoutEffect(() => {
    if (input.current) input.current.value = value;
  }, [value]);
  return (
    <Field id={id} label={props.label} hint={props.hint}>
      <input
        ref={input}
        {...({ id, ...(type && { type, min, max, step }) } as object)}
        placeholder={empty}
        onChange={({ currentTarget }) => onChange(currentTarget.value.trim() || undefined)}
      />
    </Field>
  );
}

export function NumberField({
  value,
  onChange,
  ...rest
}: Control<number | undefined> & Bounds & { empty?: string }): JSX.Element {
  const changed = (text?: string): void => onChange(text === undefined ? text : Number(text));
  return <TextField {...rest} type="number" value={value?.toString()} onChange={changed} />;
}

export function Check({ label, value, onChange }: Control<boolean>): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}

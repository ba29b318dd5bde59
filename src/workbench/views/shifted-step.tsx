/** Kingsbury's picture of shift invariance, with the shift in the user's hand. */
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { counted } from '../../core/format.js';
import { colourOf, useCanvas } from '../hooks/canvas.js';
import { Slider } from '../parts/controls.js';
import { label } from '../parts/drawing.js';
import type { Shifts } from '../worker/banks.js';

/** In rows: the height of the step, and of the largest detail. */
const STEP_HEIGHT = 0.6;
const DETAIL_HEIGHT = 0.46;

function Steps({
  steps,
  shift,
  peak,
  colour,
}: Pick<Shifts, 'steps'> & { shift: number; peak: number; colour: string }): JSX.Element {
  const ref = useCanvas(
    (context, size) => {
      const rows = steps[0].length;
      const trace = (own: number, row: number): void => {
        const samples = steps[own][row];
        const isDetail = row > 0 && row < rows - 1;
        context.beginPath();
        for (const [i, value] of samples.entries()) {
          const height = isDetail ? (DETAIL_HEIGHT * value) / peak : STEP_HEIGHT * (value - 0.5);
          context.lineTo(
            // The ends are cut off, where the shifts do not all reach.
            ((i + shift - own - steps.length) * size.width) / (samples.length - 1 - 2 * steps.length),
            ((row + 0.5 - height) * size.height) / rows,
          );
        }
        context.stroke();
      };
      context.lineJoin = 'round';
      for (let row = 0; row < rows; row++) {
        Object.assign(context, { strokeStyle: colourOf('ghost'), lineWidth: 1 });
        for (const own of steps.keys()) trace(own, row);
        Object.assign(context, { strokeStyle: colourOf(colour), lineWidth: 1.8 });
        trace(shift, row);
        const name = row === 0 ? 'step' : row < rows - 1 ? `level ${row}` : 'lowpass';
        label(context, size, name, ((row + 0.25) * size.height) / rows);
      }
    },
    [steps, shift, peak],
  );
  return <canvas ref={ref} />;
}

export function ShiftedStep({ banks }: { banks: readonly (Shifts & { label: string })[] }): JSX.Element {
  const count = banks[0].steps.length;
  const [shift, setShift] = useState(count / 2);
  const details = banks.flatMap(({ steps }) => steps.flatMap((rows) => rows.slice(1, -1)));
  const peak = Math.max(...details.map((row) => Math.max(...row, ...row.map((value) => -value))));
  return (
    <section class="card steps">
      <header>
        <div>
          <h2>A step, rebuilt from each level alone</h2>
          <p class="hint">
            The faint lines are the other shifts. Where they hide behind the line, a shift changes nothing.
          </p>
        </div>
        <Slider
          label="Shift"
          min={0}
          max={count - 1}
          step={1}
          value={shift}
          text={counted(shift, 'sample')}
          onChange={setShift}
        />
      </header>
      {banks.map(({ label: name, steps }, i) => (
        <figure key={name}>
          <figcaption>{name}</figcaption>
          <Steps {...{ steps, shift, peak }} colour={['accent', 'neutral'][i]} />
        </figure>
      ))}
    </section>
  );
}

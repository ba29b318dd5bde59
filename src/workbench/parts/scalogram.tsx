import type { JSX } from 'preact';
import { formatHertz, rounded } from '../../core/format.js';
import { useCanvas, useDark } from '../hooks/canvas.js';
import type { Span } from '../model/file.js';
import type { Heat } from '../worker/analysis.js';
import { coloured, label, rampOf } from './drawing.js';

const LABEL_SPACING = 22;

export function Scalogram({ heat, span, rate }: { heat?: Heat; span: Span; rate?: number }): JSX.Element {
  const ref = useCanvas(
    (context, size, dark) => {
      if (!heat) return;
      const scale = size.width / (span[1] - span[0]);
      const [from, to] = heat.span;
      context.drawImage(coloured(heat, dark), (from - span[0]) * scale, 0, (to - from) * scale, size.height);
      const [top, bottom] = heat.frequencies;
      const decade = size.height / Math.log10(top / bottom);
      const factors = decade > 3.5 * LABEL_SPACING ? [1, 2, 5] : decade > 2.2 * LABEL_SPACING ? [1, 3] : [1];
      for (let power = Math.floor(Math.log10(bottom)); 10 ** power < top; power++)
        for (const frequency of factors.map((factor) => factor * 10 ** power))
          if (frequency >= bottom && frequency <= top)
            label(context, size, (rate ? formatHertz : rounded)(frequency), decade * Math.log10(top / frequency));
    },
    [heat, ...span],
  );
  return <canvas ref={ref} />;
}

export function ColourKey({ low, high }: { low: string; high: string }): JSX.Element {
  return (
    <span class="colour-key">
      {low}
      <i style={{ background: `linear-gradient(90deg, ${rampOf(useDark())})` }} />
      {high}
    </span>
  );
}

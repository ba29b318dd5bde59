/** The figures of the reports, to save for a paper. */
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Figure } from '../../report/index.js';
import { download, toPng } from '../client/download.js';
import { useJob } from '../hooks/job.js';
import { outputName } from '../model/commands.js';
import { denoiseRecipe, levelOptions } from '../model/settings.js';
import { Segments } from '../parts/controls.js';
import { Notices } from '../parts/notice.js';
import type { Bench } from './bench.js';

const SUBJECTS = [
  ['denoiseFigures', 'Denoising'],
  ['coefficientFigures', 'Levels'],
  ['scalogramFigures', 'Scalogram'],
  ['bankFigures', 'Bank'],
] as const;
type Subject = (typeof SUBJECTS)[number][0];

function FigureCard({ title, svg }: Figure): JSX.Element {
  const image = useRef<HTMLImageElement>(null);
  const bytes = useMemo(() => new Blob([svg], { type: 'image/svg+xml' }), [svg]);
  const address = useMemo(() => URL.createObjectURL(bytes), [bytes]);
  useEffect(() => () => URL.revokeObjectURL(address), [address]);
  const stem = title
    .split(':')[0]
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, '-')
    .replace(/-$/, '');
  const savePng = async (): Promise<void> => {
    if (image.current) download(outputName(stem, '', 'png'), await toPng(image.current));
  };
  return (
    <figure class="card figure">
      <img ref={image} src={address} alt={title} />
      <figcaption>
        <span title={title}>{title}</span>
        <div class="buttons">
          <button
            type="button"
            aria-label={`Save ${title} as SVG`}
            onClick={() => download(outputName(stem, '', 'svg'), bytes)}
          >
            SVG
          </button>
          <button type="button" aria-label={`Save ${title} as PNG`} onClick={savePng}>
            PNG
          </button>
        </div>
      </figcaption>
    </figure>
  );
}

export function Figures({ bench: { session, settings, recipe, part, span } }: { bench: Bench }): JSX.Element {
  const { file, batch } = session;
  const [subject, setSubject] = useState<Subject>(recipe?.tool === 'denoise' ? 'denoiseFigures' : 'bankFigures');
  const argument = {
    bankFigures: settings.bank.custom ?? settings.bank.name,
    coefficientFigures: levelOptions(settings, file),
    scalogramFigures: { part, span },
    denoiseFigures: denoiseRecipe(settings, file),
  }[subject];
  const { value, error, isCurrent } = useJob(batch, subject, argument as never, { label: 'Drawing the figures' });
  const choices = SUBJECTS.filter(([name]) => name !== 'scalogramFigures' || file.layout.kind === 'signal');
  return (
    <section>
      <header class="section-head">
        <h2>Figures</h2>
        <Segments<Subject> label="Figures of" value={subject} choices={choices} onChange={setSubject} />
      </header>
      <Notices kind="error" texts={[error]} />
      <div class={isCurrent ? 'figures' : 'figures stale'}>
        {value?.map((figure) => (
          <FigureCard key={figure.svg} {...figure} />
        ))}
      </div>
    </section>
  );
}

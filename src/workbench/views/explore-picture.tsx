import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { TRANSFORMS } from '../../transform/kinds.js';
import { useCanvas } from '../hooks/canvas.js';
import { useJob } from '../hooks/job.js';
import { bankOptions, levelsOf } from '../model/settings.js';
import { Segments } from '../parts/controls.js';
import { coloured } from '../parts/drawing.js';
import { Notices } from '../parts/notice.js';
import { Picture, useViewport } from '../parts/picture.js';
import { ColourKey } from '../parts/scalogram.js';
import { Status, Zoom } from '../parts/toolbar.js';
import type { Shades } from '../worker/analysis.js';
import type { Bench } from './bench.js';
import { Gain, LevelSettings, levelKeys } from './gains.js';

/** The angles of the stripes that each band responds to, anticlockwise from the horizontal. */
const ANGLES = { complex: [[15], [45], [75], [105], [135], [165]], real: [[0], [90], [45, 135]] };
const TILE_PIXELS = 128;
const SHOWN = [
  ['after', 'Edited'],
  ['wipe', 'Compare'],
] as const;

function Band({ shades }: { shades?: Shades }): JSX.Element {
  const ref = useCanvas(
    (context, { width, height }, dark) => {
      if (!shades) return;
      context.imageSmoothingEnabled = shades.width > width / 2;
      context.drawImage(coloured(shades, dark), 0, 0, width, height);
    },
    [shades],
  );
  return <canvas ref={ref} />;
}

export function ExplorePicture({ bench }: { bench: Bench }): JSX.Element {
  const { session, settings, recipe, whole, part } = bench;
  const viewport = useViewport(session.file.layout, 'fit');
  const [shown, setShown] = useState<'after' | 'wipe'>('after');
  const { window: box, moves } = viewport;
  const options = { ...bankOptions(settings), levels: levelsOf(settings, session.file) };
  const bands = useJob(session.analyst, 'directions', box && { part, options, box, side: TILE_PIXELS });
  const angles = ANGLES[TRANSFORMS[settings.transform].complex ? 'complex' : 'real'];
  const aspect = Math.max(0.6, Math.min(3, box ? box.width / box.height : 1));
  return (
    <div class="stage">
      <div class="toolbar">
        <Segments<typeof shown> label="Show" value={shown} choices={SHOWN} onChange={setShown} />
        <LevelSettings bench={bench} />
        <div class="toolbar-end">
          {recipe && <Status whole={whole} />}
          <Zoom moves={moves} viewport={viewport} />
        </div>
      </div>
      <Notices kind="error" texts={[whole.error, bands.error]} />
      <div class="beside">
        <Picture {...{ session, part, viewport, recipe, shown }} revision={whole.revision} afterName="Edited" />
        <section class="card directions" style={{ '--aspect': aspect, '--bands': angles.length }}>
          <header>
            <h2>Directions by level</h2>
            <ColourKey low="weak" high="strong" />
          </header>
          <div class="bands angles">
            {angles.map((each) => (
              <span key={each}>
                <svg class="icon" viewBox="-12 -12 24 24" aria-hidden="true">
                  {each.map((angle) => (
                    <path key={angle} d="M-9 0H9" transform={`rotate(${-angle})`} />
                  ))}
                </svg>
                {each.join('°, ')}°
              </span>
            ))}
          </div>
          {levelKeys(bench).map((level, j) => (
            <div key={level} class="direction-row">
              <Gain bench={bench} level={level} />
              {level !== 'lowpass' && (
                <div class="bands" style={{ opacity: Math.min(1, 0.25 + 0.75 * (settings.gains[level] ?? 1)) }}>
                  {angles.map((each, band) => (
                    <Band key={each} shades={bands.value?.[j]?.[band]} />
                  ))}
                </div>
              )}
            </div>
          ))}
          <Notices kind="warning" texts={recipe && whole.findings?.warnings} />
        </section>
      </div>
    </div>
  );
}

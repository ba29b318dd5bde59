/** The views that need a file, and what they keep while it is open. */
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Session } from '../client/session.js';
import { useWhole } from '../hooks/whole.js';
import type { Span } from '../model/file.js';
import { denoiseRecipe, editRecipe, type Recipe } from '../model/settings.js';
import type { Choosing } from '../parts/bank-choice.js';
import type { Bench } from './bench.js';
import { Denoise } from './denoise.js';
import { ExplorePicture } from './explore-picture.js';
import { ExploreSignal } from './explore-signal.js';
import { TakeAway } from './take-away.js';

export const VIEWS = ['Open', 'Explore', 'Denoise', 'Filters', 'Take away'] as const;
export type View = (typeof VIEWS)[number];

export function FileViews({
  view,
  session,
  choosing,
}: {
  view: View;
  session: Session;
  choosing: Choosing;
}): JSX.Element | null {
  const { file } = session;
  const [part, setPart] = useState(0);
  const [span, setSpan] = useState<Span>([0, file.layout.width]);
  // Work that is under way goes on in Take away, where it is likely to be asked for.
  const recipe = useRef<Recipe | undefined>(undefined);
  if (view === 'Explore') recipe.current = editRecipe(choosing.settings, file);
  else if (view === 'Denoise') recipe.current = denoiseRecipe(choosing.settings, file);
  else if (view !== 'Take away') recipe.current = undefined;
  const whole = useWhole(session, recipe.current);
  const bench: Bench = { ...choosing, session, recipe: recipe.current, whole, part, setPart, span, setSpan };
  if (view === 'Denoise') return <Denoise bench={bench} />;
  if (view === 'Take away') return <TakeAway bench={bench} />;
  if (view !== 'Explore') return null;
  return file.layout.kind === 'signal' ? <ExploreSignal bench={bench} /> : <ExplorePicture bench={bench} />;
}

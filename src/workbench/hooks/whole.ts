import { useEffect, useState } from 'preact/hooks';
import type { Session } from '../client/session.js';
import { Cancelled } from '../client/thread.js';
import type { Recipe } from '../model/settings.js';
import type { Findings } from '../worker/whole.js';

export interface Whole {
  status: 'preview' | 'done' | 'stopped';
  /** Of the latest recipe that was finished. */
  findings?: Findings;
  error?: string;
  /** Changes whenever the viewer is given a whole result. */
  revision: number;
  resume(): void;
}

/** A slider that has rested this long is taken to have been let go. */
const REST_MS = 350;
const LABELS = { denoise: 'Denoising', edit: 'Editing' };

/** Applies a recipe to the whole file in the background, and hands the result to the viewer. */
export function useWhole({ batch, viewer }: Session, recipe: Recipe | undefined): Whole {
  const key = JSON.stringify(recipe);
  const [attempt, setAttempt] = useState(0);
  const [state, setState] = useState<Omit<Whole, 'resume'>>({ status: 'preview', revision: 0 });
  const [tool, setTool] = useState<Recipe['tool']>();
  const [settledKey, setSettledKey] = useState<string>();
  useEffect(() => {
    setSettledKey(undefined);
    if (!recipe) return;
    const controller = new AbortController();
    const { signal } = controller;
    const settle = (change: Partial<Whole>): void => {
      if (signal.aborted) return;
      setState((old) => ({ ...old, error: undefined, revision: old.revision + 1, ...change }));
      setTool(recipe.tool);
      setSettledKey(key);
    };
    const work = async (): Promise<void> => {
      const { channels, findings } = await batch.run('apply', recipe, { signal, label: LABELS[recipe.tool] });
      await viewer.run('accept', { recipe, channels }, { signal, transfer: true });
      settle({ status: 'done', findings });
    };
    const fail = (error: Error): void =>
      settle({ status: 'stopped', findings: undefined, error: error instanceof Cancelled ? undefined : error.message });
    const timer = setTimeout(() => work().catch(fail), REST_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [key, attempt]);
  const resume = (): void => setAttempt(attempt + 1);
  if (!recipe) return { status: 'done', revision: state.revision, resume };
  if (settledKey === key) return { ...state, resume };
  return {
    status: 'preview',
    findings: tool === recipe.tool ? state.findings : undefined,
    revision: state.revision,
    resume,
  };
}

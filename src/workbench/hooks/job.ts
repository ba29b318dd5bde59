import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Cancelled, type Thread } from '../client/thread.js';
import type { Argument, JobName, Outcome } from '../model/protocol.js';

export interface JobState<Value> {
  /** The latest outcome, which stays while a newer one is worked out. */
  value?: Value;
  error?: string;
  /** Whether `value` or `error` is for the present argument. */
  isCurrent: boolean;
}

/**
 * Runs a job whenever its argument or the `revision` changes, and not while the argument is null. An outcome that
 * lists `pending` work is asked for again, until none is left.
 */
export function useJob<Name extends JobName>(
  thread: Thread | undefined,
  name: Name,
  argument: Argument<Name> | null,
  { label, revision }: { label?: string; revision?: unknown } = {},
): JobState<Outcome<Name>> {
  const key = JSON.stringify([name, argument, revision]);
  const [state, setState] = useState<{ value?: Outcome<Name>; error?: string; key?: string }>({});
  const answered = useRef(0);
  const asked = useRef(0);
  useLayoutEffect(() => {
    if (argument === null || !thread) return;
    const controller = new AbortController();
    const { signal } = controller;
    const turn = ++asked.current;
    const ask = async (): Promise<void> => {
      const value = await thread.run(name, argument, { signal, label });
      // An outcome that is out of date is still shown, or nothing would move while a slider does.
      if (turn >= answered.current) setState({ value, key });
      answered.current = turn;
      if (!signal.aborted && (value as { pending?: unknown[] })?.pending?.length) await ask();
    };
    ask().catch((error: Error) => {
      if (!signal.aborted) setState({ error: error instanceof Cancelled ? 'Cancelled.' : error.message, key });
    });
    return () => controller.abort();
  }, [thread, key]);
  const isCurrent = state.key === key;
  return { value: state.value, error: isCurrent ? state.error : undefined, isCurrent };
}

/** The long jobs that are running, each with a way to stop it. */
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { type Activity, Thread } from '../client/thread.js';

/** Makes threads, and knows what they are doing. */
export class Monitor {
  readonly activities = new Map<Thread, Activity>();
  onChange?: () => void;

  constructor(readonly script: string) {}

  readonly newThread = (): Thread => {
    const thread = new Thread(this.script);
    thread.onActivity = (activity) => {
      if (activity) this.activities.set(thread, activity);
      else this.activities.delete(thread);
      this.onChange?.();
    };
    return thread;
  };
}

export function Progress({ monitor }: { monitor: Monitor }): JSX.Element | null {
  const [latest, setLatest] = useState<[Thread, Activity]>();
  useLayoutEffect(() => {
    monitor.onChange = () => setLatest([...monitor.activities].at(-1));
    monitor.onChange();
  }, []);
  if (!latest) return null;
  const [thread, { label, progress }] = latest;
  return (
    <div class="progress">
      <span>{label}</span>
      <progress key={!progress} aria-label={label} {...(progress ? { value: progress } : {})} />
      <button type="button" class="link" onClick={() => thread.cancel()}>
        Cancel
      </button>
    </div>
  );
}

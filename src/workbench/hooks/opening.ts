import { useRef, useState } from 'preact/hooks';
import { closeSession, openSession, type Session } from '../client/session.js';
import { Cancelled, type Thread } from '../client/thread.js';
import type { Input } from '../model/file.js';

export interface Opening {
  session?: Session;
  /** Counts the sessions. */
  serial: number;
  /** Of the latest attempt. The file that was open before stays open. */
  failure?: { input: Input; message: string };
  open(input: Input): void;
}

/** `onEnd` hears of each attempt that was not cancelled, with the new session if there is one. */
export function useOpening(
  script: string,
  newThread: () => Thread,
  onEnd: (session?: Session, earlier?: Session) => void,
): Opening {
  const [state, setState] = useState<Omit<Opening, 'open'>>({ serial: 0 });
  const current = useRef<{ session?: Session; attempt?: Thread }>({}).current;
  const open = async (input: Input): Promise<void> => {
    current.attempt?.cancel();
    const batch = newThread();
    current.attempt = batch;
    try {
      const session = await openSession(input, batch, script);
      if (current.attempt !== batch) return closeSession(session);
      if (current.session) closeSession(current.session);
      onEnd(session, current.session);
      Object.assign(current, { session, attempt: undefined });
      setState(({ serial }) => ({ session, serial: serial + 1 }));
    } catch (error) {
      if (error instanceof Cancelled || current.attempt !== batch) return;
      setState((old) => ({ ...old, failure: { input, message: (error as Error).message } }));
      onEnd();
    }
  };
  return { ...state, open };
}

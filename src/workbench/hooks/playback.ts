import { useEffect, useRef, useState } from 'preact/hooks';
import { Player } from '../client/player.js';
import type { Session } from '../client/session.js';
import type { Span } from '../model/file.js';
import type { Recipe } from '../model/settings.js';
import type { Track } from '../worker/preview.js';

export interface Playback {
  isPlaying: boolean;
  toggle(): void;
  seek(sample: number): void;
  position(): number;
}

/** The rates that every browser plays. */
const RATES = { least: 8000, most: 96_000 };

/** Plays what is in view: both sides of stereo, and otherwise the part that is shown. Undefined if it is no sound. */
export function usePlayback(
  { viewer, file }: Session,
  { part, span, track, recipe }: { part: number; span: Span; track: Track; recipe?: Recipe },
): Playback | undefined {
  const [player, setPlayer] = useState<Player>();
  const [seeks, setSeeks] = useState(0);
  const cue = useRef<number | undefined>(0);
  const parts = file.layout.parts.length === 2 ? [0, 1] : [part];
  useEffect(() => () => player?.close(), [player]);
  useEffect(() => {
    if (!player) return;
    const controller = new AbortController();
    const { signal } = controller;
    player
      .play((chunk) => viewer.run('sound', { parts, recipe, track, span: chunk }, { signal }), span, cue.current)
      .catch(() => signal.aborted || setPlayer(undefined));
    cue.current = undefined;
    return () => controller.abort();
  }, [player, seeks, JSON.stringify([parts, span, track, recipe])]);

  const { rate = 0 } = file;
  if (file.kind !== 'audio' || rate < RATES.least || rate > RATES.most) return undefined;
  return {
    isPlaying: player !== undefined,
    position: () => cue.current ?? player?.position ?? 0,
    toggle() {
      if (player) cue.current = player.position;
      setPlayer(player ? undefined : new Player(rate));
    },
    seek(sample) {
      cue.current = sample;
      setSeeks(seeks + 1);
    },
  };
}

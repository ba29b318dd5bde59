import type { JSX } from 'preact';

const PATHS = {
  logo: 'M1 12c3 0 3-2 4.5-2S7 17 8.5 17 10.5 3 12 3s2 14 3.5 14S17 10 18.5 10s1.5 2 4.5 2',
  audio: 'M4 10v4M8 6v12M12 3v18M16 8v8M20 11v2',
  picture: 'M4 5h16v14H4zM4 16l5-5 4 4 2-2 5 5M15.5 9h.01',
  table: 'M4 4v16h16M7 15l4-6 3 4 5-7',
  open: 'M12 16V4M7 9l5-5 5 5M4 15v5h16v-5',
  save: 'M12 4v12M7 11l5 5 5-5M5 20h14',
  play: 'M7 4.5v15l12-7.5z',
  pause: 'M8 5v14M16 5v14',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  wipe: 'M9 8l-4 4 4 4M15 8l4 4-4 4',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

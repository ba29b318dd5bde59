/** The design methods as forms. The designers check the values, and the bounds here only guide the fields. */

export interface Parameter {
  name: string;
  label: string;
  hint: string;
  min: number;
  max: number;
  step: number;
  /** One with no initial value may be left empty. */
  initial?: number;
}

interface Method {
  title: string;
  about: string;
  transform: 'dtcwt' | 'dwt';
  parameters: Parameter[];
}

const wssOrder = { name: 'order', label: 'Order', hint: 'even', min: 2, max: 32, step: 2, initial: 12 };
const moments = { name: 'moments', label: 'Moments', min: 1, max: 32, step: 1 };
const taps = { name: 'taps', label: 'Taps', hint: 'even', min: 4, max: 64, step: 2 };

export const DESIGN_METHODS = {
  'qshift-flat': {
    title: 'Q-shift FIR, flat delay',
    about: 'For the dual tree, after Zhang and Morihara. Given the taps alone, it takes the moments that alias least.',
    transform: 'dtcwt',
    parameters: [
      { ...taps, initial: 18 },
      { ...moments, hint: 'optional' },
    ],
  },
  'hilbert-pair': {
    title: 'Hilbert pair of allpass banks',
    about: 'For the dual tree, after Zhang and Ge. Orders 2, 4 and 7 alias least for their cost.',
    transform: 'dtcwt',
    parameters: [{ name: 'order', label: 'Order', hint: '1 to 8', min: 1, max: 8, step: 1, initial: 4 }],
  },
  'near-symmetric': {
    title: 'Nearly symmetric FIR',
    about: 'Orthonormal, with a flat delay, after Selesnick, Odegard and Burrus.',
    transform: 'dwt',
    parameters: [
      { ...taps, initial: 10 },
      { ...moments, hint: 'optional' },
      { name: 'delay', label: 'Delay', hint: 'optional', min: 0, max: 63, step: 0.25 },
    ],
  },
  'wss-maxflat': {
    title: 'Symmetric allpass, maximally flat',
    about: 'Orthonormal and whole-sample symmetric, after Zhang and Yoshikawa.',
    transform: 'dwt',
    parameters: [wssOrder],
  },
  'wss-equiripple': {
    title: 'Symmetric allpass, equiripple',
    about: 'Gives up vanishing moments for a sharper cut, after Hanna.',
    transform: 'dwt',
    parameters: [
      wssOrder,
      { ...moments, hint: 'even', min: 0, step: 2, initial: 6 },
      { name: 'passband', label: 'Passband', hint: 'over π', min: 0.01, max: 0.49, step: 0.01, initial: 0.45 },
    ],
  },
  'hss-maxflat': {
    title: 'Half-sample symmetric allpass',
    about: 'Orthonormal and maximally flat. Twice the order, less the delay, must be 0 or 1 modulo 4.',
    transform: 'dwt',
    parameters: [
      { name: 'order', label: 'Order', hint: '1 to 12', min: 1, max: 12, step: 1, initial: 3 },
      { name: 'delay', label: 'Delay', hint: 'in samples', min: 0, max: 24, step: 1, initial: 1 },
    ],
  },
} satisfies Record<string, Method>;

export interface Design {
  method: keyof typeof DESIGN_METHODS;
  parameters: Record<string, number>;
}

/** The methods of `dualtree design`. Flags carry the names of the designers' options, and the designers check ranges. */
import { Option } from 'commander';
import type * as Designers from '../design/index.js';
import { numberFlag } from './common/flags.js';

/** The numbers given on the command line. Commander has seen to it that a method has those that it requires. */
export type DesignParameters = Record<'taps' | 'moments' | 'flatness' | 'delay' | 'order' | 'passband', number> & {
  onProgress: Designers.OnProgress;
};

export interface Method {
  readonly name: string;
  readonly description: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  design(designers: typeof Designers, parameters: DesignParameters): Designers.FilterBank;
}

const optional = (flag: string, help: string): Option => new Option(flag, help).argParser(numberFlag());

const required = (flag: string, help: string): Option => optional(flag, help).makeOptionMandatory();

const wssOrder = (): Option => required('--order <N>', 'of the complex allpass: even, 2 to 32');

export const designMethods = (): Method[] => [
  {
    name: 'near-symmetric',
    description: 'nearly symmetric orthonormal FIR, with a flat delay (Selesnick, Odegard and Burrus)',
    options: [
      required('--taps <count>', 'even, from 4: to 32 with a free delay, to 64 with a given one'),
      optional('--moments <count>', 'vanishing moments (default: a little over a quarter of the taps)'),
      optional('--delay <samples>', 'the group delay at DC (default: free, for one more degree of flatness)'),
      new Option('--all', 'list every real solution for --delay, up to 24 taps; -o saves the first'),
    ],
    examples: ['--taps 10 --moments 3 -o table1.json', '--taps 10 --moments 3 --delay 3.75 --all'],
    design: ({ designNearSymmetric }, parameters) => designNearSymmetric(parameters),
  },
  {
    name: 'qshift-flat',
    description: 'Q-shift FIR for the dual tree, with a flat delay (Zhang and Morihara)',
    options: [
      optional('--taps <count>', 'even, 4 to 64; given alone, it selects the K and L that alias least'),
      optional('--moments <K>', 'vanishing moments'),
      optional('--flatness <L>', 'of the group delay; the taps are 2 (K + L)'),
    ],
    examples: ['--taps 22 -o q22.json', '--moments 3 --flatness 4'],
    design: ({ designQshiftFlat }, parameters) => designQshiftFlat(parameters),
  },
  {
    name: 'wss-maxflat',
    description: 'whole-sample symmetric allpass bank, maximally flat (Zhang and Yoshikawa)',
    options: [wssOrder()],
    examples: ['--order 20 -o wss20.json'],
    design: ({ designWssMaxflat }, parameters) => designWssMaxflat(parameters),
  },
  {
    name: 'wss-equiripple',
    description: 'whole-sample symmetric allpass bank, equiripple (Hanna)',
    options: [
      wssOrder(),
      required('--moments <K>', 'vanishing moments: even, 0 to N'),
      required('--passband <edge>', 'as a fraction of pi, 0.01 to 0.49'),
    ],
    examples: ['--order 12 --moments 6 --passband 0.45 -o sharp.json'],
    design: ({ designWssEquiripple }, parameters) => designWssEquiripple(parameters),
  },
  {
    name: 'hss-maxflat',
    description: 'half-sample symmetric allpass bank, maximally flat',
    options: [
      required('--order <N>', 'of the real allpass, 1 to 12'),
      required('--delay <K>', '0 to 2N, with (2N - K) mod 4 equal to 0 or 1'),
    ],
    examples: ['--order 3 --delay 1 -o hss.json'],
    design: ({ designHssMaxflat }, parameters) => designHssMaxflat(parameters),
  },
  {
    name: 'hilbert-pair',
    description: 'two allpass banks for the dual tree (Zhang and Ge)',
    options: [required('--order <N1>', '1 to 8; 2, 4 and 7 alias least for their cost')],
    examples: ['--order 4 -o pair.json'],
    design: ({ designHilbertPair }, parameters) => designHilbertPair(parameters),
  },
];

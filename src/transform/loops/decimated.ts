/** The transforms that halve the rate at each level: the dual tree and the DWT. */
import { levelShapes } from '../bands.js';
import { stagesOf } from '../stages.js';
import { BoxLoop } from './box.js';
import { LineLoop } from './line.js';
import type { Scheme } from './loop.js';
import { PanelLoop, wholeTilesOf } from './panel.js';

export const DECIMATED: Scheme = {
  levelsOf(settings, item) {
    let input = item;
    return stagesOf(settings).map((stage) => {
      const shapes = levelShapes(stage, input);
      input = shapes.lowpass;
      return { stage, shapes };
    });
  },
  loopFor(setup) {
    if (setup.levels[0].shapes.input.length > 1) return new BoxLoop(setup);
    if (setup.items === 1) return new LineLoop(setup);
    const tiles = wholeTilesOf(setup);
    return tiles ? new PanelLoop(setup, tiles) : new BoxLoop(setup);
  },
};

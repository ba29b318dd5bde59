/** What a worker thread does for ./picture.ts. */
import { extractNoise, type Recipe, type Tile } from '../../denoise/picture/tile.js';

/** The tile's planes lie in shared memory, and are changed in place. */
export function extractTileNoise({ recipe, tile }: { recipe: Recipe; tile: Tile }): void {
  extractNoise(recipe, tile);
}

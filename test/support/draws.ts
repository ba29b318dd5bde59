/** Seeded choices, for tests that make files in random layouts. */
export function draws(seed) {
  let state = seed;
  // Neighbouring seeds must differ from the first draw on, so each is a hash of a counter.
  const unit = () => {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + Math.floor(unit() * (high - low + 1));
  return { unit, between, chance: (share) => unit() < share, pick: (items) => items[between(0, items.length - 1)] };
}

/** Audio whose channels can be told apart after a lossy codec. */

const RATE = 48_000;
const WINDOW = 4800;
const hertzOf = (channel) => 1000 + 300 * channel;

/** A tone of its own in each channel. */
export function tones(count, fields = {}) {
  const source = { kind: 'audio', format: 'wav', rate: RATE, encoding: 'pcm', depth: 16, ...fields };
  const channels = Array.from({ length: count }, (_, c) => ({
    name: '',
    shape: [2 * WINDOW],
    data: Float64Array.from({ length: 2 * WINDOW }, (_, i) => 0.3 * Math.sin((2 * Math.PI * hertzOf(c) * i) / RATE)),
  }));
  return { channels, source };
}

/** The share of its own tone that each channel still has. */
export function toneLevels({ channels }) {
  return channels.map(({ data }, c) => {
    const part = (wave) =>
      data.slice(2400, 2400 + WINDOW).reduce((sum, x, i) => sum + x * wave((2 * Math.PI * hertzOf(c) * i) / RATE), 0);
    return Math.hypot(part(Math.cos), part(Math.sin)) / (0.15 * WINDOW);
  });
}

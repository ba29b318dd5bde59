/** A slow, plain TIFF writer that shares no code with src/. Samples are spelt as strings of bits. */
import { deflateSync } from 'node:zlib';

const spell = (value, bits) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0');
const toBytes = (bits) => (bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2));

/** The bit pattern of a float, which must hold the value exactly. */
function floatPattern(value, bits) {
  const bytes = Buffer.alloc(8);
  if (bits === 64) return bytes.writeDoubleBE(value) && bytes.readBigUInt64BE();
  bytes.writeFloatBE(value);
  const single = bytes.readUInt32BE();
  if (bits === 32 || value === 0) return BigInt(single);
  return BigInt(((single >>> 31) << 15) | ((((single >>> 23) & 255) - 112) << 10) | ((single >>> 13) & 1023));
}

function lzw(bytes) {
  let [table, width, out, word] = [new Map(), 9, spell(256, 9), ''];
  const emit = () => {
    out += spell(word.length === 1 ? word.charCodeAt(0) : table.get(word), width);
  };
  const grow = (entry) => {
    table.set(entry, 258 + table.size);
    if (258 + table.size === 4094) {
      out += spell(256, width);
      [table, width] = [new Map(), 9];
    } else if (258 + table.size === 2 ** width) width++;
  };
  for (const character of bytes.map((byte) => String.fromCharCode(byte))) {
    if (word === '' || table.has(word + character)) word += character;
    else {
      emit();
      grow(word + character);
      word = character;
    }
  }
  emit();
  grow('');
  return toBytes(out + spell(257, width));
}

function packBits(row) {
  const out = [128];
  for (let at = 0; at < row.length; ) {
    let run = 1;
    while (run < 128 && row[at + run] === row[at]) run++;
    const literal = row.slice(at, at + 5);
    out.push(...(run > 1 ? [257 - run, row[at]] : [literal.length - 1, ...literal]));
    at += run > 1 ? run : literal.length;
  }
  return out;
}

function encodeRow(values, step, { bits, format, predictor }, little) {
  const patterns = values.map((value) => (format === 3 ? floatPattern(value, bits) : BigInt(value)));
  const stored = patterns.map((pattern, i) => (predictor === 2 && i >= step ? pattern - patterns[i - step] : pattern));
  if (bits % 8 > 0) return toBytes(stored.map((pattern) => spell(pattern, bits)).join(''));
  const words = stored.map((pattern) => toBytes(spell(pattern, bits)));
  if (predictor !== 3) return words.flatMap((word) => (little ? word.reverse() : word));
  const planes = words[0].flatMap((_, k) => words.map((word) => word[k]));
  return planes.map((byte, i) => (byte - (planes[i - step] ?? 0)) & 255);
}

/** The strips or tiles of a page whose samples are `at(y, x, band)`. */
function blocksOf(page, little) {
  const { width, height, bands, planar, tile, rowsPerStrip, compression, at } = page;
  const [across, down] = tile ?? [width, rowsPerStrip];
  const all = Array.from({ length: bands }, (_, band) => band);
  const blocks = [];
  for (const group of planar ? all.map((band) => [band]) : [all]) {
    for (let top = 0; top < height; top += down) {
      for (let left = 0; left < width; left += across) {
        const rows = Array.from({ length: tile ? down : Math.min(down, height - top) }, (_, y) => {
          const pixel = (_, x) =>
            group.map((band) => (top + y < height && left + x < width ? at(top + y, left + x, band) : 1));
          return encodeRow(Array.from({ length: across }, pixel).flat(), group.length, page, little);
        });
        const packers = { 1: () => rows.flat(), 5: () => lzw(rows.flat()), 32773: () => rows.flatMap(packBits) };
        blocks.push(Buffer.from(packers[compression]?.() ?? deflateSync(Buffer.from(rows.flat()))));
      }
    }
  }
  return blocks;
}

const SIZES = { 1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 7: 1, 12: 8, 16: 8 };

/** A page has `width`, `height` and `at`, and may have any of the defaults below. `tags` are [type, values] by number. */
export function makeTiff(pages, { little = true, big = false } = {}) {
  const word = big ? 8 : 4;
  const number = (value, size) => {
    const bytes = toBytes(spell(value, 8 * size));
    return Buffer.from(little ? bytes.reverse() : bytes);
  };
  const pieces = [Buffer.from(little ? 'II' : 'MM'), ...(big ? [43, 8, 0] : [42]).map((value) => number(value, 2))];
  let length = Buffer.concat(pieces).length;
  const append = (bytes) => {
    pieces.push(bytes);
    length += bytes.length;
    return length - bytes.length;
  };
  let link = Buffer.alloc(word);
  append(link);
  for (const given of pages) {
    const page = {
      bands: 1,
      bits: 8,
      format: 1,
      photometric: 1,
      compression: 1,
      predictor: 1,
      rowsPerStrip: given.height,
      ...given,
    };
    const blocks = blocksOf(page, little);
    const places = [
      [big ? 16 : 4, blocks.map(append)],
      [4, blocks.map((block) => block.length)],
    ];
    const tags = {
      256: [4, [page.width]],
      257: [3, [page.height]],
      258: [3, Array(page.bands).fill(page.bits)],
      259: [3, [page.compression]],
      262: [3, [page.photometric]],
      277: [3, [page.bands]],
      284: [3, [page.planar ? 2 : 1]],
      317: [3, [page.predictor]],
      339: [3, Array(page.bands).fill(page.format)],
      ...(page.tile
        ? { 322: [3, [page.tile[0]]], 323: [3, [page.tile[1]]], 324: places[0], 325: places[1] }
        : { 273: places[0], 278: [4, [page.rowsPerStrip]], 279: places[1] }),
      ...page.tags,
    };
    const entries = Object.entries(tags).map(([tag, [type, content]]) => {
      const values = typeof content === 'string' ? [...Buffer.from(`${content}\0`)] : content;
      const bytes = Buffer.concat(
        values.map((value) => number(type === 12 ? floatPattern(value, 64) : value, SIZES[type] ?? 1)),
      );
      const slot = bytes.length > word ? number(append(bytes), word) : Buffer.concat([bytes], word);
      return Buffer.concat([number(tag, 2), number(type, 2), number(values.length / (type === 5 ? 2 : 1), word), slot]);
    });
    append(Buffer.alloc(length % 2));
    number(append(Buffer.concat([number(entries.length, big ? 8 : 2), ...entries])), word).copy(link);
    link = Buffer.alloc(word);
    append(link);
  }
  return Buffer.concat(pieces);
}

const TYPES = [
  ...[1, 2, 4, 8, 8, 10, 12, 14, 16, 16, 24, 32, 64].map((bits) => [1, bits]),
  ...[8, 12, 16, 32, 64].map((bits) => [2, bits]),
  ...[16, 32, 64].map((bits) => [3, bits]),
];

/** A TIFF in a random layout, and the values of its channels. */
export function randomTiff({ between, chance, pick }) {
  const [format, bits] = pick(TYPES);
  const [width, height, bands, count] = [
    between(1, 21),
    between(1, 19),
    pick([1, 1, 2, 3, 3, 4, 6]),
    pick([1, 1, 2, 3]),
  ];
  const rgb = bands >= 3 && chance(0.5);
  const extras = Array(bands - (rgb ? 3 : 1)).fill(0);
  const alpha = extras.length > 0 && chance(0.4) ? between(bands - extras.length, bands - 1) : undefined;
  if (alpha) extras[alpha - bands + extras.length] = 2;
  const compression = pick([1, 5, 8, 32773, 32946]);
  const predictable = [5, 8, 32946].includes(compression) && bits % 8 === 0 && bits !== 24;
  const range = 2 ** Math.min(bits, 50);
  const draw = [() => between(0, range - 1), () => between(-range / 2, range / 2 - 1), () => between(-2000, 2000) / 16][
    format - 1
  ];
  // Runs of one value exercise the compressions.
  const flat = draw();
  const share = pick([0, 0.9]);
  const values = Array.from({ length: bands }, () =>
    Array.from({ length: count * height * width }, () => (chance(share) ? flat : draw())),
  );
  const layout = {
    width,
    height,
    bands,
    bits,
    format,
    compression,
    photometric: rgb ? 2 : 1,
    predictor: predictable ? pick([1, 2, format === 3 ? 3 : 2]) : 1,
    planar: chance(0.4),
    tile: chance(0.3) ? [16, pick([16, 32])] : undefined,
    rowsPerStrip: pick([1, 3, height, 1000]),
    tags: extras.length > 0 ? { 338: [3, extras] } : {},
  };
  const pages = Array.from({ length: count }, (_, p) => ({
    ...layout,
    at: (y, x, band) => values[band][(p * height + y) * width + x],
  }));
  if (chance(0.3))
    pages.splice(between(0, count), 0, { width: pick([2, width]), height: 2, at: () => 7, tags: { 254: [4, [1]] } });
  const stretch = format === 1 && bits < 8 ? 255 / (2 ** bits - 1) : 1;
  return {
    bytes: makeTiff(pages, { little: chance(0.5), big: chance(0.3) }),
    values: values.map((band) => band.map((value) => value * stretch)),
    shape: count > 1 ? [count, height, width] : [height, width],
    type: ['uint', 'int', 'float'][format - 1] + bits,
    rgb,
    alpha,
  };
}

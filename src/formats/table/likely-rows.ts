import { COMMENT, isBlank, type Line, linesOf, type Place } from './rows.js';

const LINES_STUDIED = 1000;
/** Very wide rows say enough in fewer lines. */
const [CHARACTERS_STUDIED, FEWEST_STUDIED] = [2 ** 21, 8];
const STARTS_WITH_NUMBER = /^[\s"'[(,;|]*[-+\u2212]?[.,]?\d/;

export interface LikelyRows {
  rows: Line[];
  /** The line before the first of them, which may be a comment. */
  above?: Line;
}

interface Streak {
  /** The line before it, and its last. */
  from: Place;
  to: Place;
  length: number;
  /** Whether no line follows it. */
  last: boolean;
  /** The lines of the whole text that have a digit. */
  total: number;
}

/** The longest streak of lines that have the same key, and have one. Blank lines and comments do not count. */
function longestStreak(text: string, top: Place, keyOf: (line: string) => string | false): Streak {
  let run = { from: top, to: top, length: 0, key: false as string | false };
  let [best, total, previous] = [run, 0, top];
  for (const line of linesOf(text, top)) {
    if (isBlank(line)) continue;
    if (!COMMENT.test(line.text)) {
      const key = keyOf(line.text);
      if (key !== run.key) run = { from: previous, to: line, length: 0, key };
      run.to = line;
      if (key !== false && ++run.length >= best.length) best = run;
      if (/\d/.test(line.text)) total++;
    }
    previous = line;
  }
  return { ...best, last: best === run, total };
}

/**
 * Lines that are mostly samples, found before anything is known of their cells: a long streak of lines that start with
 * a number, or else of lines with the same separators. Failing that, they are those in the middle of the text.
 */
export function likelyRows(text: string, top: Place): LikelyRows {
  const numeric = longestStreak(text, top, (line) => STARTS_WITH_NUMBER.test(line) && '');
  const { total } = numeric;
  const isLong = ({ length, last }: Streak): boolean =>
    length >= 4 && (4 * length >= total || (last && length >= FEWEST_STUDIED));
  const streak = isLong(numeric)
    ? numeric
    : longestStreak(text, top, (line) => /\d/.test(line) && line.replace(/[^,;|\t]+/g, ''));
  const found = streak === numeric || streak.length >= FEWEST_STUDIED;
  const skip = found ? 0 : Math.max(0, (total - LINES_STUDIED) >> 1);
  const end = found ? streak.to.offset + 1 : text.length;
  // Where every row starts like a comment, it is a label that does.
  const isRow = (line: Line): boolean => !COMMENT.test(line.text) || (total === 0 && /^.\w.*\d/.test(line.text));
  const likely: LikelyRows = { rows: [] };
  let [seen, characters] = [0, 0];
  for (const line of linesOf(text, found ? streak.from : top, end)) {
    if (isBlank(line)) continue;
    if (!isRow(line)) {
      if (likely.rows.length === 0) likely.above = line;
      continue;
    }
    if (seen++ < skip) continue;
    characters += line.text.length;
    const count = likely.rows.push(line);
    if (count >= LINES_STUDIED || (characters > CHARACTERS_STUDIED && count >= FEWEST_STUDIED)) break;
  }
  return likely;
}

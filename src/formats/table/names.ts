/** What a column's name and unit say of it. */

const TIME =
  /^(t|ts|time\w*|stamp|date\w*|elapsed|epoch|utc|zeit\w*|datum|temps|tiempo|tempo|tijd|czas|время|时间|時間|時刻)$/;
const INDEX =
  /^(#|i|n|k|id|idx|index|no|nr|number|row|frame|sample|samples|step|year|month|week|unnamed|counter|seq|sequence|packet|record|scan|pixel)$/;
const PLACE = /^(x|wavelength|wavenumber|lambda|raman|freq|frequency|energy|mass|angle|theta|distance|depth|position)$/;
const LABEL = /^(labels?|class|trial|subject|marker|event|trigger|flags?|status)$/;
const YEAR = /^(yy|yyyy|yr|year)$/;
const PART_OF_YEAR = /^(mm|mo|month|dd|dy|day|doy|hh|hr|hour|mn|min|minute|ss|sec|second)$/;
const SECONDS_IN: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?|sekunden?)$/, 1],
  [/^(ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/^([uµμ]s|usecs?|micros|microseconds?)$/, 1e-6],
  [/^(ns|nanos|nanoseconds?)$/, 1e-9],
  [/^(mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86400],
];

function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z][a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}#]+/u)
    .filter(Boolean);
}

function unitIn(words: readonly string[]): number | undefined {
  return SECONDS_IN.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** What a column's name says that it is, where `place` is any other axis. Only the first word counts: a reaction time is a measurement. */
export function roleByName(name: string): 'time' | 'index' | 'place' | undefined {
  const words = wordsOf(name);
  const [word = '', next = ''] =
    /^(unix|sample|rel|relative|abs|absolute|local|gps)$/.test(words[0]) && TIME.test(words[1] ?? '')
      ? words.slice(1)
      : words;
  if (TIME.test(word) || next === 'elapsed' || (words.length === 1 && word.length > 1 && unitIn(words))) return 'time';
  if (PLACE.test(word)) return 'place';
  return INDEX.test(word) && (next === '' || INDEX.test(next) || /^num(ber)?$/.test(next)) ? 'index' : undefined;
}

/** Whether whole numbers under this name are codes and no measurements: a class, or a part of a date after its year. */
export function namesCodes(name: string, before: readonly string[]): boolean {
  const bare = (text: string): string =>
    wordsOf(text)
      .join(' ')
      .replace(/ (id|no|nr)$/, '');
  const isDate = (names: readonly string[]): boolean => {
    const year = names.findLastIndex((text) => YEAR.test(text));
    return year >= 0 && names.slice(year + 1).every((text) => PART_OF_YEAR.test(text));
  };
  return LABEL.test(bare(name)) || isDate([...before, name].map(bare));
}

/** The seconds in a unit of time that stands in the row of units, or in brackets after the name. */
export function statedSeconds(name: string, unit: string): number | undefined {
  const words = wordsOf(unit || (/[[(]([^\])]*)[\])]\s*$/.exec(name.slice(-40))?.[1] ?? ''));
  // Of metres per second, or of 1/s, the second is only a part.
  return words.length === 1 && !/[/^-]/.test(unit || name.slice(name.search(/[[(]/))) ? unitIn(words) : undefined;
}

/** The seconds in a unit of a numeric time column: as its name says, or as the size of its first value shows. */
export function secondsPerUnit(label: string, first: number): number | undefined {
  const words = wordsOf(label);
  const named = unitIn(words);
  if (named) return named;
  // Under the name "date", a spreadsheet counts days from 1900. A number such as 20240131 or 2024.5 has no unit.
  if (words.some((word) => /^dat(e|um)/.test(word)) && first < 1e8)
    return first > 1e4 && first < 1e5 ? 86400 : undefined;
  // Nor has a date and a time in one number, such as 202401311030.
  if (/^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d[0-2]\d([0-5]\d){1,2}$/.test(String(first))) return undefined;
  // Unix times.
  return first > 1e17 ? 1e-9 : first > 1e14 ? 1e-6 : first > 1e11 ? 1e-3 : 1;
}

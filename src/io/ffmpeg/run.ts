/** The `ffmpeg` on the PATH, and what its log says. WAV passes between the two programs, through pipes. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { DualtreeError } from '../../core/errors.js';

/** The lines of the log that describe a file's streams. */
const FACT = /^ {2,4}(Stream #0:|Duration: )/;
/** The line with which it starts to convert, and starts again if the audio changes its format. */
const LAYOUT = /^tb:\S+ samplefmt:\S+ (samplerate:.*)/;
/** Vorbis calls it an error that its loudspeakers are not those that ffmpeg guessed, and keeps every channel. */
const WRONG_LOUDSPEAKERS = /will have incorrect channel layout/;
const MOST_FACTS = 1000;

export interface Log {
  facts: string[];
  /** Each rate and set of channels that the audio had. */
  layouts: Set<string>;
  /** The first error, which need not have stopped it. */
  complaint?: string;
}

export interface Run {
  stdin: Writable;
  stdout: Readable;
  /** Rejects if ffmpeg is missing or fails. */
  ended: Promise<Log>;
  /** Ends it if it still runs, and waits for that. */
  stop(): Promise<void>;
}

/** `withoutIt` tells a user who lacks ffmpeg what to do. */
export function startFfmpeg(args: readonly string[], withoutIt: string): Run {
  const child = spawn('ffmpeg', ['-nostdin', '-hide_banner', '-nostats', '-v', 'level+verbose', '-y', ...args], {
    env: { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' },
  });
  const log: Log = { facts: [], layouts: new Set() };
  createInterface(child.stderr).on('line', (line) => {
    const [, level, message = ''] = /\[(verbose|info|error|fatal)\] (.*)/.exec(line) ?? [];
    const layout = LAYOUT.exec(message)?.[1];
    if (layout) log.layouts.add(layout);
    else if (level === 'error' || level === 'fatal')
      log.complaint ??= WRONG_LOUDSPEAKERS.test(message) ? undefined : message.trim();
    else if (FACT.test(message) && log.facts.length < MOST_FACTS) log.facts.push(message.trim());
  });
  const ended = new Promise<Log>((done, fail) => {
    child.on('error', () => fail(new DualtreeError(withoutIt)));
    child.on('close', (status, signal) => {
      if (status === 0) done(log);
      else {
        const end = signal === 'SIGXFSZ' ? 'its output is larger than this system allows.' : 'it was stopped.';
        fail(new DualtreeError(`ffmpeg could not convert it: ${log.complaint ?? end}`));
      }
    });
  });
  // A pipe breaks when ffmpeg fails, and `ended` tells why to whoever waits for it.
  child.stdin.on('error', () => {});
  const settled = ended.catch(() => {});
  return {
    stdin: child.stdin,
    stdout: child.stdout,
    ended,
    async stop() {
      child.kill('SIGKILL');
      child.stdout.destroy();
      await settled;
    },
  };
}

/** The audio of a file. Naming its demuxer keeps ffmpeg from following a playlist in disguise. */
export function inputOf(file: string, format: string): string[] {
  return ['-protocol_whitelist', 'file', '-f', format, '-i', `file:${file}`, '-vn', '-sn', '-dn'];
}

/** The audio track that ffmpeg takes from a file. */
export interface Track {
  /** Its place among the audio tracks, from 0, and how many there are. */
  index: number;
  count: number;
  rate: number;
  /** ffmpeg's name for the type that it decodes to, such as `s16` or `flt`. */
  sampleType: string;
  /** Where fewer are in use than the type has. */
  bits?: number;
  /** An estimate. */
  seconds?: number;
  tags: Record<string, string>;
}

/** Tags that describe the container or its encoder, and would be false of another file. */
const TECHNICAL_TAG = /^(encoder|duration|major_brand|minor_version|compatible_brands|iTunSMPB)$/i;

/** ffmpeg's metadata file: lines of `name=value` up to the first section, in which a backslash escapes. */
function parseTags(file: string): Record<string, string> {
  const lines = file.match(/(?:\\.|[^\\\n])+/gs) ?? [];
  const section = lines.findIndex((line) => /^\[\w+\]$/.test(line));
  const pairs = lines
    .slice(0, section < 0 ? undefined : section)
    .map((line) => /^((?:\\.|[^\\=])+)=(.*)$/s.exec(line)?.slice(1) ?? [])
    .map((pair) => pair.map((part) => part.replace(/\\(.)/gs, '$1')));
  return Object.fromEntries(pairs.filter(([name]) => name !== undefined && !TECHNICAL_TAG.test(name)));
}

export function formatTags(tags: Readonly<Record<string, string>>): string {
  const lines = Object.entries(tags).map((pair) => pair.map((part) => part.replace(/[=;#[\\\r\n]/g, '\\$&')).join('='));
  return `;FFMETADATA1\n${lines.join('\n')}\n`;
}

export async function probe(file: string, format: string, withoutIt: string): Promise<Track> {
  // Ogg keeps its tags with the track, and the others with the file.
  const tags = ['-map_metadata', format === 'ogg' ? '0:s:a:0' : '0', '-f', 'ffmetadata', 'pipe:1'];
  const run = startFfmpeg([...inputOf(file, format), '-c', 'copy', '-t', '0', '-f', 'null', '-', ...tags], withoutIt);
  const [listing, { facts }] = await Promise.all([text(run.stdout), run.ended]).catch((error) => {
    throw /does not contain any stream/.test(error.message) ? new DualtreeError('it holds no audio.') : error;
  });
  // The input's streams are listed first. The output's come again under the same numbers.
  const audio = new Map<string, string>();
  const mapping = facts.findIndex((fact) => /^Stream #0:\d+ -> /.test(fact));
  const seen = new Set<string>();
  for (const fact of facts.slice(0, mapping)) {
    const [, id, kind] = /^Stream #0:(\d+)\S*: (\w+): /.exec(fact) ?? [];
    if (kind === 'Audio' && !seen.has(id)) audio.set(id, fact);
    seen.add(id);
  }
  const chosen = /^Stream #0:(\d+)/.exec(facts[mapping] ?? '')?.[1] ?? '';
  const [, rate, sampleType = 'dbl', bits] =
    /, (\d+) Hz, [^,]+, (u8|s\d\d|flt|dbl)p?(?: \((\d+) bit\))?/.exec(audio.get(chosen) ?? '') ?? [];
  const clock = /^Duration: (\d+):(\d+):([\d.]+)/m.exec(facts.join('\n'))?.slice(1);
  return {
    index: [...audio.keys()].indexOf(chosen),
    count: audio.size,
    rate: Number(rate),
    sampleType,
    bits: bits === undefined ? undefined : Number(bits),
    seconds: clock?.reduce((sum, part) => 60 * sum + Number(part), 0),
    tags: parseTags(listing),
  };
}

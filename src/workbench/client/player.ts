/** Plays a stretch over and over. It fetches the sound a moment ahead, so a change is heard at once and in place. */
import type { Span } from '../model/file.js';

export type Fetch = (span: Span) => Promise<Float32Array<ArrayBuffer>[]>;

const CHUNK_SECONDS = 0.25;
const AHEAD_SECONDS = 0.6;
/** Time for the worker to answer, before a change is due to be heard. */
const CHANGE_SECONDS = 0.06;

export class Player {
  private readonly context: AudioContext;
  private chunks: { node: AudioBufferSourceNode; time: number; from: number }[] = [];
  private turn = 0;
  private resting = 0;

  constructor(private readonly rate: number) {
    // At the file's own rate, chunks join sample to sample.
    this.context = new AudioContext({ sampleRate: rate });
  }

  /** The sample that is being heard. */
  get position(): number {
    const now = this.context.currentTime;
    const chunk = this.chunks.findLast(({ time }) => time <= now);
    if (!chunk) return this.resting;
    return chunk.from + Math.min(Math.round((now - chunk.time) * this.rate), chunk.node.buffer?.length ?? 0);
  }

  /** Starts at `start`, or with none takes over from what is playing. It ends when another call takes over. */
  async play(fetch: Fetch, [first, end]: Span, start?: number): Promise<void> {
    const { context, rate } = this;
    const turn = ++this.turn;
    const lead = Math.round(CHANGE_SECONDS * rate);
    const clock = (): number => Math.round(context.currentTime * rate);
    let from = start ?? this.position + lead;
    let due = clock() + lead;
    this.resting = from;
    for (let isFirst = true; ; isFirst = false) {
      if (from < first || from >= end) from = first;
      const to = Math.min(end, from + Math.round(CHUNK_SECONDS * rate));
      const channels = await fetch([from, to]);
      if (context.state === 'closed' || (turn !== this.turn && !isFirst)) return;
      due = Math.max(due, clock());
      if (isFirst) this.cutAt(due / rate);
      this.schedule(channels, from, due / rate);
      [due, from] = [due + to - from, to];
      while (turn === this.turn && due - clock() > AHEAD_SECONDS * rate)
        await new Promise((resolve) => setTimeout(resolve, 50));
      if (turn !== this.turn) return;
    }
  }

  close(): void {
    this.turn++;
    void this.context.close();
  }

  private cutAt(time: number): void {
    for (const { node } of this.chunks) node.stop(time);
    this.chunks = this.chunks.filter((chunk) => chunk.time < time);
  }

  private schedule(channels: Float32Array<ArrayBuffer>[], from: number, time: number): void {
    const buffer = this.context.createBuffer(channels.length, channels[0].length, this.rate);
    for (const [c, data] of channels.entries()) buffer.copyToChannel(data, c);
    const node = new AudioBufferSourceNode(this.context, { buffer });
    node.connect(this.context.destination);
    node.start(time);
    const recent = this.chunks.filter((chunk) => chunk.time > this.context.currentTime - 4 * CHUNK_SECONDS);
    this.chunks = [...recent, { node, time, from }];
  }
}

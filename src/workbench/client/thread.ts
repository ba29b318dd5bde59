/** A worker with a queue, seen from the page. */
import {
  type Argument,
  type JobName,
  type Outcome,
  type Reply,
  type Request,
  transferablesOf,
} from '../model/protocol.js';

export interface RunOptions {
  /** A job that has not begun is dropped. One that has is only stopped if it has a `label`. */
  signal?: AbortSignal;
  /** Makes it a long job, which shows its progress under this name and can be cancelled. */
  label?: string;
  /** Moves the argument's arrays to the worker. */
  transfer?: boolean;
}

export interface Activity {
  label: string;
  progress?: number;
}

interface Job extends Request, RunOptions {
  resolve(outcome: never): void;
  reject(error: Error): void;
}

export class Cancelled extends Error {}

/** Stopping a worker costs it the open file, so a job that is no longer wanted gets this long to end by itself. */
const GRACE_MS = 250;

export class Thread {
  onActivity?: (activity: Activity | undefined) => void;
  /** What a new worker must do first, to stand where the stopped one did. */
  prelude?: Request;
  private worker?: Worker;
  private running?: Job;
  private readonly queue: Job[] = [];

  constructor(private readonly script: string) {}

  run<Name extends JobName>(name: Name, argument: Argument<Name>, options: RunOptions = {}): Promise<Outcome<Name>> {
    return new Promise((resolve, reject) => {
      const job: Job = { name, argument, ...options, resolve, reject };
      if (job.label)
        job.signal?.addEventListener('abort', () => setTimeout(() => this.running === job && this.stop(), GRACE_MS));
      this.queue.push(job);
      this.next();
    });
  }

  /** Ends the running job and all that wait. */
  cancel(): void {
    for (const job of this.queue.splice(0)) job.reject(new Cancelled());
    this.stop();
  }

  private stop(error: Error = new Cancelled()): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.running?.reject(error);
    this.running = undefined;
    this.next();
  }

  private start(): Worker {
    const worker = new Worker(this.script);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.worker === worker && this.receive(data);
    worker.onerror = () => this.stop(new Error('The browser stopped the work, perhaps for lack of memory.'));
    const { label } = this.queue[0];
    if (this.prelude) this.queue.unshift({ ...this.prelude, label, resolve() {}, reject() {} });
    return worker;
  }

  private next(): void {
    if (this.running) return;
    while (this.queue[0]?.signal?.aborted) this.queue.shift()?.reject(new Cancelled());
    if (this.queue.length > 0) this.worker ??= this.start();
    this.running = this.queue.shift();
    const { name, argument, label, transfer } = this.running ?? {};
    this.onActivity?.(label ? { label } : undefined);
    if (name) this.worker?.postMessage({ name, argument }, transfer ? transferablesOf(argument) : []);
  }

  private receive(reply: Reply): void {
    const job = this.running as Job;
    if ('progress' in reply) {
      if (job.label) this.onActivity?.({ label: job.label, progress: reply.progress });
      return;
    }
    this.running = undefined;
    if ('error' in reply) job.reject(new Error(reply.error));
    else job.resolve(reply.outcome as never);
    this.next();
  }
}

import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Log } from '../host.js';
import type { EngineOptions, Reply, Request } from '../worker/engine.js';
import { type Numbered, Turns } from '../worker/turns.js';
import type { Gathering } from './gathering.js';

/** A request that can take in more until it leaves. */
export interface OpenRequest {
  segmentId: string;
  close(): Request;
}
export type Outgoing = Request | OpenRequest;

/** With one request being served and one next in line, a segment's third gains nothing by leaving before it is full. */
const MOST_AHEAD = 2;
/** It leaves after this long all the same, since an engine that is overloaded must know of the newest reports. */
const LONGEST_STAY_MS = 50;

interface Waiter {
  segmentId: string;
  /** Only of a group of batches. */
  openedAtMs: number | undefined;
  resolve: ((reply: Reply) => void) | undefined;
}

/** An engine, wherever it runs. A segment's replies come in the order of its requests, and a failure is a reply too. */
export abstract class Runner {
  /** Resolves once its code has loaded. */
  abstract readonly started: Promise<void>;
  abstract readonly isUp: boolean;
  private outgoing: Numbered<Outgoing>[] = [];
  private isDeparting = false;
  private readonly waiting = new Map<number, Waiter>();
  /** For each segment that has any, the requests that have left and are not answered. */
  private readonly ahead = new Map<string, number>();
  private sent = 0;
  private stay: NodeJS.Timeout | undefined;
  protected isClosed = false;

  constructor(private readonly gathering: Gathering) {}

  send(request: Outgoing): Promise<Reply> {
    if (this.isClosed) return Promise.resolve(STOPPED);
    if (!this.isUp) return Promise.resolve(WORKER_GONE);
    const number = ++this.sent;
    this.outgoing.push([number, request]);
    this.departSoon();
    const openedAtMs = 'close' in request ? performance.now() : undefined;
    return new Promise((resolve) => this.waiting.set(number, { segmentId: request.segmentId, openedAtMs, resolve }));
  }

  /** Whether a batch that was sent before then, by `performance.now()`, has no answer yet. */
  hasBatchFromBefore(timeMs: number): boolean {
    for (const { openedAtMs } of this.waiting.values()) if (openedAtMs !== undefined) return openedAtMs < timeMs;
    return false;
  }

  /** Ends the engine wherever it is. What it has not answered is refused, and so never reaches the store. */
  close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.stay);
    this.abandonRequests(STOPPED);
    return this.end();
  }

  protected abstract end(): Promise<void>;

  protected abstract deliver(requests: Numbered<Request>[]): void;

  protected receive(replies: readonly Numbered<Reply>[]): void {
    for (const [number, reply] of replies) {
      const waiter = this.waiting.get(number);
      if (!waiter) continue;
      this.waiting.delete(number);
      const ahead = this.ahead.get(waiter.segmentId) ?? 0;
      if (ahead > 1) this.ahead.set(waiter.segmentId, ahead - 1);
      else this.ahead.delete(waiter.segmentId);
      waiter.resolve?.(reply);
      // V8 keeps a map's outgrown tables until a full collection, and through them it would keep every reply.
      waiter.resolve = undefined;
    }
    if (this.outgoing.length > 0) this.departSoon();
  }

  protected abandonRequests(reply: Reply): void {
    this.outgoing = [];
    this.receive(Array.from(this.waiting.keys(), (number) => [number, reply]));
  }

  private departSoon(): void {
    if (!this.isDeparting) this.gathering.join(this.depart);
    this.isDeparting = true;
  }

  private mayStay(number: number): boolean {
    const openedAtMs = this.waiting.get(number)?.openedAtMs;
    return openedAtMs !== undefined && performance.now() - openedAtMs < LONGEST_STAY_MS;
  }

  private readonly endStay = (): void => {
    this.stay = undefined;
    this.departSoon();
  };

  /** Only a segment's last request may stay behind, which keeps their order. */
  private readonly depart = (): void => {
    this.isDeparting = false;
    const outgoing = this.outgoing.splice(0);
    const lastOf = new Map(outgoing.map(([number, { segmentId }]) => [segmentId, number]));
    const leaving: Numbered<Request>[] = [];
    for (const [number, request] of outgoing) {
      const ahead = this.ahead.get(request.segmentId) ?? 0;
      if (ahead >= MOST_AHEAD && lastOf.get(request.segmentId) === number && this.mayStay(number)) {
        this.outgoing.push([number, request]);
        this.stay ??= setTimeout(this.endStay, LONGEST_STAY_MS);
        continue;
      }
      this.ahead.set(request.segmentId, ahead + 1);
      leaving.push([number, 'close' in request ? request.close() : request]);
    }
    if (leaving.length > 0) this.deliver(leaving);
  };
}

export class InlineRunner extends Runner {
  readonly started: Promise<void>;
  readonly isUp = true;
  private turns: Turns | undefined;
  private readonly early: Numbered<Request>[][] = [];

  constructor(gathering: Gathering, options: EngineOptions) {
    super(gathering);
    // Loaded late, so that a main thread with workers starts without the estimators.
    this.started = import('../worker/engine.js').then(({ Engine }) => {
      this.turns = new Turns(new Engine(options), (replies) => this.receive(replies));
      for (const requests of this.early.splice(0)) this.turns.take(requests);
    });
  }

  protected async end(): Promise<void> {
    this.early.length = 0;
    this.turns?.abandon();
  }

  protected deliver(requests: Numbered<Request>[]): void {
    if (this.turns) this.turns.take(requests);
    else this.early.push(requests);
  }
}

const RESPAWN_PAUSE_MS = 100;
const WORKER_GONE: Reply = {
  failure: { code: 'unavailable', message: "The segment's worker stopped and is being replaced. Retry shortly." },
};
const STOPPED: Reply = {
  failure: { code: 'unavailable', message: 'The service is stopping, and had no time left for this. Send it again.' },
};

/**
 * Most of what a report leaves behind lives until the vehicle's next, and each minor collection copies it. So a smaller
 * space costs more time, while a larger one makes each pause longer.
 */
const YOUNG_GENERATION_MB = 96;

function spawn(workerData: EngineOptions): Worker {
  const options = {
    workerData,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  };
  if (!import.meta.url.endsWith('.ts')) {
    return new Worker(new URL('../worker/worker.js', import.meta.url), options);
  }
  // Run from source, a thread needs its own TypeScript loader.
  const entry = new URL('../worker/worker.ts', import.meta.url);
  const manifest = pathToFileURL(createRequire(entry).resolve('tsx/package.json'));
  const loader = new URL(createRequire(entry)('tsx/package.json').exports['./esm/api'].import.default, manifest);
  const source = `import(${JSON.stringify(loader)}).then((tsx) => (tsx.register(), import(${JSON.stringify(entry)})))`;
  return new Worker(source, { ...options, eval: true });
}

/** An engine on a worker thread, which is replaced when it dies. */
export class WorkerRunner extends Runner {
  /** From the start, since a thread finds the requests that were posted while it loaded. */
  isUp = true;
  readonly started: Promise<void>;
  private worker: Worker | undefined;
  private respawn: NodeJS.Timeout | undefined;

  constructor(
    gathering: Gathering,
    private readonly options: EngineOptions,
    private readonly log: Log,
    /** Called when a new, empty engine has taken the place of a dead one. */
    private readonly onReplaced: (runner: Runner) => void,
  ) {
    super(gathering);
    this.started = new Promise((resolve, reject) => this.start(resolve, reject));
  }

  protected async end(): Promise<void> {
    clearTimeout(this.respawn);
    await this.worker?.terminate();
  }

  protected deliver(requests: Numbered<Request>[]): void {
    this.worker?.postMessage(requests);
  }

  private start(onUp: () => void, onError?: (error: unknown) => void): void {
    const worker = spawn(this.options);
    this.worker = worker;
    worker.on('message', (message: Numbered<Reply>[] | 'up') => {
      if (message !== 'up') return this.receive(message);
      this.isUp = true;
      onUp();
    });
    worker.on('error', (err) => {
      this.log.error({ err }, 'a segment worker failed');
      onError?.(err);
    });
    worker.on('exit', (exitCode) => {
      this.isUp = false;
      this.abandonRequests(WORKER_GONE);
      if (this.isClosed) return;
      this.log.warn({ exitCode }, 'replacing a segment worker');
      this.respawn = setTimeout(() => this.start(() => this.onReplaced(this)), RESPAWN_PAUSE_MS);
    });
  }
}

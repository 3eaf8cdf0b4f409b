import { type Limits, type SegmentSettings, ServiceError } from '../../protocol/index.js';
import { abridge, type Diagnostic } from '../../slam/diagnostics/diagnostic.js';
import type { HostStats } from '../host.js';
import type { Sliced } from '../session/slices.js';
import { Backlog } from './backlog.js';
import { type BatchGroup, unpackBatches } from './batch-group.js';
import { type Outcome, SegmentCommands } from './commands.js';
import { type Failure, refusalOf, undone, unloaded } from './failure.js';
import { type Entry, JournaledSession } from './journaled-session.js';
import { Patience, type SnapshotSchedule } from './snapshot-schedule.js';

export type CommandName = Exclude<keyof SegmentCommands, 'journal'>;

export type Arguments<Name extends CommandName> = Parameters<SegmentCommands[Name]>;
export type ValueOf<Name extends CommandName> =
  ReturnType<SegmentCommands[Name]> extends Outcome<infer Value> | Sliced<Outcome<infer Value>> ? Value : never;

export type Request = { segmentId: string } & (
  | { name: 'create'; settings: SegmentSettings }
  | { name: 'restore'; snapshot: Uint8Array; log: Entry[] }
  | { name: 'drop' }
  | { name: CommandName; args: unknown[] }
);

export interface Census extends Pick<HostStats, 'vehicles' | 'transmitters'> {
  historyS: number;
  diagnostics: Diagnostic[];
  /** Those that came and went since the last census. */
  fleetingDiagnostics?: Diagnostic[];
  neighbours: readonly string[];
}

export type Success = Outcome<unknown> & { census?: Census; isCheckpointDue?: boolean };
export type Reply = Success | { failure: Failure };

export interface EngineOptions {
  limits: Limits;
  /** See `HostOptions`. */
  maxWaitMs: number;
}

const groupOf = (request: Request): BatchGroup | undefined =>
  request.name === 'ingest' ? (request.args as Arguments<'ingest'>)[0] : undefined;

/** The segments of one thread. Requests and replies are plain data, so that they can cross between threads. */
export class Engine {
  private readonly segments = new Map<string, SegmentCommands>();
  private readonly patience = new Patience();
  private readonly backlogs = new Map<string, Backlog>();
  private readonly limits: Limits;
  private readonly maxWaitMs: number;

  constructor({ limits, maxWaitMs }: EngineOptions) {
    this.limits = limits;
    this.maxWaitMs = maxWaitMs;
  }

  /** Hears of each request as it arrives, before `handle` is called with it. */
  expect(request: Request): void {
    const group = groupOf(request);
    if (group) for (const arrived of unpackBatches(group)) this.backlogOf(request.segmentId).add(arrived);
  }

  private backlogOf(segmentId: string): Backlog {
    const backlog = this.backlogs.get(segmentId) ?? new Backlog(this.maxWaitMs, this.backlogs);
    this.backlogs.set(segmentId, backlog);
    return backlog;
  }

  /** A segment's next request may begin only when this one has ended. */
  *handle(request: Request): Sliced<Reply> {
    const startedAtMs = Date.now();
    try {
      const reply: Success = yield* this.run(request);
      const journal = this.segments.get(request.segmentId)?.journal;
      if (journal) reply.census = censusOf(journal);
      if (journal && reply.entry) {
        this.patience.noteWait(startedAtMs - reply.entry.atMs, performance.now());
        reply.isCheckpointDue = journal.schedule.takeTurn(this.schedules, this.patience.at(performance.now()));
      }
      return reply;
    } catch (error) {
      return { failure: refusalOf(error) ?? (yield* this.rollBack(request, error)) };
    } finally {
      const backlog = this.backlogs.get(request.segmentId);
      backlog?.remove(groupOf(request)?.batches.length ?? 0);
      if (backlog?.isEmpty && !this.segments.has(request.segmentId)) this.backlogs.delete(request.segmentId);
    }
  }

  private readonly schedules = (): SnapshotSchedule[] =>
    Array.from(this.segments.values(), ({ journal }) => journal.schedule);

  private *run(request: Request): Sliced<Outcome<unknown>> {
    const { segmentId } = request;
    if (request.name === 'drop') return { value: this.segments.delete(segmentId) };
    if (request.name === 'create') {
      const journal = JournaledSession.create(request.settings, this.limits);
      const checkpoint = journal.checkpoint();
      this.segments.set(segmentId, new SegmentCommands(journal, this.limits, this.backlogOf(segmentId)));
      return { value: undefined, checkpoint };
    }
    if (request.name === 'restore') {
      this.segments.delete(segmentId);
      const journal = yield* JournaledSession.restore(request.snapshot, request.log, this.limits);
      const commands = new SegmentCommands(journal, this.limits, this.backlogOf(segmentId));
      this.segments.set(segmentId, commands);
      return commands.adoptLimits();
    }
    const commands = this.segments.get(segmentId);
    if (!commands) throw new ServiceError('unavailable', 'The segment is being loaded again. Retry shortly.');
    const outcome: Outcome<unknown> | Sliced<Outcome<unknown>> = Reflect.apply(
      commands[request.name],
      commands,
      request.args,
    );
    return 'value' in outcome ? outcome : yield* outcome;
  }

  /** What failed was never logged, so neither this replay nor a restart's meets it again. */
  private *rollBack({ segmentId, name }: Request, error: unknown): Sliced<Failure> {
    const commands = this.segments.get(segmentId);
    // A group undoes a failed batch itself. Where even that fails, its earlier batches are not stored either.
    if (commands && name !== 'ingest') {
      try {
        commands.journal = yield* commands.journal.rolledBack();
        return undone(error);
      } catch {
        // Only the store can bring it back.
      }
    }
    this.segments.delete(segmentId);
    return unloaded(error);
  }
}

function censusOf({ session }: JournaledSession): Census {
  const { historyS, neighbours = [] } = session.settings;
  const diagnostics = session.diagnostics.list().map(abridge);
  return {
    vehicles: session.vehiclesByMode(),
    transmitters: session.estimator.transmitterCount,
    historyS,
    neighbours,
    diagnostics,
    fleetingDiagnostics: (session.diagnosticHistory.takeFleeting() as Diagnostic[]).map(abridge),
  };
}

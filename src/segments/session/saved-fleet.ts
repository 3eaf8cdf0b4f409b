// The stored form of a segment's vehicles and their clocks. The live types may change freely; this may only gain a version.
import { type Estimate, MODES } from '../../slam/estimator.js';
import { NumberReader, NumberWriter } from '../../slam/model/numbers.js';
import type { Fleet, Vehicle } from './fleet.js';
import type { Timeline, VehicleClock } from './vehicle-clock.js';

const VERSION = 2;
/** A little over what a vehicle takes that has reported at 10 Hz for long. */
const NUMBERS_PER_VEHICLE = 650;

export interface SavedFleet {
  version: number;
  ids: string[];
  /** The fleet's elapsed time, then each vehicle in the order of `ids`. */
  numbers: Float64Array;
}

/** Version 1, in data folders of formats 1 and 2, has no number: it is the objects as they then were. */
export interface FirstSavedFleet {
  elapsedMs: number;
  vehicles: Map<string, { heardMs: number; latest?: Estimate | undefined; clock: FirstClock }>;
}

interface FirstClock {
  current: FirstTimeline;
  other?: FirstTimeline | undefined;
  estimatorMs: number;
  stepMs: number;
  lastBatch: number[];
  staleRun?: { count: number; latestMs: number } | undefined;
}

interface FirstTimeline {
  offsetMs: number;
  latestMs: number;
  forgottenMs: number;
  times: number[];
  fingerprints: number[];
  spans: [number, number][];
  abandoned?: boolean;
}

export function saveFleet({ elapsedMs, vehicles }: Fleet): SavedFleet {
  const out = new NumberWriter(NUMBERS_PER_VEHICLE * (vehicles.size + 1));
  out.add(elapsedMs);
  for (const { heardMs, latest, clock, antennaHeight } of vehicles.values()) {
    out.add(heardMs);
    if (out.flag(latest)) writeEstimate(out, latest);
    writeClock(out, clock);
    if (out.flag(antennaHeight)) out.add(antennaHeight);
  }
  return { version: VERSION, ids: [...vehicles.keys()], numbers: out.finish() };
}

export function restoreFleet(saved: SavedFleet | FirstSavedFleet): Fleet {
  // Today's objects still have that shape. This line stops compiling once they do not.
  if (!('version' in saved)) return saved;
  if (saved.version !== VERSION)
    throw new Error(`the vehicles were stored in version ${saved.version}, by a newer release`);
  const source = new NumberReader(saved.numbers);
  const elapsedMs = source.next();
  const vehicles = new Map<string, Vehicle>();
  for (const id of saved.ids) {
    const heardMs = source.next();
    const latest = source.flag() ? readEstimate(source, id) : undefined;
    vehicles.set(id, { clock: readClock(source), heardMs, latest, antennaHeight: source.optional() });
  }
  return { vehicles, elapsedMs };
}

function writeEstimate(out: NumberWriter, estimate: Estimate): void {
  const { timeMs, x, y, vx, vy, xx, xy, yy, mode, pathsUsed, z, yaw, protectionLevel } = estimate;
  out.add(timeMs, x, y, vx, vy, xx, xy, yy, MODES.indexOf(mode), pathsUsed);
  for (const value of [z, yaw, protectionLevel]) if (out.flag(value)) out.add(value);
}

/** Its type names every field, so a new one cannot be forgotten here. */
function readEstimate(
  source: NumberReader,
  vehicleId: string,
): { [Field in keyof Required<Estimate>]: Estimate[Field] } {
  const [timeMs, x, y, vx, vy, xx, xy, yy, mode, pathsUsed] = source.take(10);
  const [z, yaw, protectionLevel] = [source.optional(), source.optional(), source.optional()];
  return { vehicleId, timeMs, x, y, vx, vy, xx, xy, yy, mode: MODES[mode], pathsUsed, z, yaw, protectionLevel };
}

function writeClock(
  out: NumberWriter,
  { current, other, estimatorMs, stepMs, lastBatch, staleRun }: VehicleClock,
): void {
  writeTimeline(out, current);
  if (out.flag(other)) writeTimeline(out, other);
  out.add(estimatorMs, stepMs);
  out.list(lastBatch);
  if (out.flag(staleRun)) out.add(staleRun.count, staleRun.latestMs);
}

function readClock(source: NumberReader): VehicleClock {
  return {
    current: readTimeline(source),
    other: source.flag() ? readTimeline(source) : undefined,
    estimatorMs: source.next(),
    stepMs: source.next(),
    lastBatch: source.matrix(),
    staleRun: source.flag() ? { count: source.next(), latestMs: source.next() } : undefined,
  };
}

function writeTimeline(out: NumberWriter, timeline: Timeline): void {
  out.add(timeline.offsetMs, timeline.latestMs);
  out.list(timeline.times);
  out.list(timeline.fingerprints);
  out.add(timeline.forgottenMs, timeline.spans.length);
  for (const [fromMs, toMs] of timeline.spans) out.add(fromMs, toMs);
  out.one(timeline.abandoned ? 1 : 0);
}

function readTimeline(source: NumberReader): Timeline {
  return {
    offsetMs: source.next(),
    latestMs: source.next(),
    times: source.matrix(),
    fingerprints: source.matrix(),
    forgottenMs: source.next(),
    spans: Array.from({ length: source.next() }, () => [source.next(), source.next()]),
    abandoned: source.flag(),
  };
}

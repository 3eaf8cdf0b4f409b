// The vehicles on a segment: which reports of a batch are taken, in what order, and who has fallen silent.
import type { Rejection, Report, SegmentSettings } from '../../protocol/index.js';
import type { Estimate, Mode } from '../../slam/estimator.js';
import type { Observation } from '../../slam/observation.js';
import { type ClockRules, judge, newClock, type Stamp, type VehicleClock } from './vehicle-clock.js';

export interface Vehicle {
  clock: VehicleClock;
  /** The fleet's `elapsedMs` when it was last heard. */
  heardMs: number;
  /** With the time as reported. Absent while the vehicle is pending. */
  latest?: Estimate | undefined;
  /** The last that it stated, which holds on the next segment too. */
  antennaHeight?: number | undefined;
}

export interface Fleet {
  vehicles: Map<string, Vehicle>;
  /** Time as the vehicles' clocks count it, summed from their steps, since they share no zero. */
  elapsedMs: number;
}

export interface Candidate extends Stamp {
  index: number;
  observation: Observation;
  /** As it was sent. */
  report: Report;
}

export interface Admitted extends Candidate {
  vehicle: Vehicle;
  estimatorMs: number;
  /** How often its vehicle has had to start afresh in this batch. */
  restarts: number;
}

export interface Admission {
  /** In the canonical order. */
  admitted: Admitted[];
  rejected: Rejection[];
  changed: boolean;
}

/** A forward jump up to this long may be a real silence; a longer one is taken for a wrong clock. */
const LONGEST_SILENCE_MS = 600_000;
/** A fix this many metres beyond its own error shows that a vehicle moved during a jump of its clock. */
const MOVED_M = 30;
/** A vehicle whose clock is ahead of the others', or has another zero, is given this many timeouts. */
const PATIENCE = 10;

const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
const lowerMedian = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** At one time, motion and a fix come before the paths that need them. */
function compareContent(a: Candidate, b: Candidate): number {
  const rank = ({ motion, fix, paths }: Observation): number => (paths ? 4 : 0) + (motion ? 0 : 2) + (fix ? 0 : 1);
  return (
    rank(a.observation) - rank(b.observation) ||
    a.fingerprint - b.fingerprint ||
    compareText(JSON.stringify(a.observation), JSON.stringify(b.observation))
  );
}

const compareStamps = (a: Candidate, b: Candidate): number => a.timeMs - b.timeMs || compareContent(a, b);
const vehicleOf = (reports: Candidate[]): string => reports[0].observation.vehicleId;

function byVehicle(candidates: readonly Candidate[]): Candidate[][] {
  if (candidates.length === 1) return [[candidates[0]]];
  const groups = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const group = groups.get(candidate.observation.vehicleId);
    if (group) group.push(candidate);
    else groups.set(candidate.observation.vehicleId, [candidate]);
  }
  for (const group of groups.values()) if (group.length > 1) group.sort(compareStamps);
  return [...groups.values()].sort((a, b) => compareText(vehicleOf(a), vehicleOf(b)));
}

function hasMoved({ latest }: Vehicle, reports: readonly Candidate[], fromMs: number): boolean {
  const fix = reports.find(({ timeMs, observation }) => timeMs >= fromMs && observation.fix)?.observation.fix;
  return !!latest && !!fix && Math.hypot(fix.x - latest.x, fix.y - latest.y) > MOVED_M + 3 * fix.sigma;
}

function refusal(code: 'duplicate' | 'stale', { index, timeMs }: Candidate, clock: VehicleClock): Rejection {
  if (code === 'duplicate') return { index, code, message: 'this report was taken before; nothing changed' };
  const message = `timeMs: ${timeMs} is too far behind this vehicle's latest, ${clock.current.latestMs}; send sooner or raise maxLateMs`;
  return { index, code, message };
}

export function admit(
  fleet: Fleet,
  candidates: readonly Candidate[],
  { maxLateMs, vehicleTimeoutS }: SegmentSettings,
  maxVehicles: number,
): Admission {
  const timeoutMs = vehicleTimeoutS * 1000;
  const rules: ClockRules = { maxLateMs, jumpMs: Math.max(timeoutMs, maxLateMs) };
  const groups = byVehicle(candidates);
  // Where another clock ran on evenly through this batch, a leap is no silence.
  const someoneRanOn = groups.some((reports) => {
    const id = vehicleOf(reports);
    const stepMs = reports[reports.length - 1].timeMs - (fleet.vehicles.get(id)?.clock.current.latestMs ?? Number.NaN);
    return stepMs > 0 && stepMs <= rules.jumpMs;
  });
  const admission: Admission = { admitted: [], rejected: [], changed: false };
  const heard: Vehicle[] = [];
  const readings: number[] = [];

  for (const reports of groups) {
    const id = vehicleOf(reports);
    let vehicle = fleet.vehicles.get(id);
    if (!vehicle && fleet.vehicles.size >= maxVehicles) {
      const message = `the segment is at its limit of ${maxVehicles} vehicles; retry once some have left`;
      for (const { index } of reports) admission.rejected.push({ index, code: 'too_many_vehicles', message });
      continue;
    }
    const isNew = !vehicle;
    vehicle ??= {
      clock: newClock(reports[0].timeMs),
      heardMs: fleet.elapsedMs,
      latest: undefined,
      antennaHeight: undefined,
    };
    if (isNew) fleet.vehicles.set(id, vehicle);
    const { clock } = vehicle;
    const { verdicts, changed } = judge(clock, reports, rules);
    admission.changed ||= changed;

    const countBefore = admission.admitted.length;
    let passedMs = 0;
    let restarts = 0;
    for (let i = 0; i < verdicts.length; i++) {
      const taken = verdicts[i];
      const candidate = reports[i];
      if (typeof taken === 'string') {
        admission.rejected.push(refusal(taken, candidate, clock));
        continue;
      }
      // No single step may count for a whole timeout, or one wrong clock could expire the others.
      passedMs += Math.min(taken.advanceMs, timeoutMs / 4);
      const wasSilent = taken.jumpMs <= LONGEST_SILENCE_MS && !someoneRanOn;
      if (taken.jumpMs > 0 && (wasSilent || hasMoved(vehicle, reports, candidate.timeMs))) restarts++;
      const { index, timeMs, fingerprint, observation, report } = candidate;
      const { estimatorMs } = taken;
      admission.admitted.push({ index, timeMs, fingerprint, observation, report, vehicle, estimatorMs, restarts });
    }
    if (admission.admitted.length === countBefore) continue;
    heard.push(vehicle);
    if (!isNew || passedMs > 0) readings.push(vehicle.heardMs + passedMs);
  }

  if (readings.length > 0) fleet.elapsedMs = Math.max(fleet.elapsedMs, lowerMedian(readings));
  for (const vehicle of heard) vehicle.heardMs = fleet.elapsedMs;
  // The sort is stable, so ties stay in the order of vehicle and content.
  admission.admitted.sort((a, b) => a.restarts - b.restarts || a.estimatorMs - b.estimatorMs);
  return admission;
}

/**
 * Those silent for a timeout by the reports of the others, which is what counts when a recording plays faster than
 * real time. Both the others' steps and their times must say so: a backlog or a racing clock does only one.
 */
export function silentVehicles(fleet: Fleet, admitted: readonly Admitted[], timeoutMs: number): string[] {
  const silent: string[] = [];
  let nowMs: number | undefined;
  fleet.vehicles.forEach(({ heardMs, clock }, id) => {
    const silenceMs = fleet.elapsedMs - heardMs;
    if (silenceMs <= timeoutMs) return;
    nowMs ??= lowerMedian(admitted.map(({ vehicle }) => vehicle.clock.current.latestMs));
    if (nowMs - clock.current.latestMs > timeoutMs || silenceMs > PATIENCE * timeoutMs) silent.push(id);
  });
  return silent;
}

export function noVehicles(): Record<Mode | 'pending', number> {
  return { anchored: 0, cooperative: 0, solo: 0, 'dead-reckoning': 0, pending: 0 };
}

// One drawn scene against its bound, whatever gave the positions.
import type { Position, Report, SegmentSettingsInput } from '../../protocol/index.js';
import { meanErrorOf, type PlaneCovariance, rmsOf } from '../bound/chains.js';
import { driveBound, type Horizon } from '../bound/drive-bound.js';
import type { Sample } from '../car.js';
import { SLOT_MS } from '../options.js';
import type { Run } from '../scene-file/read.js';
import { isInEllipse, isMisled, keyOf, SETTLED_S } from '../scoring.js';
import { segmentOf, traffic } from '../traffic.js';

/** A position is lost when it is off by more than both of these; the second is in RMS errors of the bound. */
const LOST = { metres: 0.5, bounds: 5 };
/** A protection level this many times the bound's RMS error protects nothing. */
const USELESS_LEVEL_BOUNDS = 25;
/** Where the bound's RMS error is above this, no position is owed. */
const UNPLACEABLE_M = 10;

export interface Answer {
  positions: readonly Position[];
  /** The diagnostics that were listed at any time. */
  codes: readonly string[];
}

/** A filter, a smoother or another build. It sees what a service would, and no truth. */
export type PositionSource = (settings: SegmentSettingsInput, batches: Report[][]) => Answer | Promise<Answer>;

export interface Drive {
  scene: Run;
  settings: SegmentSettingsInput;
  /** As sent, with the senders' faults. */
  batches: Sample[][];
  horizon: Horizon;
  /** One for each sample. */
  bounds: PlaneCovariance[];
}

/** Sums over a scene's reports, so that scenes can be pooled. */
export interface SceneScore {
  reports: number;
  cpuMs: number;
  /** The reports whose accuracy counts: for a filter, those from each vehicle's third second on. */
  judged: number;
  lost: number;
  noLevel: number;
  /** The judged reports that got a position, with their summed errors and the bound's. */
  placed: number;
  errorM: number;
  boundM: number;
  inEllipse: number;
  /** All positions, from each vehicle's first. */
  answered: number;
  misled: number;
  pastLevel: number;
  /** Without those that only name a fix which is in fact wrong. */
  codes: string[];
  /** What the source threw. Such a scene has no positions. */
  failure?: string | undefined;
}

export function driveOf(scene: Run, horizon: Horizon): Drive {
  const { scenario, seed } = scene;
  const slots = (scenario.seconds * 1000) / SLOT_MS;
  const sound = [...traffic({ ...scenario, faults: [] }, seed, slots)];
  return {
    scene,
    settings: segmentOf(scenario),
    batches: scenario.faults.length > 0 ? [...traffic(scenario, seed, slots)] : sound,
    horizon,
    bounds: driveBound(scenario, sound.flat(), horizon),
  };
}

export function scoreAnswer({ scene, batches, bounds, horizon }: Drive, answer: Answer): Omit<SceneScore, 'cpuMs'> {
  const positions = new Map(answer.positions.map((position) => [keyOf(position), position]));
  const sums = { judged: 0, lost: 0, noLevel: 0, placed: 0, errorM: 0, boundM: 0, inEllipse: 0 };
  const honesty = { answered: 0, misled: 0, pastLevel: 0 };
  for (const [index, { truth }] of batches.flat().entries()) {
    const position = positions.get(keyOf(truth));
    const boundM = rmsOf(bounds[index]);
    const isJudged = horizon === 'whole-drive' || truth.ageS >= SETTLED_S;
    if (!position) {
      if (isJudged && boundM < UNPLACEABLE_M) for (const count of ['judged', 'lost', 'noLevel'] as const) sums[count]++;
      continue;
    }
    const { covariance, protectionLevelM = Number.POSITIVE_INFINITY } = position;
    const [dx, dy] = [position.x - truth.x, position.y - truth.y];
    const errorM = Math.hypot(dx, dy);
    honesty.answered++;
    if (isMisled(errorM, covariance)) honesty.misled++;
    if (errorM > protectionLevelM) honesty.pastLevel++;
    if (!isJudged) continue;
    sums.judged++;
    sums.placed++;
    sums.errorM += errorM;
    sums.boundM += meanErrorOf(bounds[index]);
    if (!(errorM <= Math.max(LOST.metres, LOST.bounds * boundM))) sums.lost++;
    if (protectionLevelM > USELESS_LEVEL_BOUNDS * boundM) sums.noLevel++;
    if (isInEllipse(dx, dy, covariance)) sums.inEllipse++;
  }
  const codes = answer.codes.filter((code) => code !== 'fix_contradicted' || scene.scenario.wrongFixes === 0);
  return { reports: bounds.length, ...sums, ...honesty, codes };
}

/** The CPU time is the whole process's, so nothing else may run in it meanwhile. */
export async function scoreScene(drive: Drive, source: PositionSource): Promise<SceneScore> {
  // Through JSON, as on the wire, and so that no source can change what the next one gets.
  const [settings, reports] = JSON.parse(
    JSON.stringify([drive.settings, drive.batches.map((batch) => batch.map(({ report }) => report))]),
  );
  const start = process.cpuUsage();
  let answer: Answer = { positions: [], codes: [] };
  let failure: string | undefined;
  try {
    answer = await source(settings, reports);
  } catch (error) {
    failure = String(error);
  }
  const { user, system } = process.cpuUsage(start);
  return { ...scoreAnswer(drive, answer), cpuMs: (user + system) / 1000, failure };
}

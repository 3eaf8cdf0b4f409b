// Mistakes that senders make, each as a change to a sound report.
import { METRES_PER_NS, type Report, type ReportPath } from '../protocol/index.js';
import { DEGREE } from '../slam/model/angles.js';
import type { Sample } from './car.js';
import type { Fault } from './options.js';
import { Random } from './random.js';

/** What a fault may know of one vehicle. */
interface Sender {
  /** Its sound reports of the last seconds, the present one last. */
  recent: Report[];
  /** Its latest sound values when the fault began, or its first ones after that. */
  onset: Partial<Report>;
  sinceS: number;
  /** The first of the vehicles that have the fault. */
  firstId: string;
  random: Random;
}

type Spoil = (report: Report, sender: Sender) => Partial<Report>;
type Part = 'motion' | 'fix' | 'paths';
type Motion = NonNullable<Report['motion']>;
type Fix = { x: number; y: number; sigmaM?: number | null | undefined };
type Change = (value: number, sender: Sender) => number;

const RECENT_MS = 2000;
const FEET_PER_METRE = 1 / 0.3048;
/** One sample at 122.88 MHz. */
const RANGE_STEP_M = 2.44;
const ANGLES = ['azimuthDeg', 'zenithDeg', 'stationAzimuthDeg', 'stationZenithDeg'] as const;

function changed<Holder extends object>(
  holder: Holder,
  fields: readonly (keyof Holder)[],
  change: Change,
  sender: Sender,
): Holder {
  const given = fields.filter((field) => typeof holder[field] === 'number');
  return { ...holder, ...Object.fromEntries(given.map((field) => [field, change(holder[field] as number, sender)])) };
}

const inMotion =
  (field: keyof Motion, change: Change): Spoil =>
  ({ motion }, sender) =>
    motion ? { motion: changed(motion, [field], change, sender) } : {};
const inPaths =
  (fields: readonly (keyof ReportPath)[], change: Change): Spoil =>
  ({ paths }, sender) =>
    paths ? { paths: paths.map((path) => changed(path, fields, change, sender)) } : {};
const inFix =
  (change: (fix: Fix, sender: Sender) => Partial<Fix>): Spoil =>
  ({ fix }, sender) =>
    fix ? { fix: { ...fix, ...change(fix as Fix, sender) } } : {};
const both =
  (first: Spoil, second: Spoil): Spoil =>
  (report, sender) => {
    const change = first(report, sender);
    return { ...change, ...second({ ...report, ...change }, sender) };
  };
/** The change is in metres, whether the path gives a range or a delay. */
const inRanges = (change: Change): Spoil =>
  both(
    inPaths(['rangeM'], change),
    inPaths(['delayNs'], (ns, sender) => change(ns * METRES_PER_NS, sender) / METRES_PER_NS),
  );
const speed = (change: Change): Spoil => inMotion('speedMps', change);
const heading = (change: Change): Spoil => inMotion('headingDeg', change);
const yawRate = (change: Change): Spoil => inMotion('yawRateDegS', change);
const azimuths = (change: Change): Spoil => inPaths(['azimuthDeg', 'stationAzimuthDeg'], change);
const zeniths = (change: Change): Spoil => inPaths(['zenithDeg', 'stationZenithDeg'], change);
const stuck =
  (part: Part): Spoil =>
  (report, { onset }) =>
    report[part] ? { [part]: onset[part] } : {};
/** The part was measured so long before the time that its report gives. */
const late =
  (part: Part, lagMs: number): Spoil =>
  (report, { recent }) => {
    const earlier = recent.findLast((one) => one[part] && (one.timeMs ?? 0) <= (report.timeMs ?? 0) - lagMs);
    return report[part] ? { [part]: earlier?.[part] } : {};
  };
const time =
  (change: Change): Spoil =>
  ({ timeMs }, sender) => ({ timeMs: change(timeMs ?? 0, sender) });

const fromFirstPath: Spoil = (report, sender) => {
  const ranges = (report.paths ?? []).map(({ rangeM, delayNs }) => rangeM ?? (delayNs ?? 0) * METRES_PER_NS);
  return inRanges((range) => Math.max(0, range - Math.min(...ranges)))(report, sender);
};

/** A radio that measures twice a second, and whose latest paths go out with every report. */
const repeatPaths: Spoil = (report, { recent }) => {
  const measurementOf = ({ timeMs }: Report): number => Math.floor((timeMs ?? 0) / 500);
  const first = recent.find((one) => one.paths && measurementOf(one) === measurementOf(report));
  return report.paths ? { paths: first?.paths } : {};
};

/** Each path many times over, at places that look like transmitters for a while. */
const inventPaths: Spoil = (report, sender) => {
  const ghosts = [1, 2, 3].flatMap(
    (step) =>
      both(
        inRanges((range) => range + 7 * step),
        azimuths((deg) => deg + 25 * step),
      )(report, sender).paths ?? [],
  );
  return report.paths ? { paths: [...report.paths, ...ghosts] } : {};
};

const MOTION_FAULTS: Record<string, Spoil> = {
  'speed-in-kmh': speed((mps) => 3.6 * mps),
  'speed-in-mph': speed((mps) => mps / 0.44704),
  'speed-in-knots': speed((mps) => (3600 / 1852) * mps),
  'speed-halved': speed((mps) => mps / 2),
  'speed-negated': speed((mps) => -mps),
  'speed-zero': speed(() => 0),
  // An ETSI CAM's "unavailable", scaled as if it were a value.
  'speed-unavailable': speed(() => 163.83),
  'wheels-slip': speed((mps, { sinceS }) => mps * (1 + Math.min(0.3, 0.05 * sinceS))),
  'heading-from-east': heading((deg) => 90 - deg),
  'heading-mirrored': heading((deg) => -deg),
  'heading-reversed': heading((deg) => deg + 180),
  'heading-in-radians': heading((deg) => deg * DEGREE),
  'heading-off': heading((deg) => deg + 15),
  'heading-runs-away': heading((deg, { sinceS }) => deg + 3 * sinceS),
  'heading-unavailable': heading(() => 360.1),
  'yaw-rate-negated': yawRate((degS) => -degS),
  'yaw-rate-in-radians': yawRate((degS) => degS * DEGREE),
  'yaw-rate-unavailable': yawRate(() => 327.67),
  'motion-stuck': stuck('motion'),
  'motion-late': late('motion', 1000),
  'motion-missing': () => ({ motion: undefined }),
};

const FIX_FAULTS: Record<string, Spoil> = {
  'fix-overconfident': inFix(({ x }) => ({ x: x + 6, sigmaM: 0.02 })),
  'fix-jumps': inFix(({ x, y }) => ({ x: x - 30, y: y + 40 })),
  'fix-runs-away': inFix(({ y }, { sinceS }) => ({ y: y + 3 * sinceS })),
  'fix-axes-swapped': inFix(({ x, y }) => ({ x: y, y: x })),
  'fix-at-origin': inFix(() => ({ x: 0, y: 0 })),
  'fix-in-feet': inFix(({ x, y }) => ({ x: x * FEET_PER_METRE, y: y * FEET_PER_METRE })),
  'fix-stuck': stuck('fix'),
  'fix-late': late('fix', 1000),
};

const PATH_FAULTS: Record<string, Spoil> = {
  'delays-relative': fromFirstPath,
  'ranges-round-trip': inRanges((range) => 2 * range),
  'ranges-in-feet': inRanges((range) => range * FEET_PER_METRE),
  'ranges-in-nanoseconds': inRanges((range) => range / METRES_PER_NS),
  'ranges-biased': inRanges((range) => range + 3),
  'ranges-run-away': inRanges((range, { sinceS }) => range + 0.5 * sinceS),
  'angles-in-radians': inPaths(ANGLES, (deg) => deg * DEGREE),
  'azimuths-mirrored': azimuths((deg) => -deg),
  'azimuths-from-north': azimuths((deg) => 90 - deg),
  'azimuths-turned': azimuths((deg) => deg + 90),
  'azimuths-askew': azimuths((deg) => deg + 10),
  'direction-of-travel': both(
    azimuths((deg) => deg + 180),
    zeniths((deg) => 180 - deg),
  ),
  // An elevation below -15° is no valid zenith, and a sender that is told so takes the absolute value.
  'elevation-as-zenith': zeniths((deg) => Math.abs(90 - deg)),
  'paths-noisy': both(
    inRanges((range, { random }) => Math.abs(range + random.gaussian(1))),
    azimuths((deg, { random }) => deg + random.gaussian(5)),
  ),
  'ranges-coarse': inRanges((range) => RANGE_STEP_M * Math.round(range / RANGE_STEP_M)),
  'zeniths-constant': zeniths(() => 90),
  'azimuths-constant': azimuths(() => 0),
  'paths-overconfident': ({ paths }) => ({
    paths: paths?.map((path) => ({ ...path, sigmaRangeM: 0.002, sigmaAngleDeg: 0.01, sigmaStationAngleDeg: 0.01 })),
  }),
  'paths-random': both(
    inRanges((_, { random }) => random.uniform(10, 150)),
    azimuths((_, { random }) => random.uniform(-180, 180)),
  ),
  'paths-invented': inventPaths,
  'paths-stuck': stuck('paths'),
  'paths-repeated': repeatPaths,
  'paths-late': late('paths', 300),
  'antenna-height-wrong': () => ({ antennaHeightM: 15 }),
};

const STAMP_FAULTS: Record<string, Spoil> = {
  'time-in-seconds': time((ms) => ms / 1000),
  'time-in-microseconds': time((ms) => ms * 1000),
  'time-leaps': time((ms) => ms + 18_000),
  'id-shared': (_, { firstId }) => ({ vehicleId: firstId }),
};

export const FAULTS_BY_SOURCE = {
  Motion: MOTION_FAULTS,
  Fixes: FIX_FAULTS,
  Paths: PATH_FAULTS,
  'Times and ids': STAMP_FAULTS,
};
export const FAULTS = { ...MOTION_FAULTS, ...FIX_FAULTS, ...PATH_FAULTS, ...STAMP_FAULTS };

/** The keys of `FAULTS_BY_SOURCE` in which a vehicle has a fault at a time of the run. */
export function faultySources(faults: readonly Fault[], vehicleId: string, runS: number): string[] {
  return faults
    .filter(({ fromS = 0, untilS = Number.POSITIVE_INFINITY }) => fromS <= runS && runS < untilS)
    .filter(({ vehicleIds }) => vehicleIds?.includes(vehicleId) ?? true)
    .flatMap(({ kind }) =>
      Object.entries(FAULTS_BY_SOURCE).flatMap(([source, kinds]) => (kind in kinds ? source : [])),
    );
}

/** Gives the function that applies one fault to each sample in turn, at `runS` seconds of the run. */
export function faultySender(fault: Fault, seed: string): (sample: Sample, runS: number) => Sample {
  const { kind, vehicleIds, fromS = 0, untilS = Number.POSITIVE_INFINITY } = fault;
  if (!Object.hasOwn(FAULTS, kind))
    throw new Error(`there is no fault "${kind}"; choose one of ${Object.keys(FAULTS).join(', ')}`);
  const random = new Random(`${seed}/${kind}`);
  const senders = new Map<string, Pick<Sender, 'recent' | 'onset'>>();
  let firstId = vehicleIds?.[0];
  return (sample, runS) => {
    const { report, truth } = sample;
    if (runS >= untilS || vehicleIds?.includes(report.vehicleId) === false) return sample;
    firstId ??= report.vehicleId;
    const before = senders.get(report.vehicleId);
    const recent = [
      ...(before?.recent ?? []).filter(({ timeMs }) => (timeMs ?? 0) >= truth.timeMs - RECENT_MS),
      report,
    ];
    const onset = runS < fromS ? { ...before?.onset, ...report } : { ...report, ...before?.onset };
    senders.set(report.vehicleId, { recent, onset });
    if (runS < fromS) return sample;
    const spoilt = { ...report, ...FAULTS[kind](report, { recent, onset, sinceS: runS - fromS, firstId, random }) };
    // A position answers to the id and the time that were sent, so its truth goes by them too.
    return {
      ...sample,
      report: spoilt,
      truth: { ...truth, vehicleId: spoilt.vehicleId, timeMs: spoilt.timeMs ?? truth.timeMs },
    };
  };
}

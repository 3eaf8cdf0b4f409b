import { z } from 'zod';
import { DEGREE } from '../slam/model/angles.js';
import type { Fix, Motion, Observation, Path } from '../slam/observation.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { locate, placeShape } from './place.js';
import { QuickCheck } from './quick-check.js';
import { heightSchema, type SegmentSettings, sigmaDegreesSchema, sigmaMetresSchema } from './settings.js';
import {
  between,
  closedObject,
  describeIssues,
  idSchema,
  perLimits,
  quote,
  upToFirstFault,
  within,
} from './validation.js';

export const METRES_PER_NS = 0.299792458;
/** The span of a JavaScript date. */
const MAX_TIME_MS = 8.64e15;
/** Noise can carry a steep path a little past straight up or down. */
const PAST_POLE_DEG = 15;
/** Two turns a second: more than any robot that spins on the spot. */
const MAX_YAW_RATE_DEG_S = 720;

const pathSchemaFor = perLimits((limits) => {
  const id = idSchema(limits);
  const zenith = between(-PAST_POLE_DEG, 180 + PAST_POLE_DEG);
  const elevation = within(90 + PAST_POLE_DEG);
  return closedObject({
    rangeM: within(limits.maxRangeM).describe('Length of the whole path; or give delayNs').nullish(),
    delayNs: within(Math.ceil(limits.maxRangeM / METRES_PER_NS)).nullish(),
    azimuthDeg: z.number().describe('Direction of arrival, counter-clockwise from +x or from the nose').nullish(),
    zenithDeg: zenith.describe('90 is level; or give elevationDeg').nullish(),
    elevationDeg: elevation.nullish(),
    stationAzimuthDeg: z
      .number()
      .describe("Direction in which it leaves a surveyed station, counter-clockwise from +x or in the array's frame")
      .nullish(),
    stationZenithDeg: zenith.describe('90 is level; or give stationElevationDeg').nullish(),
    stationElevationDeg: elevation.nullish(),
    id: z.union([id, z.int()]).describe("This vehicle's label for the path").nullish(),
    baseStationId: id.nullish(),
    powerDb: within(1000).nullish(),
    sigmaRangeM: sigmaMetresSchema.nullish(),
    sigmaAngleDeg: sigmaDegreesSchema.nullish(),
    sigmaStationAngleDeg: sigmaDegreesSchema.nullish(),
  });
});

export const reportSchemaFor = perLimits((limits) => {
  const speed = within(limits.maxSpeedMps);
  return closedObject({
    vehicleId: idSchema(limits),
    timeMs: within(MAX_TIME_MS).describe('Milliseconds from any fixed zero; or give time').nullish(),
    time: z.string().max(64).meta({ format: 'date-time' }).nullish(),
    motion: closedObject({
      speedMps: speed.describe('Negative in reverse').nullish(),
      headingDeg: z.number().describe('Clockwise from north').nullish(),
      vx: speed.nullish(),
      vy: speed.nullish(),
      yawRateDegS: within(MAX_YAW_RATE_DEG_S).describe('Left is positive').nullish(),
      sigmaSpeedMps: between(0, 100).describe('In place of noise.speedMps').nullish(),
      sigmaHeadingDeg: between(0, 180).describe('In place of noise.headingDeg').nullish(),
    }).nullish(),
    fix: closedObject({ ...placeShape(limits), sigmaM: sigmaMetresSchema.nullish() }).nullish(),
    antennaHeightM: heightSchema.describe('Kept for later reports').nullish(),
    paths: z.array(pathSchemaFor(limits)).max(limits.maxPathsPerReport).nullish(),
  });
});
export const reportSchema = reportSchemaFor(DEFAULT_LIMITS);
export type Report = z.infer<typeof reportSchema>;
export type ReportPath = NonNullable<Report['paths']>[number];

export interface InvalidReport {
  code: 'invalid_report';
  message: string;
}
export const invalidReport = (message: string): InvalidReport => ({ code: 'invalid_report', message });

const rfc3339 = z.iso.datetime({ offset: true });

export function rfc3339ToMs(time: string): number | undefined {
  const text = time.toUpperCase().replace(' ', 'T');
  if (!rfc3339.safeParse(text).success) return undefined;
  // Date.parse would drop what is finer than a millisecond.
  const digits = (/\.(\d+)/.exec(text)?.[1] ?? '').padEnd(4, '0');
  return Date.parse(text.replace(/\.\d+/, '')) + Number(`${digits.slice(0, 3)}.${digits.slice(3)}`);
}

const quickCheckFor = perLimits((limits) => new QuickCheck(reportSchemaFor(limits)));
const compiledPathFor = perLimits((limits) => z.compile(pathSchemaFor(limits)));

// Each converter gives its value, or the text of the fault: a bad report is too ordinary to throw for.

function toTimeMs({ timeMs, time }: Report): number | string {
  if (time == null) return timeMs ?? 'timeMs: give timeMs or time';
  if (timeMs != null) return 'time: give timeMs or time, not both';
  return rfc3339ToMs(time) ?? 'time: give RFC 3339 with an offset, like 2026-05-28T20:26:40.047Z';
}

const needsJoint = (field: string, need: string): string =>
  `${field}: the "particle" estimator ${need}, or use the "joint" estimator`;

const JOINT_MOTION_FIELDS = ['yawRateDegS', 'sigmaSpeedMps', 'sigmaHeadingDeg'] as const;
const CANNOT_USE = 'cannot use this; leave it out';

function toMotion(motion: NonNullable<Report['motion']>, { estimator }: SegmentSettings): Motion | undefined | string {
  const { speedMps, headingDeg, yawRateDegS, sigmaSpeedMps, sigmaHeadingDeg } = motion;
  let vx = motion.vx ?? undefined;
  let vy = motion.vy ?? undefined;
  if (speedMps != null && (vx ?? vy) !== undefined) return 'motion: give speedMps or vx and vy, not both';
  if ((vx === undefined) !== (vy === undefined)) return 'motion: give both vx and vy';
  // Senders often state the sigma of a value that they lack just now, so a sigma alone is no fault.
  if ((speedMps ?? vx ?? headingDeg ?? yawRateDegS) == null) return undefined;
  const yaw = headingDeg == null ? undefined : toRadians(90 - (headingDeg % 360));
  if (speedMps != null && yaw !== undefined) {
    vx = speedMps * Math.cos(yaw);
    vy = speedMps * Math.sin(yaw);
  }
  if (estimator === 'particle') {
    if (vx === undefined) return needsJoint('motion', 'needs a velocity; give speedMps and headingDeg, or vx and vy');
    const unusable = JOINT_MOTION_FIELDS.find((field) => motion[field] != null);
    if (unusable) return needsJoint(`motion.${unusable}`, CANNOT_USE);
  }
  return {
    vx,
    vy,
    yaw,
    speed: vx === undefined ? (speedMps ?? undefined) : undefined,
    yawRate: yawRateDegS == null ? undefined : yawRateDegS * DEGREE,
    sigmaSpeed: sigmaSpeedMps ?? undefined,
    sigmaYaw: sigmaHeadingDeg == null ? undefined : sigmaHeadingDeg * DEGREE,
  };
}

/** Wraps in degrees, where it is exact, so that whole turns change no bit of the result. */
function toRadians(degrees: number): number {
  // A remainder of doubles is a slow call, and few angles need one.
  const turn = Math.abs(degrees) < 360 ? degrees : degrees % 360;
  return (turn > 180 ? turn - 360 : turn <= -180 ? turn + 360 : turn + 0) * DEGREE;
}

function toFix(fix: NonNullable<Report['fix']>, settings: SegmentSettings): Fix | string {
  const point = locate(fix, settings.origin);
  if (typeof point === 'string') return `fix: ${point}`;
  return { x: point.x, y: point.y, sigma: fix.sigmaM ?? settings.noise.fixM };
}

const AT_VEHICLE = { azimuth: 'azimuthDeg', zenith: 'zenithDeg', elevation: 'elevationDeg' } as const;
const AT_STATION = {
  azimuth: 'stationAzimuthDeg',
  zenith: 'stationZenithDeg',
  elevation: 'stationElevationDeg',
} as const;

/** The zenith at one end of a path. */
function toZenith(
  azimuthDeg: number | null | undefined,
  zenithDeg: number | null | undefined,
  elevationDeg: number | null | undefined,
  names: typeof AT_VEHICLE | typeof AT_STATION,
): number | undefined | string {
  const degrees = elevationDeg == null ? zenithDeg : 90 - elevationDeg;
  if (degrees == null) return undefined;
  if (zenithDeg != null && elevationDeg != null)
    return `${names.elevation}: give ${names.zenith} or ${names.elevation}, not both`;
  if (azimuthDeg == null) return `${names.azimuth}: needed with ${zenithDeg == null ? names.elevation : names.zenith}`;
  return degrees * DEGREE;
}

/** Why angles at the station cannot be used, if so: they mean nothing without the place where they were measured. */
function stationFault({ baseStationId }: ReportPath, { baseStations = [] }: SegmentSettings): string | undefined {
  if (baseStations.length === 0)
    return "stationAzimuthDeg: needs a surveyed station; add it to the segment's baseStations";
  if (baseStationId == null) {
    return baseStations.length > 1
      ? 'baseStationId: needed with stationAzimuthDeg where several stations are surveyed'
      : undefined;
  }
  if (baseStations.some(({ id }) => id === baseStationId)) return undefined;
  return `baseStationId: ${quote(baseStationId)} is not surveyed, which stationAzimuthDeg needs; add it to the segment's baseStations`;
}

function toPath(path: ReportPath, settings: SegmentSettings): Path | string {
  const { noise } = settings;
  const { rangeM, delayNs, azimuthDeg, stationAzimuthDeg } = path;
  if (rangeM != null && delayNs != null) return 'delayNs: give rangeM or delayNs, not both';
  const zenith = toZenith(azimuthDeg, path.zenithDeg, path.elevationDeg, AT_VEHICLE);
  if (typeof zenith === 'string') return zenith;
  const stationZenith = toZenith(stationAzimuthDeg, path.stationZenithDeg, path.stationElevationDeg, AT_STATION);
  if (typeof stationZenith === 'string') return stationZenith;
  const range = delayNs == null ? (rangeM ?? undefined) : delayNs * METRES_PER_NS;
  const hasStationAngles = stationAzimuthDeg != null;
  if (settings.estimator === 'particle') {
    if (range === undefined) return needsJoint('rangeM', 'needs a range; give rangeM or delayNs');
    if (azimuthDeg == null) return needsJoint('azimuthDeg', 'needs the angle at the vehicle; give it');
    if (hasStationAngles) return needsJoint('stationAzimuthDeg', CANNOT_USE);
  }
  if (range === undefined && azimuthDeg == null && !hasStationAngles) {
    return 'rangeM: give at least one of rangeM, delayNs, azimuthDeg and stationAzimuthDeg';
  }
  if (range !== undefined && range < 0 && noise.clockBiasM === 0 && noise.clockDriftMps === 0) {
    return `${delayNs == null ? 'rangeM' : 'delayNs'}: negative, which needs a free clock; set noise.clockBiasM above 0`;
  }
  const fault = hasStationAngles && stationFault(path, settings);
  if (fault) return fault;
  return {
    range,
    azimuth: azimuthDeg == null ? undefined : toRadians(azimuthDeg),
    zenith,
    stationAzimuth: hasStationAngles ? toRadians(stationAzimuthDeg) : undefined,
    stationZenith,
    sigmaRange: path.sigmaRangeM ?? noise.rangeM,
    sigmaAngle: (path.sigmaAngleDeg ?? noise.angleDeg) * DEGREE,
    sigmaStationAngle: hasStationAngles
      ? (path.sigmaStationAngleDeg ?? noise.stationAngleDeg ?? noise.angleDeg) * DEGREE
      : undefined,
    id: path.id == null ? undefined : String(path.id),
    stationId: path.baseStationId ?? (hasStationAngles ? settings.baseStations?.[0].id : undefined),
    powerDb: path.powerDb ?? undefined,
  };
}

/** A report in the estimators' units, or why it cannot be used. Tell the two apart by `'code' in result`. */
export function parseReport(
  raw: unknown,
  settings: SegmentSettings,
  limits: Limits = DEFAULT_LIMITS,
): Observation | InvalidReport {
  if (raw instanceof SyntaxError) return invalidReport(raw.message);
  // Checked ahead of the schema, which would first gather a fault for every item of a huge list.
  const rawPaths = (raw as { paths?: unknown } | null | undefined)?.paths;
  if (Array.isArray(rawPaths) && rawPaths.length > limits.maxPathsPerReport) {
    return invalidReport(`paths: over the limit of ${limits.maxPathsPerReport}; send the strongest`);
  }
  let report = raw as Report;
  if (!quickCheckFor(limits).passes(raw)) {
    const paths = upToFirstFault(rawPaths, compiledPathFor(limits));
    const { data, error } = reportSchemaFor(limits).safeParse(paths === rawPaths ? raw : { ...report, paths });
    if (error) return invalidReport(describeIssues(error));
    report = data;
  }

  const timeMs = toTimeMs(report);
  if (typeof timeMs === 'string') return invalidReport(timeMs);
  const motion = report.motion ? toMotion(report.motion, settings) : undefined;
  if (typeof motion === 'string') return invalidReport(motion);
  const fix = report.fix ? toFix(report.fix, settings) : undefined;
  if (typeof fix === 'string') return invalidReport(fix);
  const paths: Path[] = [];
  for (const given of report.paths ?? []) {
    const path = toPath(given, settings);
    if (typeof path === 'string') return invalidReport(`paths[${paths.length}].${path}`);
    paths.push(path);
  }
  return {
    vehicleId: report.vehicleId,
    timeMs: timeMs + 0, // -0 becomes 0
    motion,
    fix,
    antennaHeight: report.antennaHeightM ?? undefined,
    paths: report.paths ? paths : undefined,
  };
}

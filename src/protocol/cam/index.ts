// An ETSI Cooperative Awareness Message (CAM) as a report of motion and a fix.
import { DEGREE } from '../../slam/model/angles.js';
import { decodeText, parseBoundedJson, readBatch, selectReports } from '../batch.js';
import { CHI_SQUARED_95 } from '../ellipse.js';
import { toLatLon } from '../geodesy.js';
import type { Limits } from '../limits.js';
import type { Report } from '../report.js';
import type { SegmentSettings } from '../settings.js';
import { type Cam, parseCam } from './layouts.js';
import type { Measured } from './quantities.js';

export { looksLikeCam } from './layouts.js';

/** The settings on which the reading of a CAM depends. */
export type CamSettings = Pick<SegmentSettings, 'estimator' | 'noise'>;

/** The one fault that is to be expected in any capture of a road. */
export class RoadsideCam extends SyntaxError {}

const START_OF_2004_MS = 1_072_915_200_000;
/** Those since 2004. The time of CAMs counts them, and Unix time does not. */
const LEAP_SECONDS_MS = 5000;
const LAP_MS = 65_536;
/** A CAM's age in its envelope: that of a 1 Hz fix at most, give or take the flight and the clocks' errors. */
const USUAL_AGE_MS = [-500, 1500];
/** Sigmas in the 95% confidence of one value. */
const SIGMAS_95 = 1.96;
/** The classes of a yaw rate that may be more than 1°/s off, several times what the segment's noise allows for. */
const POOR_YAW_RATE_CLASSES = [4, 5, 6, 7];
/** By ETSI's station type: pedestrian, cyclist, moped, motorcycle, bus, light truck, heavy truck, trailer, tram. */
const USUAL_LENGTHS_M: Record<number, number> = { 1: 0.5, 2: 2, 3: 2, 4: 2, 6: 12, 7: 6, 8: 16, 9: 12, 11: 30 };
const CAR_LENGTH_M = 4.5;
/** Far more than any one CAM holds. */
const MOST_CAM_VALUES = 10_000;

/**
 * The generation time wraps every 65.536 s, so the lap is the one nearest to the envelope's time. Vanetza and most of
 * its-client's senders count no leap seconds, so their CAMs seem that much older than any real one.
 */
function timeOf({ generationDeltaTime, envelopeMs }: Cam): number {
  const inFirstLapMs = START_OF_2004_MS - LEAP_SECONDS_MS + generationDeltaTime;
  const timeMs = inFirstLapMs + LAP_MS * Math.round((envelopeMs - inFirstLapMs) / LAP_MS);
  const ageWithoutMs = envelopeMs - timeMs - LEAP_SECONDS_MS;
  return ageWithoutMs > USUAL_AGE_MS[0] && ageWithoutMs < USUAL_AGE_MS[1] ? timeMs + LEAP_SECONDS_MS : timeMs;
}

/** A value whose confidence is out of range may be any distance off, so it is as good as unavailable. */
function usable(value: Measured, confidence?: Measured): number | undefined {
  return Number.isFinite(value) && confidence !== Number.POSITIVE_INFINITY ? value : undefined;
}

/** A CAM's heading is that of the velocity, and a report's that of the nose. */
function noseOf({ heading, headingConfidence, isReversing }: Cam): number | undefined {
  const courseDeg = usable(heading, headingConfidence);
  return courseDeg !== undefined && isReversing ? (courseDeg + 180) % 360 : courseDeg;
}

function motionOf(cam: Cam, { estimator }: CamSettings): Report['motion'] {
  const headingDeg = noseOf(cam);
  const speed = usable(cam.speed, cam.speedConfidence);
  const speedMps = speed && cam.isReversing ? -speed : speed;
  if (estimator === 'particle') {
    return speedMps === undefined || headingDeg === undefined ? undefined : { speedMps, headingDeg };
  }
  const yawRateDegS = POOR_YAW_RATE_CLASSES.some((poor) => poor === cam.yawRateClass) ? undefined : usable(cam.yawRate);
  if ((speedMps ?? headingDeg ?? yawRateDegS) === undefined) return undefined;
  const sigmaOf = (value: Measured, confidence: Measured): number | undefined =>
    value === undefined || confidence === undefined ? undefined : confidence / SIGMAS_95;
  return {
    speedMps,
    headingDeg,
    yawRateDegS,
    sigmaSpeedMps: sigmaOf(speedMps, cam.speedConfidence),
    sigmaHeadingDeg: sigmaOf(headingDeg, cam.headingConfidence),
  };
}

/**
 * A CAM places the middle of the front bumper, and a fix places the antenna, which is taken to be anywhere along the
 * vehicle. With a length and a heading the fix moves back to the middle. Without, it stays, and is that much wider.
 */
function fixOf(cam: Cam, { noise }: CamSettings): Report['fix'] {
  const { lat, lon } = cam;
  const semiMajorM = Math.max(0, ...cam.semiAxes.map((axis) => axis ?? 0));
  if (lat === undefined || lon === undefined || !Number.isFinite(semiMajorM)) return undefined;
  const receiverSigmaM = semiMajorM > 0 ? semiMajorM / Math.sqrt(CHI_SQUARED_95) : noise.fixM;
  const lengthM = usable(cam.length);
  const noseDeg = noseOf(cam);
  if (lengthM === undefined || noseDeg === undefined) {
    const likelyLengthM = lengthM ?? USUAL_LENGTHS_M[cam.stationType ?? 0] ?? CAR_LENGTH_M;
    return { lat, lon, sigmaM: Math.hypot(receiverSigmaM, likelyLengthM / Math.sqrt(3)) };
  }
  const middle = { x: (-lengthM / 2) * Math.sin(noseDeg * DEGREE), y: (-lengthM / 2) * Math.cos(noseDeg * DEGREE) };
  return { ...toLatLon({ lat, lon }, middle), sigmaM: Math.hypot(receiverSigmaM, lengthM / Math.sqrt(12)) };
}

const BATCH_START = '{"reports":';
const isList = (text: string): boolean => /^\s*\[/.test(text);
const asBatch = (list: string): Uint8Array => Buffer.from(`${BATCH_START}${list}}`);

/** The unchecked CAMs of a body: one, a list, or one a line. */
export function readCams(body: Uint8Array, format: 'json' | 'ndjson', limits: Limits): Iterable<unknown> {
  if (format === 'ndjson') return readBatch(body, format, limits);
  const text = decodeText(body);
  return isList(text) ? readBatch(asBatch(text), format, limits) : [parseBoundedJson(body, MOST_CAM_VALUES)];
}

/** A body that `readCams` has read, with only the CAMs at these places. */
export function selectCams(body: Uint8Array, format: 'json' | 'ndjson', places: readonly number[]): Uint8Array {
  if (format === 'ndjson') return selectReports(body, format, places);
  const text = decodeText(body);
  const list = isList(text) ? text : `[${text}]`;
  return selectReports(asBatch(list), format, places).subarray(BATCH_START.length, -1);
}

/** The report that a CAM stands for. A fault comes as a `SyntaxError`, which `parseReport` rejects in its place. */
export function camToReport(json: unknown, settings: CamSettings): Report | SyntaxError {
  if (json instanceof SyntaxError) return json;
  const cam = parseCam(json);
  if (typeof cam === 'string') return new SyntaxError(cam);
  if (cam.isRoadside) return new RoadsideCam(`station ${cam.stationId} is a roadside unit, not a vehicle`);
  return {
    vehicleId: String(cam.stationId),
    timeMs: timeOf(cam),
    motion: motionOf(cam, settings),
    fix: fixOf(cam, settings),
  };
}

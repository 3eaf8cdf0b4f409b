import { z } from 'zod';
import { DEGREE } from '../slam/model/angles.js';
import { type ArrayOrientation, DEFAULT_SETTINGS, type EstimatorSettings, SENSORS } from '../slam/settings.js';
import { ServiceError } from './errors.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { latSchema, locate, lonSchema, placeShape } from './place.js';
import { between, closedObject, idSchema, parseOrThrow, perLimits, quote, within } from './validation.js';

/** The smallest sigma of a measurement: below it a covariance drowns in rounding. */
export const SMALLEST_SIGMA = 1e-4;
export const sigmaMetresSchema = between(SMALLEST_SIGMA, 100_000);
export const sigmaDegreesSchema = between(SMALLEST_SIGMA, 180);
export const heightSchema = within(10_000);

export const ESTIMATORS = ['joint', 'particle'] as const;

/** Each sends the segment all of its vehicles after every batch. */
const MOST_NEIGHBOURS = 32;

type Optional<Schema extends z.ZodType, Output> = z.ZodPipe<
  z.ZodOptional<z.ZodNullable<Schema>>,
  z.ZodType<Output, z.output<Schema> | null | undefined>
>;

/** Absent and null both give the fallback. */
function withDefault<Schema extends z.ZodType>(
  schema: Schema,
  fallback: z.input<Schema>,
  description?: string,
): Optional<Schema, z.output<Schema>> {
  return schema
    .nullish()
    .meta({ default: fallback, description })
    .transform((value) => value ?? schema.parse(fallback)) as Optional<Schema, z.output<Schema>>;
}

const { noise, particles } = DEFAULT_SETTINGS;

const noiseSchema = closedObject({
  rangeM: withDefault(sigmaMetresSchema, noise.range),
  angleDeg: withDefault(sigmaDegreesSchema, noise.angle / DEGREE),
  speedMps: withDefault(between(0, 100), noise.speed, 'Of each motion report'),
  headingDeg: withDefault(between(0, 180), noise.heading / DEGREE, 'Of each motion report'),
  fixM: withDefault(sigmaMetresSchema, noise.fix, 'Of each axis of a fix without sigmaM'),
  fixCorrelationS: withDefault(between(0, 86_400), noise.fixCorrelationS, 'How long a GNSS error persists'),
  clockBiasM: withDefault(between(0, 1_000_000), noise.clockBias, 'Above 0, clock biases are estimated'),
  clockDriftMps: withDefault(between(0, 100_000), noise.clockDrift, 'Above 0, clock drifts are estimated'),
  clockWalkM: withDefault(between(0, 1000), noise.clockWalk, 'Random walk of a free clock in one second'),
  headingBiasDeg: withDefault(between(0, 180), noise.headingBias / DEGREE, 'Above 0, heading biases are estimated'),
  // These stay absent unless given, so that settings which are read and sent back still follow `sensors` and `angleDeg`.
  speedScale: between(0, 1).describe('Share by which a speed is off. Default 0.02, or 0 with exact sensors').nullish(),
  leverM: between(0, 30).describe('From the rear axle to the antenna. Default 1, or 0 with exact sensors').nullish(),
  grade: between(0, 1).describe("The road's rise per metre. Default 0.05, or 0 with exact sensors").nullish(),
  arrayTurnDeg: between(0, 180)
    .describe("How far a station's array is turned. Default 1, or 0 with exact sensors")
    .nullish(),
  yawRateDegS: between(0, 180).describe('Of each motion report. Default 0.2').nullish(),
  yawRateBiasDegS: between(0, 180).describe("Of a gyro's lasting error. Default 0.3").nullish(),
  stationAngleDeg: sigmaDegreesSchema.describe('Of angles at the station. Defaults to angleDeg').nullish(),
});

const arraySchema = closedObject({
  bearingDeg: withDefault(within(360), 0, 'Of the boresight, counter-clockwise from +x'),
  downtiltDeg: withDefault(within(180), 0, 'Of the boresight, below the horizon'),
  slantDeg: withDefault(within(360), 0, 'About the boresight'),
}).describe("α, β and γ of 3GPP TR 38.901 7.1.3. Where given, angles at the station are in the array's frame");

const particlesSchema = closedObject({
  vehicle: withDefault(z.int().min(2).max(2000), particles.vehicle),
  transmitter: withDefault(z.int().min(2).max(2000), particles.transmitter),
  kernel: withDefault(z.enum(['noise', 'printed']), particles.kernel, "From the noise, or the paper's fixed width"),
});

export const settingsSchemaFor = perLimits((limits) =>
  closedObject({
    estimator: withDefault(z.enum(ESTIMATORS), DEFAULT_SETTINGS.estimator),
    sensors: z
      .enum(SENSORS)
      .describe(
        'ordinary, the default of joint, allows for what real cars, roads and arrays get wrong; exact only for what noise names',
      )
      .nullish(),
    origin: closedObject({ lat: latSchema, lon: lonSchema }).describe('Where x = y = 0').nullish(),
    baseStations: z
      .array(
        closedObject({ id: idSchema(limits), ...placeShape(limits), z: heightSchema, array: arraySchema.nullish() }),
      )
      .max(limits.maxTransmittersPerSegment)
      .describe('Surveyed stations')
      .nullish(),
    neighbours: z
      .array(idSchema(limits))
      .max(MOST_NEIGHBOURS)
      .describe('Segments that vehicles arrive from, and whose positions they go on from')
      .nullish(),
    antennaHeightM: withDefault(heightSchema, DEFAULT_SETTINGS.antennaHeight),
    angleFrame: withDefault(z.enum(['segment', 'vehicle']), DEFAULT_SETTINGS.angleFrame),
    noise: withDefault(noiseSchema, {}, 'Standard deviations'),
    particles: withDefault(particlesSchema, {}),
    seed: withDefault(z.string().max(256), DEFAULT_SETTINGS.seed),
    maxLateMs: withDefault(between(0, 600_000), DEFAULT_SETTINGS.maxLateMs, 'How late a report may come'),
    vehicleTimeoutS: withDefault(z.number().positive().max(604_800), 30, 'Silence after which a vehicle leaves'),
    historyS: withDefault(between(0, 2_592_000), 600, 'How long tracks and input are kept'),
  }),
);
export const settingsSchema = settingsSchemaFor(DEFAULT_LIMITS);

/** The body of a PUT. */
export type SegmentSettingsInput = z.input<typeof settingsSchema>;
type Parsed = z.output<typeof settingsSchema>;
/** With no nulls, and with those defaults filled in that depend on no other setting. */
export type SegmentSettings = Omit<Parsed, 'origin' | 'baseStations' | 'neighbours'> & {
  origin?: NonNullable<Parsed['origin']> | undefined;
  baseStations?: NonNullable<Parsed['baseStations']> | undefined;
  neighbours?: string[] | undefined;
};

const withoutNulls = <Value extends object>(value: Value): Value =>
  Object.fromEntries(Object.entries(value).filter(([, field]) => field != null)) as Value;

/** Throws a `ServiceError` that names the faulty field. */
export function parseSettings(raw: unknown, limits: Limits = DEFAULT_LIMITS): SegmentSettings {
  const settings = withoutNulls(parseOrThrow(settingsSchemaFor(limits), raw)) as SegmentSettings;
  settings.noise = withoutNulls(settings.noise);
  if (settings.baseStations) settings.baseStations = settings.baseStations.map(withoutNulls);
  toStations(settings);
  return settings;
}

const toRadians = (degrees: number | null | undefined): number | undefined =>
  degrees == null ? undefined : degrees * DEGREE;

function toOrientation({ bearingDeg, downtiltDeg, slantDeg }: z.output<typeof arraySchema>): ArrayOrientation {
  return { bearing: bearingDeg * DEGREE, downtilt: downtiltDeg * DEGREE, slant: slantDeg * DEGREE };
}

function toStations({ baseStations = [], origin }: SegmentSettings): EstimatorSettings['stations'] {
  return baseStations.map((station, index) => {
    const field = `baseStations[${index}]`;
    if (baseStations.findIndex(({ id }) => id === station.id) < index) {
      throw new ServiceError('invalid_request', `${field}.id: ${quote(station.id)} is given twice`);
    }
    const point = locate(station, origin);
    if (typeof point === 'string') throw new ServiceError('invalid_request', `${field}: ${point}`);
    return { id: station.id, ...point, z: station.z, ...(station.array && { array: toOrientation(station.array) }) };
  });
}

export function toEstimatorSettings(settings: SegmentSettings, limits: Limits = DEFAULT_LIMITS): EstimatorSettings {
  const { noise } = settings;
  return {
    estimator: settings.estimator,
    sensors: settings.sensors ?? undefined,
    stations: toStations(settings),
    antennaHeight: settings.antennaHeightM,
    angleFrame: settings.angleFrame,
    noise: {
      range: noise.rangeM,
      angle: noise.angleDeg * DEGREE,
      speed: noise.speedMps,
      heading: noise.headingDeg * DEGREE,
      fix: noise.fixM,
      fixCorrelationS: noise.fixCorrelationS,
      clockBias: noise.clockBiasM,
      clockDrift: noise.clockDriftMps,
      clockWalk: noise.clockWalkM,
      headingBias: noise.headingBiasDeg * DEGREE,
      speedScale: noise.speedScale ?? undefined,
      lever: noise.leverM ?? undefined,
      grade: noise.grade ?? undefined,
      arrayTurn: toRadians(noise.arrayTurnDeg),
      yawRate: toRadians(noise.yawRateDegS),
      yawRateBias: toRadians(noise.yawRateBiasDegS),
      stationAngle: toRadians(noise.stationAngleDeg),
    },
    particles: { ...settings.particles },
    seed: settings.seed,
    maxLateMs: settings.maxLateMs,
    maxTransmitters: limits.maxTransmittersPerSegment,
  };
}

const WIRE_NAMES: Record<string, string> = {
  stations: 'baseStations',
  'noise.clockBias': 'noise.clockBiasM',
  'noise.clockDrift': 'noise.clockDriftMps',
  'noise.headingBias': 'noise.headingBiasDeg',
  'noise.lever': 'noise.leverM',
  'noise.arrayTurn': 'noise.arrayTurnDeg',
  'noise.yawRate': 'noise.yawRateDegS',
  'noise.yawRateBias': 'noise.yawRateBiasDegS',
  'noise.stationAngle': 'noise.stationAngleDeg',
  'stations.array': 'baseStations[].array',
};

/** The public name of a field that the estimators' setting rules name. */
export const wireSettingName = (field: string): string => WIRE_NAMES[field] ?? field;

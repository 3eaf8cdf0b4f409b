// The JSON layouts in which roadside systems publish an ETSI CAM. Fields that positioning does not need are ignored.
import { z } from 'zod';
import { describeIssues } from '../validation.js';
import { type Measured, QUANTITIES, type Quantity, quantitySchema } from './quantities.js';

/** What positioning needs of a CAM, in degrees, metres and seconds. A value that is unavailable is absent. */
export interface Cam {
  stationId: number;
  isRoadside: boolean;
  stationType: number | undefined;
  generationDeltaTime: number;
  /** The Unix time of the message that carries the CAM. */
  envelopeMs: number;
  lat: Measured;
  lon: Measured;
  semiAxes: Measured[];
  heading: Measured;
  headingConfidence: Measured;
  speed: Measured;
  speedConfidence: Measured;
  isReversing: boolean;
  length: Measured;
  yawRate: Measured;
  /** The index of ETSI's YawRateConfidence. */
  yawRateClass: number | undefined;
}

const ROADSIDE_UNIT = 15;
const BACKWARD = 1;
/** From 2004, where the time of CAMs begins, to 2100. */
const ENVELOPE_MS = [1_072_915_200_000, 4_102_444_800_000] as const;

const upTo = (max: number): z.ZodInt => z.int().min(0).max(max);
const stationId = upTo(2 ** 32 - 1);
const generationDeltaTime = upTo(65_535);
const stationType = upTo(255).nullish();
const driveDirection = upTo(2).nullish();
const yawRateClass = upTo(8).nullish();

const timestamp = (unit: string, unitMs: number): z.ZodType<number> =>
  z
    .number()
    .transform((time) => time * unitMs)
    .refine((ms) => ms >= ENVELOPE_MS[0] && ms <= ENVELOPE_MS[1], `expected Unix time in ${unit}`);

const raw = (quantity: Quantity): z.ZodType<Measured> => quantitySchema(quantity, 'raw');
const scaled = (quantity: Quantity): z.ZodType<Measured> => quantitySchema(quantity, 'scaled');
const { latitude, longitude, semiAxis, heading, headingConfidence, speed, speedConfidence, length, yawRate } =
  QUANTITIES;

// Orange's its-client keeps ETSI's integers. Up to 2.0 the confidences stand apart from their values; from 2.1 each is
// paired with its value; and later versions wrap the motion in one more object and rename the ellipse's axes.

const orangeEllipse = z
  .object({
    semi_major: raw(semiAxis),
    semi_minor: raw(semiAxis),
    semi_major_confidence: raw(semiAxis),
    semi_minor_confidence: raw(semiAxis),
  })
  .transform((axes) => Object.values(axes))
  .nullish();

const pair = <Confidence>(value: Quantity, confidence: z.ZodType<Confidence>) =>
  z.preprocess(
    (given) => (typeof given === 'object' && given !== null ? given : { value: given }),
    z.object({ value: raw(value), confidence }),
  );

const orangeMotion = z.object({
  heading: pair(heading, raw(headingConfidence)).optional(),
  speed: pair(speed, raw(speedConfidence)).optional(),
  drive_direction: driveDirection,
  vehicle_length: pair(length, upTo(4).nullish()).optional(),
  yaw_rate: pair(yawRate, yawRateClass).optional(),
  confidence: z
    .object({ heading: raw(headingConfidence), speed: raw(speedConfidence), yaw_rate: yawRateClass })
    .nullish(),
});

const orange = z
  .object({
    timestamp: timestamp('milliseconds', 1),
    message: z.object({
      station_id: stationId,
      generation_delta_time: generationDeltaTime,
      basic_container: z.object({
        station_type: stationType,
        reference_position: z.object({
          latitude: raw(latitude),
          longitude: raw(longitude),
          position_confidence_ellipse: orangeEllipse,
        }),
        confidence: z.object({ position_confidence_ellipse: orangeEllipse }).nullish(),
      }),
      high_frequency_container: orangeMotion.extend({
        basic_vehicle_container_high_frequency: orangeMotion.nullish(),
        rsu_container_high_frequency: z.unknown().optional(),
      }),
    }),
  })
  .transform(({ timestamp, message }): Cam => {
    const { station_type, reference_position: position, confidence } = message.basic_container;
    const container = message.high_frequency_container;
    const motion = container.basic_vehicle_container_high_frequency ?? container;
    return {
      stationId: message.station_id,
      isRoadside: station_type === ROADSIDE_UNIT || container.rsu_container_high_frequency != null,
      stationType: station_type ?? undefined,
      generationDeltaTime: message.generation_delta_time,
      envelopeMs: timestamp,
      lat: position.latitude,
      lon: position.longitude,
      semiAxes: position.position_confidence_ellipse ?? confidence?.position_confidence_ellipse ?? [],
      heading: motion.heading?.value,
      headingConfidence: motion.heading?.confidence ?? motion.confidence?.heading,
      speed: motion.speed?.value,
      speedConfidence: motion.speed?.confidence ?? motion.confidence?.speed,
      isReversing: motion.drive_direction === BACKWARD,
      length: motion.vehicle_length?.value,
      yawRate: motion.yaw_rate?.value,
      yawRateClass: motion.yaw_rate?.confidence ?? motion.confidence?.yaw_rate ?? undefined,
    };
  });

// Vanetza-NAP keeps ETSI's names and nesting, and scales most values.

/** The axes are left in centimetres. Some versions scale them too, which shows where one has a fraction. */
function inCentimetres(ellipse: unknown): unknown {
  const axes = Object.entries(ellipse ?? {}).filter(([name]) => name.endsWith('AxisLength'));
  if (!axes.some(([, axis]) => typeof axis === 'number' && !Number.isInteger(axis))) return ellipse;
  const toRaw = (axis: unknown): unknown =>
    typeof axis === 'number' && axis < semiAxis.outOfRange[0] ? Math.round(axis * semiAxis.steps) : axis;
  return Object.fromEntries(axes.map(([name, axis]) => [name, toRaw(axis)]));
}

const vanetzaEllipse = z.preprocess(
  inCentimetres,
  z.object({ semiMajorAxisLength: raw(semiAxis), semiMinorAxisLength: raw(semiAxis) }),
);

const vanetzaParameters = z.object({
  basicContainer: z.object({
    stationType,
    referencePosition: z.object({
      latitude: scaled(latitude),
      longitude: scaled(longitude),
      positionConfidenceEllipse: vanetzaEllipse.nullish(),
    }),
  }),
  highFrequencyContainer: z.object({
    basicVehicleContainerHighFrequency: z
      .object({
        heading: z.object({ headingValue: scaled(heading), headingConfidence: scaled(headingConfidence) }).nullish(),
        speed: z.object({ speedValue: scaled(speed), speedConfidence: scaled(speedConfidence) }).nullish(),
        driveDirection,
        vehicleLength: z.object({ vehicleLengthValue: scaled(length) }).nullish(),
        yawRate: z.object({ yawRateValue: scaled(yawRate), yawRateConfidence: yawRateClass }).nullish(),
      })
      .nullish(),
    rsuContainerHighFrequency: z.unknown().optional(),
  }),
});

const vanetza = z
  .object({
    timestamp: timestamp('seconds', 1000),
    fields: z.object({
      header: z.object({ stationId }),
      cam: z.object({ generationDeltaTime, camParameters: vanetzaParameters }),
    }),
  })
  .transform(({ timestamp, fields: { header, cam } }): Cam => {
    const { basicContainer, highFrequencyContainer } = cam.camParameters;
    const position = basicContainer.referencePosition;
    const motion = highFrequencyContainer.basicVehicleContainerHighFrequency;
    return {
      stationId: header.stationId,
      isRoadside:
        basicContainer.stationType === ROADSIDE_UNIT || highFrequencyContainer.rsuContainerHighFrequency != null,
      stationType: basicContainer.stationType ?? undefined,
      generationDeltaTime: cam.generationDeltaTime,
      envelopeMs: timestamp,
      lat: position.latitude,
      lon: position.longitude,
      semiAxes: Object.values(position.positionConfidenceEllipse ?? {}),
      heading: motion?.heading?.headingValue,
      headingConfidence: motion?.heading?.headingConfidence,
      speed: motion?.speed?.speedValue,
      speedConfidence: motion?.speed?.speedConfidence,
      isReversing: motion?.driveDirection === BACKWARD,
      length: motion?.vehicleLength?.vehicleLengthValue,
      yawRate: motion?.yawRate?.yawRateValue,
      yawRateClass: motion?.yawRate?.yawRateConfidence ?? undefined,
    };
  });

function layoutOf(json: unknown): z.ZodType<Cam> | undefined {
  const { message, fields } = (json ?? {}) as { message?: unknown; fields?: unknown };
  const has = (object: unknown, field: string): boolean => typeof object === 'object' && !!object && field in object;
  if (has(message, 'station_id') || has(message, 'basic_container')) return orange;
  return has(fields, 'cam') ? vanetza : undefined;
}

/** Whether a JSON value is meant as a CAM, sound or not. */
export const looksLikeCam = (json: unknown): boolean => layoutOf(json) !== undefined;

/** The CAM, or the text of its fault. */
export function parseCam(json: unknown): Cam | string {
  const layout = layoutOf(json);
  if (!layout)
    return 'not a CAM: expected message.basic_container, as from its-client, or fields.cam, as from Vanetza-NAP';
  const { data, error } = layout.safeParse(json);
  return data ?? describeIssues(error as z.ZodError);
}

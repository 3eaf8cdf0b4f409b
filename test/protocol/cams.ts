// One CAM in each layout, written from ETSI's integers.
export const ORIGIN = { lat: 48.1, lon: 11.5 };
export const TIME_MS = 1_780_000_000_047;

const USUAL = {
  stationId: 4711,
  stationType: 5,
  timeMs: TIME_MS,
  delayMs: 20,
  leapMs: 5000,
  lat: 481_000_000,
  lon: 115_000_000,
  major: 490,
  minor: 200,
  heading: 900,
  headingConfidence: 10,
  speed: 1080,
  speedConfidence: 20,
  direction: 0,
  length: 40,
  yawRate: -250,
  yawRateClass: 2,
};
export const UNAVAILABLE = {
  lat: 900_000_001,
  lon: 1_800_000_001,
  major: 4095,
  minor: 4095,
  heading: 3601,
  headingConfidence: 127,
  speed: 16_383,
  speedConfidence: 127,
  direction: 2,
  length: 1023,
  yawRate: 32_767,
  yawRateClass: 8,
};

const deltaTime = ({ timeMs, leapMs }) => (timeMs - Date.UTC(2004, 0, 1) + leapMs) % 65_536;
const layout =
  (write) =>
  (changes = {}) =>
    write({ ...USUAL, ...changes });

const orange = (cam, version, basic_container, high_frequency_container) => ({
  [version < '2' ? 'type' : 'message_type']: 'cam',
  version,
  source_uuid: `com_car_${cam.stationId}`,
  timestamp: cam.timeMs + cam.delayMs,
  message: {
    protocol_version: 2,
    station_id: cam.stationId,
    generation_delta_time: deltaTime(cam),
    basic_container: { station_type: cam.stationType, ...basic_container },
    high_frequency_container,
  },
});
const longNames = (cam) => ({
  semi_major_confidence: cam.major,
  semi_minor_confidence: cam.minor,
  semi_major_orientation: 300,
});
const pairedPosition = (cam, position_confidence_ellipse) => ({
  reference_position: {
    latitude: cam.lat,
    longitude: cam.lon,
    altitude: { value: 52_000, confidence: 8 },
    position_confidence_ellipse,
  },
});
const pairedMotion = (cam) => ({
  heading: { value: cam.heading, confidence: cam.headingConfidence },
  speed: { value: cam.speed, confidence: cam.speedConfidence },
  drive_direction: cam.direction,
  vehicle_length: { value: cam.length, confidence: 0 },
  vehicle_width: 18,
  yaw_rate: { value: cam.yawRate, confidence: cam.yawRateClass },
});

/** Vanetza-NAP leaves the marks, and the ellipse's axes, unscaled. */
const scale = (value, steps, firstMark) => (Math.abs(value) >= firstMark ? value : value / steps);

export const LAYOUTS = {
  'its-client 1.1.3': layout((cam) =>
    orange(
      cam,
      '1.1.3',
      {
        reference_position: { latitude: cam.lat, longitude: cam.lon, altitude: 52_000 },
        confidence: { position_confidence_ellipse: longNames(cam), altitude: 8 },
      },
      {
        heading: cam.heading,
        speed: cam.speed,
        drive_direction: cam.direction,
        vehicle_length: cam.length,
        yaw_rate: cam.yawRate,
        confidence: { heading: cam.headingConfidence, speed: cam.speedConfidence, yaw_rate: cam.yawRateClass },
      },
    ),
  ),
  'its-client 2.1.0': layout((cam) => orange(cam, '2.1.0', pairedPosition(cam, longNames(cam)), pairedMotion(cam))),
  'its-client 2.4.0': layout((cam) =>
    orange(cam, '2.4.0', pairedPosition(cam, { semi_major: cam.major, semi_minor: cam.minor }), {
      basic_vehicle_container_high_frequency: pairedMotion(cam),
    }),
  ),
  'Vanetza-NAP': layout((cam) => ({
    timestamp: (cam.timeMs + cam.delayMs) / 1000,
    stationID: cam.stationId,
    receiverID: 9,
    fields: {
      header: { protocolVersion: 2, messageId: 2, stationId: cam.stationId },
      cam: {
        generationDeltaTime: deltaTime(cam),
        camParameters: {
          basicContainer: {
            stationType: cam.stationType,
            referencePosition: {
              latitude: scale(cam.lat, 1e7, 900_000_001),
              longitude: scale(cam.lon, 1e7, 1_800_000_001),
              positionConfidenceEllipse: {
                semiMajorAxisLength: cam.major,
                semiMinorAxisLength: cam.minor,
                semiMajorAxisOrientation: 30,
              },
            },
          },
          highFrequencyContainer: {
            basicVehicleContainerHighFrequency: {
              heading: {
                headingValue: scale(cam.heading, 10, 3600),
                headingConfidence: scale(cam.headingConfidence, 10, 126),
              },
              speed: {
                speedValue: scale(cam.speed, 100, 16_382),
                speedConfidence: scale(cam.speedConfidence, 100, 126),
              },
              driveDirection: cam.direction,
              vehicleLength: { vehicleLengthValue: scale(cam.length, 10, 1022) },
              yawRate: { yawRateValue: scale(cam.yawRate, 100, 32_766), yawRateConfidence: cam.yawRateClass },
            },
          },
        },
      },
    },
  })),
};
export const cam = LAYOUTS['its-client 2.4.0'];

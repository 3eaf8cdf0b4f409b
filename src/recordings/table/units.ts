const RADIAN = 180 / Math.PI;
const KM_PER_HOUR = 1 / 3.6;

/** The units of each dimension, by their simplified spellings, with their sizes. */
const DIMENSIONS: Record<string, Record<string, number>> = {
  length: { m: 1, metre: 1, metres: 1, meter: 1, meters: 1, cm: 0.01, mm: 0.001, km: 1000, ft: 0.3048 },
  time: { ps: 1e-3, ns: 1, us: 1e3, ms: 1e6, msec: 1e6, s: 1e9, sec: 1e9, seconds: 1e9 },
  angle: { deg: 1, degree: 1, degrees: 1, rad: RADIAN, radian: RADIAN, radians: RADIAN },
  speed: {
    mps: 1,
    ms: 1,
    cmps: 0.01,
    kmh: KM_PER_HOUR,
    kph: KM_PER_HOUR,
    mph: 0.44704,
    kn: 1852 / 3600,
    knots: 1852 / 3600,
  },
  turnRate: { degs: 1, degps: 1, dps: 1, rads: RADIAN, radps: RADIAN },
  // Only differences of power are used, so the reference does not matter.
  level: { db: 1, dbm: 1, dbw: 1 },
};

export type Unit = 'm' | 'ns' | 'ms' | 's' | 'deg' | 'rad' | 'mps' | 'degs' | 'db';

/** `vehicle_id`, `Vehicle ID` and `vehicleId` are one name, and so are `Azimuth (°)` and `azimuthDeg`. */
export function simplify(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace('°', 'deg')
    .replace('μ', 'u')
    .replace('m/s', 'mps')
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Every unit of the same dimension, with the factor that converts it to `unit`. */
export function factorsTo(unit: Unit): Map<string, number> {
  const sizes = Object.values(DIMENSIONS).find((dimension) => unit in dimension) ?? {};
  return new Map(Object.entries(sizes).map(([name, size]) => [name, size / sizes[unit]]));
}

export function isUnit(text: string): boolean {
  const unit = simplify(text);
  return Object.values(DIMENSIONS).some((dimension) => Object.hasOwn(dimension, unit));
}

/** ISO 8601's form, as NumPy's durations are read and as pandas writes them in JSON; and pandas' form in CSV. */
const DURATIONS = [
  /^(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(\d+(?:\.\d+)?)S$/,
  /^()(-?\d+) days? \+?(\d+):(\d\d):(\d\d(?:\.\d+)?)$/,
];

/** A duration carries its own unit, so it fits any column of times or delays. */
export function durationIn(unit: string, text: string): number | undefined {
  const match = Object.hasOwn(DIMENSIONS.time, unit) && DURATIONS.map((form) => form.exec(text)).find(Boolean);
  if (!match) return undefined;
  const [, sign, days = 0, hours = 0, minutes = 0, seconds] = match;
  const wholeMinutes = (Number(days) * 24 + Number(hours)) * 60 + Number(minutes);
  // Moving the decimal point in the text rounds only once.
  const ns = wholeMinutes * 60e9 + Number(`${seconds}e9`);
  return (sign ? -ns : ns) / DIMENSIONS.time[unit];
}

// Simulated channels, written straight from the definition of the channel file.
import { Random } from '../../src/simulation/random.js';

export const LIGHT = 299_792_458;
export const CARRIER_HZ = 3.5e9;
const HALF_WAVE = LIGHT / CARRIER_HZ / 2;
export const DEGREE = Math.PI / 180;

export const range = (count) => Array.from({ length: count }, (_, index) => index);
export const tones = (count, widthHz = 100e6) =>
  range(count).map((k) => CARRIER_HZ + ((k - (count - 1) / 2) * widthHz) / count);
export const panel = (columns, rows, spacing = 1) =>
  range(columns * rows).map((m) => [0, Math.floor(m / rows) * spacing * HALF_WAVE, (m % rows) * spacing * HALF_WAVE]);
export const ring = (count, z = 0) =>
  range(count).map((m) => {
    const [radius, turn] = [(0.9 * count * HALF_WAVE) / (2 * Math.PI), (2 * Math.PI * m) / count];
    return [radius * Math.cos(turn), radius * Math.sin(turn), z * HALF_WAVE];
  });

export function directionOf({ azimuthDeg = 0, zenithDeg = 90 }) {
  const [azimuth, zenith] = [azimuthDeg * DEGREE, zenithDeg * DEGREE];
  return [Math.sin(zenith) * Math.cos(azimuth), Math.sin(zenith) * Math.sin(azimuth), Math.cos(zenith)];
}

/** `shape(path, index)` gives the size and the phase of a path on each tone or tap. */
function snapshotOf(count, shape, { elementsM = [[0, 0, 0]], carrierHz }, paths, noise, random) {
  const values = Float64Array.from({ length: 2 * count * elementsM.length }, () => random.gaussian(noise / Math.SQRT2));
  for (const path of paths) {
    const [u, start] = [directionOf(path), path.phase ?? random.uniform(0, 2 * Math.PI)];
    const turns = elementsM.map(([x, y, z]) => (2 * Math.PI * carrierHz * (u[0] * x + u[1] * y + u[2] * z)) / LIGHT);
    for (let k = 0; k < count; k++) {
      const [share, phase] = shape(path, k);
      const size = share * 10 ** ((path.powerDb ?? 0) / 20);
      for (const [m, turn] of turns.entries()) {
        values[2 * (k * turns.length + m)] += size * Math.cos(start + phase + turn);
        values[2 * (k * turns.length + m) + 1] += size * Math.sin(start + phase + turn);
      }
    }
  }
  return values;
}

/** `noise` is the rms of one complex value. */
export function csiOf({ frequencyHz, elementsM }, paths, noise, random) {
  const carrierHz = frequencyHz.reduce((sum, hz) => sum + hz) / frequencyHz.length;
  const shape = ({ rangeM }, k) => [1, (-2 * Math.PI * frequencyHz[k] * rangeM) / LIGHT];
  return snapshotOf(frequencyHz.length, shape, { elementsM, carrierHz }, paths, noise, random);
}

/** `pulse` takes a time in taps, and gives a size, or a size and a phase. */
export function cirOf(radio, pulse, paths, noise, random) {
  const shape = ({ rangeM }, n) => [pulse(n - (1e9 * rangeM) / LIGHT / radio.tapNs), 0].flat();
  return snapshotOf(radio.taps, shape, radio, paths, noise, random);
}

export const sinc = (t) => (Math.abs(t) < 1e-9 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t));
export const raisedCosine = (taps, rollOff) => (time) => {
  const t = time / taps + 1e-7;
  return (sinc(t) * Math.cos(Math.PI * rollOff * t)) / (1 - (2 * rollOff * t) ** 2);
};

/** The noise at which a path of 0 dB has this energy over it, in a whole snapshot. */
export const noiseFor = ({ frequencyHz, elementsM }, snrDb) =>
  Math.sqrt(frequencyHz.length * (elementsM?.length ?? 1)) * 10 ** (-snrDb / 20);

/** A direct path and weaker, later ones, from anywhere in front. */
export function scatter(random, count, { firstM = [20, 60], spreadM = 80, weakestDb = -20 } = {}) {
  const firstRangeM = random.uniform(...firstM);
  return range(count).map((at) => ({
    rangeM: firstRangeM + (at === 0 ? 0 : random.uniform(0, spreadM)),
    azimuthDeg: random.uniform(-55, 55),
    zenithDeg: random.uniform(75, 115),
    powerDb: at === 0 ? 0 : random.uniform(weakestDb, -3),
  }));
}

export const seeded = (seed) => new Random(seed);
export const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

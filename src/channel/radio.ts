import { Dft } from './fourier.js';
import { LEAST_TONES } from './receiver.js';
import type { Vector } from './vectors.js';

interface Elements {
  /** Each element's x, y and z, in the array's own frame. Absent for one antenna. */
  elementsM?: readonly ArrayLike<number>[] | undefined;
}

export interface ToneRadio extends Elements {
  /** Absolute, in any order and with any gaps. */
  frequencyHz: ArrayLike<number>;
}

export interface TapRadio extends Elements {
  taps: number;
  /** From one tap to the next. */
  tapNs: number;
  /** The delay of the first tap. Default 0. */
  firstTapNs?: number | undefined;
  carrierHz: number;
}

/** How a channel was measured. */
export type Radio = ToneRadio | TapRadio;

/** A radio of either kind, as one that gives tones. */
export interface Tones {
  elementsM: Vector[];
  carrierHz: number;
  /** The frequencies that the tones may have, the usual reading first. */
  readings: number[][];
  /** The radio gives a window of taps. */
  isCut: boolean;
  /** Checks a snapshot's size, and gives its tones. */
  of(snapshot: ArrayLike<number>): ArrayLike<number>;
}

/** Lower frequencies are offsets from a carrier, or in another unit. */
const LEAST_CARRIER_HZ = 1e6;

function check(holds: boolean, message: string): void {
  if (!holds) throw new RangeError(message);
}

export function tonesOf(radio: Radio): Tones {
  const elementsM = (radio.elementsM ?? [[0, 0, 0]]).map((element): Vector => [element[0], element[1], element[2]]);
  check(
    elementsM.length > 0 && elementsM.flat().every(Number.isFinite),
    'elementsM needs three numbers, x, y and z, for each element',
  );
  const width = elementsM.length;
  const [count, what] = 'frequencyHz' in radio ? [radio.frequencyHz.length, 'tones'] : [radio.taps, 'taps'];
  check(
    Number.isInteger(count) && count > LEAST_TONES,
    `a channel needs more than ${LEAST_TONES} ${what}, not ${count}`,
  );
  const checked = (snapshot: ArrayLike<number>): ArrayLike<number> => {
    const needed = `${count} ${what} by ${width} elements, each with a real and an imaginary part, are ${2 * count * width}`;
    check(snapshot.length === 2 * count * width, `a snapshot has ${snapshot.length} numbers, but ${needed}`);
    return snapshot;
  };

  if ('frequencyHz' in radio) {
    const frequencyHz = Array.from(radio.frequencyHz);
    const carrierHz = frequencyHz.reduce((sum, hz) => sum + hz) / count;
    check(Number.isFinite(carrierHz), 'frequencyHz has a value that is no number');
    check(new Set(frequencyHz).size === count, 'frequencyHz has the same tone twice');
    // One antenna needs no wavelength, so offsets from the carrier serve it as well.
    const isInHz = (hz: number): boolean => (width > 1 ? hz : Math.abs(hz)) >= LEAST_CARRIER_HZ;
    check(
      width > 1 ? frequencyHz.every(isInHz) : frequencyHz.some(isInHz),
      `frequencyHz starts at ${frequencyHz[0]}; give absolute frequencies in Hz, with the carrier added`,
    );
    return { elementsM, carrierHz, readings: [frequencyHz], isCut: false, of: checked };
  }

  const { tapNs, carrierHz } = radio;
  check(tapNs >= 1e-4 && tapNs <= 1e5, `tapNs is ${tapNs}; give the time from one tap to the next, in ns`);
  check(carrierHz >= LEAST_CARRIER_HZ && Number.isFinite(carrierHz), `carrierHz is ${carrierHz}; give it in Hz`);
  // The tone at half the rate of taps could be at either end of the band.
  const bins = Array.from({ length: count }, (_, bin) => bin).filter((bin) => 2 * bin !== count);
  const hzOf = (bin: number): number => carrierHz + (1e9 * bin) / (count * tapNs);
  const dft = new Dft(count);
  return {
    elementsM,
    carrierHz,
    // A band lies around the carrier, unless its taps are the inverse FFT of tones that nobody shifted.
    readings: [bins.map((bin) => hzOf(2 * bin > count ? bin - count : bin)), bins.map((bin) => hzOf(bin - count / 2))],
    isCut: true,
    of(snapshot) {
      checked(snapshot);
      const tones = new Float64Array(2 * bins.length * width);
      const taps = new Float64Array(2 * count);
      for (let m = 0; m < width; m++) {
        for (let at = 0; at < taps.length; at++) taps[at] = snapshot[2 * ((at >> 1) * width + m) + (at & 1)];
        const spectrum = dft.transform(taps);
        for (const [k, bin] of bins.entries()) {
          tones[2 * (k * width + m)] = spectrum[2 * bin];
          tones[2 * (k * width + m) + 1] = spectrum[2 * bin + 1];
        }
      }
      return tones;
    },
  };
}

import type { Observation } from '../../slam/observation.js';

const bits = new DataView(new ArrayBuffer(8));
// Two lanes of multiply and shift, with MurmurHash2's multiplier and MurmurHash3's.
const lanes = new Int32Array(2);

function mixWord(word: number): void {
  const first = Math.imul(lanes[0] ^ word, 0x5bd1e995);
  const second = Math.imul(lanes[1] + word, 0x85ebca6b);
  lanes[0] = first ^ (first >>> 15);
  lanes[1] = second ^ (second >>> 13);
}

function mixNumber(value: number | undefined): void {
  if (value === undefined) {
    mixWord(-1);
    return;
  }
  bits.setFloat64(0, value + 0);
  mixWord(bits.getInt32(0));
  mixWord(bits.getInt32(4));
}

/** Leaves no trace of an absent value, so that stored fingerprints of reports without the field still match. */
function mixIfGiven(tag: string, value: number | undefined): void {
  if (value === undefined) return;
  mixText(tag);
  mixNumber(value);
}

function mixText(text = ''): void {
  mixWord(text.length);
  for (let i = 0; i < text.length; i++) mixWord(text.charCodeAt(i));
}

/**
 * 53 bits that tell one vehicle's reports apart, however their JSON was laid out. Sigmas are left out: they may come
 * from the settings, and those may change between a report and its retry.
 */
export function fingerprint({ timeMs, motion, fix, antennaHeight, paths }: Observation): number {
  lanes[0] = lanes[1] = 1;
  mixNumber(timeMs);
  mixNumber(motion?.vx);
  mixNumber(motion?.vy);
  mixNumber(motion?.yaw);
  mixIfGiven('speed', motion?.speed);
  mixIfGiven('yawRate', motion?.yawRate);
  mixNumber(fix?.x);
  mixNumber(fix?.y);
  mixNumber(antennaHeight);
  mixNumber(paths?.length);
  for (const path of paths ?? []) {
    mixNumber(path.range);
    mixNumber(path.azimuth);
    mixNumber(path.zenith);
    mixIfGiven('azimuth', path.stationAzimuth);
    mixIfGiven('zenith', path.stationZenith);
    mixText(path.id);
    mixText(path.stationId);
  }
  return (lanes[0] >>> 11) * 2 ** 32 + (lanes[1] >>> 0);
}

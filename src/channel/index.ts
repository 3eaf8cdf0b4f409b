// The package's `./channel` export: paths from a raw channel.
import { type ExtractOptions, PathExtractor } from './extractor.js';
import type { ExtractedPath } from './paths.js';
import type { TapRadio, ToneRadio } from './radio.js';

export { type ExtractOptions, PathExtractor, type Reach } from './extractor.js';
export type { ExtractedPath } from './paths.js';
export type { Radio } from './radio.js';

/** Each snapshot is tones or taps by elements, with real and imaginary parts in turn, as NumPy lays them out. */
type Snapshots = readonly ArrayLike<number>[];

/** The variables of a channel file. */
export type Channel = (ToneRadio & { csi: Snapshots }) | (Omit<TapRadio, 'taps'> & { cir: Snapshots });

/** The paths of each snapshot, in order of delay. For `cir`, the pulse is learnt from the snapshots first. */
export function extractPaths(channel: Channel, options: ExtractOptions = {}): ExtractedPath[][] {
  const snapshots = 'csi' in channel ? channel.csi : channel.cir;
  if (!Array.isArray(snapshots) || snapshots.some((snapshot) => typeof snapshot?.[0] !== 'number')) {
    throw new TypeError('give csi or cir as a list of snapshots, each a flat list of real and imaginary parts in turn');
  }
  if (snapshots.length === 0) return [];
  const taps = Math.floor(snapshots[0].length / (2 * (channel.elementsM?.length ?? 1)));
  const extractor = new PathExtractor('csi' in channel ? channel : { ...channel, taps }, options);
  if ('cir' in channel || options.learnResponse) extractor.learn(snapshots);
  return snapshots.map((snapshot) => extractor.extract(snapshot));
}

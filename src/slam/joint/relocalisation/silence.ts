// Evidence against a place, where the map is well known around it: the vehicle should hear what others hear there.
import { X, Y } from '../../model/vehicle-blocks.js';
import { mayBeDiffuse } from '../initiation/tracks.js';
import { outside, type Transmitter } from '../map/transmitters.js';
import type { Hypothesis } from './constellation.js';
import type { Signature } from './signatures.js';

/** A transmitter is expected this near to where it has been heard, in metres, and then heard this often. */
const EXPECTED = { withinM: 10, leastHits: 20, share: 0.5 };
/** The chance that a steady path comes from none of the expected transmitters. */
const STRANGER_CHANCE = 0.45;

const isSteady = ({ track }: Signature): boolean => !track || (track.misses <= 1 && !mayBeDiffuse(track));

/** Each path that a hypothesis leaves unexplained counts against it, as far as transmitters are left unheard. */
export function logOddsOfSilence(
  { signatures, transmitters }: { signatures: Signature[]; transmitters: Transmitter[] },
  { pairs, mean }: Hypothesis,
): number {
  const strangers = signatures.filter((each) => isSteady(each) && !pairs.some(({ signature }) => signature === each));
  const unheard = transmitters.filter(
    (each) =>
      each.isShared &&
      !each.mayBeDiffuse &&
      each.hits > 2 * each.misses + EXPECTED.leastHits &&
      outside(each.seenFrom, mean[X], mean[Y]) < EXPECTED.withinM &&
      !pairs.some(({ transmitter }) => transmitter === each),
  );
  return Math.log(STRANGER_CHANCE) * Math.min(strangers.length, EXPECTED.share * unheard.length);
}

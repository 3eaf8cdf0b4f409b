// A vehicle whose angles are turned or mirrored still fits a station, from a wrong side, and maps a street of its own
// around that. So its paths outvote its fixes or its compass only where it also hears what most others do.
import { wrapAngle } from '../../model/angles.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { countVisitors, disagreement } from '../georeference/consensus.js';
import { isSurrounded } from '../georeference/directness.js';
import { type Frame, frameVariance } from '../georeference/frame.js';
import { levelDistance, outside } from '../map/transmitters.js';
import { compassSigma } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';

/** A sound receiver passes this chi-square once in twenty times, and a sound compass hardly ever so many sigmas. */
const UNUSUAL = { fixChiSquare: 6, headingSigmas: 3.5 };
/**
 * A witness has this share of the anchor's hits, and lies this far from it. So many vouch for a vehicle that hears the
 * anchor; otherwise it takes one more.
 */
const WITNESS = { share: 0.2, metres: 3, count: 2 };
/** Of the variance that would span both answers alike. The other source is more often the wrong one. */
const CHANCE = 0.2;
const LEAST_VEHICLES = 3;
/**
 * A vehicle has a street of its own with so many links, once so many searches have failed to find it in the others' map,
 * or once it misses so many transmitters that others have heard within so many metres of it.
 */
const OWN_STREET = { links: 3, failures: 15, unheard: 3, withinM: 8 };

function isCorroborated({ submap, reception }: Vehicle, s: number[]): boolean {
  const anchor = submap.placement.anchor?.transmitter;
  if (!anchor) return true;
  // Mirrored in a wall, a street looks the same from behind that wall, where nobody has heard the station.
  if (outside(anchor.seenFrom, s[X], s[Y]) > OWN_STREET.withinM) return false;
  let places = 0;
  for (const [transmitter, link] of reception.links) {
    const isWitness = transmitter.isShared && transmitter.hits > WITNESS.share * anchor.hits && link.hits > 3;
    if (isWitness && levelDistance(submap, transmitter, anchor) > WITNESS.metres) places++;
  }
  return places >= WITNESS.count + (reception.links.has(anchor) ? 0 : 1);
}

/** Whether it has mapped a street of its own where the others' is known, and hears little of that. */
function keepsToItself({ state }: Context, { submap, reception, search }: Vehicle, s: number[]): boolean {
  const { anchor } = submap.placement;
  if (!anchor || reception.links.size < OWN_STREET.links) return false;
  if (countVisitors(submap) < LEAST_VEHICLES)
    return (
      search.failures > OWN_STREET.failures &&
      state.submaps.some(
        (other) =>
          other.placement.anchor?.stationId === anchor.stationId &&
          countVisitors(other) >= LEAST_VEHICLES &&
          isSurrounded(other.placement.anchor.transmitter),
      )
    );
  let own = 0;
  for (const { hits } of reception.links.keys()) if (hits < WITNESS.share * anchor.transmitter.hits) own++;
  if (own < OWN_STREET.links - 1) return false;
  const expected = submap.transmitters.filter(
    (each) =>
      each.isShared &&
      each.hits > WITNESS.share * anchor.transmitter.hits &&
      outside(each.seenFrom, s[X], s[Y]) < OWN_STREET.withinM &&
      levelDistance(submap, each, anchor.transmitter) > WITNESS.metres,
  );
  const heard = expected.filter((each) => reception.links.has(each)).length;
  return expected.length - heard >= Math.max(OWN_STREET.unheard, 2 * heard) && heard < WITNESS.count;
}

/** Per axis: the variance that spans where the vehicle's fixes or its compass would put it. `s` is its mean. */
export function uncorroboratedVariance(context: Context, vehicle: Vehicle, frame: Frame, s: number[]): number {
  const { submap, layout, motion, fixes } = vehicle;
  if (!motion.hasAzimuth) return 0;
  const { tie } = fixes;
  const away = Number.isFinite(tie.variance) ? disagreement(frame, tie) : 0;
  if (keepsToItself(context, vehicle, s)) return CHANCE * Math.max(away, 2 * context.noise.fix ** 2);
  if (countVisitors(submap) < LEAST_VEHICLES) return 0;
  const byFixes =
    away > UNUSUAL.fixChiSquare * (tie.variance + frameVariance(frame, tie.local[X], tie.local[Y]) + 1) ? away : 0;
  const hasCompass = motion.steering === 'compass' && !layout.vehicleFrame && layout.at.heading >= 0;
  const turn = hasCompass ? Math.abs(wrapAngle(s[layout.at.heading])) : 0;
  const byCompass =
    turn > UNUSUAL.headingSigmas * compassSigma(context)
      ? turn ** 2 * ((s[X] - frame.pivot[X]) ** 2 + (s[Y] - frame.pivot[Y]) ** 2)
      : 0;
  return byFixes + byCompass === 0 || isCorroborated(vehicle, s) ? 0 : CHANCE * Math.max(byFixes, byCompass);
}

// Finds a vehicle in a submap by the constellation of what it hears. Each pairing of a signature with a transmitter
// seeds a hypothesis, which grows by the pairings that agree with it and must then beat both chance and the next best.
import { copyOf, type Gaussian, type Matrix, rotate, setVariance, zeros } from '../../model/matrix.js';
import {
  AT_STATION,
  AZIMUTH,
  CLOCK,
  FOURTH,
  has,
  isArrival,
  POSE,
  placeOf,
  RANGE,
  residualOf,
  SOURCE,
  STATION_AZIMUTH,
  STATION_ZENITH,
  YAW,
  Z,
  ZENITH,
} from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { type Source, sourceOf, usableRows } from '../association/view.js';
import { covarianceAmong } from '../filter/factored-filter.js';
import { isHeard } from '../map/submaps.js';
import { lengthTo, mayShareStation, type Transmitter } from '../map/transmitters.js';
import type { Submap } from '../state.js';
import { countPlaces, type Hypothesis, type Pair, type Setting, solve, takePair } from './constellation.js';
import type { Signature } from './signatures.js';
import { logOddsOfSilence } from './silence.js';

export interface Search extends Setting {
  signatures: Signature[];
  /** Those that the signatures may be, and one whose error they all share, if any. */
  transmitters: Transmitter[];
  reference: Transmitter | undefined;
  /** The pose as far as it is known without the paths. */
  prior: Gaussian;
  /** Whether the prior's place says nothing, and each seed brings its own. */
  isAnywhere: boolean;
  antennaHeight: number;
  /** The road's rise per metre, as far as the vehicle's height is open. */
  grade: number;
  /** Per axis: what rival placements of the two submaps would add to the prior's variance. */
  doubtVariance: number;
  /** How many searches have failed before this one. */
  failures: number;
}

/** Log odds that a hypothesis needs against chance, and against the best one that puts the vehicle elsewhere. */
const EVIDENCE = { overChance: 6, overRival: 4 };
/** One sigma of a place that could be anywhere, in metres. */
export const ANYWHERE_M = 50;
/** A heading known worse than this, in radians, is tried in steps of twice that. */
const WIDEST_YAW = 0.26;
/** A clock known worse than this, in metres, leaves a range too open to start from. */
const WIDEST_CLOCK = 5;
const USUAL_RANGE_SIGMA_M = 12;
const ROUGH_GATE = 30;
const ROAD_SLACK_M = 0.3;
/** Ranges alone must fix the place this well, in m², or their circles cannot be taken for lines. */
const RANGED_VARIANCE = 2 ** 2;
const RING_STARTS = 8;
/** With more pairs than this, none decides the place alone. A place with this variance, in m², is open. */
const MOST_CHECKED_PAIRS = 3;
const OPEN_VARIANCE = 1;
/** Bare ranges are all weak and may stay so. They wait for a better fit only for so many searches. */
const BARE_RANGE_FAILURES = 10;
/** Fits of one pair in a search, which bounds its work. */
const MOST_FITS = 600;
/** With an open clock, that is spent on a few seeds. So among the best so many, each search starts a step further on. */
const TURNS = { seeds: 40, step: 3 };

interface Seed {
  pair: Pair;
  /** The pose that the pair implies, where it implies one, and a bound on the variance of its place. */
  start: number[] | undefined;
  blur: number;
  /** A bound on the variance of the transmitter's own place. */
  own: number;
  prior: Gaussian;
}

/** A floating submap's transmitters share an error, which is no hindrance to finding a vehicle among them. */
function relativeCovariance(submap: Submap, { columns }: Source, reference: Transmitter | undefined): Matrix {
  if (!reference) return covarianceAmong(submap, columns);
  const { column, kind } = reference;
  const shared = [
    column,
    column + 1,
    column + Z,
    kind === 'scatterer' && columns[FOURTH] >= 0 ? column + FOURTH : -1,
    -1,
  ];
  const both = covarianceAmong(submap, columns.concat(shared));
  const n = 2 * SOURCE;
  const relative = zeros(SOURCE * SOURCE);
  for (let i = 0; i < SOURCE; i++)
    for (let j = 0; j < SOURCE; j++)
      relative[i * SOURCE + j] =
        both[i * n + j] + both[(SOURCE + i) * n + SOURCE + j] - both[i * n + SOURCE + j] - both[(SOURCE + i) * n + j];
  return relative;
}

function pairsOf({ context, submap, signatures, transmitters, reference }: Search): Pair[] {
  const pairs: Pair[] = [];
  for (const transmitter of transmitters) {
    let last: Pair | undefined;
    for (const signature of signatures) {
      if (!mayShareStation(signature.stationId, transmitter.stationId)) continue;
      // Whether plain arrivals come from a station that nobody has heard is for anchoring to weigh.
      if (!isHeard(transmitter) && isArrival(signature.rows) && !(signature.rows & AT_STATION)) continue;
      // From the station alone, a double's free turn fits nearly any chain of diffuse paths.
      if (transmitter.kind === 'double' && !has(signature.rows, AZIMUTH)) continue;
      const isAlike =
        last && last.signature.rows === signature.rows && last.signature.stationId === signature.stationId;
      const source =
        last && isAlike ? last.source : sourceOf(context, submap, transmitter, signature.stationId, signature.rows);
      const sourceCovariance = last && isAlike ? last.sourceCovariance : relativeCovariance(submap, source, reference);
      last = { signature, transmitter, source, sourceCovariance, rows: usableRows(signature.rows, source) };
      if (last.rows !== 0) pairs.push(last);
    }
  }
  return pairs;
}

/** The prior at a place: the road there lies about as it does where the transmitter was last heard. */
function priorAt(
  { isAnywhere, antennaHeight, grade }: Search,
  prior: Gaussian,
  { lastSeenFrom }: Transmitter,
  x: number,
  y: number,
): Gaussian {
  const own = copyOf(prior);
  if (isAnywhere) [own.mean[X], own.mean[Y]] = [x, y];
  const away = Math.hypot(x - lastSeenFrom[0], y - lastSeenFrom[1]);
  const variance = grade > 0 ? ROAD_SLACK_M ** 2 + (grade * away) ** 2 : 0;
  if (away >= 0 && (variance < 4 * own.covariance[Z * (POSE + 1)] || grade === 0)) {
    own.mean[Z] = lastSeenFrom[2] + antennaHeight;
    setVariance(own.covariance, POSE, Z, variance);
  }
  return own;
}

/** A scatterer's path leaves the station the same way wherever the vehicle is. `own` bounds the variance of its place. */
function leavesAlike({ context, prior }: Search, { signature, source, sourceCovariance }: Pair, own: number): boolean {
  const expected = context.work.rows;
  expected.predict(prior.mean, source.value, source.propagation, source.site);
  const row = STATION_AZIMUTH;
  const slope = expected.bySource[row * SOURCE] ** 2 + expected.bySource[row * SOURCE + 1] ** 2;
  const variance = signature.variance[row] + own * slope + sourceCovariance[SOURCE * SOURCE - 1];
  return residualOf(row, signature.value[row], expected.value[row]) ** 2 < ROUGH_GATE * variance;
}

/** Nothing, where the height or the prior rule the pair out. */
function seedOf(search: Search, prior: Gaussian, pair: Pair): Seed | undefined {
  const { signature, source, sourceCovariance, rows, transmitter } = pair;
  const variance = (part: number): number => prior.covariance[part * (POSE + 1)];
  const pose = prior.mean.slice();
  pose[YAW] = search.arrayYaw ?? pose[YAW];
  if (Number.isFinite(transmitter.lastSeenFrom[0])) pose[Z] = transmitter.lastSeenFrom[2] + search.antennaHeight;
  const trustsRange = has(rows, RANGE) && variance(CLOCK) < WIDEST_CLOCK ** 2;
  if (!trustsRange && search.isAnywhere) [pose[X], pose[Y]] = [source.value[0] + 30, source.value[1]];
  const place = placeOf(rows, signature.value, pose, source.value, source.propagation, source.site, trustsRange);
  const own =
    sourceCovariance[0] +
    sourceCovariance[SOURCE + 1] +
    (source.propagation === 'scatterer' ? sourceCovariance[FOURTH * (SOURCE + 1)] : 0);
  if (!place && source.site && has(rows, STATION_AZIMUTH) && !leavesAlike(search, pair, own)) return undefined;
  if (!place) return { pair, start: undefined, blur: Number.POSITIVE_INFINITY, own, prior };
  const [dx, dy] = rotate(signature.offset[0], signature.offset[1], prior.mean[YAW] - search.ownYaw);
  const [x, y] = [place[X] - dx, place[Y] - dy];
  const square = (place[X] - source.value[0]) ** 2 + (place[Y] - source.value[1]) ** 2;
  const angle =
    signature.variance[has(rows, AZIMUTH) ? AZIMUTH : STATION_AZIMUTH] + sourceCovariance[SOURCE * SOURCE - 1];
  const depth = trustsRange
    ? variance(CLOCK) + signature.variance[RANGE]
    : Math.min(variance(CLOCK) + (has(rows, RANGE) ? 0 : ANYWHERE_M ** 2), variance(X) + 1);
  const blur =
    4 * own +
    (angle + (search.arrayYaw === undefined ? variance(YAW) : 0)) * square +
    depth +
    signature.levelVariance +
    variance(YAW) * (dx * dx + dy * dy);
  if (
    trustsRange &&
    signature.value[RANGE] - pose[CLOCK] - (source.propagation === 'scatterer' ? source.value[FOURTH] : 0) <= 0
  )
    return undefined;
  if (!search.isAnywhere && (x - prior.mean[X]) ** 2 + (y - prior.mean[Y]) ** 2 > ROUGH_GATE * (variance(X) + blur))
    return undefined;

  const seedPrior = priorAt(search, prior, transmitter, x, y);
  const zenith = has(rows, AZIMUTH) ? ZENITH : STATION_ZENITH;
  const rise = (place[Z] - source.value[Z]) ** 2 / Math.max(square, 1);
  const height =
    seedPrior.covariance[Z * (POSE + 1)] +
    signature.variance[zenith] * square +
    sourceCovariance[Z * (SOURCE + 1)] +
    signature.heightVariance +
    rise * (depth + own);
  if (
    has(rows, zenith) &&
    (place[Z] - seedPrior.mean[Z]) ** 2 > ROUGH_GATE * (height + (has(rows, AZIMUTH) ? 0 : own)) + 0.1
  )
    return undefined;
  const start = seedPrior.mean.slice();
  [start[X], start[Y]] = [x, y];
  if (has(rows, RANGE) && !trustsRange)
    start[CLOCK] = signature.value[RANGE] - lengthTo(search.submap, transmitter, place[X], place[Y], start[Z]);
  return { pair, start, blur, own, prior: seedPrior };
}

/** Where no pair gives a place, each starts from the prior, or else from around its transmitter. */
function blindSeeds(search: Search, prior: Gaussian, seeds: Seed[]): Seed[] {
  return seeds.flatMap((seed) => {
    const { signature, source, transmitter } = seed.pair;
    if (!search.isAnywhere)
      return { ...seed, start: prior.mean, prior: priorAt(search, prior, transmitter, prior.mean[X], prior.mean[Y]) };
    const range = signature.value[RANGE] - (source.propagation === 'scatterer' ? source.value[FOURTH] : 0);
    const radius = prior.covariance[CLOCK * (POSE + 1)] < WIDEST_CLOCK ** 2 ? Math.max(range, 1) : ANYWHERE_M / 2;
    return Array.from({ length: RING_STARTS }, (_, i) => {
      const [dx, dy] = rotate(radius, 0, (2 * Math.PI * i) / RING_STARTS);
      const own = priorAt(search, prior, transmitter, source.value[0] + dx, source.value[1] + dy);
      return { ...seed, start: own.mean, prior: own };
    });
  });
}

/** Whether a pair's range and azimuth could fit a hypothesis, at a fraction of a fit's cost. */
function mayFit(
  { submap, arrayYaw, ownYaw }: Search,
  { mean, covariance, pairs }: Hypothesis,
  { pair, own }: Seed,
): boolean {
  const { signature, transmitter, source, rows } = pair;
  const { offset, value, variance, levelVariance } = signature;
  const yawVariance = covariance[YAW * (POSE + 1)];
  const turn = mean[YAW] - ownYaw;
  const [x, y] = [mean[X] + offset[0] - turn * offset[1], mean[Y] + offset[1] + turn * offset[0]];
  const place =
    covariance[0] +
    covariance[POSE + 1] +
    own +
    levelVariance +
    (yawVariance + turn ** 4) * (offset[0] ** 2 + offset[1] ** 2);
  // However open the clock is, one range ties it to the place.
  const clock = pairs.some((other) => has(other.rows, RANGE))
    ? Math.min(covariance[CLOCK * (POSE + 1)], place + 1)
    : Number.POSITIVE_INFINITY;
  const range = lengthTo(submap, transmitter, x, y, mean[Z]) + mean[CLOCK];
  if (
    has(rows, RANGE) &&
    (value[RANGE] - range) ** 2 > ROUGH_GATE * (variance[RANGE] + place + clock + covariance[Z * (POSE + 1)])
  )
    return false;
  if (!has(rows, AZIMUTH)) return true;
  const [dx, dy] = [source.value[0] - x, source.value[1] - y];
  const miss = residualOf(AZIMUTH, value[AZIMUTH], Math.atan2(dy, dx) - (arrayYaw ?? mean[YAW]));
  return (
    miss ** 2 <
    ROUGH_GATE * (variance[AZIMUTH] + (arrayYaw === undefined ? yawVariance : 0) + place / (dx * dx + dy * dy))
  );
}

function grow(
  search: Search,
  seed: Seed,
  start: number[],
  seeds: Seed[],
  budget: { fits: number },
): Hypothesis | undefined {
  let hypothesis = solve(search, seed.prior, [seed.pair], start);
  let open = seeds;
  while (hypothesis) {
    const { pairs, mean, covariance }: Hypothesis = hypothesis;
    const variance = covariance[0] + covariance[POSE + 1];
    const fitting: { other: Seed; logOdds: number }[] = [];
    for (const other of open) {
      const { pair } = other;
      if (
        other.start &&
        (other.start[X] - mean[X]) ** 2 + (other.start[Y] - mean[Y]) ** 2 >
          ROUGH_GATE * (other.blur + Math.min(variance, seed.blur))
      )
        continue;
      if (pairs.some(({ signature, transmitter }) => signature === pair.signature || transmitter === pair.transmitter))
        continue;
      if (!mayFit(search, hypothesis, other)) continue;
      budget.fits--;
      const logOdds = takePair(search, copyOf(hypothesis), mean, pair);
      if (logOdds > Number.NEGATIVE_INFINITY) fitting.push({ other, logOdds });
    }
    fitting.sort((a, b) => b.logOdds - a.logOdds);
    if (!(fitting[0]?.logOdds > 0)) break;
    // While the pose is still open, one pair may move it far. Once it is not, the rest can be taken in one go.
    const isSharp = variance < 1;
    const grown = [...pairs];
    const belief = copyOf(hypothesis);
    for (const { other } of isSharp ? fitting : fitting.slice(0, 1)) {
      const { pair } = other;
      if (grown.some(({ signature, transmitter }) => signature === pair.signature || transmitter === pair.transmitter))
        continue;
      const trial = copyOf(belief);
      if (!(takePair(search, trial, mean, pair) > 0)) continue;
      grown.push(pair);
      Object.assign(belief, trial);
    }
    budget.fits -= 3 * grown.length;
    hypothesis = solve(search, seed.prior, grown, belief.mean) ?? hypothesis;
    open = isSharp ? [] : fitting.slice(1).map(({ other }) => other);
  }
  return hypothesis;
}

/** Seeds nearest the prior go first, each with the longest heard transmitter, until the budget of fits is spent. */
function hypothesesFor(search: Search, prior: Gaussian, pairs: Pair[], mostFits: number): Hypothesis[] {
  const seeds = pairs.flatMap((pair) => seedOf(search, prior, pair) ?? []);
  const placed = seeds.filter(({ start }) => start);
  const starting = placed.length > 0 ? placed : blindSeeds(search, prior, seeds);
  const cost = ({ start = prior.mean, blur, pair }: Seed): number =>
    ((start[X] - prior.mean[X]) ** 2 + (start[Y] - prior.mean[Y]) ** 2) / (2 * (prior.covariance[0] + blur)) -
    Math.log(1 + pair.transmitter.hits);
  const budget = { fits: mostFits };
  const hypotheses: Hypothesis[] = [];
  const ranked = starting.map((seed) => ({ seed, cost: cost(seed) })).sort((a, b) => a.cost - b.cost);
  const isOpen = prior.covariance[CLOCK * (POSE + 1)] > WIDEST_CLOCK ** 2 && ranked.length > TURNS.seeds;
  if (isOpen) ranked.push(...ranked.splice(0, (search.failures * TURNS.step) % TURNS.seeds));
  for (const { seed } of ranked) {
    if (!seed.start || (placed.length > 0 && hypotheses.some((other) => other.pairs.includes(seed.pair)))) continue;
    budget.fits -= 2 + seeds.length / 20;
    if (budget.fits < 0) break;
    const hypothesis = grow(search, seed, seed.start, seeds, budget);
    if (hypothesis) hypotheses.push(hypothesis);
  }
  return hypotheses;
}

/** The prior, or a sum of narrower ones where the heading is too open to linearise at. */
function splitByYaw({ prior, arrayYaw }: Search): { prior: Gaussian; logWeight: number }[] {
  const variance = prior.covariance[YAW * (POSE + 1)];
  if (arrayYaw !== undefined || variance <= WIDEST_YAW ** 2) return [{ prior, logWeight: 0 }];
  const steps = Math.min(Math.ceil((3 * Math.sqrt(variance)) / (2 * WIDEST_YAW)), 6);
  const turns = Array.from({ length: Math.min(2 * steps + 1, 12) }, (_, i) => (i - steps) * 2 * WIDEST_YAW);
  const weights = turns.map((turn) => Math.exp(-(turn ** 2) / (2 * variance)));
  const total = weights.reduce((sum, weight) => sum + weight);
  return turns.map((turn, i) => {
    const part = copyOf(prior);
    part.mean[YAW] += turn;
    setVariance(part.covariance, POSE, YAW, WIDEST_YAW ** 2);
    return { prior: part, logWeight: Math.log(weights[i] / total) };
  });
}

/** A station's odds can carry a hypothesis whose place comes from a second pair, which may then fit by chance. */
function hangsOnWeakPair(search: Search, { prior, pairs, mean, covariance }: Hypothesis): boolean {
  if (pairs.length < 2 || pairs.length > MOST_CHECKED_PAIRS) return false;
  if (search.failures >= BARE_RANGE_FAILURES && pairs.every(({ rows }) => rows === 1 << RANGE)) return false;
  const whole = solve(search, prior, pairs, mean);
  const open = Math.max(9 * (covariance[0] + covariance[POSE + 1]), OPEN_VARIANCE);
  return pairs.some((_, i) => {
    const rest = solve(search, prior, pairs.toSpliced(i, 1), mean);
    if (!whole || !rest) return false;
    return rest.covariance[0] + rest.covariance[POSE + 1] > open && whole.logOdds - rest.logOdds < EVIDENCE.overRival;
  });
}

/** `logPrior` is that of the search's assumptions, and `leastPlaces` what a result must rest on. */
export function locate(search: Search, logPrior = 0, leastPlaces = 1): Hypothesis | undefined {
  const pairs = pairsOf(search);
  const parts = splitByYaw(search);
  // A free clock spreads the first range of an unrelated source just as widely as that of the right one.
  const freeRange = Math.max(Math.log(Math.sqrt(search.prior.covariance[CLOCK * (POSE + 1)]) / USUAL_RANGE_SIGMA_M), 0);
  const [best, ...others] = parts
    .flatMap(({ prior, logWeight }) =>
      hypothesesFor(search, prior, pairs, MOST_FITS / Math.sqrt(parts.length)).map((each) => ({
        ...each,
        logOdds: each.logOdds + logWeight + logPrior + freeRange + logOddsOfSilence(search, each),
      })),
    )
    .sort((a, b) => b.logOdds - a.logOdds);

  if (!best || !(best.logOdds >= EVIDENCE.overChance) || countPlaces(search.submap, best.pairs) < leastPlaces)
    return undefined;
  const variance = best.covariance[0] + best.covariance[POSE + 1];
  const isLinear = best.pairs.some(
    ({ rows, source }) => has(rows, AZIMUTH) || (has(rows, STATION_AZIMUTH) && source.propagation !== 'scatterer'),
  );
  if (best.covariance[YAW * (POSE + 1)] > (WIDEST_YAW / 2) ** 2 && parts.length > 1) return undefined;
  if (!isLinear && variance > RANGED_VARIANCE) return undefined;
  const rival = others.find(({ mean }) => (mean[X] - best.mean[X]) ** 2 + (mean[Y] - best.mean[Y]) ** 2 > 9 * variance);
  if (rival && best.logOdds - rival.logOdds < EVIDENCE.overRival) return undefined;
  return hangsOnWeakPair(search, best) ? undefined : best;
}

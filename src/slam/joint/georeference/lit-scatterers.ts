// A scatterer's extra distance is mostly its distance from the station, and from no image. So the scatterers tell
// whether a transmitter is the station, and even where a station stands that is not heard.
import { FOURTH, Z } from '../../model/path-rows.js';
import { clamp } from '../../model/statistics.js';
import { extraOf, mayShareStation, type Transmitter } from '../map/transmitters.js';
import type { Submap } from '../state.js';

/** The share of scatterers that are lit straight from the station, and the density of their excess otherwise, per metre. */
const LIT = { share: 0.5, chance: 0.1, slackM: 0.15, leastOdds: 0.02, mostOdds: 1000 };
/** The share of a station's images per m² close to it, and the ring that is searched for them. */
const NEAR_IMAGE = { density: 0.004, leastM: 0.8, mostM: 4.4, stepM: 0.4 };

/** How much a scatterer's extra distance exceeds its distance from the candidate, and the level slopes of that distance. */
interface Excess {
  value: number;
  variance: number;
  x: number;
  y: number;
}

/** The covariance of two sums with the same slopes, each over the first so many columns of a block. */
function covarianceAlong(
  { mu, P }: Submap,
  slopes: number[],
  one: number,
  count: number,
  other: number,
  otherCount: number,
): number {
  let sum = 0;
  for (let i = 0; i < count; i++)
    for (let j = 0; j < otherCount; j++) sum += slopes[i] * P[(one + i) * mu.length + other + j] * slopes[j];
  return sum;
}

function excessesOf(submap: Submap, candidate: Transmitter): Excess[] {
  const { mu } = submap;
  const excesses: Excess[] = [];
  for (const other of submap.transmitters) {
    if (other === candidate || other.kind !== 'scatterer' || !mayShareStation(other.stationId, candidate.stationId))
      continue;
    const dx = mu[other.column] - mu[candidate.column];
    const dy = mu[other.column + 1] - mu[candidate.column + 1];
    const dz = mu[other.column + Z] - mu[candidate.column + Z];
    const length = Math.max(Math.sqrt(dx * dx + dy * dy + dz * dz), 0.1);
    const slopes = [-dx / length, -dy / length, -dz / length, 1];
    const count = candidate.kind === 'scatterer' ? FOURTH + 1 : FOURTH;
    const spread =
      covarianceAlong(submap, slopes, other.column, FOURTH + 1, other.column, FOURTH + 1) +
      covarianceAlong(submap, slopes, candidate.column, count, candidate.column, count) -
      2 * covarianceAlong(submap, slopes, other.column, FOURTH + 1, candidate.column, count);
    const variance = Math.max(spread, 0) + LIT.slackM ** 2;
    const value = extraOf(submap, other) - extraOf(submap, candidate) - length;
    if (variance < 1) excesses.push({ value, variance, x: slopes[0], y: slopes[1] });
  }
  return excesses;
}

/** The likelihood of being lit straight from the station, against that of any other excess. */
function litRatio(excess: number, variance: number): number {
  if (excess ** 2 > 20 * variance) return 0;
  return (LIT.share * Math.exp(-(excess ** 2) / (2 * variance))) / Math.sqrt(2 * Math.PI * variance) / LIT.chance;
}

/** For a station that stands at u, v from the candidate. */
function likelihood(excesses: Excess[], u: number, v: number): number {
  let product = 1;
  for (const { value, variance, x, y } of excesses)
    product *= 1 - LIT.share + litRatio(value - x * u - y * v, variance);
  return product;
}

/** The likelihood ratio for the candidate's being the station, against its being an image that lies far from that. */
export function oddsByScatterers(submap: Submap, candidate: Transmitter): number {
  const odds = likelihood(excessesOf(submap, candidate), 0, 0);
  return clamp(odds, candidate.stationId === undefined ? 10 * LIT.leastOdds : LIT.leastOdds, LIT.mostOdds);
}

/** Where the station stands if the candidate is its image in a wall just behind it. */
export interface NearStation {
  /** The likelihood ratio for that, against the candidate's being the station. */
  odds: number;
  /** From the candidate, with the variance per axis. */
  offset: [number, number];
  variance: number;
}

/** Fixes are too rough to tell such an image from its station, and so are scatterers that stand along its wall. */
export function nearStation(submap: Submap, candidate: Transmitter): NearStation {
  const { density, leastM, mostM, stepM } = NEAR_IMAGE;
  const excesses = excessesOf(submap, candidate).map((each) => ({
    ...each,
    variance: each.variance + stepM ** 2 / 12,
  }));
  let [total, x, y, square] = [0, 0, 0, 0];
  for (let u = -mostM; u <= mostM; u += stepM) {
    for (let v = -mostM; v <= mostM; v += stepM) {
      const away = u * u + v * v;
      const weight = away < leastM ** 2 || away > mostM ** 2 ? 0 : likelihood(excesses, u, v);
      total += weight;
      x += weight * u;
      y += weight * v;
      square += weight * away;
    }
  }
  return {
    odds: (density * stepM ** 2 * total) / likelihood(excesses, 0, 0),
    offset: [x / total, y / total],
    variance: (square / total - (x * x + y * y) / total ** 2) / 2,
  };
}

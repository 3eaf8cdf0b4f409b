// Between two of its reports, a vehicle's state has left the processor's cache. The filter would wait for each piece in
// turn. Read here, with nothing that depends on them, the pieces are fetched side by side. No result depends on this.
import type { Vehicle } from './state.js';

/** Eight bytes each. */
const NUMBERS_PER_LINE = 8;
/** The sum goes here, or the compiler would drop the reads. */
const sink = new Float64Array(1);

export function prefetch({ belief, motion, reception, errors, tracks, integrity }: Vehicle): void {
  const { a, B, C, columns } = belief;
  const { log } = motion;
  let sum = a[0] + errors.product + motion.travel.x + integrity.rangeBias + integrity.delay.pull;
  for (let i = 0; i < C.length; i += NUMBERS_PER_LINE) sum += C[i];
  for (let i = 0; i < columns.length; i += NUMBERS_PER_LINE) sum += columns[i];
  for (let i = 0; i < columns.length * a.length; i += NUMBERS_PER_LINE) sum += B[i];
  // The oldest sample is about to be used again for the newest.
  if (log.length > 1)
    sum += log[0].x + log[0].intervalS + log[1].timeMs + log[log.length - 1].timeMs + log[log.length - 1].intervalS;
  for (const link of reception.links.values()) sum += link.timeMs + link.earlierBearing + link.innovations[0];
  for (let i = 0; i < tracks.length; i++) {
    const { travel, score, filters } = tracks[i];
    sum += travel.timeMs + score + filters[0] + filters[2 * NUMBERS_PER_LINE];
  }
  sink[0] = sum;
}

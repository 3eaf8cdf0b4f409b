// Many headings are a GNSS receiver's course, which means nothing at a standstill: it is then zero, or anything at all.
// So a heading that jumps while the vehicle hardly moves is neither a turn nor a fault.
import { sampleAt } from '../../model/dead-reckoning.js';
import type { Vehicle } from '../state.js';

/** In m/s. */
const WALKING_PACE = 1;
/** A vehicle that has gone less far than this, in metres, has not shown where its nose points. */
const LEAST_WAY_M = 1;

export function isStanding({ motion }: Vehicle, timeMs: number): boolean {
  return Math.abs(sampleAt(motion.log, timeMs)?.speed ?? Number.POSITIVE_INFINITY) < WALKING_PACE;
}

export function hasNeverMoved(vehicle: Vehicle): boolean {
  const { steering, travel } = vehicle.motion;
  return steering === 'compass' && Math.abs(travel.distance) < LEAST_WAY_M && isStanding(vehicle, vehicle.timeMs);
}

/** For a newest report that no vehicle could have sent. Tells whether it was only such a jump, which the nose then ignores. */
export function skipJumpOfCourse({ motion, layout, submap }: Vehicle, timeMs: number): boolean {
  const [before, sample] = motion.log.slice(-2);
  if (sample?.timeMs !== timeMs || sample.motion.yaw === undefined || sample.motion.yawRate !== undefined) return false;
  if (Math.min(Math.abs(before.speed), Math.abs(sample.speed)) >= WALKING_PACE) return false;
  sample.yawRate = 0;
  // Only where nothing else has shown where the nose points is the new heading as good as the old.
  const isAsGood = layout.vehicleFrame && submap.kind === 'empty' && Math.abs(motion.travel.distance) < LEAST_WAY_M;
  if (!isAsGood) motion.yawOffset -= sample.yaw - before.yaw;
  return true;
}

/** Once it moves, the heading counts again. Where angles count from the nose, the paths have kept track of that. */
export function resumeCourse(vehicle: Vehicle, timeMs: number): void {
  const { motion, layout } = vehicle;
  if (!layout.vehicleFrame && motion.yawOffset !== 0 && !isStanding(vehicle, timeMs)) motion.yawOffset = 0;
}

// A vehicle's states in the bound, and what its odometry and its receiver say of them. The sigmas are the scenario's own.
import type { Report } from '../../protocol/index.js';
import { DEGREE } from '../../slam/model/angles.js';
import { DEFAULT_SETTINGS, resolveNoise } from '../../slam/settings.js';
import type { Truth } from '../car.js';
import { HEADING_BIAS_DEG, speedNoiseOf } from '../odometer.js';
import type { Scenario } from '../options.js';
import { FREE_CLOCK } from '../radio.js';
import { steepestGrade } from '../terrain.js';
import type { Row, Terms, Transition } from './chains.js';

const NAMES = [
  'x',
  'y',
  'z',
  'clock',
  'mount',
  'yaw',
  'speed',
  'turnRate',
  'grade',
  'drift',
  'scale',
  'compass',
  'gyro',
  'fixX',
  'fixY',
] as const;
type StateName = (typeof NAMES)[number];
export const AT = Object.fromEntries(NAMES.map((name, index) => [name, index])) as Record<StateName, number>;

const noise = resolveNoise(DEFAULT_SETTINGS);
/** One sigma of what nothing has measured yet. */
export const UNKNOWN = { placeM: 300, heightM: 10, angle: 2, speedMps: 15, turnRate: 0.3 };
/** How driving changes, per root second, and a road's grade per root metre as a share of the steepest. */
const WALK = { speed: 1, turnRate: 0.3, grade: 0.05 };
/** A fix's error is all in the receiver's states. This only keeps its rows regular. */
const FIX_ROUNDING_M = 0.01;
/** Per axis, of a fix that is 25 to 50 m off. */
export const WRONG_FIX_M = 27;

export const yawOf = ({ headingDeg }: Truth): number => (90 - headingDeg) * DEGREE;

export function priorSigmas(scenario: Scenario, hasWrongFix: boolean): number[] {
  const clocks = scenario.freeClocks ? scenario.clockErrors : 0;
  const grade = steepestGrade(scenario);
  const fixM = hasWrongFix ? WRONG_FIX_M : scenario.fixM;
  const sigmas: Record<StateName, number> = {
    x: UNKNOWN.placeM,
    y: UNKNOWN.placeM,
    z: grade > 0 ? UNKNOWN.heightM : 0,
    clock: clocks * FREE_CLOCK.biasM,
    mount: scenario.askewDeg * DEGREE,
    yaw: UNKNOWN.angle,
    speed: UNKNOWN.speedMps,
    turnRate: UNKNOWN.turnRate,
    grade,
    drift: clocks * FREE_CLOCK.driftMps,
    scale: scenario.speedScale,
    compass:
      Math.hypot(scenario.headingBias ? HEADING_BIAS_DEG : 0, scenario.compassErrorDeg, scenario.fleetHeadingDeg) *
      DEGREE,
    gyro: noise.yawRateBias,
    fixX: fixM,
    fixY: fixM,
  };
  return NAMES.map((name) => sigmas[name]);
}

/** The way made along the nose. */
export function metresBetween(from: Truth, to: Truth): number {
  return (to.x - from.x) * Math.cos(yawOf(to)) + (to.y - from.y) * Math.sin(yawOf(to));
}

/** Speed and turn rate change first, and then carry the vehicle through the step. */
export function transitionOf(scenario: Scenario, from: Truth, to: Truth): Transition {
  const dt = to.ageS - from.ageS;
  const [dx, dy, metres] = [to.x - from.x, to.y - from.y, metresBetween(from, to)];
  const bySpeed: Terms = [
    [AT.x, dt * Math.cos(yawOf(to))],
    [AT.y, dt * Math.sin(yawOf(to))],
  ];
  const byYaw: Terms = [
    [AT.x, -dy],
    [AT.y, dx],
  ];
  const byTurnRate: Terms = [[AT.yaw, dt], ...byYaw.map(([state, slope]): Terms[0] => [state, slope * dt])];
  const effects: Partial<Record<StateName, Terms>> = {
    speed: bySpeed,
    yaw: byYaw,
    turnRate: byTurnRate,
    grade: [[AT.z, metres]],
    drift: [[AT.clock, dt]],
  };
  const kept = Math.exp(-dt / noise.fixCorrelationS);
  const fixWalk = scenario.fixM * Math.sqrt(1 - kept ** 2);
  const turned = Math.abs(Math.sin(yawOf(to) - yawOf(from)));
  const steps: Partial<Record<StateName, number>> = {
    speed: WALK.speed * Math.sqrt(dt),
    turnRate: WALK.turnRate * Math.sqrt(dt),
    grade: steepestGrade(scenario) * Math.sqrt(WALK.grade ** 2 * Math.abs(metres) + turned),
    clock: scenario.freeClocks ? noise.clockWalk * Math.sqrt(dt) : 0,
    compass: scenario.compassDriftDeg * DEGREE * Math.sqrt(dt),
    fixX: fixWalk,
    fixY: fixWalk,
  };
  const F = NAMES.map((name, state): Terms => [[state, name.startsWith('fix') ? kept : 1]]);
  for (const name of NAMES) for (const [state, slope] of effects[name] ?? []) F[state].push([AT[name], slope]);
  const columnOf = (name: StateName): Terms =>
    [[AT[name], 1], ...(effects[name] ?? [])].map(([state, slope]) => [state, slope * (steps[name] ?? 0)]);
  return { F, noise: NAMES.filter((name) => steps[name]).map(columnOf) };
}

const rowOf = (sigma: number, slopes: Partial<Record<StateName, number>>): Row => ({
  byState: Object.entries(slopes).map(([name, slope]) => [AT[name as StateName], slope]),
  byMap: [],
  variance: sigma ** 2,
});

export function motionRows(scenario: Scenario, motion: NonNullable<Report['motion']>, speedMps: number): Row[] {
  const headingSigma = motion.sigmaHeadingDeg == null ? noise.heading : motion.sigmaHeadingDeg * DEGREE;
  return [
    ...(motion.speedMps == null ? [] : [rowOf(speedNoiseOf(scenario), { speed: 1, scale: speedMps })]),
    ...(motion.headingDeg == null ? [] : [rowOf(headingSigma, { yaw: 1, compass: 1 })]),
    ...(motion.yawRateDegS == null ? [] : [rowOf(noise.yawRate, { turnRate: 1, gyro: 1 })]),
  ];
}

export function fixRows(isFaulty: boolean): Row[] {
  const sigma = isFaulty ? WRONG_FIX_M : FIX_ROUNDING_M;
  return [rowOf(sigma, { x: 1, fixX: 1 }), rowOf(sigma, { y: 1, fixY: 1 })];
}

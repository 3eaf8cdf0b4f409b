// What one vehicle's wheels, compass and gyro report of its rear axle's motion.
import type { Report } from '../protocol/index.js';
import { DEGREE, wrapAngle } from '../slam/model/angles.js';
import { DEFAULT_SETTINGS, resolveNoise } from '../slam/settings.js';
import { type Scenario, SLOT_MS } from './options.js';
import type { Random } from './random.js';
import type { Route } from './routes.js';
import { groundHeight } from './terrain.js';

/** One sigma each. */
export const HEADING_BIAS_DEG = 2;
const FIRST_HEADING_DEG = 10;
const SLOT_S = SLOT_MS / 1000;
const noise = resolveNoise(DEFAULT_SETTINGS);

export class Odometer {
  private compassError: number;
  private readonly scale: number;
  private readonly gyroBias: number;
  private lastS: number | undefined;

  constructor(
    private readonly scenario: Scenario,
    private readonly route: Route,
    private readonly random: Random,
  ) {
    const { headingBias, compassErrorDeg, fleetHeadingDeg, speedScale, odometry } = scenario;
    const sigmaDeg = Math.hypot(headingBias ? HEADING_BIAS_DEG : 0, compassErrorDeg);
    this.compassError = random.optionalGaussian(sigmaDeg * DEGREE) + fleetHeadingDeg * DEGREE;
    this.scale = 1 + random.optionalGaussian(speedScale);
    this.gyroBias = odometry.startsWith('gyro') ? random.gaussian(noise.yawRateBias) : 0;
  }

  read(ageS: number): Report['motion'] {
    const { scenario, random, route, lastS } = this;
    const { odometry } = scenario;
    if (odometry === 'none') return undefined;
    this.lastS = ageS;
    if (odometry === 'speed') return { speedMps: this.readSpeed(ageS) };
    if (odometry === 'compass') {
      this.compassError += random.optionalGaussian(
        scenario.compassDriftDeg * DEGREE * Math.sqrt(ageS - (lastS ?? ageS)),
      );
      const headingDeg = this.readCompass(ageS, noise.heading);
      return { speedMps: this.readSpeed(ageS), headingDeg };
    }
    // A gyro's filter averages over about a slot, which also rounds the corners of the routes.
    const turn = wrapAngle(route(ageS - SLOT_S / 2).compass - route(ageS + SLOT_S / 2).compass);
    const yawRateDegS = (turn / SLOT_S + this.gyroBias + random.gaussian(noise.yawRate)) / DEGREE;
    const motion = { speedMps: this.readSpeed(ageS), yawRateDegS };
    if (odometry === 'gyro-alone' || lastS !== undefined) return motion;
    return {
      ...motion,
      headingDeg: this.readCompass(ageS, FIRST_HEADING_DEG * DEGREE),
      sigmaHeadingDeg: FIRST_HEADING_DEG,
    };
  }

  private readCompass(ageS: number, sigma: number): number {
    return ((this.route(ageS).compass + this.compassError + this.random.gaussian(sigma)) / DEGREE + 720) % 360;
  }

  /** Wheels roll along the slope, which is longer than its plan. */
  private readSpeed(ageS: number): number {
    const { x, compass, speed } = this.route(ageS);
    const halfMetreEast = Math.sin(compass) / 2;
    const rise = groundHeight(this.scenario, x + halfMetreEast) - groundHeight(this.scenario, x - halfMetreEast);
    return this.scale * speed * Math.hypot(1, rise) + this.random.gaussian(speedNoiseOf(this.scenario));
  }
}

/** The default suits cars; the wheels of what never passes a walking pace count more finely. */
export const speedNoiseOf = ({ speedsMps }: Scenario): number => (speedsMps[1] <= 1 ? noise.speed / 5 : noise.speed);

// What the radio link of one vehicle makes of the transmitters around it.
import { METRES_PER_NS, type ReportPath } from '../protocol/index.js';
import { DEGREE, wrapAngle } from '../slam/model/angles.js';
import { type Point, predictPath } from '../slam/model/path.js';
import { DEFAULT_SETTINGS } from '../slam/settings.js';
import { type Measurement, radioSigmas, type Scenario } from './options.js';
import { PathErrors } from './path-errors.js';
import { placeOf } from './places.js';
import type { Random } from './random.js';
import { rangeOffsetM, reportedId } from './site-faults.js';
import type { Source, Station } from './sources.js';
import { type Angles, inArrayFrame, type Mounting } from './station-array.js';
import { stationsOf, trueMounting } from './stations.js';

/** One sigma each; the walk is the default setting's. */
export const FREE_CLOCK = { biasM: 100, driftMps: 1 };
/** A diffuse path is longer than its specular one by an exponential draw, and scattered around it. */
const DIFFUSE = { meanExcessM: 1.5, angle: 4 * DEGREE };
/** NRPPa gives times in steps of 2^k Tc, here with k = 1, and angles in tenths of a degree. */
const NR_STEP = { delayNs: 2 * 0.50863, angleDeg: 0.1 };

export interface Antenna extends Point {
  /** Where the nose points, in radians clockwise from north. */
  compass: number;
}

/** All that could be measured of a path. `departure` is in the frame of the station's array. */
interface Ray {
  stationId: string;
  range: number;
  arrival: Angles;
  departure: Angles | undefined;
  label?: string | undefined;
  /** Where the path is a true one that nothing has delayed. */
  source?: Source | undefined;
}

/** `errors` are in sigmas: the arrival's azimuth and zenith, then the departure's. */
function disturbed(ray: Ray, rangeM: number, sigma: number, errors: number[]): Ray {
  const turned = ({ azimuth, zenith }: Angles, row: number): Angles => ({
    azimuth: azimuth + sigma * errors[row],
    zenith: zenith + sigma * errors[row + 1],
  });
  const { stationId, range, arrival, departure } = ray;
  return {
    stationId,
    range: range + rangeM,
    arrival: turned(arrival, 0),
    departure: departure && turned(departure, 2),
  };
}

export class Radio {
  private readonly stations: Station[];
  private readonly mountings: Map<string, Mounting>;
  private readonly measures: readonly Measurement[];
  private readonly hearsSpecular: boolean;
  private readonly askewDeg: number;
  private readonly errors: PathErrors;
  /** For each station whose direct path is blocked, how much longer the way around is. */
  private blocked = new Map<string, number>();
  private speaking: Station[] = [];
  private turn: number;
  private readonly clock = { ageS: 0, biasM: 0, driftMps: 0 };

  constructor(
    private readonly scenario: Scenario,
    vehicleIndex: number,
    private readonly random: Random,
  ) {
    this.stations = stationsOf(scenario);
    this.mountings = new Map(this.stations.map(({ id }, index) => [id, trueMounting(scenario, index)]));
    this.measures = scenario.radios[vehicleIndex % scenario.radios.length];
    this.hearsSpecular = !scenario.diffuseOnly || vehicleIndex % 3 !== 2;
    this.turn = vehicleIndex;
    this.errors = new PathErrors(scenario.lasting, random);
    if (scenario.freeClocks) {
      this.clock.biasM = random.gaussian(scenario.clockErrors * FREE_CLOCK.biasM);
      this.clock.driftMps = random.gaussian(scenario.clockErrors * FREE_CLOCK.driftMps);
    }
    this.askewDeg = random.optionalGaussian(scenario.askewDeg);
  }

  /** Draws anew which stations are hidden. What hides the direct path hides the ground's too. */
  shadow(): void {
    const { blockage, lateM } = this.scenario;
    const hidden = this.stations.filter(() => this.random.chance(blockage));
    this.blocked = new Map(hidden.map(({ id }) => [id, lateM > 0 ? this.random.exponential(lateM) : 0]));
  }

  /** The sources that the next report holds. */
  detect(sources: Source[], { x, y, compass }: Antenna): Source[] {
    const { inTurn, lateM, fieldOfViewDeg, misses } = this.scenario;
    const near = this.stations.filter(
      (station) => Math.hypot(station.x - x, station.y - y) < placeOf(this.scenario).reachM,
    );
    this.speaking = inTurn && near.length > 0 ? [near[this.turn++ % near.length]] : near;
    const silent = ({ stationId }: Source): boolean => inTurn && stationId !== this.speaking[0]?.id;
    const hidden = ({ kind, stationId }: Source): boolean =>
      (kind === 'ground' || (kind === 'direct' && lateM === 0)) && this.blocked.has(stationId);
    const inView = (source: Source): boolean =>
      Math.abs(wrapAngle(Math.atan2(source.x - x, source.y - y) - compass)) <= (fieldOfViewDeg / 2) * DEGREE;
    return sources.filter(
      (source) =>
        source.reaches(x, y) && !silent(source) && !hidden(source) && inView(source) && !this.random.chance(misses),
    );
  }

  /** The paths of the `heard` among the `sources`, and the false ones, shortest first. */
  measure(
    sources: Source[],
    heard: Source[],
    antenna: Antenna,
    ageS: number,
    runS: number,
  ): { paths: ReportPath[]; measured: Source[] } {
    const { scenario, random } = this;
    const clockM = this.readClock(ageS);
    const sigmas = radioSigmas(scenario);
    const rays: Ray[] = [];
    for (const source of heard) {
      const ray = this.trace(source, antenna, runS);
      const angleCount = ray.departure ? 4 : 2;
      if (this.hearsSpecular) {
        const [rangeError, ...angleErrors] = this.errors.draw(source, ageS, 1 + angleCount);
        const label = scenario.paper ? `p${sources.indexOf(source)}` : undefined;
        const isLate = source.kind === 'direct' && this.blocked.has(source.stationId);
        rays.push({
          ...disturbed(ray, sigmas.range * rangeError, sigmas.angle, angleErrors),
          label,
          source: isLate ? undefined : source,
        });
      }
      if (scenario.diffuse === 0 || source.kind === 'direct') continue;
      for (let count = random.poisson(scenario.diffuse); count > 0; count--) {
        const excessM = random.exponential(DIFFUSE.meanExcessM);
        rays.push(
          disturbed(
            ray,
            excessM,
            DIFFUSE.angle,
            Array.from({ length: angleCount }, () => random.gaussian(1)),
          ),
        );
      }
    }
    const mayBeFalse = this.speaking.length > 0 || this.stations.length === 0;
    for (let count = random.poisson(scenario.clutter); mayBeFalse && count > 0; count--)
      rays.push(this.falseRay(antenna));

    const counts = new Map<string, number>();
    const isEarly = ({ stationId }: Ray): boolean => {
      const earlier = counts.get(stationId) ?? 0;
      counts.set(stationId, earlier + 1);
      return earlier < scenario.mostPaths;
    };
    const noseDeg = scenario.angleFrame === 'vehicle' ? 90 - antenna.compass / DEGREE : 0;
    const reported = rays.sort((a, b) => a.range - b.range).filter(isEarly);
    return {
      paths: reported.map((ray) => this.toPath(ray, clockM, noseDeg + this.askewDeg)),
      measured: reported.flatMap(({ source }) => source ?? []),
    };
  }

  private trace(source: Source, antenna: Point, runS: number): Ray {
    const { stationId, kind, extraDistance } = source;
    const detourM = kind === 'direct' ? (this.blocked.get(stationId) ?? 0) : 0;
    const { range, ...arrival } = predictPath(antenna, source, extraDistance + detourM);
    const departure = this.departure(stationId, () => predictPath(source.origin, source.aim(antenna), 0));
    return { stationId, range: range + rangeOffsetM(this.scenario.siteFaults, stationId, runS), arrival, departure };
  }

  private departure(stationId: string, leaves: () => Angles): Angles | undefined {
    const mounting = this.measures.includes('station-angles') ? this.mountings.get(stationId) : undefined;
    return mounting && inArrayFrame(leaves(), mounting);
  }

  private falseRay({ compass }: Antenna): Ray {
    const { scenario, random, speaking } = this;
    const stationId = (speaking.length > 1 ? random.pick(speaking) : speaking.at(0))?.id ?? '';
    const range = random.uniform(...placeOf(scenario).falseRangesM);
    const halfViewDeg = scenario.fieldOfViewDeg / 2;
    const middle = halfViewDeg < 180 ? Math.PI / 2 - compass : 0;
    const arrival = {
      azimuth: middle + random.uniform(-halfViewDeg, halfViewDeg) * DEGREE,
      zenith: random.uniform(70, 105) * DEGREE,
    };
    const leaves = (): Angles => ({
      azimuth: random.uniform(-Math.PI, Math.PI),
      zenith: random.uniform(85, 120) * DEGREE,
    });
    return { stationId, range, arrival, departure: this.departure(stationId, leaves) };
  }

  private toPath({ stationId, range, arrival, departure, label }: Ray, clockM: number, zeroDeg: number): ReportPath {
    const { elevation, namesStations, nrSteps, freeClocks } = this.scenario;
    const stepped = (value: number, step: number): number => (nrSteps ? step * Math.round(value / step) : value);
    const degrees = (angle: number): number => stepped(angle / DEGREE, NR_STEP.angleDeg);
    const rangeM = freeClocks ? range + clockM : Math.max(0, range);
    const path: ReportPath = label ? { id: label } : {};
    if (this.measures.includes('range')) {
      if (nrSteps) path.delayNs = stepped(rangeM / METRES_PER_NS, NR_STEP.delayNs);
      else path.rangeM = rangeM;
    }
    if (this.measures.includes('vehicle-angles')) {
      path.azimuthDeg = degrees(arrival.azimuth) - zeroDeg;
      if (elevation) path.zenithDeg = degrees(arrival.zenith);
    }
    if (departure) {
      path.stationAzimuthDeg = degrees(departure.azimuth);
      if (elevation) path.stationZenithDeg = degrees(departure.zenith);
    }
    if (namesStations) path.baseStationId = reportedId(this.scenario.siteFaults, stationId);
    return path;
  }

  private readClock(ageS: number): number {
    const { clock } = this;
    if (!this.scenario.freeClocks) return 0;
    const stepS = ageS - clock.ageS;
    clock.biasM += clock.driftMps * stepS + this.random.gaussian(DEFAULT_SETTINGS.noise.clockWalk * Math.sqrt(stepS));
    clock.ageS = ageS;
    return clock.biasM;
  }
}

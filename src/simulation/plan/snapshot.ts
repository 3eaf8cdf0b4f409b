// What one report's paths say of a place, where their transmitters are known: the Cramér-Rao bound, and any rival place.
import { DEGREE } from '../../slam/model/angles.js';
import { cholesky, solve } from '../../slam/model/cholesky.js';
import type { Point } from '../../slam/model/path.js';
import { residualOf } from '../../slam/model/path-rows.js';
import { PathModel, type PathRow } from '../bound/path-model.js';
import { AT, priorSigmas, UNKNOWN } from '../bound/vehicle-model.js';
import type { Scenario } from '../options.js';
import { mean } from '../scoring.js';
import type { Source } from '../sources.js';
import { groundHeight } from '../terrain.js';

/** The unknowns: the place, the clock and the turn of the vehicle's azimuths. Its height follows from the ground. */
const STATES: number[] = [AT.x, AT.y, AT.clock, AT.mount];
const SIZE = STATES.length;
/** A prior on the place that is far too wide to matter, but keeps the matrix regular. */
const ANYWHERE_M = 10_000;
/** A rival fits if its misfit is under three sigmas, and is another place if it lies over five of the bound's sigmas away. */
const RIVAL = { mostChiSquare: 9, leastSigmas: 5, iterations: 12 };
/** With so few transmitters a rival may lie anywhere. With more, only a row of them makes one, as their mirror. */
const FEW_TRANSMITTERS = 4;

interface Fit {
  chiSquare: number;
  /** Of the normal matrix, with each unknown in units of its prior's sigma. */
  lower: Float64Array;
  step: number[];
}

export class Snapshot {
  private readonly model: PathModel;
  private readonly sigmas: number[];
  /** A path with a range and a direction that needs no turn leaves no rival. */
  private readonly hasDirections: boolean;

  /** For the scenario's first kind of radio. */
  constructor(private readonly scenario: Scenario) {
    this.model = new PathModel(scenario);
    const priors = priorSigmas(scenario, false);
    const noseSigma =
      scenario.angleFrame === 'segment' ? 0 : scenario.odometry === 'compass' ? priors[AT.compass] : UNKNOWN.angle;
    const turnSigma = Math.hypot(priors[AT.mount], noseSigma);
    this.sigmas = [ANYWHERE_M, ANYWHERE_M, priors[AT.clock], turnSigma];
    const [measures] = scenario.radios;
    this.hasDirections =
      measures.includes('range') &&
      (measures.includes('station-angles') || (measures.includes('vehicle-angles') && turnSigma < 10 * DEGREE));
  }

  antennaAt(x: number, y: number): Point {
    return { x, y, z: this.scenario.antennaHeightM + groundHeight(this.scenario, x) };
  }

  /** The least RMS error of the place, and the other places from which the paths would look the same. */
  judge(x: number, y: number, sources: Source[]): { boundM: number; rivals(): Point[] } {
    const measured = this.rowsAt(x, y, sources);
    const { lower } = this.fit(measured, measured, [0, 0]);
    const [byX, byY] = [solve(lower, [1, 0, 0, 0]), solve(lower, [0, 1, 0, 0])];
    const [xx, xy, yy] = [byX[0], byX[1], byY[1]].map((part) => part * ANYWHERE_M ** 2);
    const isApart = (other: Point): boolean => {
      const [dx, dy] = [other.x - x, other.y - y];
      return dx * dx * yy + dy * dy * xx - 2 * dx * dy * xy > RIVAL.leastSigmas ** 2 * (xx * yy - xy * xy);
    };
    return {
      boundM: Math.sqrt(xx + yy),
      rivals: () =>
        (this.hasDirections ? [] : startsFor(x, y, sources))
          .flatMap((start) => this.descend(start, sources, measured) ?? [])
          .filter(isApart),
    };
  }

  private rowsAt(x: number, y: number, sources: Source[]): PathRow[] {
    const antenna = this.antennaAt(x, y);
    return sources.flatMap((source) => this.model.rowsOf(source, antenna, this.scenario.radios[0]));
  }

  /** One step of Gauss-Newton. `errors` are the clock's and the turn's so far, in sigmas. */
  private fit(measured: PathRow[], expected: PathRow[], errors: number[]): Fit {
    const normal = new Float64Array(SIZE * SIZE);
    for (let i = 0; i < SIZE; i++) normal[i * (SIZE + 1)] = 1;
    const gradient = [0, 0, -errors[0], -errors[1]];
    let chiSquare = errors[0] ** 2 + errors[1] ** 2;
    for (const [index, { row, value, byState, variance }] of expected.entries()) {
      const slopes = STATES.map((state, i) => this.sigmas[i] * (byState.find(([one]) => one === state)?.[1] ?? 0));
      const residual = residualOf(row, measured[index].value, value + slopes[2] * errors[0] + slopes[3] * errors[1]);
      chiSquare += residual ** 2 / variance;
      for (let i = 0; i < SIZE; i++) {
        gradient[i] += (slopes[i] * residual) / variance;
        for (let j = 0; j <= i; j++) normal[i * SIZE + j] += (slopes[i] * slopes[j]) / variance;
      }
    }
    const lower = cholesky(normal, SIZE);
    return { chiSquare, lower, step: solve(lower, gradient) };
  }

  /** The place that best fits the measured rows near a start, if it fits. */
  private descend([x, y]: number[], sources: Source[], measured: PathRow[]): Point | undefined {
    let errors = [0, 0];
    for (let iteration = 0; iteration < RIVAL.iterations; iteration++) {
      const { chiSquare, step } = this.fit(measured, this.rowsAt(x, y, sources), errors);
      const [dx, dy] = [step[0] * ANYWHERE_M, step[1] * ANYWHERE_M];
      if (iteration > 0 && Math.hypot(dx, dy) < 0.01)
        return chiSquare < RIVAL.mostChiSquare ? this.antennaAt(x, y) : undefined;
      [x, y, errors] = [x + dx, y + dy, [errors[0] + step[2], errors[1] + step[3]]];
    }
    return undefined;
  }
}

/** The place's mirror image in the transmitters' main axis; and, where they are few, a place before and behind each. */
function startsFor(x: number, y: number, sources: Source[]): number[][] {
  const [midX, midY] = [mean(sources.map((one) => one.x)), mean(sources.map((one) => one.y))];
  const offsets = sources.map((one) => [one.x - midX, one.y - midY]);
  const twice = Math.atan2(
    mean(offsets.map(([dx, dy]) => 2 * dx * dy)),
    mean(offsets.map(([dx, dy]) => dx * dx - dy * dy)),
  );
  const [cos, sin, dx, dy] = [Math.cos(twice), Math.sin(twice), x - midX, y - midY];
  const beside =
    sources.length > FEW_TRANSMITTERS
      ? []
      : offsets.flatMap(([east, north]) => [0.8, 1.3].map((share) => [midX + share * east, midY + share * north]));
  return [[midX + cos * dx + sin * dy, midY + sin * dx - cos * dy], ...beside];
}

import { GRID_PHASE } from './band.js';
import { gapsOf, latticeStep } from './lattice.js';
import { across, dot, plus, principalAxes, scaled, spreadAlong, unit, type Vector, X } from './vectors.js';

const LIGHT_M_PER_S = 299_792_458;
/** An array has no extent along an axis on which its elements' phases differ by less: a fortieth of a wavelength, rms. */
const LEAST_SPREAD = Math.PI / 20;
const MOST_BEAM_VALUES = 1 << 24;

/**
 * An array's elements, and the directions that it can tell apart. A row or a flat array measures the cosines of a
 * direction along its own axes. These are the unknowns, so that a path along the array is no singularity; noise may
 * then carry them past the unit circle. Any other array has the whole sphere.
 */
export class Aperture {
  readonly count: number;
  /** 0 for one antenna, 1 for a row, 2 for a flat array, and otherwise 3. */
  readonly rank: number;
  /** The number of unknowns in a direction. */
  readonly unknowns: number;
  /** The axes of a row or a flat array. */
  readonly axes: Vector[];
  /** The side from which a row or a flat array is taken to hear. */
  readonly front: Vector;
  /** For each axis, the cosine after which the elements' phases repeat. */
  readonly periods: number[];
  /** For each unknown, the rms phase by which its whole range turns the elements. */
  readonly extents: number[];
  /** The directions that the search tries. */
  readonly beams: Vector[];
  /** From the centre, in radians of phase. */
  private readonly points: Vector[];

  constructor(elementsM: readonly Vector[], carrierHz: number) {
    this.count = elementsM.length;
    const centre = elementsM.reduce((sum, element) => plus(sum, element, 1 / this.count), [0, 0, 0]);
    const wavenumber = (2 * Math.PI * carrierHz) / LIGHT_M_PER_S;
    this.points = elementsM.map((element) => scaled(plus(element, centre, -1), wavenumber));
    const principal = principalAxes(this.points);
    this.rank = principal.filter((axis) => spreadAlong(this.points, axis) > LEAST_SPREAD).length;
    this.unknowns = Math.min(this.rank, 2);

    const [widest, , thinnest] = principal;
    const row = scaled(widest, widest[1] + 1e-3 * widest[2] < 0 ? -1 : 1);
    const normal = this.rank === 1 ? across(row)[0] : thinnest;
    this.front = this.rank % 3 === 0 ? X : scaled(normal, normal[0] + 1e-3 * normal[2] < 0 ? -1 : 1);
    this.axes = [[], [row], across(this.front), []][this.rank];
    this.periods = this.axes.map((axis) => {
      const step = latticeStep(gapsOf(this.along(axis), LEAST_SPREAD));
      return step === undefined ? Number.POSITIVE_INFINITY : (2 * Math.PI) / step;
    });

    const spreads = principal.map((axis) => spreadAlong(this.points, axis));
    // The sphere's area is 4π, and the array shows it about its two widest spreads.
    this.extents =
      this.rank === 3
        ? [spreads[0], Math.hypot(spreads[1], spreads[2]) / Math.SQRT2].map((spread) => Math.sqrt(4 * Math.PI) * spread)
        : this.axes.map((axis, at) => Math.min(2, this.periods[at]) * spreadAlong(this.points, axis));
    const counts = this.extents.map((extent) => Math.max(3, Math.ceil(extent / (2 * GRID_PHASE))));
    const beamCount = this.rank === 3 ? counts[0] ** 2 : counts.reduce((product, count) => product * count, 1);
    if (this.count * beamCount > MOST_BEAM_VALUES) {
      const wavelengths = Math.round((spreads[0] * Math.sqrt(12)) / (2 * Math.PI));
      throw new RangeError(`elementsM spans about ${wavelengths} wavelengths, too many to search; is it in metres?`);
    }
    this.beams = this.rank === 3 ? sphere(beamCount) : this.gridOfCosines(counts);
  }

  /** Each element's phase for a direction, which is also its derivative for a step along that vector. */
  along(direction: Vector): Float64Array {
    const phases = new Float64Array(this.count);
    for (let m = 0; m < this.count; m++) phases[m] = dot(this.points[m], direction);
    return phases;
  }

  /** What a path from this direction adds to each element. The squares sum to 1. */
  steering(direction: Vector): Float64Array {
    const values = new Float64Array(2 * this.count);
    const size = 1 / Math.sqrt(this.count);
    for (let m = 0; m < this.count; m++) {
      const phase = dot(this.points[m], direction);
      values[2 * m] = size * Math.cos(phase);
      values[2 * m + 1] = size * Math.sin(phase);
    }
    return values;
  }

  /** The way in which each unknown moves a direction. */
  tangents(direction: Vector): Vector[] {
    return this.rank === 3 ? across(direction) : this.axes;
  }

  moved(direction: Vector, steps: ArrayLike<number>): Vector {
    const next = this.tangents(direction).reduce((sum, tangent, at) => plus(sum, tangent, steps[at]), direction);
    return this.rank === 3 ? unit(next) : this.fromCosines(this.cosinesOf(next));
  }

  cosinesOf(direction: Vector): number[] {
    return this.axes.map((axis) => dot(axis, direction));
  }

  fromCosines(cosines: readonly number[]): Vector {
    const rest = Math.sqrt(Math.max(0, 1 - cosines.reduce((sum, cosine) => sum + cosine ** 2, 0)));
    return this.axes.reduce((sum, axis, at) => plus(sum, axis, cosines[at]), scaled(this.front, rest));
  }

  private gridOfCosines(counts: number[]): Vector[] {
    let grid: number[][] = [[]];
    for (const [at, count] of counts.entries()) {
      const step = Math.min(2, this.periods[at]) / count;
      const cosines = Array.from({ length: count }, (_, index) => (index - (count - 1) / 2) * step);
      grid = grid.flatMap((earlier) => cosines.map((cosine) => [...earlier, cosine]));
    }
    const reach = 1 + 1 / Math.min(...counts, 100);
    return grid.filter((cosines) => Math.hypot(...cosines) <= reach).map((cosines) => this.fromCosines(cosines));
  }
}

/** Evenly spread directions, on Fibonacci's spiral. */
function sphere(count: number): Vector[] {
  return Array.from({ length: count }, (_, index) => {
    const z = 1 - (2 * index + 1) / count;
    const [radius, turn] = [Math.sqrt(1 - z * z), index * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(turn), radius * Math.sin(turn), z];
  });
}

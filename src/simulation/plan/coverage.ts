// The best accuracy that a scene's layout allows: at each place, along its routes, and for its traffic.
import type { Point } from '../../slam/model/path.js';
import { meanErrorOf } from '../bound/chains.js';
import { driveBound } from '../bound/drive-bound.js';
import { isInside } from '../buildings.js';
import type { Sample } from '../car.js';
import { type Scenario, SLOT_MS } from '../options.js';
import { placeOf } from '../places.js';
import { laneOf, placeOn, type XY } from '../roads.js';
import type { Run } from '../scene-file/read.js';
import { mean, SETTLED_S } from '../scoring.js';
import { siteOf } from '../site.js';
import { existsAt, type Source } from '../sources.js';
import { stationsOf, surveyedStations } from '../stations.js';
import { traffic } from '../traffic.js';
import { Snapshot } from './snapshot.js';

/** A bound above this is no position. */
const NO_POSITION_M = 30;
const ROUTE_STEP_M = 0.5;
/** The drawn area reaches past the routes and stations by this share of its longer side. */
const MARGIN_SHARE = 0.12;
const CELLS = { usual: 16_000, most: 1_000_000 };
/** A cell is judged at its middle, or at a corner where a building covers that. */
const IN_CELL = [
  [0.5, 0.5],
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];
/** The traffic's bound is for the start of the run, since its cost grows with the run's length. */
const MOST_TRACKED_S = 60;

/** Which paths count: those straight from surveyed stations, or all, on a finished map. */
export const VIEWS = ['direct', 'map'] as const;
export type View = (typeof VIEWS)[number];

export interface Verdict {
  /** The least RMS error; infinite where there is no position. */
  boundM: number;
  /** Whether a second place fits the paths too. It may lie behind a wall, since a segment knows of none. */
  isAmbiguous: boolean;
}
export type Verdicts = Record<View, Verdict>;

interface Area {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

export interface Coverage {
  area: Area;
  cellM: number;
  /** Rows from the south. A cell inside a building has none. */
  cells: (Verdicts | undefined)[][];
  tracks: XY[][];
  /** At each point of the tracks. */
  alongRoutes: Verdicts[];
}

function samplesOf({ scenario, seed }: Run): Sample[] {
  return [
    ...traffic({ ...scenario, faults: [] }, seed, (Math.min(scenario.seconds, MOST_TRACKED_S) * 1000) / SLOT_MS),
  ].flat();
}

/** Each lane of each route; or, where the scene has none, the tracks of its traffic. */
function tracksOf(run: Run): XY[][] {
  const { roads = [] } = placeOf(run.scenario);
  if (roads.length === 0) {
    const tracks = new Map<string, XY[]>();
    for (const { truth } of samplesOf(run))
      tracks.set(truth.vehicleId, [...(tracks.get(truth.vehicleId) ?? []), [truth.x, truth.y]]);
    return [...tracks.values()];
  }
  return roads
    .flatMap((road) => (road.twoWay ? [false, true] : [false]).map((isReturning) => laneOf(road, isReturning)))
    .map((lane) =>
      Array.from({ length: Math.floor(lane.lengthM / ROUTE_STEP_M) + 1 }, (_, step) => {
        const { x, y } = placeOn(lane, step * ROUTE_STEP_M);
        return [x, y];
      }),
    );
}

function areaAround(points: XY[]): Area {
  const [minX, maxX, minY, maxY] = [0, 1].flatMap((axis) =>
    [Math.min, Math.max].map((pick) => points.reduce((kept, point) => pick(kept, point[axis]), points[0][axis])),
  );
  const marginM = MARGIN_SHARE * Math.max(maxX - minX, maxY - minY, 10);
  return { minX: minX - marginM, minY: minY - marginM, maxX: maxX + marginM, maxY: maxY + marginM };
}

const isIndoors = (scenario: Scenario, x: number, y: number): boolean =>
  placeOf(scenario).buildings?.some((building) => isInside(building, x, y)) ?? false;

/** Judges places by every path that reaches them at the start of the run, with none missed and no fault. */
export function judgeOf({ scenario: given, seed }: Run): (x: number, y: number) => Verdicts {
  const scenario = { ...given, siteFaults: [] };
  const { sources, shadows } = siteOf(scenario, seed);
  const standing = sources.filter((source) => existsAt(source, 0));
  const surveyed = new Set(surveyedStations(scenario).map(({ id }) => id));
  const snapshot = new Snapshot(scenario);
  const { reachM } = placeOf(scenario);
  return (x, y) => {
    const antenna = snapshot.antennaAt(x, y);
    const arriving = standing.filter((source) => shadows?.letsThrough(source, antenna, 0) ?? source.reaches(x, y));
    const reported = earliest(arriving, antenna, scenario.mostPaths);
    const verdictOn = (used: Source[]): Verdict => {
      const { boundM, rivals } = snapshot.judge(x, y, used);
      if (!(boundM <= NO_POSITION_M)) return { boundM: Number.POSITIVE_INFINITY, isAmbiguous: false };
      const isInReach = (rival: Point): boolean =>
        used.every(({ origin }) => Math.hypot(origin.x - rival.x, origin.y - rival.y) < reachM);
      return { boundM, isAmbiguous: rivals().some(isInReach) };
    };
    return {
      direct: verdictOn(reported.filter(({ kind, stationId }) => kind === 'direct' && surveyed.has(stationId))),
      map: verdictOn(reported),
    };
  };
}

/** So many of each station's shortest paths. */
function earliest(sources: Source[], { x, y, z }: Point, count: number): Source[] {
  if (sources.length <= count) return sources;
  const rangeOf = (source: Source): number =>
    Math.hypot(source.x - x, source.y - y, source.z - z) + source.extraDistance;
  const sorted = sources.toSorted((a, b) => rangeOf(a) - rangeOf(b));
  return [...new Set(sources.map(({ stationId }) => stationId))].flatMap((id) =>
    sorted.filter(({ stationId }) => stationId === id).slice(0, count),
  );
}

export function coverageOf(run: Run, givenCellM?: number): Coverage {
  const tracks = tracksOf(run);
  const area = areaAround([...tracks.flat(), ...stationsOf(run.scenario).map(({ x, y }): XY => [x, y])]);
  const [widthM, depthM] = [area.maxX - area.minX, area.maxY - area.minY];
  const cellM = givenCellM ?? Math.sqrt((widthM * depthM) / CELLS.usual);
  const [columns, rows] = [Math.ceil(widthM / cellM), Math.ceil(depthM / cellM)];
  if (columns * rows > CELLS.most) {
    throw new Error(
      `cells of ${cellM} m are too many for ${Math.round(widthM)} by ${Math.round(depthM)} m; give larger ones`,
    );
  }
  const judge = judgeOf(run);
  const cells = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const spots = IN_CELL.map(
        ([east, north]): XY => [area.minX + (column + east) * cellM, area.minY + (row + north) * cellM],
      );
      const outdoors = spots.find((spot) => !isIndoors(run.scenario, ...spot));
      return outdoors && judge(...outdoors);
    }),
  );
  return { area, cellM, cells, tracks, alongRoutes: tracks.flat().map(([x, y]) => judge(x, y)) };
}

/** The bound's mean error for the scene's own traffic, from each vehicle's third second on, while it learns the map. */
export function trackedBounds(run: Run): { seconds: number; filteredM: number; smoothedM: number } {
  const samples = samplesOf(run);
  const [filteredM, smoothedM] = (['so-far', 'whole-drive'] as const).map((horizon) =>
    mean(
      driveBound(run.scenario, samples, horizon)
        .filter((_, index) => samples[index].truth.ageS >= SETTLED_S)
        .map(meanErrorOf),
    ),
  );
  return { seconds: Math.min(run.scenario.seconds, MOST_TRACKED_S), filteredM, smoothedM };
}

/** The share of places that have one position, and that within the target. */
export const shareWithin = (verdicts: Verdict[], targetM: number): number =>
  mean(verdicts.map(({ boundM, isAmbiguous }) => Number(boundM <= targetM && !isAmbiguous)));

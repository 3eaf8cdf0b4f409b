// From a scene as users write it to the scenario that the simulator plays.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { locate, type Place as Whereabouts } from '../../protocol/place.js';
import { describeIssues } from '../../protocol/validation.js';
import type { Point } from '../../slam/model/path.js';
import { DEFAULT_SETTINGS } from '../../slam/settings.js';
import { type Scenario, SLOT_MS, STREET } from '../options.js';
import { type Obstacle, PLACES, type Place } from '../places.js';
import type { Road } from '../roads.js';
import { type Span, surfaceBetween } from '../sources.js';
import { firstProblem } from './checks.js';
import { buildingsFrom } from './geojson.js';
import { type ParsedScene, type Scene, sceneSchema } from './schema.js';

export interface Run {
  scenario: Scenario & { seconds: number };
  seed: string;
}

function readJson(path: string): unknown {
  const text = readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`${path} is not JSON: ${(error as Error).message}`);
  }
}

const spanOf = ({ fromS, untilS }: { fromS?: number | undefined; untilS?: number | undefined }): Span | undefined =>
  (fromS ?? untilS) === undefined ? undefined : [fromS ?? 0, untilS ?? Number.POSITIVE_INFINITY];

function roadOf({ points, laneM, ...road }: ParsedScene['routes'][number]): Road {
  // A point that is given twice in a row, or again at the end of a lap, makes no leg.
  const repeats = (index: number, other: number): boolean => String(points[index]) === String(points[other]);
  const distinct = points.filter((_, index) => !repeats(index, road.closed ? (index + 1) % points.length : index - 1));
  return { ...road, points: distinct, laneM: laneM ?? (road.twoWay ? 2 : 0) };
}

function placeFrom(scene: ParsedScene, folder: string): Place {
  const { origin, ground, traffic, radio, buildingHeightM } = scene;
  const pointsOf = (field: string, given: (Whereabouts & { z: number })[]): Point[] =>
    given.map((one, index) => {
      const point = locate(one, origin);
      if (typeof point === 'string') throw new Error(`${field}[${index}]: ${point.replace('segment', 'scene')}`);
      return { ...point, z: one.z };
    });
  const obstacles: Obstacle[] = [
    ...scene.walls.map((wall) => ({
      ...surfaceBetween(wall.from, wall.to),
      heightM: wall.heightM,
      duringS: spanOf(wall),
    })),
    ...pointsOf('poles', scene.poles).map((pole, index) => ({ ...pole, duringS: spanOf(scene.poles[index]) })),
  ];
  const landmarks = pointsOf('landmarks', scene.landmarks);
  const geojson = typeof scene.geojson === 'string' ? Object(readJson(resolve(folder, scene.geojson))) : scene.geojson;
  return {
    origin,
    stations: pointsOf('stations', scene.stations).map((point, index) => {
      const { id, surveyed, array } = scene.stations[index];
      return { id, ...point, surveyed, array };
    }),
    obstacles: () => obstacles,
    landmarks: () => landmarks,
    buildings: [
      ...scene.buildings.map(({ outline, courtyards, heightM = buildingHeightM }) => ({
        rings: [outline, ...courtyards],
        heightM,
      })),
      ...(geojson ? buildingsFrom(geojson, origin, buildingHeightM) : []),
    ],
    roads: scene.routes.map(roadOf),
    lengthM:
      traffic.lengthM ??
      (['laps', 'spins'].includes(traffic.driving) ? Number.POSITIVE_INFINITY : PLACES.street.lengthM),
    floorM: traffic.floorM ?? PLACES.street.floorM,
    reachM: radio.reachM,
    falseRangesM: radio.falseRangesM,
    hasGroundEcho: ground.echo,
    ceilingM: ground.ceilingM,
    groundZeroX: ground.zeroAtX,
  };
}

/** Throws an error that names the faulty field. A GeoJSON file is looked for in `folder`. */
export function runOf(given: Scene, folder = '.'): Run {
  const { data: scene, error } = sceneSchema.safeParse(given);
  if (error) throw new Error(describeIssues(error));
  const place = placeFrom(scene, folder);
  const { lengthM, floorM, ...traffic } = scene.traffic;
  const { measures, others, rangeM, angleDeg, intervalMs, mostPaths, reachM, falseRangesM, ...radio } = scene.radio;
  const { intervalMs: motionMs, ...motion } = scene.motion;
  const radioNoise = rangeM / DEFAULT_SETTINGS.noise.range;
  const scenario = {
    ...STREET,
    ...traffic,
    ...radio,
    ...motion,
    ...scene.fixes,
    place,
    seconds: scene.seconds,
    shadows: scene.shadows,
    grade: scene.ground.grade,
    hillsM: scene.ground.hillsM,
    radios: [measures, ...others].map((kind) => [...new Set(kind)]),
    // Landmarks alone have no station to name.
    namesStations: radio.namesStations && place.stations.length > 0,
    radioNoise,
    angleNoise: angleDeg / radioNoise,
    pathsEvery: intervalMs / SLOT_MS,
    motionEvery: motionMs / SLOT_MS,
    mostPaths: mostPaths ?? Number.POSITIVE_INFINITY,
    faults: scene.faults,
    siteFaults: scene.siteFaults,
  };
  const problem = firstProblem(scenario, place);
  if (problem) throw new Error(problem);
  return { scenario, seed: scene.seed };
}

export function readScene(path: string): Run {
  const scene = readJson(path) as Scene;
  try {
    return runOf(scene, dirname(path));
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}

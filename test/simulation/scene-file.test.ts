import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { simulateCommand } from '../../src/cli/simulate.js';
import { Positioner, simulate } from '../../src/index.js';
import { toLatLon } from '../../src/protocol/index.js';
import { placeOf } from '../../src/simulation/places.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { runOf } from '../../src/simulation/scene-file/read.js';
import { sceneJsonSchema } from '../../src/simulation/scene-file/schema.js';
import { sceneFrom } from '../../src/simulation/scene-file/write.js';
import { furnish } from '../../src/simulation/site.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import { block, quietScene } from './own-scenes.js';

const readJson = async (path) => JSON.parse(await readFile(path, 'utf8'));

test('the shipped JSON Schema is current: "npm run scene-schema" writes it', async () => {
  expect(await readJson('docs/scenes/scene.schema.json')).toEqual(sceneJsonSchema());
});

test.each(['junction', 'tunnel', 'hall'])(
  'the example %s fits the JSON Schema, and a segment takes its reports',
  async (name) => {
    const path = `docs/scenes/${name}.json`;
    const fits = new Ajv({ strictTuples: false }).compile(sceneJsonSchema());
    const scene = await readJson(path);
    expect([fits(scene), fits({ ...scene, station: [] })]).toEqual([true, false]);
    const { settings, reports, truth } = simulate(path);
    expect(truth.map(({ timeMs }) => timeMs)).toEqual(reports.map(({ timeMs }) => timeMs));
    const { positions, rejected } = new Positioner(settings).post(reports.slice(0, 30));
    expect([positions.length, rejected]).toEqual([30, []]);
  },
);

test.each(Object.keys(SCENARIOS))('the scenario %s is a scene, with the same settings and traffic', (name) => {
  const scenario = { ...SCENARIOS[name], seconds: 1 };
  const { obstacles, landmarks } = furnish(scenario, 'test');
  const wallsFirst = obstacles.toSorted((a, b) => Number('slant' in b) - Number('slant' in a));
  const sorted = {
    ...scenario,
    wallChange: 'none',
    place: { ...placeOf(scenario), obstacles: () => wallsFirst, landmarks: () => landmarks },
  };
  const rounded = (value) =>
    JSON.parse(JSON.stringify(value), (_, part) => (typeof part === 'number' ? part.toFixed(4) : part));
  const { settings, reports } = simulate(sceneFrom({ scenario, seed: 'test' }));
  expect(rounded(settings)).toEqual(rounded(segmentOf(scenario)));
  expect(rounded(reports)).toEqual(rounded([...traffic(sorted, 'test', 10)].flat().map(({ report }) => report)));
});

test('simulate writes a scenario as a scene, never over a file, and plays it as the flags say', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'scene-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  vi.spyOn(console, 'log').mockImplementation(() => {});
  const run = (...flags) => simulateCommand().parseAsync(flags, { from: 'user' });
  const file = join(folder, 'mine.json');
  await run('--scenario', 'wall-goes', '--seed', 'mine', '--write-scene', file);
  await expect(run('--write-scene', file)).rejects.toThrow('exists');
  const scene = await readJson(file);
  expect(scene.walls.filter(({ untilS }) => untilS === 10)).toHaveLength(1);
  await run('--scene', file, '--seconds', '4', '--vehicles', '2', '--out', join(folder, 'drive'));
  const { reports } = simulate({ ...scene, seconds: 4, traffic: { ...scene.traffic, vehicles: 2 } });
  expect(await readFile(join(folder, 'drive/reports.ndjson'), 'utf8')).toBe(
    reports.map((report) => `${JSON.stringify(report)}\n`).join(''),
  );
});

const origin = { lat: -33.9, lon: 151.2 };
const ring = (x) =>
  [...block(x, 10, x + 10, 20).outline, [x, 10]]
    .map(([x, y]) => toLatLon(origin, { x, y }))
    .map(({ lat, lon }) => [lon, lat]);
const feature = (properties, x = 0) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Polygon', coordinates: [ring(x)] },
});
const buildingsOf = (geojson) => runOf(quietScene({ origin, geojson })).scenario.place.buildings;

test('GeoJSON gives outlines in the frame, and heights from its tags', () => {
  const tags = [
    { height: 7 },
    { height: '8,5 m' },
    { height: '50 ft' },
    { 'building:levels': '5' },
    { height: 'tall' },
    null,
  ];
  const buildings = buildingsOf({ type: 'FeatureCollection', features: tags.map((each) => feature(each)) });
  expect(buildings.map(({ heightM }) => heightM)).toEqual([7, 8.5, 15.24, 15, 12, 12]);
  expect(buildings[0].rings[0][2]).toEqual([expect.closeTo(10, 4), expect.closeTo(20, 4)]);
  expect(buildingsOf({ type: 'MultiPolygon', coordinates: [[ring(0)], [ring(30)]] })).toHaveLength(2);
});

test('where GeoJSON tags its buildings, a park and a road are none', () => {
  const road = { type: 'Feature', geometry: { type: 'LineString', coordinates: ring(0) } };
  const features = [feature({ leisure: 'park' }), road, feature({ building: 'yes', height: 9 }, 30)];
  expect(buildingsOf({ type: 'FeatureCollection', features }).map(({ heightM }) => heightM)).toEqual([9]);
});

const station = { id: 's', x: 0, y: 0, z: 5 };
test.each([
  [{ building: [] }, 'unknown field "building", did you mean "buildings"?'],
  [{ radio: { intervalMs: 150 } }, 'radio.intervalMs'],
  [{ traffic: { speedsMps: [9, 3] } }, 'traffic.speedsMps: give the smaller one first'],
  [{ routes: [] }, 'routes: give at least one'],
  [
    {
      routes: [
        {
          points: [
            [1, 1],
            [1, 1],
          ],
        },
      ],
    },
    'routes[0].points: give two or more different points',
  ],
  [
    {
      routes: [
        {
          points: [
            [0, 0],
            [50, 0],
            [0, 1],
          ],
        },
      ],
    },
    'it turns by over 150° at [50,0]',
  ],
  [
    {
      routes: [
        {
          points: [
            [0, 0],
            [50, 0],
            [50, 2],
            [0, 2],
          ],
          twoWay: true,
        },
      ],
    },
    'routes[0].laneM',
  ],
  [{ stations: [station, station] }, 'stations[1].id: "s" is given twice'],
  [{ stations: [{ id: 's', lat: 1, lon: 2, z: 5 }] }, 'stations[0]: lat and lon need the scene to have an origin'],
  [{ stations: [{ ...station, surveyed: false }], radio: { measures: ['station-angles'] } }, 'stations[0].surveyed'],
  [{ buildings: [block(-5, -5, 5, 5, 9)] }, 'stations[0]: it stands inside a building'],
  [{ buildings: [block(9, 9, 9, 20, 9)] }, 'buildings[0].outline: it encloses nothing'],
  [{ ground: { ceilingM: 4 } }, 'stations[0].z: it must be below the ceiling'],
  [{ siteFaults: [{ kind: 'ids-swapped', stationId: 's', otherId: 't' }] }, 'siteFaults[0]: there is no station "t"'],
  [{ geojson: feature({}) }, 'the scene needs an origin'],
  [
    { origin, geojson: { type: 'Polygon', coordinates: [ring(0).map((pair) => pair.toReversed())] } },
    'give [longitude, latitude]',
  ],
  [{ origin, geojson: { type: 'Point', coordinates: [0, 0] } }, 'it holds no Polygon'],
  [{ origin, geojson: 'README.md' }, 'README.md is not JSON'],
])('a bad scene names its fault: %#, %j', (changes, message) => {
  expect(() => simulate(quietScene(changes))).toThrow(message);
});

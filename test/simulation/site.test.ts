// Shadows, roads and a site's faults, against cases that can be solved by hand.
import { expect, test } from 'vitest';
import { runOf } from '../../src/simulation/scene-file/read.js';
import { simulate } from '../../src/simulation/simulate.js';
import { siteOf } from '../../src/simulation/site.js';
import { DEGREE } from '../../src/slam/model/angles.js';
import { block, quietScene } from './own-scenes.js';
import { byVehicle, play, steps } from './samples.js';

/** The kinds of the paths from a station at (0, 0, 5) to an antenna 1 m high. */
function heardAt(x, y, changes, timeS = 0) {
  const { sources, shadows } = siteOf(runOf(quietScene(changes)).scenario, '');
  return sources.filter((source) => shadows.letsThrough(source, { x, y, z: 1 }, timeS)).map(({ kind }) => kind);
}

test('a building hides what is behind it, unless the path clears its roof', () => {
  // On the way to x = 40, the path is 3 m high at x = 20.
  const behind = (heightM, y = 0) => heardAt(40, y, { buildings: [block(10, -5, 20, 5, heightM)] });
  expect([behind(3.1), behind(2.9), behind(30, 19.9), behind(30, 20.1)]).toEqual([[], ['direct'], [], ['direct']]);
});

test.each(['counter-clockwise', 'clockwise'])(
  'a face reflects below its top, with an outline that runs %s',
  (order) => {
    const outline = block(0, 10, 40, 20).outline[order === 'clockwise' ? 'toReversed' : 'slice']();
    // The path bounces half way, at a height of 3 m.
    expect([3.1, 2.9].map((heightM) => heardAt(40, 0, { buildings: [{ outline, heightM }] }))).toEqual([
      ['direct', 'wall'],
      ['direct'],
    ]);
  },
);

test('a reflection is hidden on either of its legs, and so is the path off a pole', () => {
  const [walls, poles] = [[{ from: [0, 10], to: [40, 10] }], [{ x: 20, y: 9.9, z: 3 }]];
  const past = (x) => heardAt(40, 0, { walls, poles, buildings: [block(x - 1, 4, x + 1, 6, 9)] });
  expect([past(10), past(30), past(-30).slice(0, 3)]).toEqual([
    ['direct'],
    ['direct'],
    ['direct', 'wall', 'scatterer'],
  ]);
});

test('a courtyard is open air, with walls that reflect', () => {
  const buildings = [{ ...block(-30, -30, 30, 30, 9), courtyards: [block(-10, -10, 10, 10).outline] }];
  expect(heardAt(3, 4, { buildings })).toEqual(['direct', 'wall', 'wall', 'wall', 'wall']);
  expect(heardAt(20, 4, { buildings })).toEqual([]);
});

test('a wall casts its shadow only while it stands', () => {
  const walls = [{ from: [10, -5], to: [10, 5], untilS: 2 }];
  expect([1, 3].map((timeS) => heardAt(40, 0, { walls }, timeS))).toEqual([[], ['direct']]);
});

test('a ceiling mirrors the station', () => {
  const { sources } = siteOf(runOf(quietScene({ ground: { ceilingM: 6 } })).scenario, '');
  expect(sources.map(({ z }) => z)).toEqual([5, -5, 7]);
});

test("the crossing's facades hide some of its paths", () => {
  const count = (shadows) =>
    play('crossing', 10, { shadows, misses: 0, blockage: 0 }).flatMap(({ heard }) => heard).length;
  expect(count(true)).toBeLessThan(count(false));
});

const tracksOf = (routes, seconds, vehicles = 1) => {
  const { reports, truth } = simulate(quietScene({ routes, seconds, traffic: { vehicles, speedsMps: [10, 12] } }));
  return byVehicle(reports.map((report, index) => ({ report, truth: truth[index] })));
};

test('on laps, odometry adds up to the track, and vehicles slow for the corners', () => {
  const [track] = tracksOf([{ points: block(0, 0, 80, 40).outline, closed: true, turnRadiusM: 5 }], 60);
  expect(track).toHaveLength(600);
  for (const [a, b] of steps(track)) {
    const moved = (part) =>
      0.05 *
      [a, b].reduce((sum, { report: { motion } }) => sum + motion.speedMps * part(motion.headingDeg * DEGREE), 0);
    expect(Math.hypot(b.truth.x - a.truth.x - moved(Math.sin), b.truth.y - a.truth.y - moved(Math.cos))).toBeLessThan(
      0.04,
    );
  }
  const inCorners = track.filter(({ truth }) => Math.abs((truth.headingDeg % 90) - 45) < 20);
  expect(inCorners.length).toBeGreaterThan(20);
  for (const { truth, report } of inCorners) {
    expect(Math.hypot(Math.abs(truth.x - 40) - 35, Math.abs(truth.y - 20) - 15)).toBeCloseTo(5, 6);
    expect(report.motion.speedMps).toBeCloseTo(Math.sqrt(3 * 5), 0);
  }
});

test('two-way traffic keeps to the right, and a vehicle that leaves is followed from the start', () => {
  const [east, west, next] = tracksOf(
    [
      {
        points: [
          [0, 0],
          [100, 0],
        ],
        twoWay: true,
      },
    ],
    12,
    2,
  ).map((track) => track.map(({ truth }) => truth));
  expect([east[0].y, east[0].headingDeg, west[0].y, west[0].headingDeg]).toEqual(
    [-2, 90, 2, 270].map((value) => expect.closeTo(value)),
  );
  expect(east.at(-1).x).toBeGreaterThan(98);
  expect(next[0].x).toBe(0);
});

/** The first and the last report's paths less those of the same scene with no fault, by the station that they name. */
function effectOf(siteFault, changes = {}) {
  const stations = [
    { id: 's', x: 0, y: 0, z: 5 },
    { id: 't', x: 500, y: 0, z: 5 },
  ];
  const scene = quietScene({ stations, radio: { measures: ['range', 'station-angles'] }, ...changes });
  const [sound, faulty] = [simulate(scene), simulate({ ...scene, siteFaults: [siteFault] })];
  const change = (index, field, path = 0) =>
    faulty.reports.at(index).paths[path][field] - sound.reports.at(index).paths[path][field];
  return { sound, faulty, change };
}

test("a station's range offset drifts", () => {
  const { change } = effectOf({ kind: 'range-offset', stationId: 's', offsetM: 3, driftMps: 0.1 });
  expect([change(0, 'rangeM'), change(-1, 'rangeM')]).toEqual([expect.closeTo(3, 1), expect.closeTo(3.4, 1)]);
  expect(effectOf({ kind: 'range-offset', stationId: 't', offsetM: 3 }).change(0, 'rangeM')).toBe(0);
});

test('a survey error is in the settings alone, and a move in the later paths alone', () => {
  const survey = effectOf({ kind: 'survey-error', stationId: 's', byM: [1, 2, 3] });
  expect(survey.faulty.settings.baseStations[0]).toEqual({ id: 's', x: 1, y: 2, z: 8 });
  expect(survey.faulty.reports).toEqual(survey.sound.reports);
  const { sound, faulty, change } = effectOf({ kind: 'station-moves', stationId: 's', atS: 2, byM: [0, 4, 0] });
  const { x, y } = faulty.truth.at(-1);
  expect([faulty.settings, change(0, 'rangeM')]).toEqual([sound.settings, 0]);
  expect(faulty.reports.at(-1).paths).toMatchObject([
    {
      rangeM: expect.closeTo(Math.hypot(x, y - 4, 3.5), 1),
      stationAzimuthDeg: expect.closeTo(Math.atan2(y - 4, x) / DEGREE, 1),
    },
  ]);
});

test('swapped stations name each other, and a tilted array turns its angles', () => {
  expect(effectOf({ kind: 'ids-swapped', stationId: 't', otherId: 's' }).faulty.reports[0].paths[0].baseStationId).toBe(
    't',
  );
  const { sound, faulty, change } = effectOf({ kind: 'array-tilted', stationId: 's', bearingDeg: 5 });
  expect([faulty.settings, change(0, 'stationAzimuthDeg')]).toEqual([sound.settings, expect.closeTo(-5)]);
});

test('a wall that shifts by 1 m moves its image by 2 m', () => {
  const { faulty, change } = effectOf(
    { kind: 'reflectors-shift', atS: 2, distanceM: 1 },
    { walls: [{ from: [-99, 10], to: [99, 10] }] },
  );
  const { x, y } = faulty.truth.at(-1);
  expect(change(0, 'rangeM', 1)).toBe(0);
  expect(faulty.reports.at(-1).paths.slice(1)).toMatchObject([
    { rangeM: expect.closeTo(Math.hypot(x, y - 22, 3.5), 1) },
  ]);
});

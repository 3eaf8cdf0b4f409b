import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { coverageOf, judgeOf, shareWithin } from '../../src/simulation/plan/coverage.js';
import { drawCoverage } from '../../src/simulation/plan/picture.js';
import { runOf } from '../../src/simulation/scene-file/read.js';
import { simulate } from '../../src/simulation/simulate.js';
import { DEGREE } from '../../src/slam/model/angles.js';
import { block, quietScene } from './own-scenes.js';
import { rms } from './samples.js';

/** At the antennas' height, so that all is in one plane. */
const stationsAt = (...places) => places.map(([x, y], index) => ({ id: `s${index}`, x, y, z: 1.5 }));
const RANGES = { measures: ['range'], rangeM: 0.2 };
const verdictsAt = (x, y, stations, radio, changes = {}) =>
  judgeOf(runOf(quietScene({ stations, radio, ...changes })))(x, y);
const sure = (boundM) => ({ boundM: expect.closeTo(boundM, 4), isAmbiguous: false });
const NONE = { boundM: Number.POSITIVE_INFINITY, isAmbiguous: false };
const CROSS = stationsAt([30, 0], [0, 30], [-30, 0], [0, -30]);

test('four ranges from all sides give σ, with a free clock too', () => {
  expect(verdictsAt(0, 0, CROSS, RANGES).direct).toEqual(sure(0.2));
  expect(verdictsAt(0, 0, CROSS, { ...RANGES, freeClocks: true }).direct).toEqual(sure(0.2));
});

test('three of them give σ·√1.5, and σ·√2 with a free clock', () => {
  expect(verdictsAt(0, 0, CROSS.slice(1), RANGES).direct).toEqual(sure(0.2 * Math.sqrt(1.5)));
  expect(verdictsAt(0, 0, CROSS.slice(1), { ...RANGES, freeClocks: true }).direct).toEqual(sure(0.2 * Math.SQRT2));
});

test.each(['vehicle-angles', 'station-angles'])(
  'a range with %s gives its own error along, and the arc across',
  (angles) => {
    const radio = { measures: ['range', angles], rangeM: 0.2, angleDeg: 1 };
    expect(verdictsAt(30, 40, stationsAt([0, 0]), radio).direct).toEqual(sure(Math.hypot(0.2, 50 * DEGREE)));
    expect(verdictsAt(30, 40, stationsAt([0, 0]), { ...radio, freeClocks: true }).direct).toEqual(NONE);
  },
);

test('one range is no position, stations in a row leave two, and one beside the row settles it', () => {
  const row = [
    [-30, -30],
    [0, 0],
    [30, 30],
  ];
  expect(verdictsAt(10, -10, stationsAt(row[0]), RANGES).direct).toEqual(NONE);
  expect(verdictsAt(10, -10, stationsAt(...row), RANGES).direct.isAmbiguous).toBe(true);
  expect(verdictsAt(10, -10, stationsAt(...row, [0, 5]), RANGES).direct.isAmbiguous).toBe(false);
});

test('arrival times from three stations fit two places behind a station, and one between them', () => {
  const isAmbiguous = (x, y) =>
    verdictsAt(x, y, stationsAt([0, 0], [40, 10], [10, 40]), { ...RANGES, rangeM: 0.01, freeClocks: true }).direct
      .isAmbiguous;
  expect([isAmbiguous(-8, -8), isAmbiguous(17, 17)]).toEqual([true, false]);
});

test('in a shadow only the map gives a position, as good as that from the image', () => {
  const changes = { buildings: [block(18, -2, 22, 2, 9)], walls: [{ from: [0, 15], to: [40, 15] }] };
  expect(verdictsAt(40, 0, stationsAt([0, 0]), { rangeM: 0.2, angleDeg: 1 }, changes)).toEqual({
    direct: NONE,
    map: sure(Math.hypot(0.2, 50 * DEGREE)),
  });
});

test('simulated reports, each placed by itself, err as planned', () => {
  const scene = quietScene({
    seconds: 100,
    stations: stationsAt([0, 0]),
    radio: { rangeM: 0.3, angleDeg: 0.8, elevation: false },
  });
  const judge = judgeOf(runOf(scene));
  const { reports, truth } = simulate(scene);
  const inBounds = reports.map(({ paths: [{ rangeM, azimuthDeg }] }, index) => {
    const { x, y } = truth[index];
    return (
      Math.hypot(x + rangeM * Math.cos(azimuthDeg * DEGREE), y + rangeM * Math.sin(azimuthDeg * DEGREE)) /
      judge(x, y).direct.boundM
    );
  });
  expect(rms(inBounds)).toBeCloseTo(1, 1);
});

test("the share of a route within the target is its length's, and the picture says so in well-formed SVG", () => {
  // The bound passes this target 40 m from the station, which is at x = ±√1200 on the route.
  const targetM = Math.hypot(0.2, 40 * DEGREE);
  const id = '<b>&"';
  const run = runOf(quietScene({ stations: [{ id, x: 0, y: 0, z: 1.5 }], radio: { rangeM: 0.2, angleDeg: 1 } }));
  const coverage = coverageOf(run, 5);
  expect(
    shareWithin(
      coverage.alongRoutes.map(({ direct }) => direct),
      targetM,
    ),
  ).toBeCloseTo(Math.sqrt(1200) / 60, 2);
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  const svg = drawCoverage(run, coverage, targetM);
  parser.write(svg).close();
  expect(texts).toEqual(
    expect.arrayContaining([id, expect.stringMatching(/^Direct paths alone: 57\.\d% of the routes/)]),
  );
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  expect(() => coverageOf(run, 0.01)).toThrow('give larger ones');
});

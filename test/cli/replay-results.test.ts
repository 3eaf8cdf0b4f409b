import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SaxesParser } from 'saxes';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Accuracy, statisticsOf } from '../../src/cli/replay/accuracy.js';
import { drawDistribution, drawOverTime } from '../../src/cli/replay/figures.js';
import { playAll } from '../../src/cli/replay/run.js';
import { openSources } from '../../src/cli/replay/sources.js';
import { Client } from '../../src/client/index.js';
import { Positioner } from '../../src/positioner.js';
import { DriveRecorder } from '../../src/recordings/drive.js';
import { openRecording } from '../../src/recordings/recording.js';
import { type RunningService, startService } from '../../src/server/service.js';
import { scratch } from '../recordings/scratch.js';
import { KMH_SETTINGS, kmhReports } from '../segments/kmh.js';
import { run } from './run-replay.js';

const { folder, write } = scratch();
const at = (name) => join(folder, name);
const text = (name) => readFileSync(at(name), 'utf8');
const json = (name) => JSON.parse(text(name));

// A car drives past five transmitters, none of them surveyed. Its fix is exact in one recording, and 4 m off in the other.
const STEPS = Array.from({ length: 31 }, (_, step) => step);
function record(name, fix) {
  const paths = (step) =>
    [
      [60, 15],
      [5, -20],
      [-10, 25],
      [20, 30],
      [40, -25],
    ].map(
      ([x, y]) =>
        `car,${100 * step},10,0,${step === 0 ? fix : ',,'},${Math.hypot(x - step, y)},${(Math.atan2(y, x - step) * 180) / Math.PI},90`,
    );
  const header = 'vehicleId,timeMs,vx,vy,fixX,fixY,fixSigmaM,rangeM,azimuthDeg,zenithDeg';
  write(`${name}/paths.csv`, [header, ...STEPS.flatMap(paths)].join('\n'));
  write(`${name}/truth.csv`, ['timeMs,x,y', ...STEPS.map((step) => `${100 * step},${step},0`)].join('\n'));
  write(`${name}/segment.json`, '{ "origin": { "lat": 48, "lon": 11 } }');
  return at(name);
}
const [exact, rough] = [record('exact', '0,0,0.05'), record('rough', '4,0,3')];

/** A standing vehicle's errors along x, at 10 Hz, each with a sigma of 1 m. */
function judged(name, errors, vehicleId = 'car', covariance = { xx: 1, xy: 0, yy: 1 }) {
  const accuracy = new Accuracy({ at: () => ({ x: 0, y: 0 }) }, 0);
  for (const [step, error] of errors.entries()) {
    const [x, y = 0] = [error].flat();
    accuracy.add({ vehicleId, timeMs: 100 * step, x, y, covariance });
  }
  return { name, accuracy };
}

/** The texts of a figure, which must be well-formed XML, and the corners of its curves. */
function read(svg) {
  const [texts, curves, parser] = [[], [], new SaxesParser()];
  let last = {};
  parser.on('opentag', ({ name, attributes }) => {
    const numbers = (source) => [...source.matchAll(/([\d.]+),([\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
    if (name === 'path' && last['aria-label'] === 'line') curves.push(numbers(attributes.d));
    last = { ...attributes, place: numbers(attributes.transform ?? '')[0] };
  });
  parser.on('text', (content) => texts.push({ content, place: last.place }));
  parser.write(svg).close();
  return {
    curves,
    texts: texts.map(({ content }) => content),
    placeOf: (label) => texts.find(({ content }) => content === label).place,
  };
}

describe('statistics', () => {
  it('are those worked out by hand', () => {
    const errors = Array.from({ length: 100 }, (_, index) => (index + 1) / 10);
    expect(statisticsOf(judged('a', errors).accuracy.settled())).toEqual({
      scored: 100,
      medianM: 5.1,
      meanM: expect.closeTo(5.05, 9),
      rmseM: expect.closeTo(Math.sqrt((101 * 201) / 6) / 10, 9),
      p90M: 9.1,
      p95M: 9.6,
      maxM: 10,
      // The ellipse is a circle of 2.448 m, and five sigmas are 7.07 m.
      coverage95: 0.24,
      misledShare: 0.3,
    });
  });

  it('count coverage by the ellipse as it leans', () => {
    const { accuracy } = judged(
      'a',
      [
        [2, 2],
        [1, -1],
      ],
      'car',
      { xx: 1, xy: 0.9, yy: 1 },
    );
    expect(accuracy.settled().map(({ isCovered }) => isCovered)).toEqual([true, false]);
  });
});

describe('figures', () => {
  it('put each step of the distribution where the axes say', () => {
    const { curves, placeOf } = read(drawDistribution([judged('a', [0.1, 0.5, 0.5, 2, 2])]));
    for (const [error, share] of [
      ['0.1', '0.0'],
      ['0.5', '0.6'],
      ['2', '1.0'],
    ]) {
      const corner = [placeOf(error)[0], placeOf(share)[1]];
      expect(curves[0]).toContainEqual(corner.map((pixels) => expect.closeTo(pixels, 1)));
    }
  });

  it('stay small for a long drive, and keep its one worst error', () => {
    const long = judged(
      'a',
      Array.from({ length: 36_000 }, (_, step) => (step === 12_345 ? 10 : 0.01 + step / 1e6)),
    );
    const [cdf, plot] = [drawDistribution([long]), drawOverTime([long])];
    expect(cdf.length + plot.length).toBeLessThan(80_000);
    expect(read(cdf).curves[0].at(-1)[0]).toBeCloseTo(read(cdf).placeOf('10')[0], 1);
    expect(Math.min(...read(plot).curves[0].map(([, y]) => y))).toBeCloseTo(read(plot).placeOf('10')[1], 1);
  });

  it('hold any id as text, an error of zero, and a source that placed nothing', () => {
    expect(read(drawOverTime([judged('a', [0], '<b>&amp;\u0007')])).texts).toContain('<b>&amp; ');
    for (const draw of [drawDistribution, drawOverTime]) {
      const svg = draw([judged('a', [0, 0]), judged('none', [])]);
      expect(svg).not.toContain('NaN');
      expect(read(svg).texts).toEqual(expect.arrayContaining(['a', 'none', '0.001']));
    }
  });
});

describe('a comparison', () => {
  it('gives each estimator the figures and the files that it has alone', async () => {
    for (const name of ['particle', 'joint']) {
      await run(rough, '--estimator', name, '--summary', at(`${name}.json`), '--out', at(`${name}.csv`));
    }
    const files = [
      '--summary',
      at('both.json'),
      '--out',
      at('both.csv'),
      '--cdf',
      at('cdf.svg'),
      '--plot',
      at('plot.svg'),
    ];
    const { status, printed } = await run(rough, '--estimator', 'particle,joint', ...files);
    const { estimators } = json('both.json');
    expect(status).toBe(0);
    expect(estimators).toEqual([...json('particle.json').estimators, ...json('joint.json').estimators]);
    expect(text('both.csv')).toBe(text('particle.csv'));
    expect(text('both.csv')).not.toBe(text('joint.csv'));
    for (const { name, all, vehicles } of estimators) {
      expect(vehicles).toEqual([{ vehicleId: 'car', ...all }]);
      expect(printed).toMatch(
        new RegExp(`^${name} +16 .* ${all.rmseM.toFixed(3)} +${all.p95M.toFixed(3)} +100.0%$`, 'm'),
      );
    }
    for (const name of ['cdf.svg', 'plot.svg']) {
      expect(read(text(name)).texts).toEqual(expect.arrayContaining(['particle', 'joint']));
      expect(read(text(name)).curves).toHaveLength(2);
    }
  });

  it.each([[['joint', 'particle']], [['joint', '--estimator', 'particle,joint']]])(
    'may be asked for as %j',
    async (words) => {
      expect((await run(rough, '--estimator', ...words)).printed).toMatch(/^estimator .*\njoint .*\nparticle .*$/m);
    },
  );

  it('takes a source that gives all its positions at the end', async () => {
    const recording = await openRecording([rough], {}, folder);
    const [filter] = await openSources(recording.settings, undefined, undefined, {});
    const positioner = new Positioner(recording.settings);
    const whole = {
      ...filter,
      name: 'whole',
      map: async () => positioner.map(),
      async *solve(reports, progress) {
        const entries = [];
        for await (const batch of reports.batches()) entries.push(...batch);
        progress.report(0.5);
        const result = positioner.post(entries.map(({ report }) => report));
        yield { entries, ...result, positions: result.positions.map((p) => ({ ...p, x: p.timeMs / 100, y: 0.25 })) };
      },
    };
    for (const level of ['log', 'error']) vi.spyOn(console, level).mockImplementation(() => {});
    const options = { settleS: 0, summary: at('whole.json'), map: at('whole-map.json'), cdf: at('whole.svg') };
    const output = { path: at('whole.tum'), format: 'tum' };
    expect(await playAll([whole, filter], { name: 'drive', recording, options, output })).toBe(0);
    expect(json('whole.json').estimators).toMatchObject([
      { name: 'whole', reports: 31, all: { scored: 31, rmseM: 0.25 } },
      { name: 'joint', reports: 31, all: { scored: 31, rmseM: expect.closeTo(4, 0) } },
    ]);
    expect(text('whole.tum').trim().split('\n')).toHaveLength(31);
    expect(json('whole-map.json').transmitters).toHaveLength(5);

    const recorder = new DriveRecorder(whole, recording.truth, undefined, 10);
    const positions = STEPS.map((step) => ({ vehicleId: 'car', timeMs: 100 * step, x: step, y: 0 }));
    await recorder.add({ entries: [], rejected: [], positions });
    const { tracks, maps } = recorder.finish('drive', []);
    expect(tracks[0].length).toBeLessThanOrEqual(10);
    expect(maps).toMatchObject([{ after: { timeMs: 0 }, map: { transmitters: { length: 5 } } }]);
  });
});

it('tells of a diagnostic that came and went within one batch', async () => {
  write('kmh/segment.json', JSON.stringify(KMH_SETTINGS));
  write('kmh/reports.json', JSON.stringify(kmhReports()));
  const { printed } = await run(at('kmh'), '--batch-ms', '60000', '--out', at('kmh.csv'), '--summary', at('kmh.json'));
  expect(printed).toContain('(speed_in_wrong_unit; vehicles: "car-2", "car-3")');
  expect(json('kmh.json').estimators[0].diagnostics).toEqual([
    { code: 'speed_in_wrong_unit', message: expect.stringContaining('km/h'), vehicleIds: ['car-2', 'car-3'] },
  ]);
});

describe('--map-in', () => {
  const map = at('map.json');
  const medianOf = async (...args) => {
    await run(...args, '--summary', at('median.json'));
    return json('median.json').estimators[0].all.medianM;
  };
  let service: RunningService;
  beforeAll(async () => {
    await run(exact, '--map-export', map, '--map', at('view.json'));
    service = await startService({ host: '127.0.0.1', port: 0, workers: 0, logLevel: 'silent' });
  });
  afterAll(() => service.stop());

  it('places a car by the map of an earlier drive, offline and through a service alike', async () => {
    expect(await medianOf(rough)).toBeCloseTo(4, 0);
    const offline = await medianOf(rough, '--map-in', map);
    expect(offline).toBeLessThan(0.2);
    expect(await medianOf(rough, '--map-in', map, '--url', service.url, '--estimator', 'joint,particle')).toBe(offline);
    expect(await new Client({ url: service.url }).listSegments()).toEqual([]);
  });

  it("is not taken for a table where it lies in the recording's folder, nor is a summary", async () => {
    const own = record('own', '4,0,3');
    await run(own, '--map-in', write('own/map.json', text('map.json')), '--summary', at('own/summary.json'));
    expect(await medianOf(own, '--map-in', at('own/map.json'))).toBe(
      json('own/summary.json').estimators[0].all.medianM,
    );
  });

  it('leaves a kept segment as it is where the map or the estimator does not fit', async () => {
    const kept = [rough, '--url', service.url, '--segment', 'kept'];
    await run(...kept);
    const elsewhere = write('far.json', JSON.stringify({ ...json('map.json'), origin: { lat: 1, lon: 2 } }));
    await expect(run(...kept, '--map-in', map)).rejects.toThrow(/already has reports or a map; --reset/);
    await expect(run(...kept, '--estimator', 'particle')).rejects.toThrow(/uses joint; --reset/);
    await expect(run(...kept, '--estimator', 'joint,particle')).rejects.toThrow(/one estimator/);
    await expect(run(...kept, '--reset', '--map-in', elsewhere)).rejects.toThrow(
      /far\.json: origin: the map was made at/,
    );
    expect(await new Client({ url: service.url }).getSegment('kept')).toMatchObject({ vehicles: 1, transmitters: 5 });
  });

  it.each([
    [['--map-in', at('view.json')], /view\.json: this is no exported map/],
    [['--map-in', write('null.json', 'null')], /no exported map/],
    [['--map-in', write('cut.json', '{"version": 1, "transmitters": [')], /cut\.json.*JSON/],
    [['--map-in', at('absent.json')], /absent\.json: no such file/],
    [['--map-in', map, '--map-export', map], /is an input/],
  ])('refuses case %#', async (args, message) => {
    await expect(run(rough, ...args)).rejects.toThrow(message);
  });
});

it.each([
  [[rough, '--cdf', at('cdf.png')], /--cdf writes SVG/],
  [[rough, '--summary', at('summary.csv')], /--summary writes JSON/],
  [[rough, '--cdf', at('one.svg'), '--plot', at('one.svg')], /name the same file/],
  [[rough, '--estimator', 'joint,kalman'], /one or more of joint, particle/],
  [
    [rough, '--estimator', 'joint,particle', '--settings', write('clock.json', '{"noise":{"clockBiasM":9}}')],
    /clockBiasM: the "particle"/,
  ],
  [[at('rough/paths.csv'), '--cdf', at('none.svg')], /--cdf .* needs --truth/],
  [[at('rough/paths.csv'), '--estimator', 'joint,particle'], /needs --truth/],
])('refuses case %# before it writes', async (args, message) => {
  await expect(run(...args, '--out', at('early.csv'))).rejects.toThrow(message);
  expect(existsSync(at('early.csv'))).toBe(false);
});

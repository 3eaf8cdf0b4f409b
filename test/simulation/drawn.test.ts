import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evaluateCommand } from '../../src/cli/evaluate.js';
import { parseReport, parseSettings } from '../../src/protocol/index.js';
import { rmsOf } from '../../src/simulation/bound/chains.js';
import { drawScene } from '../../src/simulation/drawn/draw.js';
import { bootstrap, FIGURES } from '../../src/simulation/drawn/figures.js';
import { comparisonTable, worstScenes } from '../../src/simulation/drawn/report.js';
import { driveOf, scoreAnswer, scoreScene } from '../../src/simulation/drawn/score.js';
import { Random } from '../../src/simulation/random.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { mean } from '../../src/simulation/scoring.js';
import { simulate } from '../../src/simulation/simulate.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';

test('drawn scenes differ in every trait, and send valid reports', () => {
  const scenes = Array.from({ length: 75 }, (_, number) => drawScene('test', number)).filter(
    ({ group }) => group === 'No fault',
  );
  for (const name of Object.keys(scenes[0].traits).filter((name) => name !== 'fault')) {
    expect(new Set(scenes.map(({ traits }) => traits[name])).size, name).toBeGreaterThan(1);
  }
  for (const { scenario, seed } of scenes) {
    const settings = parseSettings(segmentOf(scenario));
    const parsed = [...traffic(scenario, seed, 11)].flat().map(({ report }) => parseReport(report, settings));
    expect(parsed.filter((one) => 'code' in one)).toEqual([]);
  }
});

test('scenes with a fault have one of their own group', () => {
  const [senders, site] = [3, 4].map((number) => drawScene('test', number));
  const counts = ({ group, scenario }) => [group, scenario.faults.length, scenario.siteFaults.length];
  expect([senders, site].map(counts)).toEqual([
    ['Faulty senders', 1, 0],
    ['Faulty sites', 0, 1],
  ]);
});

const lone = { scenario: { ...SCENARIOS.lone, seconds: 5, blockage: 0 }, seed: 'test' };
const drive = driveOf(lone, 'so-far');
/** Each position off to the east by so many metres, with a sigma of 0.1 m. */
const offBy = (metres, extra = {}, of = drive) => ({
  positions: of.batches
    .flat()
    .map(({ truth }) => ({ ...truth, x: truth.x + metres, covariance: { xx: 0.01, xy: 0, yy: 0.01 }, ...extra })),
  codes: [],
});

test("accuracy counts from a vehicle's third second for a filter, and honesty from its first position", () => {
  expect(Math.max(...drive.bounds.slice(30).map(rmsOf))).toBeLessThan(0.19);
  expect(scoreAnswer(drive, offBy(0.1, { protectionLevelM: 0.5 }))).toMatchObject({
    judged: 20,
    errorM: expect.closeTo(2),
    lost: 0,
    inEllipse: 20,
    noLevel: 0,
    answered: 50,
    misled: 0,
    pastLevel: 0,
  });
  expect(scoreAnswer(drive, offBy(1, { protectionLevelM: 0.5 }))).toMatchObject({
    lost: 20,
    inEllipse: 0,
    misled: 50,
    pastLevel: 50,
  });
  const whole = driveOf(lone, 'whole-drive');
  expect(scoreAnswer(whole, offBy(1))).toMatchObject({ judged: 50, lost: 50 });
});

test('silence, a vast ellipse and a vast level gain nothing', async () => {
  const vast = { covariance: { xx: 1e6, xy: 0, yy: 1e6 }, protectionLevelM: 1000 };
  expect(scoreAnswer(drive, offBy(1, vast))).toMatchObject({ lost: 20, noLevel: 20 });
  const crashed = await scoreScene(drive, () => Promise.reject(new Error('no memory')));
  expect(crashed).toMatchObject({ judged: 20, lost: 20, noLevel: 20, failure: 'Error: no memory' });
  expect(FIGURES.overBound.of([crashed])).toBe(Number.POSITIVE_INFINITY);
});

test('an error that the geometry forces is not lost', () => {
  const unsurveyed = driveOf({ ...lone, scenario: { ...lone.scenario, surveyed: false } }, 'so-far');
  expect(scoreAnswer(unsurveyed, offBy(5, {}, unsurveyed))).toMatchObject({ judged: 20, lost: 0 });
});

test('the interval of a mean is about two standard errors to each side', () => {
  const random = new Random('interval');
  const { value, low, high } = bootstrap(
    Array.from({ length: 400 }, () => random.gaussian(1)),
    mean,
  );
  expect(value - low).toBeCloseTo(0.098, 1.5);
  expect(high - value).toBeCloseTo(0.098, 1.5);
});

test('a comparison finds a small change that all scenes share, however much they differ', () => {
  const results = Array.from({ length: 20 }, (_, number) => {
    const against = { ...scoreAnswer(drive, offBy(0)), judged: 1000, lost: 40 * number, misled: 1, cpuMs: 1 };
    return {
      number,
      group: 'No fault',
      score: { ...against, lost: against.lost + 2 + (number === 7 ? 1 : 0), misled: 0 },
      against,
    };
  });
  const verdicts = comparisonTable(results).replaceAll(/ +\|/g, '|');
  expect(verdicts).toMatch(/\| Lost\| 38%\| 38\.2%\|.*\| WORSE\|/);
  expect(verdicts).toMatch(/\| Misled\| 2%\| 0%\|.*\| better\|/);
  expect(verdicts).toMatch(/\| Past the protection level\|.*\|\|/);
  expect(worstScenes(results)[0].number).toBe(7);
});

test('evaluate saves a scene by its number, and gives the same reports to another build', async () => {
  const out = await mkdtemp(join(tmpdir(), 'drawn-'));
  onTestFinished(() => rm(out, { recursive: true }));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  const evaluate = (...flags) =>
    evaluateCommand().parseAsync(['--out', out, '--scene', '1', ...flags], { from: 'user' });
  await expect(evaluate('--against', out)).rejects.toThrow('holds no build');
  await mkdir(join(out, 'dist'));
  await writeFile(
    join(out, 'dist/index.js'),
    `export class Positioner {
      post(reports) { (globalThis.posted ??= []).push(...reports); return { positions: [] }; }
      diagnostics() { return []; }
    }`,
  );
  await evaluate('--against', out, '--save', out);
  const saved = await readFile(join(out, 'scene-1/reports.ndjson'), 'utf8');
  expect(
    saved
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(globalThis.posted);
  expect(simulate(join(out, 'scene-1.json')).reports).toEqual(globalThis.posted);
  expect(log.mock.calls[0][0]).toMatch(/\| 1 +\| Infinity → \d.*\| 100% → \d/);
});

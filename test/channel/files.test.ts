import { execFile } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { zipSync } from 'fflate';
import { afterEach, expect, it, vi } from 'vitest';
import { extractCommand } from '../../src/cli/extract.js';
import { doubles, npy } from '../recordings/archives.js';
import { scratch } from '../recordings/scratch.js';

const { folder, write } = scratch();
const out = join(folder, 'out.csv');
afterEach(() => vi.restoreAllMocks());

async function extract(name, flags = '--at station') {
  const told = vi.spyOn(console, 'error').mockImplementation(() => {});
  const path = resolve('test/channel/fixtures', name);
  await extractCommand()
    .exitOverride()
    .configureOutput({ writeErr: () => {} })
    .parseAsync([path, '--out', out, ...flags.split(' ')], { from: 'user' });
  const status = process.exitCode;
  process.exitCode = undefined;
  return { rows: parse(readFileSync(out), { columns: true, cast: true }), notes: told.mock.calls.join(), status };
}

const pathsAt = (azimuth, zenith) =>
  ["'=a", 'b,1', "'=a"].map((vehicleId, n) => ({
    vehicleId,
    timeMs: 100 * n,
    rangeM: expect.closeTo(10 + 3 * n, 2),
    [azimuth]: expect.closeTo(20, 1),
    [zenith]: expect.closeTo(100, 1),
  }));
const PATHS = pathsAt('stationAzimuthDeg', 'stationZenithDeg');
const OWN_NAMES = '--at station --variable H=csi --variable f=frequencyHz --variable t=timeMs';

it.each([
  'usual.npz',
  'column-major.npz',
  'parts.npz',
  'taps.npz',
  'usual.mat',
  'struct.mat',
  'usual-7.3.mat',
  'usual.h5',
])('finds the same paths in %s', async (name) => {
  expect(await extract(name)).toMatchObject({ rows: PATHS, status: 0 });
});

it("takes a file's own names and order of axes", async () => {
  expect((await extract('own-names.mat', `${OWN_NAMES} --axes tones,elements,snapshots`)).rows).toMatchObject(PATHS);
});

it('writes the angles of either end, the station, and sigmas with an error of calibration', async () => {
  const { rows, notes } = await extract('usual.npz', '--at vehicle --station 007x --add-sigma-m 0.5 --add-sigma-deg 2');
  const more = { baseStationId: '007x', powerDb: expect.closeTo(0, 1), sigmaRangeM: 0.5, sigmaAngleDeg: 2 };
  expect(rows).toEqual(pathsAt('azimuthDeg', 'zenithDeg').map((path) => ({ ...path, ...more })));
  expect(notes).toMatch(/delays wrap at 150\.0 ns \(45\.0 m\).*angleFrame/);
});

it('writes no angles for one antenna', async () => {
  const { rows } = await extract('one-antenna.npz');
  expect(Object.keys(rows[0])).toEqual(['timeMs', 'rangeM', 'powerDb', 'sigmaRangeM']);
  expect(rows).toMatchObject([{ timeMs: 1500, rangeM: expect.closeTo(10, 2) }]);
});

const archive = (arrays) =>
  write('made.npz', zipSync(Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]))));
const zeros = (type, shape) => npy(`'${type}'`, shape, new Float64Array(200));
const SOUND = { csi: zeros('<c8', '2, 5'), frequencyHz: doubles(1e9, 2e9, 3e9, 4e9, 5e9), timeMs: doubles(0, 1) };

it('ends with status 2 where nothing is heard', async () => {
  expect(await extract(archive(SOUND))).toMatchObject({ rows: [], status: 2 });
});

it.each([
  [{ csi: zeros('<c8', '2, 6') }, 'csi is 2 × 6, but there are 2 times, frequencyHz has 5 tones'],
  [{ csi: zeros('<c8', '2, 5, 4') }, 'without elementsM there is one element'],
  [{ csi: zeros('<c8', '5, 2') }, 'add --axes tones,snapshots'],
  [{ csi: zeros('<f4', '2, 5') }, 'csi is not complex'],
  [{ cir: zeros('<c8', '2, 5') }, '"csi", "cir" stand for the same thing'],
  [{ frequencyHz: doubles(1, 2, 3, 4, 5) }, 'frequencyHz starts at 1'],
  [{ frequencyHz: doubles(1e9, 1e9, 3e9, 4e9, 5e9) }, 'the same tone twice'],
  [{ elementsM: zeros('<f8', '4, 2') }, 'elementsM is 4 × 2'],
  [{ timeMs: doubles(0, Number.NaN) }, 'timeMs has a value that is not a number'],
  [{ vehicleId: doubles(1, 2, 3) }, 'vehicleId has 3 values, but timeMs has 2'],
])('names a variable that is wrong (%#)', async (change, message) => {
  await expect(extract(archive({ ...SOUND, ...change }))).rejects.toThrow(message);
});

it.each(Object.keys(SOUND))('names %s where it is missing', async (name) => {
  const { [name]: other, ...rest } = SOUND;
  await expect(extract(archive({ ...rest, other }))).rejects.toThrow(
    new RegExp(`no variable ${name}.*--variable.*"other"`),
  );
});

it("runs the manual's example as printed", async () => {
  const blocks = readFileSync('docs/radio.md', 'utf8').split(/```\w*\n/);
  const example = blocks.find((block) => block.startsWith('npx tcslam extract'));
  symlinkSync(resolve('docs'), join(folder, 'docs'));
  const tcslam = `"${resolve('node_modules/.bin/tsx')}" "${resolve('src/cli/main.ts')}"`;
  const { stdout } = await promisify(execFile)('sh', ['-ec', example.replaceAll('npx tcslam', tcslam)], {
    cwd: folder,
  });
  expect(Number(/^\(all\)\s+\d+\s+(\S+)/m.exec(stdout)[1])).toBeLessThan(0.2);
  expect(readFileSync(join(folder, 'positions.csv'), 'utf8').trim().split('\n')).toHaveLength(61);
});

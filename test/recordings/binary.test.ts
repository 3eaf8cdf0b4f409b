import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { doubles, npy, numberCell, row, textCell, workbook } from './archives.js';
import { CSV, REPORTS, readers } from './sample.js';

const { open, read, write } = readers();
const fixture = (name) => readFileSync(`test/recordings/fixtures/${name}`);
const MB = 1024 * 1024;

/** Has its last member say that it holds this many bytes, which it does not. */
function claiming(archive, bytes) {
  const copy = Buffer.from(archive);
  copy.writeUInt32LE(bytes, copy.lastIndexOf('PK\x01\x02') + 24);
  return copy;
}
const withHugeArray = (name) =>
  claiming(
    zipSync({
      'rangeM.npy': doubles(5),
      ...(name !== 'timeMs' && { 'timeMs.npy': doubles(0) }),
      [`${name}.npy`]: npy("'|u1'", 150 * MB, new Uint8Array(99)),
    }),
    151 * MB,
  );

describe('data that is not used', () => {
  it('is not unpacked', async () => {
    expect(await read(withHugeArray('samples'))).toMatchObject([{ timeMs: 0, paths: [{ rangeM: 5 }] }]);
  });

  it('is named', async () => {
    const { notes } = await open(fixture('unused.h5'));
    expect(notes.join()).toMatch(/"cir" \(it is complex\).*"packed" \(it is compressed with lzf.*"snr", "spectrum"/);
  });

  it('is still checked for a name that suggests a column, and for labels of vehicles', async () => {
    const columns = { 'timeMs.npy': doubles(0, 0, 1), 'rangeM.npy': doubles(5, 6, 7) };
    await expect(open(zipSync({ ...columns, 'yaw.npy': doubles(1, 2, 3) }))).rejects.toThrow('yaw=headingDeg');
    await expect(open(zipSync({ ...columns, 'unitNo.npy': doubles(1, 2, 1) }))).rejects.toThrow('unitNo=vehicleId');
  });

  it('includes a column that the user skips', async () => {
    expect((await read(fixture('lzf.h5'), { columns: { rangeM: '' } }))[1]).toEqual(REPORTS[1]);
  });

  it('includes a stray cell in text, but not a row with another delimiter', async () => {
    expect(await read(`${CSV},,,,,,,,,,,x\n`)).toEqual(REPORTS);
    await expect(open('remark,timeMs,rangeM\na,0,5\nb;1;6\n')).rejects.toThrow('line 3: the time is empty');
  });
});

describe('what a file may expand to', () => {
  const LIMIT = /expand to at least \d+ MB; the limit is 128 MB, or 100 times/;
  const header = row(textCell('timeMs'), textCell('rangeM'));

  it('is refused before an array or a sheet is unpacked', async () => {
    await expect(open(withHugeArray('timeMs'))).rejects.toThrow(LIMIT);
    const rows = row(numberCell(0), numberCell(5)).repeat(5000);
    await expect(open(claiming(workbook(header + rows), 151 * MB))).rejects.toThrow(LIMIT);
  });

  it('is bounded for one time, in rows and in columns', async () => {
    const bytes = (shape, count) => npy("'|u1'", shape, new Uint8Array(count).fill(1));
    const wide = zipSync({ 'timeMs.npy': doubles(0, 1), 'rangeM.npy': bytes('2, 20000', 40_000) });
    await expect(open(wide)).rejects.toThrow('rangeM has 20000 values for one time; the limit is 10000');
    const long = zipSync({ 'timeMs.npy': bytes(100_001, 100_001), 'rangeM.npy': doubles(5) });
    await expect(open(long)).rejects.toThrow('row 100001: the time 1 passes the limit of 100000 rows');
  });

  it('holds for gzip', async () => {
    await expect(open(Buffer.concat(Array(140).fill(gzipSync(Buffer.alloc(MB)))))).rejects.toThrow(LIMIT);
  });

  it('is bounded by the heap, with a message and no crash', async () => {
    const path = write(
      'line.csv.gz',
      Buffer.concat([gzipSync('timeMs rangeM\n'), ...Array(120).fill(gzipSync('1'.repeat(MB)))]),
    );
    const args = ['--max-old-space-size=256', '--import=tsx', 'src/cli/main.ts', 'replay', path];
    await expect(promisify(execFile)(process.execPath, args)).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringContaining("a third of Node's heap"),
    });
  });
});

describe('"damaged"', () => {
  it('is said of a compressed variable whose checksum is wrong', async () => {
    const archive = Buffer.from(zipSync({ 'timeMs.npy': doubles(0), 'rangeM.npy': doubles(5) }));
    archive[archive.lastIndexOf('PK\x01\x02') + 16] ^= 1;
    const mat = fixture('wide.mat');
    mat[mat.length - 1] ^= 1;
    for (const file of [archive, mat]) await expect(open(file)).rejects.toThrow(/damaged.*checksum/);
  });

  it.each([
    [8, 1, 'has a password'],
    [10, 14, 'is not compressed with deflate'],
  ])('is not said of a sound archive that cannot be read (%#)', async (field, value, message) => {
    const archive = Buffer.from(zipSync({ 'timeMs.npy': doubles(0) }));
    archive[archive.lastIndexOf('PK\x01\x02') + field] = value;
    await expect(open(archive)).rejects.toThrow(`input.txt: the archive ${message}`);
  });
});

it('reads the header that NumPy wrote under Python 2', async () => {
  const records = npy("[(u'timeMs', '<f8'), (u'rangeM', '<f8')]", '2L', Float64Array.of(0, 5, 100, 6));
  expect(await read(records)).toMatchObject([{ paths: [{ rangeM: 5 }] }, { timeMs: 100, paths: [{ rangeM: 6 }] }]);
});

it('reads a duration in the unit of its column', async () => {
  const [time, delay] = [npy("'<m8[us]'", 1, BigInt64Array.of(-1500n)), npy("'<m8[ps]'", 1, BigInt64Array.of(42_125n))];
  const reports = await read(zipSync({ 'timeS.npy': time, 'delayNs.npy': delay }));
  expect(reports).toMatchObject([{ timeMs: -1.5, paths: [{ delayNs: 42.125 }] }]);
});

it.each([
  ['', 25_569],
  ['<workbookPr date1904="1"/>', 24_107],
])("keeps every millisecond of a workbook's dates %s", async (properties, unixDay) => {
  const times = Array.from({ length: 1000 }, (_, step) => 1_780_000_000_000 + 7 * step);
  const rows = times.map((ms) => row(numberCell((unixDay + ms / 86_400_000).toPrecision(15), 1), numberCell(5)));
  const file = workbook(row(textCell('time'), textCell('rangeM')) + rows.join(''), properties);
  expect((await read(file, { utcOffset: 'Z' })).map(({ timeMs }) => timeMs)).toEqual(times);
});

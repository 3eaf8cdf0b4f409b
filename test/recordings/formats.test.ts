import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { CSV, REPORTS, readers } from './sample.js';

const { open, openPaths, read, write } = readers();
const FOLDER = 'test/recordings/fixtures';
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);
const SPECIAL = ['matrix.npy', 'pickled.npz', 'dates.npz', 'short-column.mat', 'lzf.h5'];
const WHOLE_DRIVES = readdirSync(FOLDER).filter((name) => !SPECIAL.includes(name));

describe('files from MATLAB, NumPy, HDF5, Excel and pandas', () => {
  it.each(WHOLE_DRIVES)('reads %s, whatever it is called, and also through gzip', async (name) => {
    expect(await read(fixture(name))).toEqual(REPORTS);
    expect(await read(gzipSync(fixture(name)))).toEqual(REPORTS);
  });

  it.each(WHOLE_DRIVES.filter((name) => /\.(json|txt)$/.test(name)))('reads %s in UTF-16 with CRLF', async (name) => {
    const text = `\n${fixture(name)}\n\n`.replaceAll('\n', '\r\n');
    expect(await read(iconv.encode(text, 'utf-16le', { addBOM: true }))).toEqual(REPORTS);
  });

  it.each(['structs.mat', 'structs-7.3.mat', 'sheets.xlsx'])('finds the truth in %s', async (name) => {
    expect((await open(fixture(name))).truth.at('Käfer', 1000)).toEqual({ x: 4, y: 2 });
  });

  it.each([
    ['columns.mat', /not used: "cir" \(it is complex\)/],
    ['columns-7.3.mat', /not used: "cir" \(it is complex\)/],
    ['chart.xlsx', /such as XFD1048576, are not read/],
    ['titled.xlsx', /sheet "About" is not read/],
  ])('names what it leaves out of %s', async (name, note) => {
    expect((await open(fixture(name))).notes).toEqual([expect.stringMatching(note)]);
  });

  it("names a workbook's cell that shows an error", async () => {
    const [members, sheet] = [unzipSync(fixture('titled.xlsx')), 'xl/worksheets/sheet2.xml'];
    members[sheet] = strToU8(strFromU8(members[sheet]).replace('t="n"><v>102.6', 't="e"><v>#DIV/0!'));
    const { all, notes } = await open(zipSync(members));
    expect(all[0].paths[0]).toEqual({ rangeM: 42.625, azimuthDeg: -171.9 });
    expect(notes.join()).toContain('such as J4, are read as empty');
  });

  it('reads a bare matrix once its columns are named', async () => {
    await expect(open(fixture('matrix.npy'))).rejects.toThrow('--header');
    const options = { header: CSV.split('\n')[0].split(',').slice(1), constants: { vehicleId: 'Käfer' } };
    expect(await read(fixture('matrix.npy'), options)).toEqual([REPORTS[0], REPORTS[2]]);
  });

  it("reads NumPy's dates once their offset is given", async () => {
    await expect(open(fixture('dates.npz'))).rejects.toThrow('--utc-offset');
    expect(await read(fixture('dates.npz'), { utcOffset: '-00:01' })).toMatchObject([{ timeMs: 61_002.5 }]);
  });

  it.each([
    ['pickled.npz', /vehicleId holds Python objects.*astype/],
    ['lzf.h5', /rangeM is compressed with lzf; save it with gzip/],
    ['short-column.mat', /fixX does not have a value for each of the 4 times/],
  ])('stops at %s', async (name, message) => {
    await expect(open(fixture(name))).rejects.toThrow(message);
  });

  it.each(['columns.mat', 'wide.mat', 'wide-7.3.mat', 'structured.npy', 'columns.npz', 'titled.xlsx'])(
    'says that %s is damaged where its end is missing',
    async (name) => {
      await expect(open(fixture(name).subarray(0, -50))).rejects.toThrow(/input\.txt: this \w+ file is damaged/);
    },
  );

  it('asks for a later version of a MAT-file that has no header', async () => {
    await expect(openPaths([write('old.mat', Buffer.from([0, 0, 0, 0, 1, 0, 0, 0]))])).rejects.toThrow('-v7');
  });

  it('does not believe a size that the data do not have', async () => {
    const bytes = fixture('short-column.mat');
    // The first variable's number of rows.
    bytes.writeInt32LE(2 ** 31 - 1, 160);
    await expect(open(bytes)).rejects.toThrow(/damaged.*an array of 2147483647 by/);
  });

  it('keeps NaN inside a text, and replaces the others across chunks', async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => `{"vehicleId":"NaN \\"N","timeMs":${i},"vx":NaN,"rangeM":5}`);
    const reports = await read(`[${rows.join(',')}]`);
    expect(reports).toEqual(rows.map((_, timeMs) => ({ vehicleId: 'NaN "N', timeMs, paths: [{ rangeM: 5 }] })));
  });
});

describe('NMEA', () => {
  const sentence = (body) =>
    `$${body}*${[...body]
      .reduce((sum, letter) => sum ^ letter.charCodeAt(0), 0)
      .toString(16)
      .padStart(2, '0')}`;
  const gga = (time, quality = 1) =>
    sentence(`GNGGA,${time},4807.500,S,01130.000,W,${quality},08,0.9,545.4,M,46.9,M,,`);
  const rmc = (time, date) => sentence(`GPRMC,${time},A,4807.500,S,01130.000,W,0.0,,${date},,,A`);
  const fix = { lat: -48.125, lon: -11.5 };
  const LOG = [
    gga('235959.50'),
    gga('000000.50'),
    rmc('000000.50', '010127'),
    sentence('GNGST,000000.50,1,2,1,0,1.5,2.5,3'),
  ];
  const FIXES = [
    { vehicleId: 'vehicle', timeMs: Date.parse('2026-12-31T23:59:59.5Z'), fix },
    { vehicleId: 'vehicle', timeMs: Date.parse('2027-01-01T00:00:00.5Z'), fix: { ...fix, sigmaM: 2.5 } },
  ];

  it.each([
    ['a plain log', LOG.join('\r\n')],
    ['a title, empty lines and other sentences', ['Drive 5', '', sentence('GPGSV,1,1,00'), ...LOG].join('\n\n')],
    ["a logger's own text on each line", LOG.map((line) => `NMEA,${line},1798761600000`).join('\n')],
    ['no checksums', LOG.map((line) => line.slice(0, -3)).join('\n')],
    ['UTF-16', iconv.encode(LOG.join('\n'), 'utf-16be')],
  ])('reads one fix for each time, dated across midnight, from %s', async (_, content) => {
    expect(await read(content)).toEqual(FIXES);
  });

  it('counts what it leaves out: damaged sentences, and times with no fix or a reckoned one', async () => {
    const bad = [gga('000001').replace('4807', '4907'), gga('000002').slice(0, 44), gga('000003', 0), gga('000004', 6)];
    const { all, notes } = await open([...LOG, ...bad].join('\n'));
    expect(all).toEqual(FIXES);
    expect(notes.join()).toMatch(/damaged: 2, the first on line 5.*has no fix: 2/);
  });

  it('counts from midnight where no sentence has a date', async () => {
    const { all, notes } = await open([gga('235959'), gga('000001')].join('\n'));
    expect(all.map(({ timeMs }) => timeMs)).toEqual([86_399_000, 86_401_000]);
    expect(notes.join()).toContain('from midnight');
  });
});

describe('GPX', () => {
  const GPX = `<?xml version="1.0"?>
<gpx version="1.1" xmlns="http://www.topografix.com/GPX/1/1"><metadata><time>2020-01-01T00:00:00Z</time></metadata>
<wpt lat="1" lon="2"/><trk><name>Straße</name><trkseg>
<trkpt lon='11.575' lat='48.137'><ele>520</ele><time>1970-01-01T00:00:01.5Z</time></trkpt>
<trkpt lat="48.138" lon="11.576"><time>1970-01-01T00:00:02</time></trkpt>
<trkpt lat="0" lon="0"><time>1970-01-01T00:00:03Z</time><fix>none</fix></trkpt>
</trkseg></trk></gpx>`;

  it.each([
    ['plain', GPX],
    ['under a title', `Drive 5\n\n${GPX}`],
    ['in a code page', iconv.encode(GPX, 'windows-1252')],
    ['with prefixes', GPX.replace(/<(\/?)(?=\w)/g, '<$1g:')],
  ])('reads the track points, %s', async (_, content) => {
    const { all, notes } = await open(content);
    expect(all).toEqual([
      { vehicleId: 'vehicle', timeMs: 1500, fix: { lat: 48.137, lon: 11.575 } },
      { vehicleId: 'vehicle', timeMs: 2000, fix: { lat: 48.138, lon: 11.576 } },
    ]);
    expect(notes.join()).toMatch(/no fix: 1.*waypoints.*: 1/);
  });

  it('passes over a point without a time', async () => {
    const { all, notes } = await open(GPX.replace('<time>1970-01-01T00:00:02</time>', ''));
    expect(all.map(({ timeMs }) => timeMs)).toEqual([1500]);
    expect(notes.join()).toContain('without a time, which are not read: 1, the first on line 5');
  });

  it.each([
    [GPX.slice(0, -20), /line 7: not valid XML/],
    [GPX.replace(/<time>.*?<\/time>/g, ''), /line 4: no track point has a time/],
  ])('stops at fault %#', async (content, message) => {
    await expect(open(content)).rejects.toThrow(message);
  });
});

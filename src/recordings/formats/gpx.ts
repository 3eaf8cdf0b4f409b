import { SaxesParser } from 'saxes';
import { FileError, printable } from '../file-error.js';
import { type Allowance, LONGEST_PIECE, pieceTooLong } from './allowance.js';
import type { GridRow, Tables } from './grid.js';
import type { TextFile } from './text.js';

interface Point {
  place: string;
  lat: string;
  lon: string;
  /** The text of each element inside the point. */
  details: Map<string, string>;
}

/** About what a point takes on the heap as a row. */
const ROW_BYTES = 400;

/** Reads the points of a GPX file's tracks as fixes. */
export async function readGpx(file: TextFile, allowance: Allowance): Promise<Tables> {
  const rows: GridRow[] = [];
  let [unfixed, untimed, firstUntimed, hasMotion] = [0, 0, '', false];
  const others = await readPoints(file, ({ place, lat, lon, details }) => {
    const time = details.get('time');
    hasMotion ||= details.has('speed') || details.has('course');
    if (details.get('fix') === 'none') unfixed++;
    else if (time) {
      allowance.hold(ROW_BYTES);
      // GPX's times are in UTC, also where they do not say so.
      const isBare = /:\d\d:[\d.]+$/.test(time) && !/[+-]\d\d:\d\d$/.test(time);
      rows.push({ place, cells: [isBare ? `${time}Z` : time, lat, lon] });
    } else if (untimed++ === 0) firstUntimed = place;
  });
  if (rows.length === 0 && untimed > 0) {
    throw new FileError(file.name, firstUntimed, 'no track point has a time; export the track with its times');
  }
  if (rows.length === 0) throw new FileError(file.name, undefined, 'there is no track point (trkpt) with a fix');
  const notes: string[] = [];
  if (unfixed > 0) notes.push(`track points that say they have no fix: ${unfixed}`);
  if (untimed > 0)
    notes.push(`track points without a time, which are not read: ${untimed}, the first on ${firstUntimed}`);
  if (others > 0) notes.push(`waypoints and route points, which are not read: ${others}`);
  if (hasMotion) notes.push("only the fixes are read, and not the receiver's speed and course");
  return {
    // With a comma as its delimiter, a table takes 48.137 for a fraction.
    grids: [{ name: file.name, names: ['time', 'lat', 'lon'], isFromReceiver: true, delimiter: ',', rows: () => rows }],
    notes: notes.map((note) => `${file.name}: ${note}`),
  };
}

/** Gives the number of points that are not on a track. */
async function readPoints(file: TextFile, take: (point: Point) => void): Promise<number> {
  let open: Point | undefined;
  let [others, text, lastTagAt] = [0, '', 0];
  // Titles and empty lines above the XML are cut off, but still count as lines.
  const start = file.head.search(/<[?!\w]/);
  const linesAbove = file.head.slice(0, start).split('\n').length - 1;
  const parser = new SaxesParser();
  const place = (): string => `line ${parser.line + linesAbove}`;
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  const addText = (more: string): void => {
    text += more;
  };
  parser.on('error', ({ message }) => {
    throw new FileError(file.name, place(), `not valid XML: ${printable(message.replace(/^\d+:\d+: /, ''))}`);
  });
  parser.on('opentag', ({ name, attributes: { lat = '', lon = '' } }) => {
    [text, lastTagAt] = ['', parser.position];
    if (/^(wpt|rtept)$/.test(localName(name))) others++;
    if (localName(name) === 'trkpt') open = { place: place(), lat: lat.trim(), lon: lon.trim(), details: new Map() };
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', ({ name }) => {
    if (!open) return;
    // An extension may have a `time` of its own, after the point's.
    if (!open.details.has(localName(name))) open.details.set(localName(name), text.trim());
    if (localName(name) !== 'trkpt') return;
    take(open);
    open = undefined;
  });
  let toSkip = start;
  for await (const chunk of file.chunks()) {
    parser.write(chunk.slice(toSkip));
    toSkip = Math.max(0, toSkip - chunk.length);
    if (parser.position - lastTagAt > LONGEST_PIECE) throw pieceTooLong(file.name, place());
  }
  parser.close();
  return others;
}

// NMEA 0183: the fixes of GGA, GNS, RMC and GLL, the dates of RMC and ZDA, and the errors that GST states.
import { checksumOf } from '../../protocol/nmea.js';
import { FileError } from '../file-error.js';
import type { GridRow, Tables } from './grid.js';
import { lines, type TextFile } from './text.js';

const DAY_MS = 86_400_000;
/** A logger may put its own text before and after a sentence. */
const SENTENCE = /\$([A-OQ-Z][A-Z]([A-Z]{3}),[^*$]*)(?:\*([0-9A-Fa-f]{2}))?/g;

interface Layout {
  time: number;
  /** The latitude's field. Its hemisphere, the longitude and its hemisphere follow. */
  latitude?: number;
  /** False where the receiver has no fix, or only reckons or repeats one. */
  isMeasured?(fields: string[]): boolean;
}

const LAYOUTS: Record<string, Layout | undefined> = {
  GGA: { time: 1, latitude: 2, isMeasured: (fields) => !/^[067]?$/.test(fields[6] ?? '') },
  GNS: { time: 1, latitude: 2, isMeasured: (fields) => /[ADPRFS]/.test(fields[6] ?? '') },
  RMC: { time: 1, latitude: 3, isMeasured: (fields) => fields[2] === 'A' && !/^[EMN]/.test(fields[12] ?? '') },
  GLL: { time: 5, latitude: 1, isMeasured: (fields) => fields[6] === 'A' && !/^[EMN]/.test(fields[7] ?? '') },
  GST: { time: 1 },
  ZDA: { time: 1 },
};

/** What the sentences of one moment say. */
interface Epoch {
  place: string;
  ofDayMs: number;
  midnightMs?: number | undefined;
  latLon?: [number, number] | undefined;
  isVoid?: boolean;
  sigmaM?: number | undefined;
}

export function isNmea(head: string): boolean {
  return /\$[A-Z]{2}(GGA|GNS|RMC|GLL)[,;\t]/.test(head);
}

export async function readNmea(file: TextFile): Promise<Tables> {
  const { epochs, damaged, hasCourse } = await readEpochs(file);
  const hasDate = epochs.some(({ midnightMs }) => midnightMs !== undefined);
  const rows = withDates(epochs).flatMap(({ place, ofDayMs, midnightMs = 0, latLon, isVoid, sigmaM }): GridRow[] =>
    latLon && !isVoid ? [{ place, cells: [midnightMs + ofDayMs, ...latLon, sigmaM ?? ''] }] : [],
  );
  const notes: string[] = [];
  if (damaged.length > 0) notes.push(`sentences left out as damaged: ${damaged.length}, the first on ${damaged[0]}`);
  if (rows.length === 0) {
    const cause = ['no GGA, GNS, RMC or GLL sentence has a valid fix in fields divided by commas', ...notes];
    throw new FileError(file.name, undefined, cause.join('; '));
  }
  const voided = epochs.filter(({ isVoid }) => isVoid).length;
  if (voided > 0) notes.push(`times at which the receiver says that it has no fix: ${voided}`);
  if (!hasDate) {
    notes.push('no RMC or ZDA sentence gives the date, so times count from midnight UTC');
  }
  if (hasCourse) notes.push("only the fixes are read, and not the receiver's speed and course");
  return {
    grids: [{ name: file.name, names: ['timeMs', 'lat', 'lon', 'fixSigmaM'], isFromReceiver: true, rows: () => rows }],
    notes: notes.map((note) => `${file.name}: ${note}`),
  };
}

async function readEpochs(file: TextFile): Promise<{ epochs: Epoch[]; damaged: string[]; hasCourse: boolean }> {
  const epochs: Epoch[] = [];
  const damaged: string[] = [];
  let [number, hasCourse, hasChecksums] = [0, false, false];
  for await (const line of lines(file)) {
    const place = `line ${++number}`;
    for (const [, body, type, checksum] of line.matchAll(SENTENCE)) {
      const layout = LAYOUTS[type];
      if (!layout) continue;
      const fields = body.split(',').map((field) => field.trim());
      const ofDayMs = timeOfDayMs(fields[layout.time]);
      const isMeasured = layout.isMeasured?.(fields);
      const latLon = isMeasured ? latLonOf(fields.slice(layout.latitude)) : undefined;
      // Where other sentences have a checksum, one without it was cut short.
      const isWhole = checksum ? checksumOf(body) === Number.parseInt(checksum, 16) : !hasChecksums;
      hasChecksums ||= checksum !== undefined;
      if (!isWhole || (isMeasured && (!latLon || ofDayMs === undefined))) damaged.push(place);
      if (!isWhole || ofDayMs === undefined) continue;
      if (epochs.at(-1)?.ofDayMs !== ofDayMs) epochs.push({ place, ofDayMs });
      const epoch = epochs[epochs.length - 1];
      epoch.latLon ??= latLon;
      if (isMeasured === false) epoch.isVoid = true;
      // Without a fix, a receiver's date may still be the one it was made with.
      else epoch.midnightMs ??= midnightOf(type, fields);
      if (type === 'GST') epoch.sigmaM = Math.max(Number(fields[6]), Number(fields[7])) || undefined;
      hasCourse ||= type === 'RMC' && Boolean(fields[7]);
    }
  }
  return { epochs, damaged, hasCourse };
}

/** Gives each epoch without a date the day that puts it nearest to its neighbour. */
function withDates(epochs: Epoch[]): Epoch[] {
  const follow = (epoch: Epoch, known: Epoch): void => {
    epoch.midnightMs ??= (known.midnightMs ?? 0) + DAY_MS * Math.round((known.ofDayMs - epoch.ofDayMs) / DAY_MS);
  };
  const first = Math.max(
    0,
    epochs.findIndex(({ midnightMs }) => midnightMs !== undefined),
  );
  for (let at = first - 1; at >= 0; at--) follow(epochs[at], epochs[at + 1]);
  for (let at = first + 1; at < epochs.length; at++) follow(epochs[at], epochs[at - 1]);
  return epochs;
}

function timeOfDayMs(field = ''): number | undefined {
  const [, hours, minutes, seconds] = /^([0-2]\d)([0-5]\d)([0-6]\d(?:\.\d*)?)$/.exec(field) ?? [];
  return hours ? 60_000 * (60 * Number(hours) + Number(minutes)) + Math.round(1e6 * Number(seconds)) / 1e3 : undefined;
}

function midnightOf(type: string, fields: string[]): number | undefined {
  const text = type === 'RMC' ? fields[9] : type === 'ZDA' ? fields.slice(2, 5).join('') : '';
  const [, day, month, year] = (/^(\d\d)(\d\d)(\d\d|\d{4})$/.exec(text ?? '') ?? []).map(Number);
  // GPS began in 1980.
  return day ? Date.UTC(year < 80 ? 2000 + year : year < 100 ? 1900 + year : year, month - 1, day) : undefined;
}

/** Each is written as whole degrees followed by two digits of minutes and their fraction. */
function latLonOf([lat, north, lon, east]: string[]): [number, number] | undefined {
  const degrees = (field = '', sign = 0): number => {
    const [, whole, minutes] = /^(\d{1,3})([0-5]\d(?:\.\d*)?)$/.exec(field) ?? [];
    return (sign || Number.NaN) * (Number(whole) + Number(minutes) / 60);
  };
  const latLon: [number, number] = [degrees(lat, { N: 1, S: -1 }[north]), degrees(lon, { E: 1, W: -1 }[east])];
  return latLon.every(Number.isFinite) ? latLon : undefined;
}

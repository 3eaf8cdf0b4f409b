import { basename } from 'node:path';
import { quote } from '../protocol/validation.js';
import { type Entry, type ReportSource, reportOf } from './entry.js';
import { FileError, list } from './file-error.js';

const DEFAULT_VEHICLE_ID = 'vehicle';
/** Motion or fixes that lie further than this from all paths are taken to be on another clock. */
const MAX_GAP_MS = 600_000;
/** Rows of one time are joined in memory. This is twenty paths for each vehicle of a full segment. */
const MOST_ROWS_AT_ONE_TIME = 100_000;

/** What one reading of a file shows. */
export interface Survey {
  source: ReportSource;
  vehicleIds: Set<string>;
  /** The vehicle of the rows that name none. */
  vehicleId?: string;
  firstMs: number;
  lastMs: number;
  /** The longest step back in time. */
  lag: { ms: number; place: string };
  hasPaths: boolean;
  firstInSeconds?: Entry;
}

export async function survey(source: ReportSource): Promise<Survey> {
  const found: Survey = {
    source,
    vehicleIds: new Set(),
    firstMs: Number.POSITIVE_INFINITY,
    lastMs: Number.NEGATIVE_INFINITY,
    lag: { ms: 0, place: '' },
    hasPaths: false,
  };
  let [count, sameTimes] = [0, 0];
  for await (const entry of source.entries()) {
    count++;
    const { vehicleId, paths } = reportOf(entry);
    if (typeof vehicleId === 'string') found.vehicleIds.add(vehicleId);
    found.hasPaths ||= Boolean(paths?.length);
    const { timeMs, place } = entry;
    if (timeMs === undefined) continue;
    sameTimes = timeMs === found.lastMs ? sameTimes + 1 : 0;
    if (sameTimes >= MOST_ROWS_AT_ONE_TIME) {
      const cause = `the time ${timeMs} passes the limit of ${MOST_ROWS_AT_ONE_TIME} rows; is this the right column of times?`;
      throw new FileError(source.name, place, cause);
    }
    if (found.lastMs - timeMs > found.lag.ms) found.lag = { ms: found.lastMs - timeMs, place };
    found.firstMs = Math.min(found.firstMs, timeMs);
    found.lastMs = Math.max(found.lastMs, timeMs);
    // The years 2014 to 2049.
    if (timeMs > 1.4e9 && timeMs < 2.5e9) found.firstInSeconds ??= entry;
  }
  if (count === 0) throw new FileError(source.name, undefined, 'the file has no reports');
  return found;
}

/** The name by which an option picks out one file. */
export function shortName(name: string): string {
  return basename(name.replace(/, ".*"$/, ''));
}

/** A table without ids is of the only vehicle that there is, or of the one that its file is named after. */
export function vehicleFor(name: string, known: Set<string>): string {
  const words = (text: string): string =>
    ` ${text
      .normalize()
      .split(/[^\p{L}\p{N}]+/u)
      .join(' ')} `;
  const inName = [...known].filter((id) => words(shortName(name)).includes(words(id)));
  const candidates = known.size > 1 ? inName : [...known];
  if (known.size > 1 && candidates.length !== 1) {
    const remedy = `say which with --set ${quote(`${shortName(name)}:vehicleId=${[...known][0]}`)}`;
    throw new FileError(name, undefined, `it names no vehicle, and there are several (${list(known)}); ${remedy}`);
  }
  return candidates[0] ?? DEFAULT_VEHICLE_ID;
}

/** Settles whose the tables without ids are. `inTruth` are the vehicles that the truth names. */
export function nameVehicles(surveys: Survey[], inTruth: Set<string>): void {
  const named = new Set(surveys.flatMap(({ vehicleIds }) => [...vehicleIds]));
  const nameless = surveys.filter(({ source }) => source.lacksVehicleId);
  for (const file of nameless) {
    file.vehicleId = vehicleFor(file.source.name, named.size > 0 ? named : inTruth);
    file.vehicleIds.add(file.vehicleId);
  }
  for (const file of nameless.filter(({ hasPaths }) => hasPaths)) {
    const rival = surveys.find(
      (other) =>
        other !== file && other.hasPaths && other.vehicleIds.has(file.vehicleId ?? '') && gapMs(file, other) < 0,
    );
    if (!rival) continue;
    const remedy = `say whose they are with --set ${quote(`${shortName(file.source.name)}:vehicleId=ID`)}`;
    const cause = `it names no vehicle, and its paths overlap in time with those of ${rival.source.name}; ${remedy}`;
    throw new FileError(file.source.name, undefined, cause);
  }
}

/** Fixes in Unix time would do nothing for paths that count from zero. */
export function requireOneClock(surveys: Survey[]): void {
  for (const file of surveys.filter(({ hasPaths }) => !hasPaths)) {
    const withPaths = surveys.filter(
      ({ hasPaths, vehicleIds }) => hasPaths && [...file.vehicleIds].some((id) => vehicleIds.has(id)),
    );
    if (withPaths.length === 0 || withPaths.some((other) => gapMs(file, other) <= MAX_GAP_MS)) continue;
    const [{ source, firstMs, lastMs }] = withPaths;
    const shift = quote(`${shortName(file.source.name)}=${firstMs - file.firstMs}`);
    const cause =
      `its times, ${file.firstMs} to ${file.lastMs} ms, are far from those of ${source.name}, ${firstMs} to ${lastMs} ms; ` +
      `put them on one clock, as --shift-ms ${shift} does if both began at the same moment`;
    throw new FileError(file.source.name, undefined, cause);
  }
}

/** Negative where the two overlap. */
function gapMs(one: Survey, other: Survey): number {
  return Math.max(one.firstMs - other.lastMs, other.firstMs - one.lastMs);
}

import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Presets, SingleBar } from 'cli-progress';
import { type ExtractOptions, LEARNING_SNAPSHOTS, PathExtractor } from '../../channel/extractor.js';
import { type ChannelFile, withChannelFile } from '../../recordings/channel/channel-file.js';
import type { Axis } from '../../recordings/channel/snapshots.js';
import { FileError } from '../../recordings/file-error.js';
import { toInput } from '../../recordings/formats/open.js';
import { checkOutputs } from '../../recordings/output.js';
import { notesOn } from './notes.js';
import { PathTable, type TableFlags } from './path-table.js';

/** Where standard error is no terminal, progress is a line this often. */
const PROGRESS_MS = 5000;

export interface ExtractFlags extends ExtractOptions, TableFlags {
  out: string;
  station?: string;
  variable?: Record<string, string>;
  set?: Record<string, string>;
  axes?: Axis[];
  utcOffset?: string;
}

/** Gives the exit status. */
export async function runExtract(path: string, flags: ExtractFlags): Promise<number> {
  const { out, station, variable, set, axes, utcOffset } = flags;
  checkOutputs({ out }, [path]);
  const constants = station === undefined ? set : { ...set, baseStationId: station };
  const scratch = await mkdtemp(join(tmpdir(), 'tcslam-extract-'));
  try {
    const input = await toInput(path, scratch);
    let found = 0;
    await withChannelFile(input, { variables: variable, constants, axes, utcOffset }, async (file) => {
      found = await writePaths(file, extractorFor(input.name, file, flags), flags);
    });
    return found > 0 ? 0 : 2;
  } finally {
    await rm(scratch, { recursive: true });
  }
}

function extractorFor(name: string, { radio, keys, snapshots }: ChannelFile, flags: ExtractFlags): PathExtractor {
  try {
    const extractor = new PathExtractor(radio, flags);
    if ('taps' in radio || flags.learnResponse) {
      const every = Math.ceil(keys.length / LEARNING_SNAPSHOTS);
      const sample: Float64Array[] = [];
      let index = 0;
      for (const snapshot of snapshots()) if (index++ % every === 0) sample.push(snapshot);
      extractor.learn(sample);
    }
    for (const note of notesOn(extractor.reach, flags.at)) console.error(`note: ${note}`);
    return extractor;
  } catch (error) {
    throw error instanceof RangeError ? new FileError(name, undefined, error.message) : error;
  }
}

/** Gives the number of paths. */
async function writePaths(
  { keys, snapshots }: ChannelFile,
  extractor: PathExtractor,
  flags: ExtractFlags,
): Promise<number> {
  const table = new PathTable(keys, extractor.reach.angles, flags);
  const format = '{bar} {percentage}% | {value}/{total} snapshots | {eta_formatted} left';
  const bar = new SingleBar({ format, clearOnComplete: true, gracefulExit: false, linewrap: true }, Presets.rect);
  const hasBar = process.stderr.isTTY && !(flags.out === '-' && process.stdout.isTTY);
  const counts = { snapshots: 0, paths: 0, empty: 0, full: 0 };
  function* lines(): Generator<string> {
    yield table.header;
    let toldMs = performance.now();
    for (const snapshot of snapshots()) {
      const paths = extractor.extract(snapshot);
      yield table.rows(keys[counts.snapshots++], paths);
      counts.paths += paths.length;
      counts.empty += Number(paths.length === 0);
      counts.full += Number(paths.length === flags.maxPaths);
      if (hasBar) bar.increment();
      else if (performance.now() > toldMs + PROGRESS_MS) {
        console.error(`${counts.snapshots} of ${keys.length} snapshots`);
        toldMs = performance.now();
      }
    }
  }
  if (hasBar) bar.start(keys.length, 0);
  await pipeline(lines, flags.out === '-' ? process.stdout : createWriteStream(flags.out)).finally(() => bar.stop());
  if (counts.full > 0) console.error(`note: snapshots that reached --max-paths, and may hold more: ${counts.full}`);
  console.error(`snapshots: ${counts.snapshots}, paths: ${counts.paths}, snapshots without a path: ${counts.empty}`);
  return counts.paths;
}

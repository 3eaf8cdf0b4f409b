import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { quote } from '../../protocol/validation.js';
import { DriveRecorder } from '../../recordings/drive.js';
import { list } from '../../recordings/file-error.js';
import { checkOutputs, formatOf, type OutputFormat, PositionWriter } from '../../recordings/output.js';
import { openRecording, type Recording, type RecordingOptions } from '../../recordings/recording.js';
import { checkDrivePage, writeDrivePage } from './drive-page.js';
import { checkMapFiles, type MapOptions, readMap, writeMapFiles } from './map-files.js';
import { type Played, type PlayOptions, play, tell } from './play.js';
import { checkResultFiles, type ResultOptions, writeResults } from './results.js';
import { closeSources, connect, openSources, type PositionSource, type SourceOptions } from './sources.js';

const INTERRUPTED = 130;

export interface ReplayOptions extends RecordingOptions, SourceOptions, PlayOptions, MapOptions, ResultOptions {
  out?: string | undefined;
  format?: OutputFormat | undefined;
  html?: string | undefined;
}

/** What the user has asked for, checked. */
export interface Job {
  name: string;
  recording: Recording;
  options: ReplayOptions;
  output: { path: string; format: OutputFormat } | undefined;
}

/** Gives the exit status. */
export async function runReplay(inputs: string[], options: ReplayOptions): Promise<number> {
  const scratch = await mkdtemp(join(tmpdir(), 'tcslam-replay-'));
  try {
    const service = options.url ? await connect(options.url, options) : undefined;
    const recording = await openRecording(inputs, { ...options, settingsInUse: service?.keptSettings }, scratch);
    const settings = service?.keptSettings ?? recording.settings;
    const output = chooseOutput(recording, options);
    checkMapFiles(options, settings);
    const map = options.mapIn ? await readMap(options.mapIn, settings, scratch) : undefined;
    const sources = await openSources(settings, map, service, options);
    try {
      for (const note of recording.notes) tell(`note: ${note}`);
      if (service?.segment && service.keptSettings) {
        tell(`note: segment ${quote(service.segment)} exists, so its settings and map are used; --reset starts afresh`);
      }
      return await playAll(sources, { name: basename(resolve(inputs[0])), recording, options, output });
    } finally {
      await closeSources(sources);
    }
  } finally {
    await rm(scratch, { recursive: true });
  }
}

/** The first source's positions and map go into the files. The others are compared with it. Gives the exit status. */
export async function playAll([first, ...rivals]: readonly PositionSource[], job: Job): Promise<number> {
  const { recording, options, output } = job;
  const { html, vehicle } = options;
  const isCompared = rivals.length > 0;
  if (isCompared && (output || html || options.map || options.mapExport)) {
    tell(`note: the positions and the map that are written are those of ${first.name}`);
  }
  const writer = output && (await PositionWriter.open(output.path, output.format, first.settings));
  const drive = html ? new DriveRecorder(first, recording.truth, vehicle) : undefined;
  const main = await play(first, recording, options, { isCompared, writer, drive }).finally(() => writer?.close());
  await writeMapFiles(options, first);
  if (vehicle !== undefined && !main.outcome.placed.has(vehicle)) {
    throw new Error(`--vehicle ${quote(vehicle)} got no position; placed were: ${list(main.outcome.placed)}`);
  }
  if (drive && html) await writeDrivePage(html, drive.finish(job.name, main.diagnostics));

  const all = [main];
  const wasCut = ({ outcome }: Played): boolean => outcome.reports < recording.reports.count;
  for (const rival of wasCut(main) ? [] : rivals) {
    const played = await play(rival, recording, options, { isCompared });
    // A part of the drive cannot be compared with the whole.
    if (wasCut(played)) break;
    all.push(played);
  }
  await writeResults(all, options, output?.path === '-' ? console.error : console.log);
  if (wasCut(main) || all.length <= rivals.length) return INTERRUPTED;
  return all.some(({ outcome }) => outcome.faults.length > 0 || outcome.positions === 0) ? 2 : 0;
}

/** Refuses a wrong choice before the work starts. */
function chooseOutput({ truth, paths, reports }: Recording, options: ReplayOptions): Job['output'] {
  const { plot, cdf, summary, html, map, mapIn, out = options.format || !(truth || html) ? '-' : undefined } = options;
  if (!truth && (options.estimator?.length ?? 0) > 1) {
    throw new Error('--estimator with several names compares their errors, so it needs --truth');
  }
  checkResultFiles(options, truth !== undefined);
  if (html) checkDrivePage(html);
  const outputs = { out, plot, cdf, summary, html, map, 'map-export': options.mapExport };
  checkOutputs(outputs, mapIn ? [...paths, mapIn] : paths);
  if (!out) return undefined;
  const format = options.format ?? formatOf(out);
  const { vehicleIds } = reports;
  if ((format === 'tum' || format === 'nmea') && options.vehicle === undefined && vehicleIds.size > 1) {
    throw new Error(`${format.toUpperCase()} holds one vehicle; add --vehicle with one of: ${list(vehicleIds)}`);
  }
  return { path: out, format };
}

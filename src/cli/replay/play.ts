import { Presets, SingleBar } from 'cli-progress';
import type { Diagnostic } from '../../protocol/index.js';
import type { DriveRecorder } from '../../recordings/drive.js';
import { list, printable } from '../../recordings/file-error.js';
import type { PositionWriter } from '../../recordings/output.js';
import type { Recording } from '../../recordings/recording.js';
import { ReplayOutcome } from '../../recordings/replay.js';
import { Accuracy } from './accuracy.js';
import { SeenDiagnostics } from './seen-diagnostics.js';
import type { PositionSource } from './sources.js';

/** A step may hold a whole drive, whose text would not fit in one string. */
const POSITIONS_PER_WRITE = 1000;

export interface PlayOptions {
  vehicle?: string | undefined;
  settleS: number;
}

interface Outlets {
  /** Other sources are played too, so each line of news names its own. */
  isCompared: boolean;
  writer?: PositionWriter | undefined;
  drive?: DriveRecorder | undefined;
}

/** What one source made of a recording. */
export interface Played {
  name: string;
  outcome: ReplayOutcome;
  diagnostics: Diagnostic[];
  accuracy: Accuracy | undefined;
}

export const tell = (line: string): void => console.error(printable(line));

/** Takes a recording through one source, and tells how it went. */
export async function play(
  source: PositionSource,
  { reports, truth }: Recording,
  { vehicle, settleS }: PlayOptions,
  { isCompared, writer, drive }: Outlets,
): Promise<Played> {
  const { name } = source;
  const outcome = new ReplayOutcome();
  const accuracy = truth && new Accuracy(truth, settleS * 1000);
  const seen = new SeenDiagnostics(source);
  // Ctrl-C ends after the step in flight, so that the output is whole and a temporary segment is deleted.
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort();
  process.once('SIGINT', stop);
  const format = `{bar} {percentage}% | ${name}, ${reports.count} reports | {eta_formatted} left`;
  const bar = new SingleBar({ format, clearOnComplete: true, gracefulExit: false, linewrap: true }, Presets.rect);
  if (!writer?.isOnTerminal) bar.start(1, 0);
  try {
    for await (const step of source.solve(reports, {
      signal: interrupt.signal,
      report: (share) => bar.update(share),
    })) {
      outcome.add(step);
      const chosen = step.positions.filter(({ vehicleId }) => vehicleId === (vehicle ?? vehicleId));
      for (const position of chosen) accuracy?.add(position);
      for (let at = 0; at < chosen.length; at += POSITIONS_PER_WRITE) {
        await writer?.write(chosen.slice(at, at + POSITIONS_PER_WRITE));
      }
      await drive?.add(step);
      await seen.afterStep();
    }
  } finally {
    bar.stop();
    process.off('SIGINT', stop);
  }
  const prefix = isCompared ? `${name}: ` : '';
  for (const line of describe(outcome)) tell(prefix + line);
  const diagnostics = await seen.all();
  for (const { code, message, vehicleIds, baseStationIds } of diagnostics) {
    const names = Object.entries({ vehicles: vehicleIds, stations: baseStationIds }).map(([kind, ids]) =>
      ids ? `; ${kind}: ${list(ids)}` : '',
    );
    tell(`${prefix}warning: ${message} (${code}${names.join('')})`);
  }
  return { name, outcome, diagnostics, accuracy };
}

function describe({ faults, reports, positions, placed, rejected, neverPlaced }: ReplayOutcome): string[] {
  const rejections = [...rejected].map(([code, count]) => `${count} ${code}`).join(', ') || 'none';
  return [
    ...faults,
    `reports: ${reports}, positions: ${positions}, vehicles: ${placed.size}, rejected: ${rejections}`,
    ...(neverPlaced.size > 0 ? [`never placed, for want of a fix or a match to the map: ${list(neverPlaced)}`] : []),
  ];
}

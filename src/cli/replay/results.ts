// What a replay says of its errors: the table, the summary and the figures.
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { printable } from '../../recordings/file-error.js';
import { type Accuracy, type Statistics, statisticsOf } from './accuracy.js';
import type { Played, PlayOptions } from './play.js';

export interface ResultOptions extends Pick<PlayOptions, 'settleS'> {
  plot?: string | undefined;
  cdf?: string | undefined;
  summary?: string | undefined;
}

type Row = [name: string, statistics: Statistics | undefined];

const metres = (value: number): string => value.toFixed(3);
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
/** Scripts read the table by column, so a new one goes last. */
const COLUMNS: [heading: string, field: keyof Statistics, format: (value: number) => string][] = [
  ['scored', 'scored', String],
  ['median m', 'medianM', metres],
  ['mean m', 'meanM', metres],
  ['p90 m', 'p90M', metres],
  ['max m', 'maxM', metres],
  ['misled', 'misledShare', percent],
  ['RMSE m', 'rmseM', metres],
  ['p95 m', 'p95M', metres],
  ['covered', 'coverage95', percent],
];

/** Refuses a wrong choice before the work starts. */
export function checkResultFiles({ plot, cdf, summary }: ResultOptions, hasTruth: boolean): void {
  const endsIn = (path: string, extension: string): boolean => extname(path).toLowerCase() === extension;
  for (const [flag, path] of Object.entries({ plot, cdf })) {
    if (path && !hasTruth) throw new Error(`--${flag} draws the error, so it needs --truth`);
    if (path && !endsIn(path, '.svg')) throw new Error(`--${flag} writes SVG; give a name ending in .svg`);
  }
  if (summary && !endsIn(summary, '.json')) throw new Error('--summary writes JSON; give a name ending in .json');
}

export async function writeResults(
  all: readonly Played[],
  { plot, cdf, summary, settleS }: ResultOptions,
  print: (text: string) => void,
): Promise<void> {
  if (summary) await writeFile(summary, `${JSON.stringify({ settleS, estimators: all.map(summaryOf) }, null, 2)}\n`);
  const judged = all.flatMap(({ name, accuracy }) => (accuracy ? { name, accuracy } : []));
  if (judged.length === 0 || all.every(({ outcome }) => outcome.positions === 0)) return;
  const accuracies = judged.map(({ accuracy }) => accuracy);
  requireScores(accuracies);
  const totals = judged.map(({ name, accuracy }): Row => [name, statisticsOf(accuracy.settled())]);
  print(
    totals.length > 1
      ? table('estimator', totals)
      : table('vehicle', [...rowsOfVehicles(accuracies[0]), ['(all)', totals[0][1]]]),
  );
  if (!plot && !cdf) return;
  // Loaded here, since its libraries would slow the start of every replay.
  const { drawDistribution, drawOverTime } = await import('./figures.js');
  if (plot) await writeFile(plot, drawOverTime(judged));
  if (cdf) await writeFile(cdf, drawDistribution(judged));
}

function requireScores(accuracies: readonly Accuracy[]): void {
  if (accuracies.every(({ scored }) => scored.size === 0)) {
    throw new Error(
      'no position has a truth; check its vehicle ids and times, or raise --truth-gap-ms if it is sparse',
    );
  }
  if (accuracies.every((accuracy) => accuracy.settled().length === 0)) {
    const remedy = 'try --settle-s 0, or raise --truth-gap-ms if the truth is sparse';
    throw new Error(`only positions within --settle-s of their vehicle's first have a truth; ${remedy}`);
  }
}

const rowsOfVehicles = (accuracy: Accuracy): Row[] =>
  [...accuracy.scored.keys()]
    .map((vehicleId): Row => [vehicleId, statisticsOf(accuracy.settled(vehicleId))])
    .filter(([, statistics]) => statistics);

function table(heading: string, rows: readonly Row[]): string {
  const lines = [
    [heading, ...COLUMNS.map(([name]) => name)],
    ...rows.map(([name, statistics]) => [
      printable(name),
      ...COLUMNS.map(([, field, format]) => (statistics ? format(statistics[field]) : '-')),
    ]),
  ];
  const width = lines.reduce((widest, [name]) => Math.max(widest, name.length), 0);
  return lines
    .map(([name, ...cells]) => [name.padEnd(width), ...cells.map((cell) => cell.padStart(9))].join(' '))
    .join('\n');
}

function summaryOf({ name, outcome, diagnostics, accuracy }: Played): object {
  return {
    name,
    reports: outcome.reports,
    positions: outcome.positions,
    rejected: Object.fromEntries(outcome.rejected),
    neverPlaced: [...outcome.neverPlaced],
    diagnostics,
    all: accuracy && statisticsOf(accuracy.settled()),
    vehicles: accuracy && rowsOfVehicles(accuracy).map(([vehicleId, statistics]) => ({ vehicleId, ...statistics })),
  };
}

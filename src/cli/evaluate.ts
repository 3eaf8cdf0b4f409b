import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Presets, SingleBar } from 'cli-progress';
import { Command, Option } from 'commander';
import {
  comparisonTable,
  pooledFigures,
  pooledTable,
  scenesCsv,
  scenesTable,
  traitsTable,
  worstScenes,
} from '../simulation/drawn/report.js';
import {
  integrityCsv,
  integrityHolds,
  integrityLapses,
  integrityRuns,
  integrityTable,
} from '../simulation/evaluation/integrity.js';
import { lifetimeChecks, lifetimeReport, runLifetime } from '../simulation/evaluation/lifetime.js';
import { RADIOS, radiosTable } from '../simulation/evaluation/radios.js';
import { type StreetResult, streetsCsv, streetsTable } from '../simulation/evaluation/streets.js';
import { summarise, toCsv, toTable } from '../simulation/evaluation/summary.js';
import { replaceSection } from '../simulation/evaluation/tables.js';
import { DENSITIES } from '../simulation/evaluation/trial.js';
import { SCENARIOS, type ScenarioName } from '../simulation/scenarios.js';
import { wholeNumber } from './arguments.js';
import { runJobs } from './evaluate/pool.js';
import { loadBuild } from './evaluate/sources.js';

interface EvaluateFlags {
  suite: keyof typeof SUITES;
  scenario?: ScenarioName[];
  scene?: number[];
  against?: string;
  save?: string;
  runs?: number;
  vehicles?: number;
  seed: string;
  workers: number;
  out: string;
  into?: string;
}

interface Findings {
  table: string;
  /** Printed ahead of the table. */
  detail?: string | undefined;
  files: Record<string, string>;
  failed?: boolean;
}

const DEFAULT_RUNS = { paper: 200, drawn: 200, streets: 4, radios: 8, integrity: 4 };
const DEFAULT_VEHICLES = 10_000;

const seedsOf = (seed: string, runs: number): string[] => Array.from({ length: runs }, (_, run) => `${seed}/${run}`);

async function withProgress<Result>(steps: number, work: (step: () => void) => Result): Promise<Awaited<Result>> {
  const bar = new SingleBar({ clearOnComplete: true }, Presets.rect);
  bar.start(steps, 0);
  try {
    return await work(() => bar.increment());
  } finally {
    bar.stop();
  }
}

async function paper({ runs = DEFAULT_RUNS.paper, seed, workers }: EvaluateFlags): Promise<Findings> {
  // Loaded late, so that the other commands start without the plotting library.
  const { drawFigures } = await import('../simulation/evaluation/figures.js');
  const trials = seedsOf(seed, runs).flatMap((seed) => DENSITIES.map((vehicles) => ({ vehicles, seed })));
  const cells = summarise(await withProgress(trials.length, (step) => runJobs('paper', trials, workers, step)));
  const table = toTable(cells);
  return { table, files: { 'table.md': table, 'results.csv': toCsv(cells), ...drawFigures(cells, trials[0].seed) } };
}

async function drawn({
  runs = DEFAULT_RUNS.drawn,
  scene,
  seed,
  against,
  save,
  workers,
}: EvaluateFlags): Promise<Findings> {
  if (against) await loadBuild(against);
  const inputs = [...(scene ? new Set(scene) : Array(runs).keys())].map((number) => ({ seed, number, against, save }));
  const results = await withProgress(inputs.length, (step) => runJobs('drawn', inputs, workers, step));
  const listed = scene ? results : worstScenes(results);
  const pooled = against ? comparisonTable(results) : pooledTable(results);
  const files = {
    'drawn.md': [pooled, traitsTable(results), scenesTable(results)].join('\n'),
    'drawn.csv': scenesCsv(results),
    'drawn.json': `${JSON.stringify(pooledFigures(results), null, 2)}\n`,
  };
  const failed = results.some(({ score }) => score.failure);
  if (scene) return { table: scenesTable(listed), files, failed };
  return {
    table: pooled,
    detail: listed.length > 0 ? `The worst scenes:\n${scenesTable(listed)}` : undefined,
    files,
    failed,
  };
}

function playAll(names: ScenarioName[], runs: number, { seed, workers }: EvaluateFlags): Promise<StreetResult[]> {
  const inputs = names.flatMap((scenario) => seedsOf(seed, runs).map((seed) => ({ scenario, seed })));
  return withProgress(inputs.length, (step) => runJobs('streets', inputs, workers, step));
}

async function streets(flags: EvaluateFlags): Promise<Findings> {
  const names = [...new Set(flags.scenario ?? (Object.keys(SCENARIOS) as ScenarioName[]))];
  const results = await playAll(names, flags.runs ?? DEFAULT_RUNS.streets, flags);
  const table = streetsTable(results, 'scenario');
  return {
    table,
    detail: names.length === 1 ? streetsTable(results, 'seed') : undefined,
    files: { 'streets.md': table, 'streets.csv': streetsCsv(results) },
  };
}

async function radios(flags: EvaluateFlags): Promise<Findings> {
  const results = await playAll(Object.keys(RADIOS) as ScenarioName[], flags.runs ?? DEFAULT_RUNS.radios, flags);
  const table = radiosTable(results);
  return { table, files: { 'radios.md': table, 'radios.csv': streetsCsv(results) } };
}

async function integrity({ runs = DEFAULT_RUNS.integrity, seed, workers }: EvaluateFlags): Promise<Findings> {
  const inputs = integrityRuns(seedsOf(seed, runs));
  const results = await withProgress(inputs.length, (step) => runJobs('integrity', inputs, workers, step));
  const table = integrityTable(results);
  const files = { 'integrity.md': table, 'integrity.csv': integrityCsv(results) };
  return { table, detail: integrityLapses(results), files, failed: !integrityHolds(results) };
}

async function lifetime({ vehicles = DEFAULT_VEHICLES, seed }: EvaluateFlags): Promise<Findings> {
  const stages = await withProgress(vehicles, (step) => runLifetime(vehicles, seed, step));
  const table = lifetimeReport(stages);
  return { table, files: { 'lifetime.md': table }, failed: Object.values(lifetimeChecks(stages)).includes(false) };
}

const SUITES = { paper, drawn, streets, radios, integrity, lifetime };

async function evaluate(flags: EvaluateFlags): Promise<void> {
  const { suite, out, into } = flags;
  if (flags.scenario && suite !== 'streets') throw new Error('--scenario belongs to --suite streets');
  for (const name of ['scene', 'against', 'save'] as const) {
    if (flags[name] && suite !== 'drawn') throw new Error(`--${name} belongs to --suite drawn`);
  }
  if (flags.scene && flags.runs) throw new Error('--scene names the scenes to play; leave out --runs');
  if (flags.vehicles && suite !== 'lifetime') throw new Error('--vehicles belongs to --suite lifetime');
  if (flags.runs && suite === 'lifetime') throw new Error('--suite lifetime is one run; give --vehicles, not --runs');
  const renewed = async (path: string, table: string): Promise<string> =>
    replaceSection(await readFile(path, 'utf8'), suite, table);
  // A page that cannot take the table should say so before the minutes of work.
  if (into) await renewed(into, '');
  await mkdir(out, { recursive: true });
  const { table, detail, files, failed } = await SUITES[suite](flags);
  for (const [name, content] of Object.entries(files)) await writeFile(join(out, name), content);
  if (into) await writeFile(into, await renewed(into, table));
  if (detail) console.log(detail);
  console.log(`${table}\nWritten to ${out}: ${Object.keys(files).join(', ')}`);
  if (failed) process.exitCode = 1;
}

export function evaluateCommand(): Command {
  return new Command('evaluate')
    .description(
      "run the paper's experiment, scenes drawn at random or the named scenarios offline, and write the results",
    )
    .addOption(new Option('--suite <name>', 'what to run').choices(Object.keys(SUITES)).default('paper'))
    .addOption(
      new Option('--scenario <names...>', 'only these streets; one alone is also listed by seed')
        .choices(Object.keys(SCENARIOS))
        .implies({ suite: 'streets' }),
    )
    .addOption(
      new Option('--scene <numbers...>', 'only these drawn scenes')
        .argParser((text, earlier: number[] = []) => [...earlier, wholeNumber(0)(text)])
        .implies({ suite: 'drawn' }),
    )
    .addOption(
      new Option('--against <folder>', 'compare with the build in this folder, on the same drawn scenes').implies({
        suite: 'drawn',
      }),
    )
    .addOption(
      new Option('--save <folder>', 'keep each drawn scene there, as a recording and a scene file').implies({
        suite: 'drawn',
      }),
    )
    .option(
      '--runs <n>',
      `runs of each case (default: ${Object.entries(DEFAULT_RUNS)
        .map(([suite, runs]) => `${runs} for ${suite}`)
        .join(', ')})`,
      wholeNumber(1, 100_000),
    )
    .option(
      '--vehicles <n>',
      `vehicles that pass in the lifetime suite (default: ${DEFAULT_VEHICLES})`,
      wholeNumber(100, 100_000),
    )
    .option('--seed <text>', 'the same seed gives the same results', '0')
    .option('--workers <n>', 'processes', wholeNumber(1, 256), availableParallelism())
    .option('--out <folder>', 'where to write', 'results')
    .option('--into <page>', 'also put the table into this Markdown file, between <!-- suite --> and <!-- /suite -->')
    .addHelpText(
      'after',
      `
Examples:
  tcslam evaluate --runs 10 --out quick
  tcslam evaluate --suite drawn --seed mine
  tcslam evaluate --against ../last-release
  tcslam evaluate --scene 17 42 --save scenes
  tcslam evaluate --suite streets
  tcslam evaluate --scenario trucks --runs 20
  tcslam evaluate --suite radios --into docs/radio.md
  tcslam evaluate --suite integrity
  tcslam evaluate --suite lifetime --vehicles 1000`,
    )
    .action(evaluate);
}

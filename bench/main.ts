// The tables of docs/performance.md, as Markdown.
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { wholeNumber } from '../src/cli/arguments.js';
import { markdownTable, replaceSection } from '../src/simulation/evaluation/tables.js';
import { estimatorsTable, mapSizesTable } from './estimators.js';
import { extractionTable } from './extraction.js';
import { fanOutTable } from './fan-out.js';
import { isolationTable } from './isolation.js';
import { restartTable } from './restart.js';
import { pathsTable, roadsTable, treesTable } from './scenes.js';
import type { Load } from './service-traffic.js';
import type { Table } from './table.js';
import { comparisonTable, passingTable, segmentSizeTable, sizingTable } from './throughput.js';
import { trackTable } from './track.js';

const TABLES: Record<string, (load: Load) => Table | Promise<Table>> = {
  machine: () => ({
    titles: ['Processor', 'Cores', 'Node'],
    rows: [[cpus()[0]?.model ?? 'unknown', availableParallelism(), process.versions.node]],
  }),
  batches: (load) => comparisonTable('batches', [load]),
  sockets: (load) => comparisonTable('sockets', [{ ...load, segments: Math.ceil(0.8 * load.segments) }, load]),
  passing: passingTable,
  sizing: sizingTable,
  'segment-sizes': segmentSizeTable,
  'fan-out': fanOutTable,
  isolation: isolationTable,
  track: trackTable,
  restart: restartTable,
  paths: pathsTable,
  roads: roadsTable,
  trees: treesTable,
  estimators: estimatorsTable,
  'map-sizes': mapSizesTable,
  extraction: extractionTable,
};

async function run(names: string[], { into, ...load }: Load & { into?: string }): Promise<void> {
  const chosen = names.length > 0 ? names : Object.keys(TABLES);
  // A page that lacks a place fails now, not minutes later.
  if (into) for (const name of chosen) replaceSection(readFileSync(into, 'utf8'), name, '');
  for (const name of chosen) {
    const startMs = performance.now();
    const { titles, rows } = await TABLES[name](load);
    const table = markdownTable(
      titles,
      rows.map((row) => row.map(String)),
    );
    console.log(`${name} (${((performance.now() - startMs) / 1000).toFixed(0)} s)\n\n${table}`);
    if (into) writeFileSync(into, replaceSection(readFileSync(into, 'utf8'), name, table));
  }
}

await new Command('npm run bench --')
  .addArgument(new Argument('[tables...]', 'by default, all').choices(Object.keys(TABLES)))
  .option('--into <page>', 'also put each table into this Markdown file, between <!-- name --> and <!-- /name -->')
  .option('--segments <n>', 'segments under load', wholeNumber(1), 25)
  .option('--vehicles <n>', 'vehicles in each', wholeNumber(1), 40)
  .option('--seconds <n>', 'the length of a load', wholeNumber(4), 10)
  .action(run)
  .parseAsync();

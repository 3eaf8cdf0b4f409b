import { basename } from 'node:path';
import { quote } from '../protocol/validation.js';
import { list } from './file-error.js';
import type { HeaderClues } from './formats/grid.js';
import { Vocabulary } from './table/vocabulary.js';
import { reportColumns, type TableReportOptions } from './table-reports.js';
import { TRUTH_COLUMNS } from './truth.js';

/** The options for a recording's tables. A key of `columns` or `constants` holds for one file if it starts with `FILE:`. */
export interface TablesOptions extends Omit<TableReportOptions, 'shiftMs' | 'holdsFixes'> {
  header?: string[] | undefined;
  /** Milliseconds to add to the times of each file that is named. */
  shifts?: Record<string, number> | undefined;
}

const isNameOf = (path: string, given: string): boolean => given === path || given === basename(path);

/** Refuses options that would otherwise do nothing. */
export function checkOptions(
  { from, columns = {}, constants = {}, shifts = {} }: TablesOptions,
  paths: string[],
): void {
  const vocabularies = [new Vocabulary(reportColumns(from)), new Vocabulary(TRUTH_COLUMNS)];
  const requireColumn = (flag: string, name: string): void => {
    if (vocabularies.some((vocabulary) => vocabulary.meaningOf(name))) return;
    const known = new Set(vocabularies.flatMap(({ units }) => Object.keys(units)));
    throw new Error(`${flag}: ${quote(name)} is none of ${[...known].join(', ')}`);
  };
  const requireFile = (flag: string, name: string): void => {
    if (paths.some((path) => isNameOf(path, name))) return;
    throw new Error(
      `${flag}: ${quote(name)} is none of the files that are read: ${list(paths.map((path) => basename(path)))}`,
    );
  };
  for (const ours of Object.values(columns)) if (ours !== '') requireColumn('--column', ours);
  for (const key of Object.keys(constants)) {
    const colon = key.lastIndexOf(':');
    if (colon >= 0) requireFile('--set', key.slice(0, colon));
    requireColumn('--set', key.slice(colon + 1));
  }
  for (const name of Object.keys(shifts)) requireFile('--shift-ms', name);
}

export function optionsFor(path: string, options: TablesOptions): TableReportOptions {
  const own = (all: Record<string, string> = {}): Record<string, string> => {
    const scoped = Object.entries(all).flatMap(([key, value]) => {
      const file = [path, basename(path)].find((name) => key.startsWith(`${name}:`));
      return file ? [[key.slice(file.length + 1), value]] : [];
    });
    return { ...all, ...Object.fromEntries(scoped) };
  };
  const shiftMs = Object.entries(options.shifts ?? {}).find(([name]) => isNameOf(path, name))?.[1];
  return { ...options, columns: own(options.columns), constants: own(options.constants), shiftMs };
}

/** A table is found by the columns of reports and by those of the truth. */
export function cluesFor({ from, columns }: TableReportOptions, header: string[] | undefined): HeaderClues {
  const vocabularies = [new Vocabulary(reportColumns(from, true), columns), new Vocabulary(TRUTH_COLUMNS, columns)];
  return {
    header,
    isColumn: (name) => vocabularies.some((vocabulary) => vocabulary.isColumn(name)),
    isTime: (name) => vocabularies[0].isTime(name),
    isVehicle: (name) => vocabularies[0].meaningOf(name)?.column === 'vehicleId',
  };
}

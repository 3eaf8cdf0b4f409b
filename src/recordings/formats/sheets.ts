import { quote } from '../../protocol/validation.js';
import type { Allowance } from './allowance.js';
import {
  type Cell,
  type GridRow,
  type HeaderClues,
  headerOf,
  MAX_TITLE_ROWS,
  NoTableError,
  type Tables,
} from './grid.js';
import { HEAP_BYTES } from './values.js';
import type { Sheet, SheetRow } from './workbook.js';

/** Each sheet of a workbook that has a header row is a table. */
export function readSheets(name: string, sheets: Sheet[], clues: HeaderClues, allowance: Allowance): Tables {
  const tables: Tables = { grids: [], notes: [] };
  for (const sheet of sheets) {
    const title = `${name}: sheet ${quote(sheet.name)}`;
    const head: SheetRow[] = [];
    for (const row of sheet.rows()) if (head.push(row) === MAX_TITLE_ROWS) break;
    const header = headerOf(head.map(denseCells), clues);
    // A sheet of remarks may well hold one word such as "time".
    if (!header || header.names.filter(clues.isColumn).length < 2) {
      if (head.length > 0) tables.notes.push(`${title} is not read, as it has no header row`);
      continue;
    }

    allowance.expand(sheet.size);
    const headerRow = head[header.index]?.number ?? 0;
    const columns = [...header.names.keys()].filter((column) => header.names[column] !== '');
    const rows: GridRow[] = [];
    let [broken, stray] = ['', ''];
    for (const { number, cells, errorColumn } of sheet.rows()) {
      if (number <= headerRow) continue;
      const named = columns.map((column) => cells.get(column) ?? '');
      allowance.hold(named.reduce(addHeapBytes, 2 * HEAP_BYTES.object));
      rows.push({ place: `row ${number}`, cells: named });
      if (errorColumn !== undefined) broken ||= cellName(errorColumn, number);
      for (const column of cells.keys()) if (column >= header.names.length) stray ||= cellName(column, number);
    }
    tables.grids.push({
      name,
      part: sheet.name,
      names: columns.map((column) => header.names[column]),
      headerPlace: headerRow > 0 ? `row ${headerRow}` : undefined,
      rows: () => rows,
    });
    if (broken) tables.notes.push(`${title}: cells that show an error, such as ${broken}, are read as empty`);
    if (stray) tables.notes.push(`${title}: cells with no name above them, such as ${stray}, are not read`);
  }
  if (tables.grids.length === 0) throw new NoTableError(name, undefined, 'no sheet has a header row');
  return tables;
}

function denseCells({ cells }: SheetRow): Cell[] {
  const length = Math.max(-1, ...cells.keys()) + 1;
  return Array.from({ length }, (_, column) => cells.get(column) ?? '');
}

function addHeapBytes(sum: number, cell: Cell): number {
  return sum + 8 + (typeof cell === 'number' ? HEAP_BYTES.number : 2 * cell.length);
}

function cellName(column: number, row: number | ''): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return `${column < 26 ? '' : cellName(Math.floor(column / 26) - 1, '')}${letter}${row}`;
}

import { factorsTo, isUnit, simplify, type Unit } from './units.js';

/** Columns by name, with the unit of each that holds numbers. */
export type Columns = Record<string, Unit | 'text'>;

export const TIME_COLUMNS = ['timeMs', 'timeS', 'time'];
/** Every table has a time, and may name a vehicle. */
const KEY_COLUMNS: Columns = { vehicleId: 'text', timeMs: 'ms', timeS: 's', time: 'text' };

export interface ColumnSet {
  columns: Columns;
  /** Columns that a wide table may have once for each path. */
  perPath?: Columns;
  /** Other names for a column, without its unit. */
  aliases?: Record<string, string>;
}

/** How a file's column is read. */
export interface Meaning {
  /** Our name for it, or '' to skip it. */
  column: string;
  /** Converts its values to our unit. */
  factor: number;
  /** Its path's number, in a wide table. */
  slot?: number;
  /** The unit that the file gives for it, where that is at odds with its name. */
  wrongUnit?: string;
}

interface Spelling extends Meaning {
  statesUnit: boolean;
}

/** The names under which a table may have each column: ours, in any unit, with a path's number, or the user's own. */
export class Vocabulary {
  readonly units: Columns;
  private readonly spellings = new Map<string, Spelling>();
  /** Names without their unit, such as `range`. */
  private readonly stems = new Map([['timestamp', 'timeMs']]);

  /** `renames` maps the file's names to ours. Those that lead to no column of this set are meant for another table. */
  constructor(
    private readonly set: ColumnSet,
    renames: Record<string, string> = {},
  ) {
    this.units = { ...KEY_COLUMNS, ...set.columns, ...set.perPath };
    const own = Object.entries(this.units).map(([column, unit]) => {
      const name = simplify(column);
      const statesUnit = unit !== 'text' && /[A-Z]/.test(column) && name.endsWith(unit);
      const stem = statesUnit ? name.slice(0, -unit.length) : name;
      if (unit !== 'text' && !this.stems.has(stem)) this.stems.set(stem, column);
      return [name, { column, factor: 1, statesUnit }] as const;
    });
    for (const [alias, column] of Object.entries(set.aliases ?? {})) {
      this.stems.set(simplify(alias), column);
      this.spellings.set(simplify(alias), { column, factor: 1, statesUnit: false });
    }
    for (const [stem, column] of this.stems) {
      for (const [unit, factor] of this.factors(column))
        this.spellings.set(stem + unit, { column, factor, statesUnit: true });
    }
    for (const [name, spelling] of own) this.spellings.set(name, spelling);
    const renamed = Object.entries(renames).map(
      ([theirs, ours]) => [simplify(theirs), ours ? this.meaningOf(ours) : { column: '', factor: 1 }] as const,
    );
    for (const [name, meaning] of renamed) if (meaning) this.spellings.set(name, { ...meaning, statesUnit: true });
  }

  /** `unit` is the cell under the name, in a table with a row of units. */
  meaningOf(name: string, unit = ''): Meaning | undefined {
    const plain = this.unnumbered(name.replace(/^(motion|paths)\.(?!\d)/, ''), unit);
    const [, before, digits, after] = /^(\D*)(\d+)(\D*)$/.exec(name) ?? [];
    if (plain || digits === undefined) return plain;
    const rest = `${before} ${after}`;
    // `paths.0.id` is `pathId`, but `path1_rangeM` is `rangeM`.
    const meaning =
      this.unnumbered(rest.replace(/paths/i, 'path'), unit) ?? this.unnumbered(rest.replace(/paths?|mpc/i, ''), unit);
    const isPerPath = meaning && (meaning.column === '' || this.isPerPath(meaning.column));
    return isPerPath ? { ...meaning, slot: Number(digits) } : undefined;
  }

  /** Also true of a name that lacks only its unit, but not of one that the user skips. */
  isColumn(name: string): boolean {
    const meaning = this.meaningOf(name);
    return meaning ? meaning.column !== '' : this.stems.has(simplify(name).replace(/\d+$/, ''));
  }

  isTime(name: string): boolean {
    return TIME_COLUMNS.includes(this.meaningOf(name)?.column ?? '');
  }

  isPerPath(column: string): boolean {
    return Object.hasOwn(this.set.perPath ?? {}, column);
  }

  private unnumbered(name: string, unit: string): Meaning | undefined {
    const whole = this.withUnit(name, unit);
    if (whole?.column === '') return whole;
    // The unit is split off first, or `rangeM (m)` would be in millimetres.
    for (const { index } of name.matchAll(/(?<=[\p{L}\p{N}])[\s_/([]/gu)) {
      const split = isUnit(name.slice(index)) && this.withUnit(name.slice(0, index), name.slice(index));
      if (split && (!unit || this.factors(split.column).get(simplify(unit)) === split.factor)) return split;
    }
    return whole;
  }

  private withUnit(name: string, unit: string): Meaning | undefined {
    const spelling = this.spellings.get(simplify(name));
    if (simplify(unit) === '' || spelling?.column === '') return spelling;
    const column = spelling?.statesUnit ? spelling.column : (this.stems.get(simplify(name)) ?? spelling?.column);
    if (column === undefined || this.units[column] === 'text') return spelling;
    const factor = this.factors(column).get(simplify(unit));
    const wrong = spelling && { ...spelling, wrongUnit: unit.replace(/^[\s_/([]+|[)\]]+$/g, '') };
    if (spelling?.statesUnit) return factor === spelling.factor || !isUnit(unit) ? spelling : wrong;
    if (factor !== undefined) return { column, factor };
    return spelling && this.units[spelling.column] === 'text' ? spelling : wrong;
  }

  private factors(column: string): Map<string, number> {
    const unit = this.units[column];
    return unit === undefined || unit === 'text' ? new Map() : factorsTo(unit);
  }
}

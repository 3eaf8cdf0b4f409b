// Tells that parsed JSON passes a schema without building zod's copy of it. It knows only strict objects, lists and
// bounded numbers, and asks zod about every other field. It may refuse what the schema takes, and never the reverse.
import { z } from 'zod';

/** One class for every kind of value, so that V8 sees one shape. */
export class QuickCheck {
  private readonly takesNull: boolean;
  private readonly isRequired: boolean;
  /** The bounds of a number, or of a list's length. NaN for any other value. */
  private readonly least: number = Number.NaN;
  private readonly most: number = Number.NaN;
  private readonly fields: Map<string, QuickCheck> | undefined;
  private readonly requiredFields: number = 0;
  private readonly item: QuickCheck | undefined;
  private readonly other: z.ZodType | undefined;

  /** The schema must not transform what it takes. */
  constructor(schema: z.ZodType) {
    this.takesNull = schema.safeParse(null).success;
    this.isRequired = !schema.safeParse(undefined).success;
    const inner = unwrapped(schema);
    const checks = inner.def.checks?.map((check) => check._zod.def) ?? [];
    if (inner instanceof z.ZodNumber && !inner.format && checks.every(isInclusiveBound)) {
      this.least = Math.max(inner.minValue ?? Number.NEGATIVE_INFINITY, -Number.MAX_VALUE);
      this.most = Math.min(inner.maxValue ?? Number.POSITIVE_INFINITY, Number.MAX_VALUE);
    } else if (inner instanceof z.ZodObject && checks.length === 0) {
      this.fields = new Map(Object.entries(inner.shape).map(([name, field]) => [name, new QuickCheck(field)]));
      this.requiredFields = [...this.fields.values()].filter(({ isRequired }) => isRequired).length;
    } else if (inner instanceof z.ZodArray && checks.every(isLongest)) {
      this.item = new QuickCheck(inner.element as z.ZodType);
      this.most = Math.min(...checks.map(({ maximum }) => maximum));
    } else this.other = z.compile(inner);
  }

  passes(value: unknown): boolean {
    if (value === null) return this.takesNull;
    if (this.fields) return this.passesObject(value, this.fields);
    if (this.item) return this.passesList(value, this.item);
    if (this.other) return this.other.safeParse(value).success;
    return typeof value === 'number' && value >= this.least && value <= this.most;
  }

  private passesObject(value: unknown, fields: Map<string, QuickCheck>): boolean {
    if (typeof value !== 'object' || Object.getPrototypeOf(value) !== Object.prototype) return false;
    let required = 0;
    for (const name in value) {
      const field = fields.get(name);
      if (!field?.passes((value as Record<string, unknown>)[name])) return false;
      if (field.isRequired) required++;
    }
    return required === this.requiredFields;
  }

  private passesList(value: unknown, item: QuickCheck): boolean {
    if (!Array.isArray(value) || value.length > this.most) return false;
    for (let i = 0; i < value.length; i++) if (!item.passes(value[i])) return false;
    return true;
  }
}

function unwrapped(schema: z.ZodType): z.ZodType {
  const isWrapper = schema instanceof z.ZodOptional || schema instanceof z.ZodNullable;
  return isWrapper && !schema.def.checks?.length ? unwrapped(schema.unwrap() as z.ZodType) : schema;
}

const isInclusiveBound = (check: z.core.$ZodCheckDef): boolean =>
  (check.check === 'greater_than' || check.check === 'less_than') && 'inclusive' in check && check.inclusive === true;

const isLongest = (check: z.core.$ZodCheckDef): check is z.core.$ZodCheckMaxLengthDef => check.check === 'max_length';

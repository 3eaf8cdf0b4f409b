import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { ServiceError } from './errors.js';
import type { Limits } from './limits.js';

const LONGEST_ECHO = 64;
const ISSUES_TOLD = 3;

/** A caller's text, cut short and escaped, to put in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_ECHO ? `${text.slice(0, LONGEST_ECHO)}…` : text);
}

/** A name is near if at most this share of its letters must change. */
const NEAR_SHARE = 0.4;

/** Prefers a name that only adds a unit (`range` to `rangeM`), the commonest slip, or that cuts a word short. */
function nearName(name: string, valid: string[]): string | undefined {
  const lower = valid.map((candidate) => candidate.toLowerCase());
  const given = name
    .slice(0, LONGEST_ECHO)
    .toLowerCase()
    .replace(/[\s_-]/g, '');
  const starts = (whole: string, start: string): boolean => start.length > 2 && whole.startsWith(start);
  const [near] = [
    lower.filter((candidate) => starts(candidate, given)),
    lower.filter((candidate) => distance(given, candidate) <= NEAR_SHARE * given.length),
    lower.filter((candidate) => starts(given, candidate)),
  ].filter(({ length }) => length > 0);
  return near && valid[lower.indexOf(closest(given, near))];
}

/** An object whose unknown fields are errors, which suggest a valid name where one is near. */
export function closedObject<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const tell = (key: string): string => {
    const meant = nearName(key, Object.keys(shape));
    return `unknown field ${quote(key)}${meant ? `, did you mean "${meant}"?` : ''}`;
  };
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.slice(0, ISSUES_TOLD).map(tell).join('; ') : undefined,
  }) as z.ZodObject<Shape, z.core.$strict>;
}

/** Any text that survives UTF-8 and a line of a log. */
export function idSchema(limits: Limits): z.ZodString {
  return z
    .string()
    .min(1)
    .max(limits.maxIdLength)
    .refine((id) => !/[\p{Cc}\p{Cs}]/u.test(id), 'must not hold control characters or lone surrogates');
}

export const between = (min: number, max: number): z.ZodNumber => z.number().min(min).max(max);
export const within = (bound: number): z.ZodNumber => between(-bound, bound);

/** A list that is cut off after its first bad item. To word a fault costs many times as much as to pass a sound item. */
export function upToFirstFault(items: unknown, schema: z.ZodType): unknown {
  const first = Array.isArray(items) ? items.findIndex((item) => !z.validate(schema, item)) : -1;
  return first < 0 ? items : (items as unknown[]).slice(0, first + 1);
}

/** Builds a schema once for each set of limits. */
export function perLimits<Schema>(build: (limits: Limits) => Schema): (limits: Limits) => Schema {
  const built = new WeakMap<Limits, Schema>();
  return (limits) => {
    if (!built.has(limits)) built.set(limits, build(limits));
    return built.get(limits) as Schema;
  };
}

/** The first few faults as `paths[1].rangeM: ...`. Unknown fields lead, as they often explain a missing one. */
export function describeIssues({ issues }: z.ZodError): string {
  const isUnknownField = (issue: z.core.$ZodIssue): number => Number(issue.code === 'unrecognized_keys');
  return issues
    .toSorted((a, b) => isUnknownField(b) - isUnknownField(a))
    .slice(0, ISSUES_TOLD)
    .map(({ path, message }) => (path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message))
    .join('; ');
}

export function parseOrThrow<Schema extends z.ZodType>(schema: Schema, raw: unknown): z.output<Schema> {
  const result = schema.safeParse(raw);
  if (!result.success) throw new ServiceError('invalid_request', describeIssues(result.error));
  return result.data;
}

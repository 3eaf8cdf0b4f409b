/** A length to two figures, or all its whole ones, in the unit that suits it. */
export function formatLength(metres: number): string {
  const rounded = (value: number): number => (value >= 100 ? Math.round(value) : Number(value.toPrecision(2)));
  if (metres < 0.00995) return `${rounded(metres * 1000)} mm`;
  if (metres < 0.995) return `${rounded(metres * 100)} cm`;
  return metres < 999.5 ? `${rounded(metres)} m` : `${rounded(metres / 1000)} km`;
}

/** The longest of 1, 2 or 5 times a power of ten that is at most `limit`. */
export function roundLength(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find((step) => step * power <= limit) ?? 1);
}

/** Minutes, seconds and tenths, as on a stopwatch. */
export function formatDuration(ms: number): string {
  const tenths = Math.round(ms / 100);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, '0')}`;
}

/** In whole units, the largest of which there are at least two. */
export function formatSpan(ms: number): string {
  const units = [
    ['days', 86_400_000],
    ['h', 3_600_000],
    ['min', 60_000],
  ] as const;
  const [unit, unitMs] = units.find(([, length]) => ms >= 2 * length) ?? ['s', 1000];
  return ms < 1000 ? 'under 1 s' : `${Math.floor(ms / unitMs)} ${unit}`;
}

/** From 2001 to 2286. A vehicle's clock that reads outside these years has another zero. */
const UNIX_TIMES_MS = [1e12, 1e13];

export function formatTime(timeMs: number): string {
  if (timeMs < UNIX_TIMES_MS[0] || timeMs >= UNIX_TIMES_MS[1]) return `${(timeMs / 1000).toFixed(2)} s`;
  return `${new Date(timeMs).toISOString().slice(0, -3).replace('T', ' ')} UTC`;
}

export const formatDegrees = (degrees: number, digits = 1): string => `${Number(degrees.toFixed(digits))}°`;

export const formatCount = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const { compare: compareIds } = new Intl.Collator('en', { numeric: true });

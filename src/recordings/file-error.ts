import { quote } from '../protocol/validation.js';

/** A fault in a user's file. The message has the place, the cause and, where there is one, the remedy. */
export class FileError extends Error {
  override readonly name = 'FileError';

  constructor(file: string, place: string | undefined, cause: string) {
    super(`${file}${place ? `, ${place}` : ''}: ${cause}`);
  }
}

/** A file breaks the rules of its own format. A reader that only lacks the means to read it must not throw this. */
export class Damaged extends Error {}

/** Leaves nothing of a user's text that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Names the first few of many. */
export function list(names: Iterable<string>): string {
  const all = [...names];
  const shown = all.slice(0, 12).map(quote).join(', ') || 'none';
  return all.length > 12 ? `${shown} and ${all.length - 12} more` : shown;
}

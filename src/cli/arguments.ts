import { InvalidArgumentError, Option } from 'commander';

export const wholeNumber =
  (min: number, max = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };

export const variableOf = (option: Option): string => `TCSLAM_${option.name().toUpperCase().replaceAll('-', '_')}`;

/** An option that is also a variable. */
export function flag(flags: string, help: string): Option {
  const option = new Option(flags, help);
  return option.env(variableOf(option));
}

export const dataDirFlag = (): Option => flag('--data-dir <dir>', 'the folder of the store').default('data');

export function atLeast(minimum: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || value < minimum) throw new InvalidArgumentError(`Give a number from ${minimum} up.`);
    return value;
  };
}

/** Gathers a repeatable option of the form KEY=VALUE. */
export function pairs<Value>(example: string, parse: (text: string) => Value) {
  return (text: string, earlier: Record<string, Value> = {}): Record<string, Value> => {
    const at = text.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError(`Give ${example}.`);
    return { ...earlier, [text.slice(0, at)]: parse(text.slice(at + 1)) };
  };
}

export function utcOffset(text: string): string {
  if (!/^(Z|[+-][01]\d:[0-5]\d)$/.test(text)) throw new InvalidArgumentError('Give an offset such as +01:00.');
  return text;
}

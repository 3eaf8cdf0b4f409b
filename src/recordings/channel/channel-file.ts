// A channel file: its radio, the time and vehicle of each snapshot, and the snapshots themselves.
import type { Radio } from '../../channel/index.js';
import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';
import { cluesFor } from '../file-options.js';
import { type Input, withBinary } from '../formats/binary.js';
import { isStruct, Stored, sizeOf } from '../formats/values.js';
import { tablesOf } from '../formats/variables.js';
import { Table } from '../table/table.js';
import { simplify } from '../table/units.js';
import { type ColumnSet, Vocabulary } from '../table/vocabulary.js';
import { AXES, type Axis, snapshotsOf } from './snapshots.js';
import { type Variable, Variables } from './variables.js';

const RADIO_VARIABLES = ['csi', 'cir', 'frequencyHz', 'tapNs', 'carrierHz', 'elementsM'];
const KEYS: ColumnSet = { columns: { baseStationId: 'text' } };
/** Of one snapshot: 8192 tones by 512 elements. */
const MOST_VALUES = 1 << 22;

export interface ChannelOptions {
  /** The file's names to ours. */
  variables?: Record<string, string> | undefined;
  constants?: Record<string, string> | undefined;
  axes?: Axis[] | undefined;
  utcOffset?: string | undefined;
}

export interface SnapshotKey {
  timeMs: number;
  vehicleId: string | undefined;
  baseStationId: string | undefined;
}

export interface ChannelFile {
  radio: Radio;
  keys: SnapshotKey[];
  snapshots(): Generator<Float64Array>;
}

/** The file is open for as long as `use` runs. */
export async function withChannelFile(
  input: Input,
  options: ChannelOptions,
  use: (file: ChannelFile) => Promise<void>,
): Promise<void> {
  const { variables: renames = {}, constants = {} } = options;
  const vocabulary = new Vocabulary(KEYS);
  for (const name of [...Object.values(renames), ...Object.keys(constants)]) {
    if (vocabulary.meaningOf(name) || RADIO_VARIABLES.some((ours) => simplify(ours) === simplify(name))) continue;
    throw new Error(`${quote(name)} is none of ${[...RADIO_VARIABLES, ...Object.keys(vocabulary.units)].join(', ')}`);
  }
  const isRead = await withBinary(input, async (content) => {
    if (!('root' in content && isStruct(content.root))) return false;
    const variables = new Variables(input.name, content.root, renames, constants);
    await use(await open(input.name, variables, options));
    return true;
  });
  if (!isRead)
    throw new FileError(input.name, undefined, 'a channel file is an .npz, .mat or HDF5 file of named arrays');
}

async function open(file: string, variables: Variables, options: ChannelOptions): Promise<ChannelFile> {
  const channel = variables.named('csi', 'cir');
  if (!channel) throw variables.missing('csi or cir');
  variables.lookBeside(channel);
  const stored = channel.value;
  if (!(stored instanceof Stored) || !['complex', 'numbers'].includes(stored.kind) || stored.sizes.includes(0)) {
    throw variables.fault(`${channel.path} is empty, or no array of numbers`);
  }

  const keys = await readKeys(file, variables, options);
  const elementsM = readElements(variables);
  const frequencyHz = simplify(channel.name) === 'csi' ? readList(variables, 'frequencyHz') : undefined;
  const sizes = { snapshots: keys.length, tones: frequencyHz?.length, elements: elementsM?.length ?? 1, parts: 2 };
  const axes = axesOf(variables, channel.path, stored, sizes, options.axes);
  const taps = stored.sizes[axes.indexOf('tones')] ?? 1;
  if (sizeOf(stored.sizes) / keys.length > MOST_VALUES) {
    throw variables.fault(`a snapshot of ${channel.path} passes the limit of ${MOST_VALUES} values`);
  }
  const radio = frequencyHz ? { frequencyHz, elementsM } : { ...readTaps(variables, taps), elementsM };
  return { radio, keys, snapshots: () => snapshotsOf(stored, axes) };
}

async function readKeys(file: string, variables: Variables, { utcOffset }: ChannelOptions): Promise<SnapshotKey[]> {
  const vocabulary = new Vocabulary(KEYS);
  const time = variables.find((name) => vocabulary.isTime(name));
  if (!time) throw variables.missing('timeMs');
  const labels = ['vehicleId', 'baseStationId'].flatMap((name) => variables.named(name) ?? []);
  const countOf = ({ value }: Variable): number => (value instanceof Stored ? sizeOf(value.sizes) : 1);
  const uneven = labels.find((label) => countOf(label) !== 1 && countOf(label) !== countOf(time));
  if (uneven)
    throw variables.fault(`${uneven.path} has ${countOf(uneven)} values, but ${time.path} has ${countOf(time)}`);
  const columns = Object.fromEntries([time, ...labels].map(({ name, value }) => [name, value]));
  const [grid] = tablesOf(file, columns, cluesFor({}, undefined)).grids;
  const table = await Table.open(grid, KEYS, { utcOffset });
  const keys: SnapshotKey[] = [];
  for await (const row of table.rows()) {
    keys.push({ timeMs: row.timeMs(), vehicleId: row.vehicleId(), baseStationId: row.text('baseStationId') });
  }
  if (keys.length < countOf(time)) throw variables.fault(`${time.path} has a value that is not a number`);
  return keys;
}

function readList(variables: Variables, name: string, orElse?: string): number[] {
  const variable = variables.named(name);
  if (!variable) throw variables.missing(name, orElse);
  const numbers = [variables.numbers(variable)].flat();
  if (numbers.some(Array.isArray)) throw variables.fault(`${variable.path} is a matrix, where a list is needed`);
  return numbers as number[];
}

/** Rows of x, y and z; or columns, as MATLAB's phased arrays give them. */
function readElements(variables: Variables): number[][] | undefined {
  const variable = variables.named('elementsM');
  if (!variable) return undefined;
  const numbers = [variables.numbers(variable)].flat();
  if (numbers.length === 0) return undefined;
  const rows = (Array.isArray(numbers[0]) ? numbers : [numbers]) as number[][];
  if (rows[0].length === 3) return rows;
  if (rows.length === 3) return rows[0].map((_, element) => rows.map((row) => row[element]));
  throw variables.fault(
    `${variable.path} is ${rows.length} × ${rows[0].length}, but needs x, y and z for each element`,
  );
}

/** `tapNs` is the time between taps, or the delay of each. */
function readTaps(
  variables: Variables,
  taps: number,
): { taps: number; tapNs: number; firstTapNs: number; carrierHz: number } {
  const [delays, carriers] = ['tapNs', 'carrierHz'].map((name) =>
    readList(variables, name, `, or give it with --set ${name}=VALUE`),
  );
  if (new Set(carriers).size !== 1) throw variables.fault('carrierHz must be one number');
  const [[first], [carrierHz]] = [delays, carriers];
  if (delays.length === 1) return { taps, tapNs: first, firstTapNs: 0, carrierHz };
  if (delays.length !== taps) throw variables.fault(`tapNs has ${delays.length} values, but there are ${taps} taps`);
  const tapNs = (delays[taps - 1] - first) / (taps - 1);
  if (delays.some((delay, tap) => Math.abs(delay - first - tap * tapNs) > 0.01 * tapNs)) {
    throw variables.fault('the delays in tapNs must rise in even steps');
  }
  return { taps, tapNs, firstTapNs: first, carrierHz };
}

/** Names each of the array's dimensions that is longer than 1. Without a size for tones, they are taps of any number. */
function axesOf(
  variables: Variables,
  path: string,
  stored: Stored,
  sizes: Record<Axis, number | undefined>,
  given: readonly Axis[] = AXES,
): Axis[] {
  const isComplex = stored.kind === 'complex';
  const needed = AXES.filter((axis) => sizes[axis] !== 1 && !(isComplex && axis === 'parts'));
  const fits = (axes: Axis[]): boolean =>
    axes.length === needed.length &&
    axes.length === stored.sizes.length &&
    axes.every((axis, at) => (sizes[axis] ?? stored.sizes[at]) === stored.sizes[at]);
  const axes = given.filter((axis) => needed.includes(axis));
  if (fits(axes)) return axes;

  const nameOf = (axis: Axis): string => (axis === 'tones' && !sizes.tones ? 'taps' : axis);
  const shape = stored.layout.shape.join(' × ');
  const other = orders(needed).find(fits);
  if (other) {
    throw variables.fault(`${path} is ${shape}; if that is its order, add --axes ${other.map(nameOf).join()}`);
  }
  if (!isComplex && stored.sizes.length < needed.length) {
    throw variables.fault(`${path} is not complex, and has no axis of 2 for the real and the imaginary parts`);
  }
  const tones = sizes.tones ? `frequencyHz has ${sizes.tones} tones` : 'there must be one axis of taps';
  const elements = variables.named('elementsM')
    ? `elementsM has ${sizes.elements} elements`
    : 'without elementsM there is one element';
  throw variables.fault(`${path} is ${shape}, but there are ${sizes.snapshots} times, ${tones}, and ${elements}`);
}

function orders(axes: Axis[]): Axis[][] {
  if (axes.length <= 1) return [axes];
  return axes.flatMap((first, at) => orders(axes.toSpliced(at, 1)).map((rest) => [first, ...rest]));
}

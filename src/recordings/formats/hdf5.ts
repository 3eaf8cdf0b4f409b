// HDF5, as h5py writes it and as MATLAB does for -v7.3.
import { isUtf8 } from 'node:buffer';
import { Dataset, File, Group, type Metadata, Reference, ready } from 'h5wasm/node';
import { Damaged } from '../file-error.js';
import type { Allowance } from './allowance.js';
import { bytesOf, causeOf } from './hdf5-bytes.js';
import { type ItemType, storedItems } from './items.js';
import { isNumberType, readRun } from './numbers.js';
import { type Layout, MATLAB_OBJECT, matlabText, readIfShort, Stored, Unreadable, type Value } from './values.js';

/** HDF5 lets a cell hold itself. */
const MAX_DEPTH = 16;
const CLASS = { integer: 0, float: 1, string: 3, enum: 8 };
/** The filters up to this number are HDF5's own, such as gzip and shuffle. The others are plug-ins. */
const LAST_OWN_FILTER = 6;
const COMPLEX_FIELDS = /^(r,i|re,im|real,imag|i,q)$/i;

type Library = Awaited<typeof ready>;

export async function openHdf5(path: string, allowance: Allowance): Promise<{ root: Value; close(): void }> {
  const library = await ready;
  // Otherwise the library prints its faults and carries on.
  library.activate_throwing_error_handler();
  let file: File | undefined;
  try {
    file = new File(path, 'r');
    return { root: new Hdf5Reader(library, file, allowance).read(file, 0), close: file.close.bind(file) };
  } catch (error) {
    file?.close();
    if (!String((error as Error).message).includes('HDF5-DIAG')) throw error;
    const cause = causeOf(error);
    throw /open for write|\block\b/.test(cause) ? new Error('a program is still writing it') : new Damaged(cause);
  }
}

class Hdf5Reader {
  /** The addresses of the groups that have been read. */
  private readonly groups = new Set<string>();

  constructor(
    private readonly library: Library,
    private readonly file: File,
    private readonly allowance: Allowance,
  ) {}

  read(node: unknown, depth: number): Value {
    if (depth > MAX_DEPTH) throw new Error(`its groups or cells are nested more than ${MAX_DEPTH} deep`);
    if (node instanceof Group) return this.group(node, depth);
    return node instanceof Dataset
      ? this.dataset(node, depth)
      : new Unreadable('is a link or a type, and holds no data');
  }

  private group(group: Group, depth: number): Value {
    const address = group.create_reference().ref_data.join();
    if (this.groups.has(address) && !group.attrs.MATLAB_class) return new Unreadable('is a second link to a group');
    this.groups.add(address);
    const matlabClass = group.attrs.MATLAB_class?.value;
    if (matlabClass !== undefined && matlabClass !== 'struct') return MATLAB_OBJECT;
    // MATLAB keeps the insides of cells and objects under #refs# and #subsystem#. Its array of structs is one struct of cells.
    const keys = group.keys().filter((key) => !key.startsWith('#'));
    return Object.fromEntries(keys.map((key) => [key, this.read(group.get(key), depth + 1)]));
  }

  private dataset(dataset: Dataset, depth: number): Value {
    const { attrs, metadata, shape } = dataset;
    if (attrs.MATLAB_empty || shape === null) return [];
    if (attrs.MATLAB_object_decode) return MATLAB_OBJECT;
    const plugIn = dataset.filters.find(({ id }) => id > LAST_OWN_FILTER);
    if (plugIn) return new Unreadable(`is compressed with ${plugIn.name || `filter ${plugIn.id}`}; save it with gzip`);

    // MATLAB writes its column-major data as it is, and so lists the dimensions in reverse.
    const isMatlab = attrs.MATLAB_class || metadata.ref_type;
    const inner = metadata.array_type;
    const layout: Layout = isMatlab
      ? { shape: shape.toReversed(), order: 'column-major' }
      : { shape: [...shape, ...(inner?.shape ?? [])], order: 'row-major' };
    const stored = (as: Layout): Value =>
      storedItems(this.itemType(inner ?? metadata, depth), as, bytesOf(dataset), this.allowance);
    if (attrs.MATLAB_class?.value !== 'char') return stored(layout);
    const units = stored({ shape: [metadata.total_size], order: 'row-major' });
    return units instanceof Stored ? matlabText(layout.shape, this.allowance, () => units.along(0)) : units;
  }

  private itemType(metadata: Metadata, depth: number): ItemType {
    const { type, size, signed, vlen, vlen_type, ref_type, compound_type } = metadata;
    const code = `${type === CLASS.float ? 'f' : signed ? 'i' : 'u'}${size}`;
    if ([CLASS.integer, CLASS.float, CLASS.enum].includes(type) && isNumberType(code)) {
      return { size, numbers: [{ type: code, littleEndian: true, offset: 0 }] };
    }
    if (type === CLASS.string) {
      return { size, kind: 'text', decode: (item) => textOf(vlen ? this.memoryAt(item.readUInt32LE()) : item) };
    }
    if (ref_type === 'object') {
      const target = (item: Buffer): unknown => this.file.dereference(new Reference(item));
      return { size, kind: 'cells', decode: (item) => readIfShort(this.read(target(item), depth + 1)) };
    }
    if (vlen_type) return this.listType(size, this.itemType(vlen_type, depth));
    if (!compound_type) return { size, unreadable: 'has a type that is neither a number nor text' };
    const fields = compound_type.members.map((member) => ({
      name: member.name,
      offset: member.offset,
      type: this.itemType(member.array_type ?? member, depth),
      shape: member.array_type?.shape ?? [],
    }));
    const numbers = fields.flatMap(({ type, offset }) => ('numbers' in type ? { ...type.numbers[0], offset } : []));
    const isComplex = numbers.length === 2 && COMPLEX_FIELDS.test(fields.map(({ name }) => name).join());
    return isComplex ? { size, numbers } : { size, fields };
  }

  /** An item is a length and a pointer. */
  private listType(size: number, inner: ItemType): ItemType {
    if (!('numbers' in inner) || inner.numbers.length > 1)
      return { size, unreadable: 'holds lists of more than numbers' };
    const decode = (item: Buffer): Value => {
      const [length, memory] = [item.readUInt32LE(), this.memoryAt(item.readUInt32LE(4))];
      const run = { ...inner.numbers[0], itemBytes: inner.size, bytes: { size: memory.length, read: () => memory } };
      const numberAt = readRun(run, 0, length);
      return Array.from({ length }, (_, index) => numberAt(index));
    };
    return { size, kind: 'cells', decode };
  }

  private memoryAt(pointer: number): Buffer {
    return pointer === 0 ? Buffer.alloc(0) : Buffer.from(this.library.HEAPU8.buffer, pointer);
  }
}

/** h5py marks NumPy's bytes as ASCII whatever they hold. */
function textOf(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  return text.toString(isUtf8(text) ? 'utf8' : 'latin1');
}

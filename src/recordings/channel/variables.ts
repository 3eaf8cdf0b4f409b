import { quote } from '../../protocol/validation.js';
import { FileError, list } from '../file-error.js';
import { isStruct, Stored, type Struct, Unreadable, type Value } from '../formats/values.js';
import { simplify } from '../table/units.js';

export interface Variable {
  /** Its place in the file, such as `radio.H`. */
  path: string;
  /** Its own name, or the one that the user gave it. */
  name: string;
  value: Value;
}

const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('.') + 1);

/** A channel file's variables, in whatever structs or groups they lie. */
export class Variables {
  private readonly all: Variable[] = [];
  /** The user's own names come first, and then the variables beside the channel. */
  private readonly renamed = new Set<Variable>();
  private home = '';

  /** `renames` maps the file's names to ours, and `constants` gives values by our names. */
  constructor(
    private readonly file: string,
    root: Struct,
    renames: Record<string, string>,
    constants: Record<string, string>,
  ) {
    this.add(root, '');
    for (const [theirs, ours] of Object.entries(renames)) {
      const path = theirs.replace(/^\//, '').replaceAll('/', '.');
      const whole = this.all.filter((variable) => variable.path === path);
      const matches = whole.length > 0 ? whole : this.all.filter((variable) => variable.path.endsWith(`.${path}`));
      if (matches.length === 0) throw this.fault(`--variable: there is no ${quote(theirs)}; ${this.contents()}`);
      for (const match of matches) this.renamed.add(Object.assign(match, { name: ours }));
    }
    for (const [name, text] of Object.entries(constants)) {
      const constant = {
        path: `--set ${name}`,
        name,
        value: /Id$/i.test(name) || Number.isNaN(Number(text)) ? text : Number(text),
      };
      this.all.push(constant);
      this.renamed.add(constant);
    }
  }

  fault(cause: string): FileError {
    return new FileError(this.file, undefined, cause);
  }

  lookBeside({ path }: Variable): void {
    this.home = parentOf(path);
  }

  find(matches: (name: string) => boolean): Variable | undefined {
    const found = this.all.filter(({ name }) => matches(name));
    const [best = []] = [
      found.filter((variable) => this.renamed.has(variable)),
      found.filter(({ path }) => parentOf(path) === this.home),
      found,
    ].filter(({ length }) => length > 0);
    if (best.length > 1) {
      const [{ path, name }] = best;
      const remedy = `choose one, as with --variable ${quote(`${path}=${name}`)}`;
      throw this.fault(`${list(best.map((variable) => variable.path))} stand for the same thing; ${remedy}`);
    }
    const [variable] = best;
    if (variable?.value instanceof Unreadable) throw this.fault(`${variable.path} ${variable.value.reason}`);
    return variable;
  }

  named(...names: string[]): Variable | undefined {
    return this.find((name) => names.some((ours) => simplify(ours) === simplify(name)));
  }

  missing(name: string, orElse = ''): FileError {
    const remedy = `name yours with --variable THEIRS=${name.split(' ')[0]}${orElse}`;
    return this.fault(`there is no variable ${name}; ${remedy}; ${this.contents()}`);
  }

  /** A number, a list of them, or a list of rows. */
  numbers({ path, value }: Variable): number | number[] | number[][] {
    const read = value instanceof Stored ? value.read() : value;
    if (read instanceof Unreadable) throw this.fault(`${path} ${read.reason}`);
    if (![read].flat(2).every(Number.isFinite)) throw this.fault(`${path} has a value that is not a number`);
    return read as number | number[] | number[][];
  }

  private contents(): string {
    return `the file has ${list(this.all.map(({ path }) => path))}`;
  }

  private add(struct: Struct, prefix: string): void {
    for (const [name, value] of Object.entries(struct)) {
      if (isStruct(value)) this.add(value, `${prefix}${name}.`);
      else this.all.push({ path: prefix + name, name, value });
    }
  }
}

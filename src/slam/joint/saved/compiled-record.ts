// The tuned form of `plainRecord`. A loop over keys finds each field by a search, and builds objects that V8 keeps as
// hash tables, which slows the estimator for as long as a restored object lives. Here each record has code of its own.
import type { Codec, Fields } from './codec.js';

/** Nothing where code may not be made from text, as under a page's content security policy. */
export function compiledRecord<Value extends object>(fields: Fields<Value>): Codec<Value> | undefined {
  const keys = Object.keys(fields).map((key) => JSON.stringify(key));
  const source = `return {
    write(value, out) { ${keys.map((key, i) => `codec${i}.write(value[${key}], out);`).join(' ')} },
    read(source) { return { ${keys.map((key, i) => `${key}: codec${i}.read(source)`).join(', ')} }; },
  };`;
  try {
    return new Function(...keys.map((_, i) => `codec${i}`), source)(...Object.values(fields));
  } catch (error) {
    if (error instanceof EvalError) return undefined;
    throw error;
  }
}

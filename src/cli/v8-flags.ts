import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // The filter makes lasting and passing arrays at the same places, so V8's guess of which last fills the old heap.
  '--no-allocation-site-pretenuring',
  // The workers already use every core, where helpers for each minor collection only add switches.
  '--no-parallel-scavenge',
  // Left to itself, V8 lets a heap grow to four times what it holds or collects far sooner. Each full collection also
  // drops the compiled code of callbacks, which must then be compiled again.
  '--heap-growing-percent=250',
  // Code that ran only while warming up would be thrown away before the traffic comes.
  '--no-flush-bytecode',
  // These cut the time spent compiling, which is what delays a restart and the first seconds of a full load.
  '--max-inlined-bytecode-size=200',
  '--max-inlined-bytecode-size-cumulative=500',
  '--no-turbo-inline-array-builtins',
  '--no-turbo-loop-peeling',
];

/** Call it once the workers are up: a thread that starts under changed flags cannot use Node's cache of compiled code. */
export function tuneV8(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}

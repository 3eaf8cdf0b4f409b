// A step of the build: makes the worker's entry one file. A thread then starts sooner, and V8 folds the constants into
// the code that uses them, which it does not do for those that a module exports.
import { build } from 'esbuild';

const ENTRY = 'dist/segments/worker/worker.js';

const { outputFiles } = await build({
  entryPoints: [ENTRY],
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  write: false,
});

// In a bundle, esbuild makes a `var` of each top-level `const` and `let`. The second pass fails if one is assigned to.
await build({
  stdin: { contents: outputFiles[0].text.replace(/^var (?=[^;\n]*=|[[{])/gm, 'const ') },
  outfile: ENTRY,
  format: 'esm',
  logOverride: { 'assign-to-constant': 'error' },
});

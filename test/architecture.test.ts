import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * For each folder, its parts from the top down. A part imports only from rows below its own. A part that is not named
 * fails the test, so a new one must be given its place here. `*` stands for the folder's own files that are not named.
 */
const LAYERS = {
  src: [
    ['cli', 'index.ts'],
    ['positioner.ts'],
    ['viewer'],
    ['server'],
    ['mqtt', 'cluster'],
    ['recordings'],
    ['segments', 'simulation'],
    ['storage', 'client'],
    ['protocol'],
    ['slam', 'channel'],
  ],
  'src/segments': [
    ['index.ts', 'bundle-worker.ts'],
    ['main'],
    ['worker', 'listing.ts', 'refusals.ts'],
    ['session', 'host.ts'],
  ],
  'src/slam/joint': [
    ['estimator.ts', 'state.ts'],
    ['saved', 'upkeep.ts'],
    ['report-cycle.ts', 'context.ts'],
    ['handover.ts', 'prefetch.ts'],
    ['integrity'],
    ['relocalisation'],
    ['georeference'],
    ['initiation'],
    ['association'],
    ['map', 'prediction'],
    ['filter'],
  ],
};

/** It holds only the types that put every part's state together, so each part may name them. */
const JOINT_STATE = 'src/slam/joint/state.ts';

/** Imports that the order would allow, but that must not be. */
const FORBIDDEN = [
  ['src/segments/session', 'src/storage'],
  ['src/slam', 'node:fs'],
  ['src/channel', 'node:fs'],
  ['src/slam/model', 'src/slam/joint'],
  ['src/slam/joint/filter', JOINT_STATE],
  ['src/slam/joint/filter', 'src/slam/model/path-rows.ts'],
  ['src/segments/session', 'node:fs'],
  ['src/segments/worker', 'node:fs'],
];

const fromRoot = (path) => relative(ROOT, path).split(sep).join('/');
const FILES = readdirSync(join(ROOT, 'src'), { recursive: true })
  .map((name) => fromRoot(join(ROOT, 'src', name)))
  .filter((file) => file.endsWith('.ts'));

/** Static, dynamic and type-only imports, and exports from other files. */
const IMPORTS = FILES.flatMap((file) =>
  [...readFileSync(join(ROOT, file), 'utf8').matchAll(/\b(?:from |import |import\()'([^']+)'/g)].map(([, name]) => ({
    file,
    target: name.startsWith('.') ? fromRoot(join(ROOT, dirname(file), name)).replace(/\.js$/, '.ts') : name,
  })),
);

const isIn = (folder, path) => path === folder || path.startsWith(`${folder}/`);
const show = ({ file, target }) => `${file} imports ${target}`;

describe.each(Object.entries(LAYERS))('the parts of %s', (folder, rows) => {
  function partOf(file) {
    const [name, ...below] = file.slice(folder.length + 1).split('/');
    return below.length === 0 && !rows.flat().includes(name) ? '*' : name;
  }
  const rowOf = (file) => rows.findIndex((row) => row.includes(partOf(file)));

  it('all have a place', () => {
    expect(FILES.filter((file) => isIn(folder, file) && rowOf(file) < 0)).toEqual([]);
  });

  it('import only downwards', () => {
    const between = IMPORTS.filter(
      ({ file, target }) =>
        isIn(folder, file) && isIn(folder, target) && target !== JOINT_STATE && partOf(file) !== partOf(target),
    );
    expect(between.length).toBeGreaterThan(0);
    expect(between.filter(({ file, target }) => rowOf(target) <= rowOf(file)).map(show)).toEqual([]);
  });
});

it.each(FORBIDDEN)('%s does not import %s', (folder, banned) => {
  expect(IMPORTS.filter(({ file, target }) => isIn(folder, file) && isIn(banned, target)).map(show)).toEqual([]);
});

import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';

test("the simulator's worked example runs as printed, and its drive errs about as planned", async () => {
  const folder = await mkdtemp(join(tmpdir(), 'worked-example-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  for (const name of ['docs', 'node_modules']) await symlink(resolve(name), join(folder, name));
  const [, commands, , printed] = (await readFile('docs/simulator.md', 'utf8')).split(/```\w*\n/);
  const { stdout, stderr } = await promisify(execFile)(
    'sh',
    ['-ec', commands.replaceAll('npx tcslam', '"$NODE" --import=tsx "$MAIN"')],
    { cwd: folder, env: { ...process.env, NODE: process.execPath, MAIN: resolve('src/cli/main.ts') } },
  );
  expect(stdout).toContain(printed);
  expect(await readFile(join(folder, 'coverage.svg'), 'utf8')).toBe(
    await readFile('docs/figures/coverage.svg', 'utf8'),
  );
  const plannedM = Number(printed.match(commands.includes('--smooth') ? /(\S+) m smoothed/ : /(\S+) m filtered/)[1]);
  const meanM = Number((stdout + stderr).match(/^\(all\) +\d+ +\S+ +(\S+)/m)[1]);
  expect(meanM / plannedM).toBeGreaterThan(1 / 1.5);
  expect(meanM / plannedM).toBeLessThan(1.5);
});

import { afterEach, vi } from 'vitest';
import { replayCommand } from '../../src/cli/replay.js';

export async function run(...args) {
  const printed = [];
  for (const level of ['log', 'error']) vi.spyOn(console, level).mockImplementation((line) => printed.push(line));
  await replayCommand()
    .exitOverride()
    .configureOutput({ writeErr() {} })
    .parseAsync(args, { from: 'user' });
  return { status: process.exitCode, printed: printed.join('\n') };
}

afterEach(() => {
  process.exitCode = 0;
  vi.restoreAllMocks();
});

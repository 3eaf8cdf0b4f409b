import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { useService } from '../client/servers.js';

const EXAMPLE = 'docs/positions.py';
const service = useService();
// Without site packages, so that only the standard library can be used.
const run = (token) =>
  promisify(execFile)('python3', ['-IS', EXAMPLE, service.url], {
    env: { ...process.env, TCSLAM_TOKEN: token, no_proxy: '127.0.0.1' },
  });

it('the Python example prints what its comment says, each time', async () => {
  const stdout = `${/ {2}# (.*)\n$/.exec(readFileSync(EXAMPLE, 'utf8'))[1]}\n`;
  for (const _ of [1, 2]) expect(await run(service.token)).toEqual({ stdout, stderr: '' });
});

it('the Python example says why it is refused', async () => {
  await expect(run('wrong')).rejects.toMatchObject({ code: 1, stderr: expect.stringMatching(/^401: /) });
});

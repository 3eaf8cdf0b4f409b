import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { format } from 'node:util';
import { expect, it, vi } from 'vitest';
import { scratch } from '../recordings/scratch.js';
import { useService } from './servers.js';

const service = useService();
const { write } = scratch();
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const sourceOf = (subpath) => resolve(exports[`.${subpath}`].default.replace('dist', 'src').replace(/js$/, 'ts'));

it('the examples of docs/client.md print what their comments say', async () => {
  const examples = [...readFileSync('docs/client.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
  expect(examples).toHaveLength(3);
  vi.stubEnv('TCSLAM_TOKEN', service.token);
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  for (const [index, example] of examples.entries()) {
    const code = example
      .replace('http://127.0.0.1:8080', service.url)
      .replace(/'team-channel-slam(.*)'/, (_, subpath) => JSON.stringify(sourceOf(subpath)));
    log.mockClear();
    await import(write(`example-${index}.js`, code));
    expect(log.mock.calls.map((values) => format(...values))).toEqual([/console\.log.* \/\/ (.*)/.exec(example)[1]]);
  }
});

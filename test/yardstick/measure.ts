import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const HELD_FILE = new URL('figures.json', import.meta.url);
export const readHeld = () => JSON.parse(readFileSync(HELD_FILE, 'utf8'));

/** The built command's figures on its default seed, by group and name. CPU time is left out, as it is the machine's. */
export function measure() {
  const out = mkdtempSync(join(tmpdir(), 'yardstick-'));
  try {
    execFileSync(process.execPath, ['dist/cli/main.js', 'evaluate', '--suite', 'drawn', '--out', out], {
      stdio: 'inherit',
    });
    const groups = JSON.parse(readFileSync(join(out, 'drawn.json'), 'utf8'));
    const values = ({ cpuUs, ...figures }) =>
      Object.fromEntries(
        Object.entries(figures).map(([name, { value }]) => [name, value && Number(value.toPrecision(3))]),
      );
    return Object.fromEntries(Object.entries(groups).map(([group, figures]) => [group, values(figures)]));
  } finally {
    rmSync(out, { recursive: true });
  }
}

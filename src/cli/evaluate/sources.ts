// What gives the positions that are scored: this build, or another.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Positioner } from '../../positioner.js';
import type { PositionSource } from '../../simulation/drawn/score.js';

/** The package's root export, as far as it is used here. */
export interface Build {
  Positioner: typeof Positioner;
}

export async function loadBuild(folder: string): Promise<Build> {
  const entry = resolve(folder, 'dist/index.js');
  if (!existsSync(entry)) throw new Error(`${folder} holds no build, since ${entry} is missing; run "npm ci" there`);
  const build = await import(pathToFileURL(entry).href);
  if (!build.Positioner) throw new Error(`${entry} does not export Positioner; is it a build of this project?`);
  return build;
}

/** Through a whole session, since that is what meets wrong times and ids, and lists the diagnostics. */
export const filterOf =
  (build: Build): PositionSource =>
  (settings, batches) => {
    const positioner = new build.Positioner(settings);
    const codes = new Set<string>();
    const positions = batches.flatMap((reports) => {
      const answer = positioner.post(reports);
      for (const { code } of positioner.diagnostics()) codes.add(code);
      return answer.positions;
    });
    return { positions, codes: [...codes] };
  };

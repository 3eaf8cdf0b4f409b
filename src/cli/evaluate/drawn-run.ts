// One scene of the `drawn` suite.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Positioner } from '../../positioner.js';
import { drawScene } from '../../simulation/drawn/draw.js';
import type { SceneResult } from '../../simulation/drawn/figures.js';
import { driveOf, type SceneScore, scoreScene } from '../../simulation/drawn/score.js';
import { writeRecording } from '../../simulation/recording.js';
import { filterOf, loadBuild } from './sources.js';

export interface DrawnRun {
  seed: string;
  number: number;
  /** The folder of another build. */
  against?: string | undefined;
  /** Where to keep the scene as a recording and as a scene file. */
  save?: string | undefined;
}

export async function runDrawn({ seed, number, against, save }: DrawnRun): Promise<SceneResult> {
  const scene = drawScene(seed, number);
  const drive = driveOf(scene, 'so-far');
  if (save) {
    await writeRecording(join(save, `scene-${number}`), drive.settings, drive.batches);
    await writeFile(join(save, `scene-${number}.json`), `${JSON.stringify(scene.file, null, 2)}\n`, { flag: 'wx' });
  }
  const builds = [{ Positioner }, ...(against ? [await loadBuild(against)] : [])];
  const scores: SceneScore[] = [];
  // The first to run collects the bound's garbage, so the builds take turns.
  for (const index of number % 2 === 0 ? builds.keys() : [...builds.keys()].reverse()) {
    scores[index] = await scoreScene(drive, filterOf(builds[index]));
  }
  return { number, group: scene.group, traits: scene.traits, score: scores[0], against: scores[1] };
}

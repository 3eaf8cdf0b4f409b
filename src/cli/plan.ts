import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { markdownTable } from '../simulation/evaluation/tables.js';
import { type Coverage, coverageOf, shareWithin, trackedBounds, VIEWS } from '../simulation/plan/coverage.js';
import { drawCoverage, VIEW_TITLES } from '../simulation/plan/picture.js';
import { readScene } from '../simulation/scene-file/read.js';
import { mean, percent, quantile, SETTLED_S } from '../simulation/scoring.js';
import { surveyedStations } from '../simulation/stations.js';

interface PlanFlags {
  out?: string;
  targetM: number;
  cellM?: number;
}

function metres(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number of metres above 0, such as 0.5.');
}

function routesTable({ alongRoutes }: Coverage, targetM: number): string {
  const rows = VIEWS.map((view) => {
    const verdicts = alongRoutes.map((each) => each[view]);
    const bounds = verdicts.map(({ boundM }) => boundM);
    const medianM = quantile(bounds, 0.5);
    return [
      VIEW_TITLES[view],
      percent(shareWithin(verdicts, targetM)),
      percent(mean(verdicts.map(({ isAmbiguous }) => Number(isAmbiguous)))),
      percent(mean(bounds.map((boundM) => Number(!Number.isFinite(boundM))))),
      Number.isFinite(medianM) ? medianM.toFixed(3) : '-',
    ];
  });
  return markdownTable(
    ['The routes, from one report', `Within ${targetM} m`, 'Two places fit', 'No position', 'Median m'],
    rows,
  );
}

async function plan(file: string, { out, targetM, cellM }: PlanFlags): Promise<void> {
  if (out && extname(out).toLowerCase() !== '.svg') throw new Error('--out writes SVG; give a name ending in .svg');
  const run = readScene(file);
  const coverage = coverageOf(run, cellM);
  if (out) await writeFile(out, drawCoverage(run, coverage, targetM));
  console.log(routesTable(coverage, targetM));
  if (surveyedStations(run.scenario).length === 0) {
    console.log("No station is surveyed, so the error of the map's own place comes on top of these figures.");
  }
  const { seconds, filteredM, smoothedM } = trackedBounds(run);
  if (Number.isNaN(filteredM)) console.log(`No vehicle stays for ${SETTLED_S} s, so the traffic has no figure.`);
  else
    console.log(
      `Mean error to expect in ${seconds} s of its traffic: ${filteredM.toFixed(3)} m filtered, ${smoothedM.toFixed(3)} m smoothed`,
    );
}

export function planCommand(): Command {
  return new Command('plan')
    .description("work out the best accuracy that a scene's layout allows, and draw it")
    .argument('<scene>', 'a scene file')
    .option('--out <file.svg>', 'draw the accuracy at each place')
    .option('--target-m <metres>', 'the RMS error to hold the routes against', metres, 0.5)
    .option('--cell-m <metres>', 'the side of a drawn cell (default: to suit the area)', metres)
    .addHelpText('after', '\nExample:\n  tcslam plan docs/scenes/junction.json --out coverage.svg --target-m 0.3')
    .action(plan);
}

import { writeFile } from 'node:fs/promises';
import { Command, InvalidArgumentError, Option } from 'commander';
import { SLOT_MS } from '../simulation/car.js';
import { FAULTS } from '../simulation/faults.js';
import { writeRecording } from '../simulation/recording.js';
import { driveService, type Remote } from '../simulation/remote.js';
import { SCENARIOS, type ScenarioName } from '../simulation/scenarios.js';
import { type Run, readScene } from '../simulation/scene-file/read.js';
import { sceneFrom } from '../simulation/scene-file/write.js';
import { percent, SETTLED_S } from '../simulation/scoring.js';
import { segmentOf, traffic } from '../simulation/traffic.js';
import type { EstimatorName } from '../slam/settings.js';
import { wholeNumber } from './arguments.js';

const USUAL_RUN_S = 10;

interface SimulateFlags extends Remote {
  scenario: ScenarioName;
  scene?: string;
  writeScene?: string;
  estimator: EstimatorName;
  vehicles?: number;
  seconds?: number;
  seed?: string;
  out?: string;
  fault?: string[];
  faulty?: string[];
}

function httpUrl(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError('Give an address like http://127.0.0.1:8080.');
}

/** The scene file or the named scenario, as the flags change it. */
function runFrom(flags: SimulateFlags): Run {
  const { scenario, seed } = flags.scene ? readScene(flags.scene) : { scenario: SCENARIOS[flags.scenario], seed: '0' };
  return {
    seed: flags.seed ?? seed,
    scenario: {
      ...scenario,
      seconds: flags.seconds ?? scenario.seconds ?? USUAL_RUN_S,
      vehicles: flags.vehicles ?? scenario.vehicles,
      faults: [...scenario.faults, ...(flags.fault ?? []).map((kind) => ({ kind, vehicleIds: flags.faulty }))],
    },
  };
}

async function simulate(flags: SimulateFlags): Promise<void> {
  if (flags.faulty && !flags.fault) throw new Error('--faulty names the vehicles that have a --fault; give one');
  const { scenario, seed } = runFrom(flags);
  if (flags.writeScene) {
    await writeFile(flags.writeScene, `${JSON.stringify(sceneFrom({ scenario, seed }), null, 2)}\n`, { flag: 'wx' });
    console.log(`wrote the scene to ${flags.writeScene}`);
    if (!flags.out) return;
  }
  if (scenario.faults.length > 0 && !flags.out) {
    throw new Error(
      `${flags.fault ? '--fault' : 'a scene with faults'} needs --out; "tcslam replay" then plays the recording`,
    );
  }
  const segment = { estimator: flags.estimator, ...segmentOf(scenario) };
  const batches = traffic(scenario, seed, (scenario.seconds * 1000) / SLOT_MS);
  if (flags.out) {
    await writeRecording(flags.out, segment, batches);
    console.log(`wrote a recording to ${flags.out}`);
    return;
  }
  const score = await driveService(flags, segment, batches);
  if (score.positions === 0) throw new Error('no vehicle was placed, because none had a fix; give more --vehicles');
  console.log(`${score.positions} positions and ${score.pending} pending, from each vehicle's second ${SETTLED_S} on`);
  console.log(
    `error: mean ${score.meanM.toFixed(3)} m, p95 ${score.p95M.toFixed(3)} m (GNSS alone: mean ${score.gnssMeanM.toFixed(2)} m)`,
  );
  console.log(`inside the 95% ellipse: ${percent(score.covered)}, confidently wrong: ${percent(score.misled)}`);
}

export function simulateCommand(): Command {
  return new Command('simulate')
    .description('drive a running service with simulated traffic and print the error, or write a recording')
    .addOption(new Option('--scenario <name>', 'a built-in scene').choices(Object.keys(SCENARIOS)).default('street'))
    .addOption(new Option('--scene <file>', 'a scene of your own').conflicts('scenario'))
    .option('--write-scene <file>', 'write the scene as a file to start your own from, and call no service')
    .addOption(
      new Option('--estimator <name>', "the segment's estimator").choices(['joint', 'particle']).default('joint'),
    )
    .option('--vehicles <n>', "vehicles on the road (default: the scenario's)", wholeNumber(1, 1000))
    .option(
      '--seconds <n>',
      `simulated time (default: ${USUAL_RUN_S}, or more where the scenario needs it)`,
      wholeNumber(SETTLED_S + 1, 86_400),
    )
    .option('--seed <text>', "the same seed gives the same run (default: the scene's, or 0)")
    .option('--url <url>', 'the service', httpUrl, 'http://127.0.0.1:8080')
    .addOption(new Option('--transport <name>', 'how batches are sent').choices(['http', 'ws']).default('http'))
    .addOption(new Option('--token <secret>', 'a token that may create segments').env('TCSLAM_TOKEN'))
    .option('--out <folder>', 'write a recording there, and call no service')
    .addOption(
      new Option('--fault <kinds...>', "senders' mistakes to put into the recording").choices(Object.keys(FAULTS)),
    )
    .option('--faulty <ids...>', 'the vehicles that make them, such as car-1 (default: all)')
    .addHelpText(
      'after',
      '\nExamples:\n  tcslam simulate --transport ws\n  tcslam simulate --scenario paper --out my-recording\n  tcslam simulate --scene docs/scenes/junction.json --out junction',
    )
    .action(simulate);
}

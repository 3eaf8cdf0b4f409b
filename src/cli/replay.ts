import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { ESTIMATORS, type SegmentSettings } from '../protocol/index.js';
import { ARRIVAL_DIRECTIONS } from '../recordings/arrival-direction.js';
import { DIALECT_NAMES } from '../recordings/dialects.js';
import { OUTPUT_FORMATS } from '../recordings/output.js';
import { DEFAULT_BATCH_MS } from '../recordings/reports.js';
import { DEFAULT_TRUTH_GAP_MS } from '../recordings/truth.js';
import { ZERO_FIX_MEANINGS } from '../recordings/zero-fixes.js';
import { atLeast, pairs, utcOffset } from './arguments.js';
import { failOn } from './failure.js';
import { type ReplayOptions, runReplay } from './replay/run.js';

const EXAMPLES = `
Examples:
  tcslam replay drive --plot error.svg
  tcslam replay drive --estimator joint,particle --cdf cdf.svg --summary summary.json
  tcslam replay paths.csv --settings segment.json --truth truth.csv --out positions.csv
  tcslam replay paths.csv --from sionna --settings segment.json --vehicle car-1 --out car-1.tum
  tcslam replay export.csv --column car=vehicleId --column t=timeS --encoding windows-1252
  tcslam replay paths.mat odometry.csv gnss.nmea --settings segment.json --map map.geojson
  cat reports.ndjson | tcslam replay - --format ndjson > positions.ndjson
  tcslam replay drive --url http://127.0.0.1:8080 --segment main-street

Exit status: 0 when all went through, 1 on an error, 2 when reports were rejected or no vehicle was placed.`;

function milliseconds(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('Give a number after the =.');
  return Number(text);
}

type Estimator = SegmentSettings['estimator'];
const isEstimator = (name: string): name is Estimator => ESTIMATORS.includes(name as Estimator);

function estimators(text: string, earlier: Estimator[] = []): Estimator[] {
  const names = text.split(',').map((name) => name.trim());
  if (!names.every(isEstimator)) throw new InvalidArgumentError(`Give one or more of ${ESTIMATORS.join(', ')}.`);
  return [...new Set([...earlier, ...names])];
}

/** The flags whose names differ from those of the options that they set. */
interface Flags extends ReplayOptions {
  column?: Record<string, string>;
  set?: Record<string, string>;
  shiftMs?: Record<string, number>;
}

const NEEDS = { segment: 'url', reset: 'segment' } as const;

export function replayCommand(): Command {
  return new Command('replay')
    .description('turn a recording or a file of paths into positions, offline or through a service')
    .argument(
      '<inputs...>',
      "a recording's folder or files: CSV, xlsx, JSON, MATLAB, NumPy, HDF5, NMEA, GPX; or - for standard input",
    )
    .optionsGroup('Input:')
    .option('--settings <file>', "the segment's settings (default: the recording's segment.json)")
    .addOption(new Option('--from <tool>', "whose names and units a table's paths have").choices(DIALECT_NAMES))
    .addOption(new Option('--aoa-el <kind>', "what DeepMIMO's aoa_el and aod_el hold").choices(['zenith', 'elevation']))
    .addOption(
      new Option('--aoa-direction <way>', "where a table's angles of arrival point; AODT's: travel").choices(
        ARRIVAL_DIRECTIONS,
      ),
    )
    .option(
      '--column <theirs=ours>',
      'read a column as one of ours, or skip it with THEIRS=; repeatable',
      pairs('THEIRS=OURS, such as car=vehicleId', String),
    )
    .option(
      '--set <column=value>',
      'add a column with one value; FILE:COLUMN=VALUE for one file; repeatable',
      pairs('COLUMN=VALUE, such as vehicleId=car-1', String),
    )
    .option('--header <names>', 'the columns of a table that has no header, divided by commas', (text) =>
      text.split(',').map((name) => name.trim()),
    )
    .option(
      '--shift-ms <file=ms>',
      "add this to one file's times; repeatable",
      pairs('FILE=MS, such as gnss.nmea=-18000', milliseconds),
    )
    .option('--utc-offset <offset>', 'the offset of dates that state none, such as +01:00', utcOffset)
    .addOption(
      new Option('--zero-fix <meaning>', 'what a fix at 0,0 is (default: told from the data)').choices(
        ZERO_FIX_MEANINGS,
      ),
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark, where a CSV leaves doubt').choices(['point', 'comma']))
    .option('--encoding <name>', 'the code page of files with no byte-order mark (default: UTF-8)')
    .option('--batch-ms <ms>', 'the span of time in one batch', atLeast(0.001), DEFAULT_BATCH_MS)
    .option('--keep-order', 'do not sort reports that are out of order')
    .optionsGroup('Estimation:')
    .option(
      '--estimator <names>',
      `${ESTIMATORS.join(' or ')}, in place of the settings' own; several, divided by commas, are compared`,
      estimators,
    )
    .option('--map-in <file>', 'start from a map that --map-export or GET /map/export wrote')
    .optionsGroup('Output:')
    .option('-o, --out <file>', 'where positions go (default: standard output, unless there is a truth or --html)')
    .addOption(new Option('--format <name>', 'default: by the extension of --out, or csv').choices(OUTPUT_FORMATS))
    .option('--vehicle <id>', 'write and score this vehicle alone; all are still replayed')
    .option('--truth <file>', "true positions, for error statistics (default: the recording's truth.csv)")
    .option(
      '--truth-gap-ms <ms>',
      'the longest gap in the truth that is interpolated',
      atLeast(0),
      DEFAULT_TRUTH_GAP_MS,
    )
    .option('--settle-s <s>', "the time from a vehicle's first position that statistics leave out", atLeast(0), 1.5)
    .option('--plot <file.svg>', 'draw the error over time')
    .option('--cdf <file.svg>', 'draw the distribution of the error')
    .option('--summary <file.json>', 'write the counts, the diagnostics and the error statistics')
    .option('--html <file>', 'write one web page that plays the drive back')
    .option('--map <file>', 'write the final transmitters and walls, as .json or .geojson')
    .option('--map-export <file>', 'write the final map in the form that PUT /map loads')
    .optionsGroup('Service:')
    .option('--url <url>', 'send to a running service')
    .option('--segment <id>', 'the segment to feed, made if need be, and kept (default: a temporary one)')
    .option('--reset', "clear that segment's map and vehicles, and apply the settings")
    .addOption(new Option('--token <token>', "the service's token").env('TCSLAM_TOKEN'))
    .addHelpText('after', EXAMPLES)
    .action(async (words: string[], options: Flags, command: Command) => {
      for (const [option, needed] of Object.entries(NEEDS)) {
        if (option in options && !options[needed]) command.error(`error: --${option} needs --${needed}`);
      }
      // In `--estimator joint particle`, the second name arrives among the inputs.
      const names = options.estimator ? words.filter((word) => isEstimator(word) && !existsSync(word)) : [];
      const inputs = words.filter((word) => !names.includes(word));
      if (inputs.length === 0) command.error("error: missing required argument 'inputs'");
      if (names.length > 0) options.estimator = estimators(names.join(), options.estimator);
      if (options.segment && (options.estimator?.length ?? 0) > 1) {
        command.error('error: a segment has one estimator; to compare several, leave --segment out');
      }
      const { column, set, shiftMs, ...rest } = options;
      const replayOptions = { ...rest, columns: column, constants: set, shifts: shiftMs };
      process.exitCode = await runReplay(inputs, replayOptions).catch(failOn(command));
    });
}

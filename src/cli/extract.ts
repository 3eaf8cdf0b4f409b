import { Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_OPTIONS } from '../channel/extractor.js';
import { AXES, type Axis } from '../recordings/channel/snapshots.js';
import { atLeast, pairs, utcOffset, wholeNumber } from './arguments.js';
import { type ExtractFlags, runExtract } from './extract/run.js';
import { failOn } from './failure.js';

const EXAMPLES = `
A channel file holds:
  csi           snapshots × tones × elements, complex, with frequencyHz for each tone
  or cir        snapshots × taps × elements, complex, with tapNs and carrierHz
  elementsM     elements × 3, in the array's own frame; absent for one antenna
  timeMs        for each snapshot; likewise vehicleId and baseStationId, if there are several

Examples:
  tcslam extract channel.npz --at station --out paths.csv
  tcslam extract sounder.mat --at vehicle --variable H=csi --variable f=frequencyHz --axes tones,elements,snapshots
  tcslam extract anchor-2.h5 --at station --station anchor-2 --set tapNs=1.0016 --set carrierHz=6.4896e9

Exit status: 0 when paths were found, 1 on an error, 2 when no snapshot had a path.`;

function axes(text: string): Axis[] {
  const names = text.split(',').map((name) => name.trim().replace(/s?$/, 's').replace('taps', 'tones'));
  const isAxis = (name: string): name is Axis => AXES.includes(name as Axis);
  if (names.every(isAxis) && new Set(names).size === names.length) return names;
  throw new InvalidArgumentError('Give snapshots, tones or taps, elements and perhaps parts, divided by commas.');
}

function share(text: string): number {
  if (Number(text) > 0 && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('Give a number above 0, up to 1.');
}

export function extractCommand(): Command {
  const { falsePathRate, maxPaths, dynamicRangeDb } = DEFAULT_OPTIONS;
  return new Command('extract')
    .description("find the paths in a radio's raw channel, as a table that replay reads")
    .argument('<file>', 'a channel file: NumPy .npz, MATLAB .mat or HDF5')
    .addOption(
      new Option('--at <end>', 'where the antennas are that measured it')
        .choices(['station', 'vehicle'])
        .makeOptionMandatory(),
    )
    .option('--station <id>', 'the station at the other end, or at this one')
    .option('-o, --out <file.csv>', 'where the paths go', '-')
    .optionsGroup('Input:')
    .option(
      '--variable <theirs=ours>',
      'read a variable as one of ours; repeatable',
      pairs('THEIRS=OURS, such as H=csi', String),
    )
    .option(
      '--set <name=value>',
      'give one value in place of a variable; repeatable',
      pairs('NAME=VALUE, such as tapNs=1', String),
    )
    .option('--axes <order>', "the order of the channel's axes (default: snapshots,tones,elements)", axes)
    .option('--utc-offset <offset>', 'the offset of dates that state none, such as +01:00', utcOffset)
    .optionsGroup('Extraction:')
    .option('--false-path-rate <share>', 'the share of snapshots in which noise gives a path', share, falsePathRate)
    .option('--max-paths <n>', 'the most paths in a snapshot', wholeNumber(1, 256), maxPaths)
    .option(
      '--dynamic-range-db <dB>',
      'leave out a path this far below another of about its delay',
      atLeast(1),
      dynamicRangeDb,
    )
    .option('--min-delay-ns <ns>', 'where the span of delays starts (default: just before 0)', atLeast(-1e7))
    .option('--learn-response', "learn the radio's gain and noise on each tone of csi, as is always done for cir")
    .option(
      '--add-sigma-m <m>',
      'an error of calibration, added in quadrature to the sigma of each range',
      atLeast(0),
      0,
    )
    .option('--add-sigma-deg <deg>', 'the same for angles', atLeast(0), 0)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: ExtractFlags, command: Command) => {
      process.exitCode = await runExtract(file, flags).catch(failOn(command));
    });
}

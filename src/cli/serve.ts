import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { Command, InvalidArgumentError } from 'commander';
import { DEFAULT_LIMITS, type Limits } from '../protocol/index.js';
import { isLoopback } from '../server/access.js';
import { toPathPrefix } from '../server/path-prefix.js';
import { dataDirFlag, flag, variableOf, wholeNumber } from './arguments.js';
import { addMqttFlags, type MqttFlags, readMqttFlags } from './mqtt-flags.js';
import { addNatsFlags, type NatsFlags, readNatsFlags } from './nats-flags.js';
import { addTileFlags, readTileFlags, type TileFlags } from './tile-flags.js';
import { tuneV8 } from './v8-flags.js';

const DEFAULT_PORT = 8080;
const DEFAULT_MAX_WAIT_MS = 500;

const LIMIT_HELP: Record<keyof Limits, string> = {
  maxBodyBytes: 'size of a request body',
  maxFrameBytes: 'size of a WebSocket message',
  maxReportsPerBatch: 'reports in a batch',
  maxPathsPerReport: 'paths in a report',
  maxIdLength: 'characters in an id',
  maxCoordinateM: 'size of x and y',
  maxRangeM: 'length of a path',
  maxSpeedMps: 'speed of a vehicle',
  maxVehiclesPerSegment: 'vehicles in a segment',
  maxTransmittersPerSegment: 'transmitters in a map',
  maxSegments: 'segments',
  maxSockets: 'open streams',
  maxQueueDepth: 'batches waiting for one segment',
  maxQueueBytes: 'size of all waiting batches',
};

interface ServeFlags extends Limits, TileFlags, NatsFlags, MqttFlags {
  host: string;
  port: number;
  dataDir: string;
  maxStoreBytes?: number;
  maxWaitMs: number;
  workers?: number;
  token?: string;
  demo?: boolean;
  allowAnonymous?: boolean;
  allowOrigin?: string[];
  pathPrefix?: string;
  tlsCert?: string;
  tlsKey?: string;
  logLevel: string;
}

function parseOrigins(text: string, earlier: string[] = []): string[] {
  const origins = text.split(',').map((origin) => origin.trim());
  if (!origins.every((origin) => /^https?:/.test(origin) && URL.canParse(origin))) {
    throw new InvalidArgumentError('Give origins like https://maps.example.org, divided by commas.');
  }
  return [...earlier, ...origins.map((origin) => new URL(origin).origin)];
}

function parsePathPrefix(text: string): string {
  const prefix = toPathPrefix(text);
  if (prefix === undefined) throw new InvalidArgumentError('Give a path like /tcslam.');
  return prefix;
}

/** Kubernetes and Docker's links set TCSLAM_PORT=tcp://... to say where a service named "tcslam" is. That is no setting. */
function parsePort(text: string): number {
  const isServiceLink = text === process.env.TCSLAM_PORT && /^(tcp|udp|sctp):\/\//.test(text);
  return isServiceLink ? DEFAULT_PORT : wholeNumber(0, 65_535)(text);
}

/** Commander turns a switch on for any value of its variable, "false" too. */
function readSwitchVariables(command: Command): void {
  for (const option of command.options) {
    if (!option.isBoolean() || command.getOptionValueSource(option.attributeName()) !== 'env') continue;
    const value = process.env[variableOf(option)] ?? '';
    const on = /^(1|true|yes|on)$/i.test(value);
    if (!on && !/^(0|false|no|off|)$/i.test(value)) throw new Error(`set ${variableOf(option)} to true or false`);
    command.setOptionValue(option.attributeName(), on);
  }
}

function readTls(certPath: string, keyPath: string): { cert: Buffer; key: Buffer } {
  try {
    const tls = { cert: readFileSync(certPath), key: readFileSync(keyPath) };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new Error(`cannot use --tls-cert and --tls-key; give a PEM chain and its key (${(error as Error).message})`);
  }
}

async function serve(flags: ServeFlags): Promise<void> {
  const { token, tlsCert, tlsKey } = flags;
  if (token === '') throw new Error('--token is empty; give a secret, or leave it out');
  if (token === undefined && !flags.allowAnonymous && !isLoopback(flags.host)) {
    throw new Error(`anyone who reaches ${flags.host} could use the service; give --token, or --allow-anonymous`);
  }
  if (!tlsCert !== !tlsKey) throw new Error('give both --tls-cert and --tls-key');
  const names = Object.keys(DEFAULT_LIMITS) as (keyof Limits)[];
  // Loaded late, so that the other commands start without the server.
  const { startService } = await import('../server/service.js');
  const service = await startService({
    ...flags,
    warmUp: true,
    onWorkersUp: tuneV8,
    cluster: readNatsFlags(flags),
    tiles: readTileFlags(flags),
    mqtt: readMqttFlags(flags),
    allowOrigins: flags.allowOrigin,
    limits: Object.fromEntries(names.map((name) => [name, flags[name]])) as Limits,
    tls: tlsCert && tlsKey ? readTls(tlsCert, tlsKey) : undefined,
  });
  await new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));
  await service.stop();
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('run the positioning service')
    .addOption(flag('--host <address>', 'where to listen').default('127.0.0.1'))
    .addOption(flag('--port <port>', 'the port, or 0 for any').argParser(parsePort).default(DEFAULT_PORT))
    .addOption(dataDirFlag())
    .addOption(
      flag('--max-store-bytes <n>', 'the most to store, where the disk or NATS would allow more').argParser(
        wholeNumber(2 ** 21),
      ),
    )
    .addOption(
      flag('--workers <n>', 'threads for segments (default: from the core count)').argParser(wholeNumber(0, 256)),
    )
    .addOption(
      flag('--max-wait-ms <n>', 'shed a live report that would wait longer, if a newer one waits; 0 sheds none')
        .argParser(wholeNumber(0))
        .default(DEFAULT_MAX_WAIT_MS),
    )
    .addOption(flag('--token <secret>', "the administrator's secret"))
    .addOption(flag('--demo', 'run simulated traffic on a segment of its own'))
    .addOption(flag('--allow-anonymous', 'listen beyond loopback with no token'))
    .addOption(flag('--allow-origin <origins>', 'let pages of these origins call the service').argParser(parseOrigins))
    .addOption(flag('--path-prefix <path>', 'what a proxy takes off the front of each path').argParser(parsePathPrefix))
    .addOption(flag('--tls-cert <file>', 'a PEM certificate chain, for HTTPS'))
    .addOption(flag('--tls-key <file>', 'its PEM private key'))
    .addOption(
      flag('--log-level <level>', 'debug logs every request')
        .choices(['silent', 'error', 'warn', 'info', 'debug'])
        .default('info'),
    );
  addTileFlags(command);
  for (const [name, help] of Object.entries(LIMIT_HELP)) {
    const option = flag(`--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)} <n>`, help);
    command.addOption(
      option
        .argParser(wholeNumber(1))
        .default(DEFAULT_LIMITS[name as keyof Limits])
        .helpGroup('Limits:'),
    );
  }
  return addMqttFlags(addNatsFlags(command))
    .addHelpText(
      'after',
      '\nExamples:\n  tcslam serve --demo\n  TCSLAM_TOKEN=$(cat secret.txt) tcslam serve --host 0.0.0.0 --data-dir /var/lib/tcslam',
    )
    .action(() => {
      readSwitchVariables(command);
      return serve(command.opts());
    });
}

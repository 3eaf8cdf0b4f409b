import { EventEmitter, once } from 'node:events';
import { collectDefaultMetrics, Registry } from 'prom-client';
import type { ClusterOptions } from '../cluster/join.js';
import type { MqttOptions } from '../mqtt/options.js';
import { DEFAULT_LIMITS } from '../protocol/index.js';
// Not through the index, whose session would load the estimators into this thread too.
import { openHost } from '../segments/main/local-host.js';
import type { AppOptions } from './app.js';
import { captureConsole, createLog } from './log.js';

/** How long a stop waits for batches to be served. */
const DRAIN_MS = 2000;
/** How long it waits for peers that neither finish nor close. */
const STOP_GRACE_MS = 5000;
const SHORT_SECRET = 32;

export interface ServiceOptions extends Omit<AppOptions, 'host' | 'log' | 'registry' | 'heldBatches' | 'demoTruth'> {
  host: string;
  port: number;
  dataDir?: string | undefined;
  /** Takes the place of `dataDir`. */
  cluster?: ClusterOptions | undefined;
  mqtt?: MqttOptions | undefined;
  maxStoreBytes?: number | undefined;
  maxWaitMs?: number | undefined;
  workers?: number | undefined;
  warmUp?: boolean | undefined;
  onWorkersUp?: (() => void) | undefined;
  demo?: boolean | undefined;
  logLevel: string;
}

export interface RunningService {
  url: string;
  /** Answers what is in flight, with a refusal where it would take long, then closes the store. */
  stop(): Promise<void>;
}

export async function startService(options: ServiceOptions): Promise<RunningService> {
  const { dataDir, workers, limits, maxStoreBytes, maxWaitMs, token, onWorkersUp } = options;
  const progress = new EventEmitter();
  const practice = options.warmUp
    ? once(progress, 'listening').then(async () => (await import('./practice.js')).practiceTraffic())
    : undefined;
  const log = createLog(options.logLevel);
  if (token && token.length < SHORT_SECRET)
    log.warn(`the secret can be guessed: give it ${SHORT_SECRET} random characters`);
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  // Fastify loads while the workers start and the store is checked.
  const loading = import('./app.js');
  // The MQTT library is loaded only for a broker, and the NATS libraries only for a cluster.
  const bridge =
    options.mqtt &&
    new (await import('../mqtt/bridge.js')).Bridge(options.mqtt, limits ?? DEFAULT_LIMITS, registry, log);
  const hostOptions = {
    workers,
    limits,
    maxStoreBytes,
    maxWaitMs,
    log,
    practice,
    onWorkersUp,
    onPositions: bridge?.publishPositions,
  };
  const host = options.cluster
    ? await (await import('../cluster/join.js')).joinCluster(options.cluster, hostOptions)
    : await openHost({ dataDir, ...hostOptions });
  try {
    const demo = options.demo ? await import('./demo.js') : undefined;
    const demoTruth = demo && new demo.DemoTruth();
    const { buildApp } = await loading;
    const app = await buildApp({ ...options, host, log, registry, heldBatches: bridge?.heldBatches, demoTruth });
    await bridge?.start(app.ingestSeries, host.duty?.('mqtt'));
    const url = await app.listen({ host: options.host, port: options.port });
    progress.emit('listening');
    const stopDemo = demoTruth && (await demo.startDemo(host, app.ingest, log, demoTruth));
    const releaseConsole = captureConsole(log);
    const stop = async (): Promise<void> => {
      log.info('stopping');
      host.drain(DRAIN_MS);
      await stopDemo?.();
      const deadline = setTimeout(() => {
        for (const socket of app.websocketServer.clients) socket.terminate();
        app.server.closeAllConnections();
      }, STOP_GRACE_MS);
      await Promise.all([app.close(), bridge?.stopReading()]);
      clearTimeout(deadline);
      await host.close();
      await bridge?.close();
      releaseConsole();
    };
    return { url, stop };
  } catch (error) {
    await bridge?.close();
    await host.close();
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    throw new Error(`port ${options.port} is in use; choose another with --port`);
  }
}

import { randomUUID } from 'node:crypto';
import type { ServerOptions } from 'node:https';
import websocket from '@fastify/websocket';
import fastify, { type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import { Registry } from 'prom-client';
import type { z } from 'zod';
import { DEFAULT_LIMITS, type Limits, ServiceError, STREAM_PROTOCOL } from '../protocol/index.js';
import { describeIssues } from '../protocol/validation.js';
import type { SegmentHost } from '../segments/host.js';
import { type AccessOptions, allowCrossOrigin, guardRoutes } from './access.js';
import { readBodies } from './bodies.js';
import type { DemoTruth } from './demo.js';
import { createIngest, createIngestSeries, type Ingest } from './ingest.js';
import { createMetrics } from './metrics.js';
import { registerDocs } from './openapi.js';
import { followPathPrefix } from './path-prefix.js';
import { answerClientError, refuseUnknownRoute, sendProblem } from './problems.js';
import { mapRoutes } from './routes/map.js';
import { measurementRoutes } from './routes/measurements.js';
import { operatorRoutes, probeRoutes } from './routes/operations.js';
import { segmentRoutes } from './routes/segments.js';
import type { Service } from './routes/shared.js';
import { streamRoute } from './routes/stream.js';
import { vehicleRoutes } from './routes/vehicles.js';
import { viewerRoutes, viewerSettingsRoute } from './routes/viewer.js';
import type { TileServer } from './tile-server.js';
import { StreamAwareRequest } from './upgrades.js';

export interface AppOptions extends AccessOptions {
  /** The caller closes it, after the app. */
  host: SegmentHost;
  limits?: Limits | undefined;
  log?: FastifyBaseLogger | undefined;
  registry?: Registry | undefined;
  /** Counts the batches that MQTT has brought, and that the host does not have yet. */
  heldBatches?: (() => number) | undefined;
  tls?: ServerOptions | undefined;
  tiles?: TileServer | undefined;
  /** What a proxy takes off the front of each path. Without it, `X-Forwarded-Prefix` says. */
  pathPrefix?: string | undefined;
  requestTimeoutMs?: number | undefined;
  pingMs?: number | undefined;
  demoTruth?: DemoTruth | undefined;
}

declare module 'fastify' {
  interface FastifyInstance {
    ingest: Ingest;
    ingestSeries: SegmentHost['ingestSeries'];
  }
}

const REQUEST_TIMEOUT_MS = 60_000;
/** How often Node looks for requests that are overdue. Its default would add up to 30 s to the timeout. */
const TIMEOUT_CHECK_MS = 500;
/** Connections besides the streams. One more is closed unanswered. */
const HTTP_CONNECTIONS = 20_000;
const PING_MS = 15_000;
/** As long as Node lets a URL be, so that a long id meets its own limit and message. */
const MAX_PARAM_LENGTH = 16_384;

const unused = (): never => {
  throw new Error('routes are checked with zod, and declare no JSON schema');
};
/** Fastify would otherwise load Ajv and its serialiser at every start. */
const NO_DEFAULT_COMPILERS = { buildValidator: unused, buildSerializer: unused };

export async function buildApp(options: AppOptions): Promise<FastifyInstance> {
  const { host, limits = DEFAULT_LIMITS, requestTimeoutMs = REQUEST_TIMEOUT_MS } = options;
  const serverOptions: ServerOptions = {
    ...options.tls,
    IncomingMessage: StreamAwareRequest,
    headersTimeout: requestTimeoutMs,
    connectionsCheckingInterval: TIMEOUT_CHECK_MS,
  };
  const app: FastifyInstance = fastify({
    ...({ [options.tls ? 'https' : 'http']: serverOptions } as object),
    loggerInstance: options.log,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: ({ headers }) => /^[\w.:-]{1,64}$/.exec(String(headers['x-request-id'] ?? ''))?.[0] ?? randomUUID(),
    bodyLimit: limits.maxBodyBytes,
    requestTimeout: requestTimeoutMs,
    return503OnClosing: false,
    routerOptions: { maxParamLength: MAX_PARAM_LENGTH },
    frameworkErrors: sendProblem,
    clientErrorHandler: answerClientError,
    schemaController: { compilersFactory: NO_DEFAULT_COMPILERS },
  });
  const metrics = createMetrics(options.registry ?? new Registry(), host, options.heldBatches);
  const service: Service = { host, limits, metrics, ingest: createIngest(host, metrics) };
  app.decorate('ingest', service.ingest);
  app.decorate('ingestSeries', createIngestSeries(host, metrics));

  app.server.maxConnections = limits.maxSockets + HTTP_CONNECTIONS;
  readBodies(app, limits);
  followPathPrefix(app, options.pathPrefix);
  app.setValidatorCompiler<z.ZodType>(({ schema }) => (raw) => {
    const { data, error } = schema.safeParse(raw);
    return error ? { error: new ServiceError('invalid_request', describeIssues(error)) } : { value: data };
  });
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler(refuseUnknownRoute);

  await app.register(websocket, {
    options: {
      maxPayload: limits.maxFrameBytes,
      handleProtocols: (offered) => (offered.has(STREAM_PROTOCOL) ? STREAM_PROTOCOL : ([...offered][0] ?? false)),
    },
    // ws has already begun to close with the code that names the fault.
    errorHandler: (error, _socket, request) => request.log.info({ cause: error.message }, 'stream failed'),
    // The stream route closes its sockets itself, once their batches are answered.
    preClose: async () => {},
  });
  traceRequests(app, service);
  if (options.allowOrigins?.length) allowCrossOrigin(app, options.allowOrigins);
  await registerDocs(app);
  await viewerRoutes(app, options.tiles);
  probeRoutes(app, service);

  await app.register(async (api) => {
    guardRoutes(api, options);
    segmentRoutes(api, service);
    measurementRoutes(api, service);
    vehicleRoutes(api, service);
    mapRoutes(api, service);
    streamRoute(api, service, options.pingMs ?? PING_MS);
    operatorRoutes(api, service);
    viewerSettingsRoute(api, options.tiles);
    if (options.demoTruth) (await import('./demo.js')).demoRoute(api, options.demoTruth);
  });
  return app;
}

/** Logs and metrics name the route's pattern, never the URL, which holds vehicle ids and may hold a stray token. */
function traceRequests(app: FastifyInstance, { metrics }: Service): void {
  let stopping = false;
  app.addHook('preClose', async () => {
    stopping = true;
  });
  app.addHook('onRequest', (request, reply, done) => {
    reply.header('x-request-id', request.id).header('x-content-type-options', 'nosniff');
    done(
      stopping
        ? new ServiceError('unavailable', 'The service is stopping. Send the request again shortly.')
        : undefined,
    );
  });
  app.addHook('onResponse', ({ method, routeOptions, log }, { statusCode: status, elapsedTime: ms }, done) => {
    const route = routeOptions.url ?? 'unknown';
    const routine = status < 400 && method !== 'PUT' && method !== 'DELETE';
    metrics.countResponse(method, route, status);
    log[routine ? 'debug' : 'info']({ method, route, status, ms }, 'request');
    if (stopping) app.server.closeIdleConnections();
    done();
  });
}

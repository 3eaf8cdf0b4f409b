import { on, once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { DEFAULT_LIMITS } from '../../src/protocol/index.js';
import { openHost } from '../../src/segments/index.js';
import { buildApp } from '../../src/server/app.js';
import { signToken } from '../../src/server/tokens.js';
import { openStorage } from '../../src/storage/index.js';
import { SETTINGS } from '../segments/traffic.js';

export const SECRET = 'a-secret-of-thirty-two-characters';
export const sign = (grant) => signToken(SECRET, { expiresAtMs: Date.now() + 600_000, ...grant });
export const fixAt = (vehicleId, timeMs) => ({ vehicleId, timeMs, fix: { x: 1, y: 2 } });

/** The real app on loopback, with a segment "s", until the test ends. Paths are under /v1/segments. */
export async function serve({
  limits: changed = {},
  maxWaitMs,
  ...options
}: Record<string, object | string | number> = {}) {
  const limits = { ...DEFAULT_LIMITS, ...(changed as object) };
  const storage = await openStorage();
  const host = await openHost({ workers: 0, limits, maxWaitMs }, storage);
  const app = await buildApp({ host, limits, ...options });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  onTestFinished(async () => {
    for (const socket of app.websocketServer.clients) socket.terminate();
    app.server.closeAllConnections();
    await app.close();
    await host.close();
  });
  await host.putSegment('s', SETTINGS);

  const call = (method, path, body?, headers = {}) =>
    fetch(new URL(path, `${url}/v1/segments/`), {
      method,
      body: body === undefined || typeof body === 'string' ? body : JSON.stringify(body),
      headers: { 'content-type': 'application/json', ...headers },
    });

  async function connect(path = 's/stream', socketOptions = {}) {
    const socket = new WebSocket(`${url}/v1/segments/${path}`, socketOptions);
    const messages = on(socket, 'message');
    await once(socket, 'open');
    /** The next message of one of these types. */
    async function next(...types) {
      for (;;) {
        const message = JSON.parse((await messages.next()).value[0]);
        if (types.includes(message.type)) return message;
      }
    }
    return { socket, next };
  }

  const post = (reports, headers?) => call('POST', 's/measurements', { reports }, headers);
  return { url, app, host, storage, call, post, connect };
}

/** Status, code and Retry-After of an answer that must be a problem. */
export async function refusal(answer) {
  const response = await answer;
  const isProblem = response.headers.get('content-type')?.startsWith('application/problem+json');
  const code = isProblem ? (await response.json()).code : 'no problem';
  return [response.status, code, response.headers.get('retry-after') && 'retry'].filter(Boolean).join(' ');
}

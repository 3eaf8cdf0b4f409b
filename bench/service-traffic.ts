// Simulated streets, posted in real time.
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { SLOT_MS } from '../src/simulation/options.js';
import { SCENARIOS } from '../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../src/simulation/traffic.js';

export interface Load {
  segments: number;
  /** In each segment. */
  vehicles: number;
  seconds: number;
}

export interface Body {
  bytes: Buffer;
  reports: number;
}

const agent = new Agent({ keepAlive: true });

/** Gives the answer's body, and throws at any refusal. */
export function send(method: string, url: string, body?: Buffer | string): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const headers = body === undefined ? {} : { 'content-type': 'application/json' };
    request(url, { method, agent, headers }, (response) => {
      const chunks: Buffer[] = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => {
        if (Number(response.statusCode) < 300) resolve(Buffer.concat(chunks));
        else reject(new Error(`${method} ${url}: ${Buffer.concat(chunks)}`));
      });
    })
      .on('error', reject)
      .end(body);
  });
}

export const segmentUrl = (url: string, index: number): string => `${url}/v1/segments/street-${index}`;

export async function putSegments(url: string, count: number, settings: object = {}): Promise<void> {
  const body = JSON.stringify({ ...segmentOf(SCENARIOS.street), ...settings });
  for (let index = 0; index < count; index++) await send('PUT', segmentUrl(url, index), body);
}

/** At a headway of 0, all vehicles start together. */
export function* streetBodies(index: number, { vehicles, seconds }: Load, headwayS = 0): Generator<Body> {
  for (const batch of traffic(
    { ...SCENARIOS.street, vehicles, headwayS },
    `bench/${index}`,
    (1000 * seconds) / SLOT_MS,
  )) {
    yield { bytes: Buffer.from(JSON.stringify({ reports: batch.map(({ report }) => report) })), reports: batch.length };
  }
}

/** Made ahead, so that the simulator takes no time from the service. */
export const prepareStreets = (load: Load): Body[][] =>
  Array.from({ length: load.segments }, (_, index) => [...streetBodies(index, load)]);

/** About the time in which a vehicle crosses the street. */
const CROSSING_S = 12;
/** Enough for the street to fill, for its map to be made, and for the first vehicles that have left to time out. */
const LEAD_IN_S = 45;

/**
 * Makes the segments, and sends them vehicles that enter one by one, as fast as the service takes them. Gives the
 * traffic that follows.
 */
export async function settleStreets(url: string, load: Load): Promise<Body[][]> {
  await putSegments(url, load.segments);
  const settle = async (index: number): Promise<Body[]> => {
    const rest: Body[] = [];
    let slot = 0;
    for (const body of streetBodies(
      index,
      { ...load, seconds: LEAD_IN_S + load.seconds },
      CROSSING_S / load.vehicles,
    )) {
      if (slot++ >= (1000 * LEAD_IN_S) / SLOT_MS) rest.push(body);
      else await send('POST', `${segmentUrl(url, index)}/measurements`, body.bytes);
    }
    return rest;
  };
  return Promise.all(Array.from({ length: load.segments }, (_, index) => settle(index)));
}

export interface Answered {
  slot: number;
  reports: number;
  /** From when the batch was due, so a service that falls behind is charged for the wait. */
  latencyMs: number;
}

/** Each street posts one batch a slot, and the streets are spread evenly over the slot. */
export async function play(
  url: string,
  streets: Iterable<Body>[],
  onAnswer: (answer: Answered) => void,
): Promise<void> {
  const startMs = performance.now();
  const playOne = async (bodies: Iterable<Body>, index: number): Promise<void> => {
    let slot = 0;
    for (const { bytes, reports } of bodies) {
      const dueMs = startMs + SLOT_MS * (slot + index / streets.length);
      if (dueMs > performance.now()) await sleep(dueMs - performance.now());
      await send('POST', `${segmentUrl(url, index)}/measurements`, bytes);
      onAnswer({ slot: slot++, reports, latencyMs: performance.now() - dueMs });
    }
  };
  await Promise.all(streets.map(playOne));
}

// The whole service as a user runs it, with default flags and durability, under both shapes of traffic.
import { setTimeout as sleep } from 'node:timers/promises';
import { SLOT_MS } from '../src/simulation/options.js';
import { quantile } from '../src/slam/diagnostics/statistics.js';
import { type Server, type Usage, withBareServer, withService } from './service-process.js';
import {
  type Answered,
  type Body,
  type Load,
  play,
  prepareStreets,
  putSegments,
  settleStreets,
} from './service-traffic.js';
import { connectVehicles } from './socket-traffic.js';
import { ratio, type Table } from './table.js';

/** Latency counts from here on. */
const WARM_UP_SLOTS = 30;
/** Time for the workers to warm up, before any traffic. */
const IDLE_MS = 10_000;
/** The share of a core that sizing plans to use. */
const PLANNED_USE = 2 / 3;

export type Shape = 'batches' | 'sockets';

interface Cost {
  /** CPU time of the whole process, from the first report to the last. */
  msPerReport: number;
  /** The same over the second half, when the code has been compiled and the maps are made. */
  steadyMsPerReport: number;
  p50Ms: number;
  p99Ms: number;
  /** The most that was ever resident, mapped pages of the store included. */
  peakMB: number;
}

export async function measureServer(server: Server, shape: Shape, streets: Body[][], idleMs = 0): Promise<Cost> {
  await putSegments(server.url, streets.length);
  const idle = sleep(idleMs);
  const run =
    shape === 'sockets'
      ? await connectVehicles(server.url, streets)
      : (onAnswer: (answer: Answered) => void) => play(server.url, streets, onAnswer);
  await idle;
  const total = streets.flat().reduce((sum, { reports }) => sum + reports, 0);
  const latencies: number[] = [];
  let answered = 0;
  let half: { usage: Promise<Usage>; answered: number } | undefined;
  let end: Promise<Usage> | undefined;
  const start = await server.usage();
  await run(({ slot, reports, latencyMs }) => {
    answered += reports;
    if (slot >= WARM_UP_SLOTS) latencies.push(latencyMs);
    if (answered >= total / 2) half ??= { usage: server.usage(), answered };
    if (answered === total) end = half?.usage.then(server.usage);
  });
  if (!half || !end || latencies.length === 0) throw new Error('the load is too short; give it 4 seconds or more');
  const [middle, { cpuMs, peakMB }] = await Promise.all([half.usage, end]);
  return {
    msPerReport: (cpuMs - start.cpuMs) / total,
    steadyMsPerReport: (cpuMs - middle.cpuMs) / (total - half.answered),
    p50Ms: quantile(latencies, 0.5),
    p99Ms: quantile(latencies, 0.99),
    peakMB,
  };
}

const measured = new Map<string, Promise<Cost>>();

/** Tables that need the same run share it. */
function serviceCost(shape: Shape, load: Load, idleMs = IDLE_MS): Promise<Cost> {
  const key = JSON.stringify([shape, load.segments, load.vehicles, load.seconds, idleMs]);
  // Made first, or the service would warm up meanwhile.
  const streets = measured.has(key) ? [] : prepareStreets(load);
  const cost = measured.get(key) ?? withService((service) => measureServer(service, shape, streets, idleMs));
  measured.set(key, cost);
  return cost;
}

/** Vehicles that pass through segments whose maps are made, which is a service's usual day. */
function passingCost(shape: Shape, load: Load): Promise<Cost> {
  const key = JSON.stringify(['passing', shape, load.segments, load.vehicles, load.seconds]);
  const cost =
    measured.get(key) ??
    withService(async (service) => measureServer(service, shape, await settleStreets(service.url, load)));
  measured.set(key, cost);
  return cost;
}

const SHAPES: Shape[] = ['batches', 'sockets'];
const nameOf = (shape: Shape, { vehicles }: Load): string =>
  shape === 'batches' ? `Batches of ${vehicles} reports` : 'One report a message';

const COST_TITLES = ['CPU ms a report', 'In the second half', 'p50 ms', 'p99 ms', 'Peak MB'];
const cellsOf = ({ msPerReport, steadyMsPerReport, p50Ms, p99Ms, peakMB }: Cost): string[] => [
  ...[msPerReport, steadyMsPerReport].map((ms) => ms.toFixed(3)),
  ...[p50Ms, p99Ms].map((ms) => ms.toFixed(1)),
  peakMB.toFixed(0),
];

/** The service and the bare server, on the same reports at the same pace. */
export async function comparisonTable(shape: Shape, loads: Load[]): Promise<Table> {
  const rows: Table['rows'] = [];
  for (const load of loads) {
    const service = await serviceCost(shape, load);
    const cold = await serviceCost(shape, load, 0);
    const bare = await withBareServer((server) => measureServer(server, shape, prepareStreets(load)));
    const vehicles = load.segments * load.vehicles;
    rows.push(['service', vehicles, ...cellsOf(service), ratio(service.msPerReport, bare.msPerReport)]);
    rows.push(['service, cold', vehicles, ...cellsOf(cold), ratio(cold.msPerReport, bare.msPerReport)]);
    rows.push(['bare', vehicles, ...cellsOf(bare), '']);
  }
  return { titles: ['Server', 'Vehicles', ...COST_TITLES, 'Times the bare CPU'], rows };
}

/** The same number of vehicles, in segments of other sizes. */
export async function segmentSizeTable(load: Load): Promise<Table> {
  const total = load.segments * load.vehicles;
  const rows: Table['rows'] = [];
  for (const vehicles of [10, 200, 1000].filter((size) => size <= total)) {
    const segments = Math.floor(total / vehicles);
    rows.push([vehicles, segments, ...cellsOf(await serviceCost('batches', { ...load, segments, vehicles }))]);
  }
  return { titles: ['Vehicles a segment', 'Segments', ...COST_TITLES], rows };
}

export async function passingTable(load: Load): Promise<Table> {
  const rows: Table['rows'] = [];
  for (const shape of SHAPES) {
    rows.push([nameOf(shape, load), load.segments * load.vehicles, ...cellsOf(await passingCost(shape, load))]);
  }
  return { titles: ['Traffic', 'Vehicles', ...COST_TITLES], rows };
}

export async function sizingTable(load: Load): Promise<Table> {
  const rows: Table['rows'] = [];
  for (const shape of SHAPES) {
    const vehicles = (PLANNED_USE * SLOT_MS) / (await passingCost(shape, load)).msPerReport;
    rows.push([nameOf(shape, load), 10 * Math.floor(vehicles / 10)]);
  }
  return { titles: ['Traffic', 'Vehicles at 10 Hz for each core'], rows };
}

import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { REJECTION_CODES } from '../protocol/index.js';
import type { BatchStats, SegmentHost } from '../segments/host.js';
import { DIAGNOSTIC_CODES } from '../slam/diagnostics/diagnostic.js';
import { MAP_EVENTS, PATH_OUTCOMES } from '../slam/estimator.js';

const SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10];

export interface Metrics {
  subscribers: Gauge;
  countBatch(stats: BatchStats, seconds: number): void;
  countRefusedBatch(code: string): void;
  countResponse(method: string, route: string, status: number): void;
  render(): Promise<string>;
  contentType: string;
}

/** `heldBatches` counts those that wait on their way to the host. */
export function createMetrics(registry: Registry, host: SegmentHost, heldBatches = (): number => 0): Metrics {
  const named = (name: string, help: string, labelNames: string[] = []) => ({
    name: `tcslam_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const reports = new Counter(named('reports_total', 'Reports by outcome', ['outcome']));
  const shed = new Counter(named('reports_shed_total', 'Stale reports that were shed under overload'));
  const paths = new Counter(named('paths_total', 'Paths by outcome', ['outcome']));
  const events = new Counter(named('map_events_total', 'Joins, anchorings, merges and the like', ['event']));
  const innovations = new Counter(named('innovation_squared_total', 'Sum of normalised innovations squared'));
  const degrees = new Counter(named('innovation_degrees_total', 'Degrees of freedom of those innovations'));
  const handovers = new Counter(named('handovers_total', "Vehicles that went on from a neighbour's state"));
  const refused = new Counter(named('batches_refused_total', 'Batches refused as a whole', ['code']));
  const responses = new Counter(named('http_requests_total', 'HTTP requests', ['method', 'route', 'status']));
  const restarts = new Counter(named('worker_restarts_total', 'Worker threads that were replaced'));
  const latency = new Histogram({ ...named('batch_duration_seconds', 'From a batch to its answer'), buckets: SECONDS });
  const work = new Histogram({ ...named('estimator_duration_seconds', 'Estimator time per batch'), buckets: SECONDS });
  const segments = new Gauge(named('segments', 'Segments'));
  const damaged = new Gauge(named('segments_damaged', 'Segments that cannot be loaded'));
  const used = new Gauge(named('store_used_bytes', 'What the store holds'));
  const capacity = new Gauge(named('store_capacity_bytes', 'What the store can hold; +Inf where that is not known'));
  const sheddings = new Counter(named('store_sheddings_total', 'Times that history was dropped for want of room'));
  const vehicles = new Gauge(named('vehicles', 'Vehicles by mode', ['mode']));
  const transmitters = new Gauge(named('transmitters', 'Transmitters in all maps'));
  const diagnostics = new Gauge(named('diagnostics', 'Segments that list a diagnostic, by its code', ['code']));
  const queued = new Gauge(named('queued_batches', 'Batches that wait for an answer'));

  const add = (counter: Counter, counts: Record<string, number>): void => {
    for (const label in counts) if (counts[label] > 0) counter.labels(label).inc(counts[label]);
  };
  // A series that starts at 0 lets increase() see its first step.
  for (const outcome of ['accepted', ...REJECTION_CODES]) reports.labels(outcome).inc(0);
  for (const outcome of PATH_OUTCOMES) paths.labels(outcome).inc(0);
  for (const event of MAP_EVENTS) events.labels(event).inc(0);

  return {
    subscribers: new Gauge(named('subscribers', 'Open streams')),
    contentType: registry.contentType,
    countBatch(stats, seconds) {
      add(reports, stats.reports);
      add(paths, stats.counters.paths);
      add(events, stats.counters.events);
      // Of batches that arrived together, only the first has counts.
      const { innovationSum, innovationDegrees } = stats.counters;
      if (innovationSum > 0 && Number.isFinite(innovationSum)) innovations.inc(innovationSum);
      if (innovationDegrees > 0) degrees.inc(innovationDegrees);
      if (stats.handovers) handovers.inc(stats.handovers);
      if (stats.shed) shed.inc(stats.shed);
      latency.observe(seconds);
      work.observe(stats.estimatorSeconds);
    },
    countRefusedBatch: (code) => refused.labels(code).inc(),
    countResponse: (method, route, status) => responses.labels(method, route, String(status)).inc(),
    render() {
      const now = host.stats();
      segments.set(now.segments);
      transmitters.set(now.transmitters);
      queued.set(now.queuedBatches + heldBatches());
      damaged.set(now.damagedSegments);
      used.set(now.store.usedBytes);
      capacity.set(now.store.capacityBytes);
      sheddings.reset();
      sheddings.inc(now.store.sheddings);
      restarts.reset();
      restarts.inc(now.workerRestarts);
      for (const [mode, count] of Object.entries(now.vehicles)) vehicles.labels(mode).set(count);
      for (const code of DIAGNOSTIC_CODES) diagnostics.labels(code).set(now.diagnostics[code] ?? 0);
      return registry.metrics();
    },
  };
}

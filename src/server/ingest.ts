import { ServiceError } from '../protocol/index.js';
import type { BatchRefusal, SegmentHost } from '../segments/host.js';
import type { Metrics } from './metrics.js';

export type Ingest = SegmentHost['ingest'];

/** The way in for batches from HTTP, the stream and the demo: it counts them. */
export function createIngest(host: SegmentHost, metrics: Metrics): Ingest {
  return async (segmentId, batch) => {
    const startMs = performance.now();
    try {
      const answer = await host.ingest(segmentId, batch);
      metrics.countBatch(answer.stats, (performance.now() - startMs) / 1000);
      return answer;
    } catch (error) {
      metrics.countRefusedBatch(error instanceof ServiceError ? error.code : 'internal');
      throw error;
    }
  };
}

/** The way in for batches from MQTT, which are counted likewise. */
export function createIngestSeries(host: SegmentHost, metrics: Metrics): SegmentHost['ingestSeries'] {
  return async (segmentId, batches) => {
    const startMs = performance.now();
    const outcomes = await host.ingestSeries(segmentId, batches).catch((error: Error) => {
      const code = error instanceof ServiceError ? error.code : 'internal';
      return batches.map((): BatchRefusal => ({ code, message: error.message }));
    });
    for (const outcome of outcomes) {
      if ('code' in outcome) metrics.countRefusedBatch(outcome.code);
      else metrics.countBatch(outcome.stats, (performance.now() - startMs) / 1000);
    }
    return outcomes;
  };
}

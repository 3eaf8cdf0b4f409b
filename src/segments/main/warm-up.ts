import type { Practice } from '../host.js';
import { type Arrived, packBatches } from '../worker/batch-group.js';
import type { Arguments } from '../worker/engine.js';
import type { Runner } from './runner.js';

const GROUPS_PER_CHECKPOINT = 12;
/** No real segment has this id. It is never dropped, because V8 forgets the code compiled for objects that are all gone. */
const segmentId = '';

/**
 * Runs traffic through a runner, with no store, while it has nothing else to do. V8 takes seconds to compile the
 * estimator, and a full load that meets it uncompiled falls that far behind.
 */
export async function warmUp(runner: Runner, practice: Practice, isIdle: () => boolean): Promise<void> {
  let sent = 0;
  for (const { settings, groups } of practice) {
    if (!isIdle()) break;
    await runner.send({ segmentId, name: 'create', settings });
    for (const bodies of groups) {
      if (!isIdle()) break;
      const batches = bodies.map((body): Arrived => ({ batch: { body, format: 'json' }, arrivedMs: Date.now() }));
      const args: Arguments<'ingest'> = [packBatches(batches), Date.now(), ++sent % 2 === 0, false];
      await runner.send({ segmentId, name: 'ingest', args });
      if (sent % GROUPS_PER_CHECKPOINT !== 0) continue;
      await runner.send({ segmentId, name: 'expire', args: [Date.now()] });
      await runner.send({ segmentId, name: 'checkpoint', args: [] });
    }
  }
  // A log that stayed would count against the real segments' budget for theirs.
  if (sent > 0) await runner.send({ segmentId, name: 'checkpoint', args: [] });
}

// Workers are processes, not threads, since Node counts CPU time by the process.
import { type ChildProcess, fork } from 'node:child_process';
import { extname } from 'node:path';
import { type JobInput, type JobName, type JobResult, runJob } from './jobs.js';

const WORKER = new URL(`./worker${extname(import.meta.url)}`, import.meta.url);

function ask<Result>(worker: ChildProcess, input: object): Promise<Result> {
  return new Promise<Result>((resolve, reject) => {
    worker.once('message', ({ result, error }: { result: Result; error?: Error }) =>
      error ? reject(error) : resolve(result),
    );
    worker.once('exit', (code, signal) => reject(new Error(`a worker ended with ${signal ?? `code ${code}`}`)));
    worker.send(input, (error) => error && reject(error));
  }).finally(() => worker.removeAllListeners('exit'));
}

/** The results come in the order of the inputs, however many workers share them. One worker is the caller itself. */
export async function runJobs<Name extends JobName>(
  name: Name,
  inputs: JobInput<Name>[],
  mostWorkers: number,
  onDone: () => void,
): Promise<JobResult<Name>[]> {
  const results: JobResult<Name>[] = [];
  const queue = inputs.entries();
  const drain = async (worker?: ChildProcess): Promise<void> => {
    for (const [index, input] of queue) {
      results[index] = await (worker ? ask<JobResult<Name>>(worker, input) : runJob(name, input));
      onDone();
    }
  };
  const count = Math.min(mostWorkers, inputs.length);
  const start = (): ChildProcess => fork(WORKER, [name], { serialization: 'advanced' });
  const workers = count > 1 ? Array.from({ length: count }, start) : [];
  try {
    await (count > 1 ? Promise.all(workers.map(drain)) : drain());
  } finally {
    for (const worker of workers) worker.kill();
  }
  return results;
}

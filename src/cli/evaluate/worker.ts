import { type JobInput, type JobName, runJob } from './jobs.js';

process.on('message', (input: JobInput<JobName>) =>
  runJob(process.argv[2] as JobName, input).then(
    (result) => process.send?.({ result }),
    (error: Error) => process.send?.({ error }),
  ),
);

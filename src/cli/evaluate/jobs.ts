import { runStreet } from '../../simulation/evaluation/streets.js';
import { runTrial } from '../../simulation/evaluation/trial.js';
import { runDrawn } from './drawn-run.js';
import { runIntegrity } from './integrity-run.js';

/** What a worker can be asked to run. */
const JOBS = { paper: runTrial, streets: runStreet, integrity: runIntegrity, drawn: runDrawn };
export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobResult<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

export const runJob = async <Name extends JobName>(name: Name, input: JobInput<Name>): Promise<JobResult<Name>> =>
  (JOBS[name] as (input: JobInput<Name>) => JobResult<Name>)(input);

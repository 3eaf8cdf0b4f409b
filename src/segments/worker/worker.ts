// The entry of a worker thread. Its first message says that it is up.
import { parentPort, workerData } from 'node:worker_threads';
import { Engine, type Reply } from './engine.js';
import { type Numbered, Turns } from './turns.js';

/** A snapshot is large, and its session has kept a copy, so it moves to the main thread in place of being copied. */
function answer(replies: Numbered<Reply>[]): void {
  const moved: ArrayBuffer[] = [];
  for (const [, reply] of replies)
    if ('checkpoint' in reply && reply.checkpoint) moved.push(reply.checkpoint.bytes.buffer as ArrayBuffer);
  parentPort?.postMessage(replies, moved);
}

const turns = new Turns(new Engine(workerData), answer);
parentPort?.on('message', (requests) => turns.take(requests));
parentPort?.postMessage('up');

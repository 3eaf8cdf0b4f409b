// What a host tells a caller whose request it cannot serve.
import { ServiceError } from '../protocol/index.js';
import { type DamageError, StoreFullError, StoreLimitError } from '../storage/errors.js';

export const unknownSegment = (id: string): ServiceError =>
  new ServiceError('segment_not_found', `There is no segment ${JSON.stringify(id)}. Make it with a PUT first.`);

export const queueFull = (): ServiceError =>
  new ServiceError('queue_full', 'Too many batches are waiting. Retry shortly, or send fewer at a time.');

export const stopping = (): ServiceError => new ServiceError('unavailable', 'The service is stopping. Retry shortly.');

export const storeFull = (): ServiceError =>
  new ServiceError(
    'unavailable',
    'The store is full, and is dropping history to make room. Retry shortly; if it lasts, give it more room or delete a segment.',
  );

export const segmentDamaged = ({ finding }: DamageError): ServiceError =>
  new ServiceError(
    'segment_damaged',
    `The segment is damaged: ${finding}. Restore a backup, delete it, or start it again with PUT ?reset=true.`,
  );

export function storeFailed(cause?: unknown): ServiceError {
  if (cause instanceof StoreFullError) return storeFull();
  if (cause instanceof StoreLimitError) return new ServiceError('too_many_segments', cause.message);
  return new ServiceError(
    'unavailable',
    'The segment is being loaded again after a failure; see the service log. Retry shortly.',
  );
}

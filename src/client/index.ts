export { Client, type PositionOptions, type TrackOptions } from './client.js';
export { ClientError, type ClientErrorCode } from './error.js';
export type { CallOptions, ClientOptions } from './http.js';
export type { SubscribeOptions, Subscription } from './subscription.js';
export type * from './types.js';

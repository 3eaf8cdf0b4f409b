export * from './client/index.js';
export { Positioner } from './positioner.js';
export { ServiceError } from './protocol/index.js';
export type { Scene } from './simulation/scene-file/schema.js';
export { type Simulation, simulate } from './simulation/simulate.js';

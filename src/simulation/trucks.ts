// Trucks report nothing, but reflect: each makes transmitters that move, and that no map should keep.

import type { Scenario } from './options.js';
import { LANE_WIDTH_M, ROAD_LENGTH_M } from './places.js';
import type { Random } from './random.js';
import { direct, reflect, type Source, scatterer } from './sources.js';
import { stationsOf } from './stations.js';
import { groundHeight } from './terrain.js';

const TRUCK = { halfLength: 8, halfWidth: 1.25, height: 3.8 };
const SWAY = { metres: 0.4, radPerS: 0.3 };

/**
 * Gives the echoes at a time of the run. A truck's side is a mirror whose image only sways, and so passes for a wall;
 * its rear edge is a scatterer that travels with it. A truck that leaves the road enters it again.
 */
export function truckEchoes(scenario: Scenario, random: Random): (timeS: number) => Source[] {
  const trucks = Array.from({ length: scenario.trucks }, (_, index) => ({
    way: index % 2 === 0 ? 1 : -1,
    lane: LANE_WIDTH_M * (random.chance(0.5) ? 2.5 : 3.5),
    start: random.uniform(0, ROAD_LENGTH_M),
    speed: random.uniform(2, 11),
    phase: random.uniform(0, 2 * Math.PI),
  }));
  return (timeS) =>
    trucks.flatMap(({ way, lane, start, speed, phase }) => {
      const x = ROAD_LENGTH_M / 2 + way * (((start + speed * timeS) % ROAD_LENGTH_M) - ROAD_LENGTH_M / 2);
      const y = -way * lane + SWAY.metres * Math.sin(SWAY.radPerS * timeS + phase);
      return stationsOf(scenario).flatMap((station) => {
        const side = y + Math.sign(station.y - y) * TRUCK.halfWidth;
        return [
          reflect(direct(station), { x, y: side, slant: 0, halfLength: TRUCK.halfLength }),
          scatterer(station, { x: x - way * TRUCK.halfLength, y: side, z: TRUCK.height + groundHeight(scenario, x) }),
        ].map((echo) => ({ ...echo, moves: true }));
      });
    });
}

// Ways in which a site is not as its settings say, or does not stay as it was.
import { z } from 'zod';
import { between, closedObject, within } from '../protocol/validation.js';
import type { Obstacle } from './places.js';
import { overlap } from './sources.js';

const stationId = z.string();
const atS = between(0, 86_400);
const byM = z.tuple([within(1000), within(1000), within(1000)]).describe('East, north and up');
const turnDeg = within(180).default(0);

export const siteFaultSchema = z.discriminatedUnion('kind', [
  closedObject({
    kind: z.literal('range-offset'),
    stationId,
    offsetM: within(1000),
    driftMps: within(10).default(0),
  }).describe("The station's ranges are too long"),
  closedObject({ kind: z.literal('survey-error'), stationId, byM }).describe(
    'The settings put it this far from where it is',
  ),
  closedObject({ kind: z.literal('station-moves'), stationId, atS, byM }),
  closedObject({ kind: z.literal('ids-swapped'), stationId, otherId: stationId }).describe(
    "Each one's paths name the other",
  ),
  closedObject({
    kind: z.literal('array-tilted'),
    stationId,
    bearingDeg: turnDeg,
    downtiltDeg: turnDeg,
    slantDeg: turnDeg,
  }).describe('Its array is turned this much further than the settings say'),
  closedObject({ kind: z.literal('reflectors-shift'), atS, distanceM: between(0, 100) }).describe(
    'Every second wall and pole moves. Buildings stay',
  ),
]);
export type SiteFault = z.output<typeof siteFaultSchema>;
type OfKind<Kind> = Extract<SiteFault, { kind: Kind }>;

export const faultsAt = <Kind extends SiteFault['kind']>(
  faults: readonly SiteFault[],
  kind: Kind,
  id: string,
): OfKind<Kind>[] =>
  faults.filter(
    (fault): fault is OfKind<Kind> => fault.kind === kind && 'stationId' in fault && fault.stationId === id,
  );

export const rangeOffsetM = (faults: readonly SiteFault[], id: string, runS: number): number =>
  faultsAt(faults, 'range-offset', id).reduce((sum, { offsetM, driftMps }) => sum + offsetM + driftMps * runS, 0);

export const reportedId = (faults: readonly SiteFault[], trueId: string): string =>
  faults.reduce((id, fault) => {
    if (fault.kind !== 'ids-swapped') return id;
    return id === fault.stationId ? fault.otherId : id === fault.otherId ? fault.stationId : id;
  }, trueId);

/** What shifts is there twice: before and after. A wall moves along its normal, and each pole in a direction of its own. */
export function withShifts(faults: readonly SiteFault[], obstacles: Obstacle[]): Obstacle[] {
  const shifts = faults.filter((fault) => fault.kind === 'reflectors-shift');
  const shift = (obstacle: Obstacle, index: number, { atS, distanceM }: OfKind<'reflectors-shift'>): Obstacle[] => {
    const direction = 'slant' in obstacle ? obstacle.slant + Math.PI / 2 : index;
    const [x, y] = [obstacle.x + distanceM * Math.cos(direction), obstacle.y + distanceM * Math.sin(direction)];
    return [
      { ...obstacle, duringS: overlap(obstacle.duringS, [0, atS]) },
      { ...obstacle, x, y, duringS: overlap(obstacle.duringS, [atS, Number.POSITIVE_INFINITY]) },
    ];
  };
  return obstacles.flatMap((obstacle, index) =>
    index % 2 === 1
      ? obstacle
      : shifts.reduce((stays, one) => stays.flatMap((stay) => shift(stay, index, one)), [obstacle]),
  );
}

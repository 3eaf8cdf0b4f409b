// What follows each round of reports: joins, new transmitters, the map's update, tidying, and placing each submap.
import { learnErrorCorrelation } from './association/path-errors.js';
import { placeSubmap } from './georeference/anchoring.js';
import { placeSurveyed } from './georeference/array-turn.js';
import { promoteTracks } from './initiation/births.js';
import { reviewDelays } from './integrity/delay.js';
import { reviewMounts } from './integrity/mounts.js';
import { reviewRangeOffset } from './integrity/range-offset.js';
import { arePathsOutvoted, isTrusted, noteMotionRefuted } from './integrity/sources.js';
import { recogniseMirrors } from './map/clocks.js';
import { mergeDoubles } from './map/doubles.js';
import { retireFailed } from './map/retirement.js';
import { isBusy, updateSubmap } from './map/submaps.js';
import { searchSubmaps } from './relocalisation/attempts.js';
import { auditSubmap } from './relocalisation/audit.js';
import { recover } from './relocalisation/recovery.js';
import { joinSurvey, reviewSurvey } from './relocalisation/survey.js';
import { liftUnderground } from './relocalisation/underground.js';
import { platformOf } from './report-cycle.js';
import type { Context, Submap, Vehicle } from './state.js';

/** A submap is tidied after so many reports per vehicle: usually, when it is busy, and then with no new transmitter. */
const TIDY_REPORTS = { usual: 3, busy: 5, quiet: 12 };
/** While so many submaps have transmitters, a new vehicle tries for so many reports to join one before it maps for itself. */
const FOUNDING = { submaps: 8, reports: 12 };
/** In a submap with more vehicles than this, one fix moves the frame too little to place it anew for. */
const FEW_VEHICLES = 3;

function changes({ state }: Context): number {
  const { born, joined, rejoined } = state.counters.events;
  return born + joined + rejoined;
}

/** Places a floating submap, and moves it into the surveyed one where that is due. */
export function place(context: Context, submap: Submap): void {
  const match = placeSubmap(context, submap);
  if (match) joinSurvey(context, submap, match);
}

function tidy(context: Context, submap: Submap): void {
  const pace = !isBusy(submap) ? 'usual' : submap.quiet > 0 ? 'quiet' : 'busy';
  submap.tidyAt = submap.reports + TIDY_REPORTS[pace] * submap.vehicles.length;
  learnErrorCorrelation(context, submap);
  reviewDelays(context, submap.vehicles);
  reviewMounts(context, submap);
  if (context.noise.clockBias > 0) recogniseMirrors(context, submap);
  retireFailed(context, submap);
  mergeDoubles(context, submap);
  if (submap.kind === 'surveyed') reviewSurvey(context, submap);
  if (submap.kind === 'surveyed') placeSurveyed(context, submap);
  liftUnderground(context, submap);
  auditSubmap(context, submap);
  reviewRangeOffset(context, submap);
}

function relocalise(context: Context, vehicle: Vehicle): void {
  if (vehicle.reports < vehicle.search.dueAt || arePathsOutvoted(vehicle)) return;
  const [platform, trusted] = [platformOf(context, vehicle), isTrusted(vehicle)];
  searchSubmaps(context, vehicle, platform, trusted, (tracks) => recover(context, vehicle, platform, tracks, trusted));
  if (vehicle.search.wasFoundWithoutMotion) noteMotionRefuted(vehicle);
}

/** Where many vehicles start together, each would map the same transmitters, only to merge them a moment later. */
function waitsToJoin({ state }: Context, { reports, submap }: Vehicle): boolean {
  if (reports >= FOUNDING.reports || submap.transmitters.length > 0) return false;
  let mapped = 0;
  for (const { transmitters } of state.submaps) if (transmitters.length > 0) mapped++;
  return mapped >= FOUNDING.submaps;
}

/** `heard` are those of the round's vehicles that had paths. */
export function maintain(context: Context, vehicles: Vehicle[], heard: Vehicle[]): void {
  const changesBefore = changes(context);
  for (const vehicle of heard) {
    relocalise(context, vehicle);
    if (vehicle.submap.vehicles.length > 1 || vehicle.submap.kind === 'empty' || waitsToJoin(context, vehicle))
      continue;
    // A vehicle on its own starts its transmitters at once, so that the next one can already find them.
    const before = changes(context);
    promoteTracks(context, vehicle.submap, [vehicle], isTrusted);
    if (changes(context) > before) place(context, vehicle.submap);
  }
  for (const submap of new Set(vehicles.map((vehicle) => vehicle.submap))) {
    if (submap.kind === 'empty' || !context.state.submaps.includes(submap)) continue;
    const wasUpdated = updateSubmap(submap);
    if (submap.vehicles.length > 1)
      promoteTracks(
        context,
        submap,
        heard.filter((vehicle) => vehicle.submap === submap),
        isTrusted,
      );
    const isTidied = submap.reports >= submap.tidyAt;
    if (isTidied) tidy(context, submap);
    const followsFixes = !submap.placement.anchor && submap.vehicles.length <= FEW_VEHICLES;
    if (
      (wasUpdated || isTidied || followsFixes || changes(context) > changesBefore) &&
      context.state.submaps.includes(submap)
    )
      place(context, submap);
  }
}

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
import { updateSubmap } from './map/submaps.js';
import { searchSubmaps } from './relocalisation/attempts.js';
import { auditSubmap } from './relocalisation/audit.js';
import { recover } from './relocalisation/recovery.js';
import { joinSurvey, reviewSurvey } from './relocalisation/survey.js';
import { liftUnderground } from './relocalisation/underground.js';
import { platformOf } from './report-cycle.js';
import type { Context, Submap, Vehicle } from './state.js';

/** A submap is tidied after so many reports per vehicle: usually, and with so many vehicles while no transmitter is new. */
const TIDY = { reports: 3, quietReports: 6, crowd: 16 };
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
  const isQuiet = submap.quiet > 0 && submap.vehicles.length >= TIDY.crowd;
  submap.tidyAt = submap.reports + TIDY[isQuiet ? 'quietReports' : 'reports'] * submap.vehicles.length;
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

/** `heard` are those of the round's vehicles that had paths. */
export function maintain(context: Context, vehicles: Vehicle[], heard: Vehicle[]): void {
  const changesBefore = changes(context);
  for (const vehicle of heard) {
    relocalise(context, vehicle);
    if (vehicle.submap.vehicles.length > 1 || vehicle.submap.kind === 'empty') continue;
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

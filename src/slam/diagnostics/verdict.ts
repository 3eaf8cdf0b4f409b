// Pools what the vehicles are suspected of into the fewest diagnostics that explain it.
import type { Finding } from '../estimator.js';
import type { EstimatorSettings } from '../settings.js';
import { isFromNose } from './bearing.js';
import { CLOCK_CAUSES } from './clock.js';
import { MISTAKES } from './contest.js';
import { landsOnStations, narrowByLayout } from './conventions.js';
import { type Cause, type Diagnostic, explain } from './diagnostic.js';
import { CONTRADICTIONS, describeFinding } from './findings.js';
import type { Sighting } from './layout.js';
import { isSent } from './probe.js';
import { AS_DECLARED, type Reading } from './readings/reading.js';
import { DELAYS_RELATIVE, ID_SHARED } from './signatures.js';
import { median, sum } from './statistics.js';
import { CONVINCING, hasNamedCause, isSuspected, type Watch, weightOf } from './watch.js';

type Suspect = Cause & Reading;
export type Watched = [vehicleId: string, watch: Watch];

const NAMED: readonly Suspect[] = [ID_SHARED, DELAYS_RELATIVE, ...MISTAKES, ...Object.values(CLOCK_CAUSES)];
/** Where causes of different codes tie, the verdict waits for this much evidence, in case other vehicles decide. */
const WEIGHT_FOR_A_TIE = 3;
const LEAST_LONE_BIAS_M = 1;
const HEAD_START = 1.5;

const allows = (watch: Watch, cause: Cause): boolean =>
  isSuspected(watch, cause) || watch.possible.includes(cause.name);

const isClock = ({ code }: Pick<Cause, 'code'>): boolean => code === 'clock_not_declared';
const idsOf = (vehicles: Watched[]): string[] => vehicles.map(([id]) => id).sort();

function mostBy(causes: readonly Suspect[], count: (cause: Suspect) => number): Suspect[] {
  const counts = causes.map(count);
  const most = Math.max(...counts);
  return causes.filter((_, i) => counts[i] === most);
}

/** The causes that the layout leaves, of those that explain a group of vehicles equally. */
function checkLayout(
  causes: Suspect[],
  group: Watch[],
  listedBefore: string[],
  settings: EstimatorSettings,
): Suspect[] {
  const all = group.flatMap(({ sightings }) => sightings);
  const atStation = all.filter(({ end }) => end === 'station');
  const turnsPaths = ({ end, yaw, bodyFrame }: Suspect): boolean => (end ?? yaw ?? bodyFrame) !== undefined;
  const confirmed = group.every(({ suspicion }) => suspicion?.needsLayout)
    ? causes.filter(
        (cause) =>
          !turnsPaths(cause) || listedBefore.includes(cause.name) || landsOnStations(cause, atStation, settings),
      )
    : causes;
  if (!confirmed.some(({ end, rangeUnit }) => end ?? rangeUnit)) return confirmed;
  const end =
    confirmed.some((cause) => cause.end === 'station') || atStation.length === all.length ? 'station' : 'vehicle';
  const isPlaced = ({ yaw }: Sighting): boolean => isSent(yaw) || !isFromNose(end, AS_DECLARED, settings);
  const sightings = all.filter((sighting) => sighting.end === end && isPlaced(sighting));
  const left = narrowByLayout([AS_DECLARED, ...confirmed], sightings, settings);
  const agreed = confirmed.filter((cause) => left.includes(cause));
  return mostBy(agreed, (cause) =>
    Number(listedBefore.includes(cause.name) || landsOnStations(cause, sightings, settings)),
  );
}

function stationsOf(group: Watch[], { stations }: EstimatorSettings): string {
  const ids = new Set(group.map(({ suspicion }) => JSON.stringify(stations[suspicion?.station ?? 0]?.id)));
  return ` This was seen at ${ids.size > 1 ? 'the stations' : 'station'} ${[...ids].sort().join(', ')}.`;
}

export interface Verdict {
  diagnostics: Diagnostic[];
  /** The names of the causes that lead them. */
  listed: string[];
}

interface Named extends Verdict {
  /** The causes that are listed, or about to be. */
  causes: Cause[];
}

/** The largest group that one cause explains. The cause that is listed already keeps its place against a slight lead. */
function nextGroup(open: Watched[], listedBefore: string[]): Watched[] {
  const groupOf = (cause: Cause): Watched[] => open.filter(([, watch]) => isSuspected(watch, cause));
  const [widest] = mostBy(NAMED, (cause) => {
    const weight = sum(groupOf(cause).map(([, watch]) => Math.min(weightOf(watch), CONVINCING) + 0.1));
    return listedBefore.includes(cause.name) ? HEAD_START * weight : weight;
  });
  return groupOf(widest);
}

function judgeNamed(vehicles: Watched[], listedBefore: string[], settings: EstimatorSettings): Named {
  const named: Named = { diagnostics: [], listed: [], causes: [] };
  const probed = vehicles.map(([, watch]) => watch).filter(({ probes }) => probes > 0);
  const couldBeEveryones = (cause: Cause): boolean => probed.every((watch) => !watch.isSound || allows(watch, cause));
  let open = vehicles.filter(([, watch]) => hasNamedCause(watch));
  for (let group = nextGroup(open, listedBefore); group.length > 0; group = nextGroup(open, listedBefore)) {
    open = open.filter((vehicle) => !group.includes(vehicle));
    const watches = group.map(([, watch]) => watch);
    const tied = NAMED.filter((cause) => watches.every((watch) => isSuspected(watch, cause)));
    const witnessed = watches.filter((watch) => weightOf(watch) > 0);
    // One probe each will do from most of the fleet, or where the next chance comes only with the next turn.
    const ofMost =
      2 * witnessed.length > probed.length ? sum(witnessed.map((watch) => Math.min(1, weightOf(watch)))) - 1 : 0;
    const pooled = tied[0].yawRateUnit ? sum(watches.map(weightOf)) : ofMost;
    const weight = Math.max(...watches.map(weightOf), pooled);
    const plausible = weight >= CONVINCING ? checkLayout(tied, watches, listedBefore, settings) : tied;
    // A mistake that the whole fleet could be making is likelier than one that only these vehicles can, and a
    // setting is everyone's or no one's.
    const causes = mostBy(plausible, (cause) => Number(couldBeEveryones(cause))).filter(
      (cause) => !cause.otherFrame || couldBeEveryones(cause),
    );
    causes.sort((a, b) => Number(listedBefore.includes(b.name)) - Number(listedBefore.includes(a.name)));
    named.causes.push(...causes);
    const [likeliest] = causes;
    if (!likeliest) continue;
    const isTied = causes.some(({ code }) => code !== likeliest.code) && !listedBefore.includes(likeliest.name);
    if (weight < (isTied ? WEIGHT_FOR_A_TIE : CONVINCING)) continue;

    const isStations = likeliest.end === 'station';
    const diagnostic = explain(causes, isStations ? stationsOf(watches, settings) : '');
    named.diagnostics.push(diagnostic);
    named.listed.push(likeliest.name);
    if (isStations || (couldBeEveryones(likeliest) && 3 * group.length >= probed.length)) break;
    diagnostic.vehicleIds = idsOf(
      group.filter(([, watch]) => (pooled >= CONVINCING ? weightOf(watch) > 0 : weightOf(watch) >= CONVINCING)),
    );
  }
  return named;
}

/** The sources that are contradicted with no known cause, by the probes or by the estimator. */
function judgePlain(vehicles: Watched[], everyone: Watched[]): Diagnostic[] {
  const byKind = new Map<Finding['kind'], { group: Watched[]; values: number[] }>();
  for (const vehicle of vehicles) {
    const [, watch] = vehicle;
    const own = weightOf(watch) >= CONVINCING ? CONTRADICTIONS.find((cause) => isSuspected(watch, cause)) : undefined;
    const looked = watch.findings.filter(
      ({ kind, probesDue }) => probesDue === 0 && (watch.aftermath === 0 || kind === watch.lastCause),
    );
    for (const { kind, value } of own ? [{ kind: own.name, value: undefined } as const] : looked) {
      const entry = byKind.get(kind) ?? { group: [], values: [] };
      byKind.set(kind, entry);
      entry.group.push(vehicle);
      if (value !== undefined) entry.values.push(value);
    }
  }
  // A vehicle that has only just come does not show that some senders are sound.
  const isEveryones = (group: Watched[], kind: Finding['kind']): boolean =>
    2 * group.length > everyone.length &&
    everyone.every(
      (vehicle) =>
        group.includes(vehicle) || vehicle[1].probes < 2 || vehicle[1].findings.some((held) => held.kind === kind),
    );
  return [...byKind].flatMap(([kind, { group, values }]) => {
    const value = values.length > 0 ? median(values) : undefined;
    const diagnostic = describeFinding({ kind, value });
    if (isEveryones(group, kind)) return diagnostic;
    const named = group.filter(([, watch]) => isTellingAlone(kind, value, watch));
    return named.length > 0 ? { ...diagnostic, vehicleIds: idsOf(named) } : [];
  });
}

/** In a single vehicle, diffuse paths pass for a small range bias, and a range bias passes for a time offset. */
function isTellingAlone(kind: Finding['kind'], value: number | undefined, { findings }: Watch): boolean {
  if (kind === 'range-bias') return Math.abs(value ?? LEAST_LONE_BIAS_M) >= LEAST_LONE_BIAS_M;
  if (kind === 'noise') return findings.length === 1;
  return kind !== 'time-offset' || !findings.some((other) => other.kind === 'range-bias');
}

/**
 * One fault upsets the checks that rest on it. So named causes come first; then `ofSegment`, which rests on sound
 * vehicles; and a plain contradiction is listed only where neither can be behind it.
 */
export function judge(
  vehicles: Watched[],
  ofSegment: Diagnostic[],
  listedBefore: string[],
  settings: EstimatorSettings,
): Verdict {
  const { diagnostics, listed, causes } = judgeNamed(vehicles, listedBefore, settings);
  if (ofSegment.some(isClock) && diagnostics.every(isClock)) return { diagnostics: ofSegment, listed };
  const probed = vehicles.filter(([, { probes }]) => probes > 0);
  const suspects = probed.filter(([, watch]) => causes.some((cause) => isSuspected(watch, cause)));
  if (diagnostics.some(({ vehicleIds }) => !vehicleIds) || 2 * suspects.length > probed.length)
    return { diagnostics, listed };
  const others = vehicles.filter(
    ([, watch]) => !causes.some((cause) => allows(watch, cause) && !isClockOnly(watch, cause)),
  );
  return {
    diagnostics: diagnostics.concat(ofSegment.length > 0 ? ofSegment : judgePlain(others, vehicles)),
    listed,
  };
}

/** Most probes cannot rule out a clock's offset, so that says nothing about the vehicle. */
function isClockOnly(watch: Watch, cause: Cause): boolean {
  return isClock(cause) && !isSuspected(watch, cause);
}

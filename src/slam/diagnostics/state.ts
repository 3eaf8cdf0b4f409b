// All that the diagnostics remember. It is plain data, and is the stored form as it stands: a change to any of its
// types needs a new version.

import { matrixOf } from '../model/matrix.js';
import type { Diagnostic } from './diagnostic.js';
import type { Sighting } from './layout.js';
import type { Scatter } from './noise.js';
import { copyRay, openProbe } from './probe.js';
import { newWatch, type Watch } from './watch.js';

const VERSION = 2;

export interface State {
  version: typeof VERSION;
  reports: number;
  /** The segment's clock, summed from the vehicles' steps, since they share no zero. */
  nowS: number;
  watches: Map<string, Watch>;
  /** Probes that have ended, and that are under way. */
  probes: number;
  openProbes: number;
  /** The report counts before which no routine probe starts, and no verdict is made. */
  nextProbeAt: number;
  nextVerdictAt: number;
  isVerdictStale: boolean;
  /** The latest, from vehicles under no suspicion, and how many of them came since they were last judged. */
  sightings: Sighting[];
  scatters: Scatter[];
  unjudgedSightings: number;
  /** What the sightings show. */
  ofLayout: Diagnostic[];
  verdict: Diagnostic[];
  /** The names of the causes that lead its entries. */
  listed: string[];
}

export function newState(): State {
  return {
    version: VERSION,
    reports: 0,
    nowS: 0,
    watches: new Map(),
    probes: 0,
    openProbes: 0,
    nextProbeAt: 0,
    nextVerdictAt: 0,
    isVerdictStale: false,
    sightings: [],
    scatters: [],
    unjudgedSightings: 0,
    ofLayout: [],
    verdict: [],
    listed: [],
  };
}

// What comes back from a store has other shapes in V8 than live objects have, and each number of a list in a box of its
// own. So the parts that every report or probe meets are built again as they were first.

function restoreSighting({ vehicle, end, place, yaw, rays, possible }: Sighting): Sighting {
  const { x, y, z, sigma } = place;
  return { vehicle, end, place: { x, y, z, sigma }, yaw, rays: copies(rays, copyRay), possible: [...possible] };
}

function restoreWatch(saved: Watch): Watch {
  const { probe, suspicion, possible, sightings, findings } = saved;
  return Object.assign(newWatch(0, 0, 0), saved, {
    probe: probe && Object.assign(openProbe(), probe, { values: matrixOf(probe.values) }),
    suspicion: suspicion && structuredClone(suspicion),
    possible: copies(possible, String),
    sightings: copies(sightings, restoreSighting),
    findings: copies(findings, (finding) => ({ ...finding })),
  });
}

function copies<Item>(items: readonly Item[], copy: (item: Item) => Item): Item[] {
  const copied: Item[] = [];
  for (const item of items) copied.push(copy(item));
  return copied;
}

/** Evidence of another version is dropped: a few seconds of traffic renew it. The first had no version number. */
export function restoreState(saved: unknown): State {
  if ((saved as Partial<State> | undefined)?.version !== VERSION) return newState();
  const { watches, sightings, scatters, ofLayout, verdict, listed } = saved as State;
  return Object.assign(newState(), saved, {
    watches: new Map(Array.from(watches, ([id, watch]) => [id, restoreWatch(watch)])),
    sightings: copies(sightings, restoreSighting),
    scatters: copies(scatters, ({ range, angle }) => ({ range, angle })),
    ofLayout: copies(ofLayout, (entry) => structuredClone(entry)),
    verdict: copies(verdict, (entry) => structuredClone(entry)),
    listed: copies(listed, String),
  });
}

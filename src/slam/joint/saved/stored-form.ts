// The estimator's whole state as one run of numbers, with a version. Objects refer to each other by their place in a list.
import type { BlockName } from '../../model/vehicle-blocks.js';
import type { Placement } from '../georeference/frame.js';
import { emptySubmap } from '../map/submaps.js';
import type { Link, Reception, Transmitter } from '../map/transmitters.js';
import { layoutWith } from '../prediction/model-choice.js';
import type { Context, JointState, Submap, Vehicle } from '../state.js';
import {
  type Codec,
  floats,
  list,
  maybeNumber,
  maybeText,
  number,
  optional,
  Reader,
  record,
  scalar,
  text,
  through,
  Writer,
} from './codec.js';
import * as parts from './parts.js';
import { readReleased } from './released.js';

/** Versions 1 and 2 were the live objects themselves, and carry no number. */
const VERSION = 5;

type OwnState = Omit<JointState, 'vehicles' | 'submaps'>;
type OwnSubmap = Omit<Submap, 'vehicles' | 'placement'>;

interface Stored {
  version: number;
  /** The state's own fields, each submap with its placement and vehicles (the listed ones first), and the vehicles' order. */
  numbers: Float64Array;
  scalars: Reader['scalars'];
}

const ownState = record<OwnState>({
  __proto__: null,
  counters: parts.counters,
  faults: parts.fleetFaults,
  fleetErrors: parts.fleetErrors,
  errorCorrelation: number,
  nextSubmap: number,
  nextTransmitter: number,
  nextVehicle: number,
});

const ownSubmap = record<OwnSubmap>({
  __proto__: null,
  id: number,
  kind: scalar(),
  mu: floats,
  P: floats,
  pending: list(parts.pending),
  transmitters: list(parts.transmitter),
  reports: number,
  tidyAt: number,
  quiet: number,
  audits: number,
  errorCorrelation: number,
});

const transmitter = through<Transmitter, number>(
  number,
  (each, { submap }) => submap.transmitters.indexOf(each),
  (index, { submap }) => submap.transmitters[index],
);

const links: Codec<Map<Transmitter, Link>> = {
  write(map, out) {
    out.one(map.size);
    map.forEach((link, each) => {
      transmitter.write(each, out);
      parts.link.write(link, out);
    });
  },
  read(source) {
    const map = new Map<Transmitter, Link>();
    for (let count = source.next(); count > 0; count--) map.set(transmitter.read(source), parts.link.read(source));
    return map;
  },
};

const vehicles = list(
  record<Vehicle>({
    __proto__: null,
    id: text,
    serial: number,
    // It is stored with its submap, so this takes no room.
    submap: { write() {}, read: ({ submap }) => submap },
    layout: through(
      list(scalar<BlockName>()),
      ({ blocks }: Vehicle['layout']) => [...blocks],
      (blocks, { context }) => layoutWith(context, blocks),
    ),
    belief: parts.belief,
    timeMs: number,
    antennaHeight: maybeNumber,
    reports: number,
    motion: parts.motion,
    reception: record<Reception>({
      __proto__: null,
      links,
      matches: list(record({ __proto__: null, transmitter, pathIndex: number, pathId: maybeText })),
      matchedAtMs: number,
      fieldOfView: number,
    }),
    errors: parts.pathErrors,
    tracks: list(parts.track),
    fixes: parts.fixes,
    search: parts.search,
    integrity: parts.integrity,
  }),
);

const placement = record<Placement>({
  __proto__: null,
  frame: optional(parts.frame),
  anchor: optional(record({ __proto__: null, stationId: text, transmitter })),
  byFixes: optional(parts.frame),
  ties: list(parts.tie),
});

const vehicleIds = list(text);

/** A little over what a vehicle on a street takes. */
const NUMBERS_PER_VEHICLE = 1500;

export function writeState(context: Context): Stored {
  const { state } = context;
  const empty = [...state.vehicles.values()].flatMap(({ submap }) => (submap.kind === 'empty' ? submap : []));
  const out = new Writer(NUMBERS_PER_VEHICLE * (state.vehicles.size + 1));
  ownState.write(state, out);
  out.one(state.submaps.length + empty.length);
  for (const submap of [...state.submaps, ...empty]) {
    out.submap = submap;
    ownSubmap.write(submap, out);
    placement.write(submap.placement, out);
    vehicles.write(submap.vehicles, out);
  }
  vehicleIds.write([...state.vehicles.keys()], out);
  return { version: VERSION, numbers: out.finish(), scalars: [...out.scalars.keys()] };
}

/** Fills a new context's state. It shares nothing with `saved`. */
export function readState(context: Context, saved: unknown): void {
  const stored = saved as Stored;
  if (stored.version === undefined) {
    readReleased(context, saved);
    return;
  }
  if (!(stored.version <= VERSION))
    throw new Error(
      `The saved state has version ${stored.version}, and this release reads up to ${VERSION}. Open it with the release that wrote it.`,
    );
  const { state } = context;
  const source = new Reader(stored.numbers, stored.scalars, stored.version, context);
  Object.assign(state, ownState.read(source));
  const byId = new Map<string, Vehicle>();
  for (let count = source.next(); count > 0; count--) {
    const submap: Submap = Object.assign(emptySubmap(0), ownSubmap.read(source));
    source.submap = submap;
    submap.placement = placement.read(source);
    submap.vehicles = vehicles.read(source);
    for (const vehicle of submap.vehicles) byId.set(vehicle.id, vehicle);
    if (submap.kind !== 'empty') state.submaps.push(submap);
  }
  for (const id of vehicleIds.read(source)) state.vehicles.set(id, byId.get(id) as Vehicle);
}

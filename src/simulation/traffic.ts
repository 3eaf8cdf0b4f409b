import type { SegmentSettingsInput } from '../protocol/index.js';
import { DEGREE } from '../slam/model/angles.js';
import { DEFAULT_SETTINGS } from '../slam/settings.js';
import { driveCar, type Sample, type World } from './car.js';
import { faultySender } from './faults.js';
import { HEADING_BIAS_DEG, speedNoiseOf } from './odometer.js';
import { radioSigmas, type Scenario, SLOT_MS } from './options.js';
import { placeOf } from './places.js';
import { FREE_CLOCK } from './radio.js';
import { Random } from './random.js';
import { siteOf } from './site.js';
import { existsAt, type Source } from './sources.js';
import { surveyedStations } from './stations.js';
import { truckEchoes } from './trucks.js';

/** The settings that an operator who knows the equipment would give: the defaults, but for what differs. */
export function segmentOf(scenario: Scenario): SegmentSettingsInput {
  const { angleFrame, freeClocks, headingBias, antennaHeightM } = scenario;
  const { origin } = placeOf(scenario);
  const baseStations = surveyedStations(scenario);
  const { range, angle } = radioSigmas(scenario);
  const speedMps = speedNoiseOf(scenario);
  const usual = DEFAULT_SETTINGS.noise;
  const noise = {
    ...(range !== usual.range && { rangeM: range }),
    ...(angle !== usual.angle && { angleDeg: angle / DEGREE }),
    ...(speedMps !== usual.speed && { speedMps }),
    ...(freeClocks && {
      clockBiasM: scenario.clockErrors * FREE_CLOCK.biasM,
      clockDriftMps: scenario.clockErrors * FREE_CLOCK.driftMps,
    }),
    ...(headingBias && { headingBiasDeg: HEADING_BIAS_DEG }),
  };
  return {
    ...(scenario.exactSensors && { sensors: 'exact' }),
    ...(origin && { origin }),
    ...(antennaHeightM !== DEFAULT_SETTINGS.antennaHeight && { antennaHeightM }),
    ...(baseStations.length > 0 && { baseStations }),
    ...(angleFrame === 'vehicle' && { angleFrame }),
    ...(Object.keys(noise).length > 0 && { noise }),
  };
}

/** The transmitters that stand still. */
export const sceneOf = (scenario: Scenario, seed: string): Source[] => siteOf(scenario, seed).sources;

function worldOf(scenario: Scenario, seed: string, startMs: number): World {
  const { sources, shadows } = siteOf(scenario, seed);
  const echoesAt = truckEchoes(scenario, new Random(`${seed}/trucks`));
  return {
    scenario,
    seed,
    startMs,
    sourcesAt(timeMs, antenna) {
      const timeS = (timeMs - startMs) / 1000;
      const present = sources.filter((source) => existsAt(source, timeS)).concat(echoesAt(timeS));
      return shadows ? present.filter((source) => shadows.letsThrough(source, antenna, timeS)) : present;
    },
  };
}

/** One batch a slot. A car that leaves the road is followed by a new one, except in the paper's scene. */
export function* traffic(scenario: Scenario, seed: string, slots: number, startMs = 0): Generator<Sample[], void> {
  const world = worldOf(scenario, seed, startMs);
  const senders = scenario.faults.map((fault) => faultySender(fault, seed));
  let entered = 0;
  const enter = (slot: number): Generator<Sample[], void> => driveCar(world, entered++, startMs + slot * SLOT_MS);
  const cars: Generator<Sample[], void>[] = [];
  for (let slot = 0; slot < slots; slot++) {
    while (cars.length < scenario.vehicles && cars.length * scenario.headwayS * 1000 <= slot * SLOT_MS) {
      cars.push(enter(slot));
    }
    const batch = cars.flatMap((car, place) => {
      const step = car.next();
      if (!step.done) return step.value;
      if (!scenario.paper) cars[place] = enter(slot + 1);
      return [];
    });
    const runS = (slot * SLOT_MS) / 1000;
    if (batch.length > 0) yield batch.map((sound) => senders.reduce((sample, send) => send(sample, runS), sound));
  }
}

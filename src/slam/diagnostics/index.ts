import type { Finding } from '../estimator.js';
import type { Observation } from '../observation.js';
import type { EstimatorSettings } from '../settings.js';
import { judgeConventions } from './conventions.js';
import type { Diagnostic } from './diagnostic.js';
import { examine } from './examine.js';
import { witnesses } from './layout.js';
import { judgeNoise } from './noise.js';
import { addReport, isComplete, type OpenProbe, openProbe, samplesOf } from './probe.js';
import { judgeRanges } from './range-offsets.js';
import { AS_DECLARED } from './readings/reading.js';
import { newState, restoreState, type State } from './state.js';
import { judgeStations } from './station.js';
import { judge, type Watched } from './verdict.js';
import {
  AFTERMATH_PROBES,
  awaitsProbe,
  checkHeading,
  clearRanges,
  follow,
  newWatch,
  reckonedPlace,
  takeEvidence,
  takeFindings,
  type Watch,
} from './watch.js';

export { DIAGNOSTIC_CODES, type Diagnostic, type DiagnosticCode } from './diagnostic.js';

/** A vehicle under no suspicion rests for so many probes' length, and in a crowd until about so many are probed at a time. */
const REST = { probes: 3, openInCrowd: 4 };
/** A new or changed segment takes so many probes with no rest. */
const FIRST_PROBES = 24;
/** Routine probes start, and so end, this many reports apart, which keeps any one batch quick. */
const SPACING = 12;
/** First probes cannot wait for their turn to start, so in a crowd they differ in length, or all would end in one batch. */
const STAGGER = { stepS: 0.1, steps: 11 };
const MOST_OPEN_PROBES = 20;
/** With so many open, the rest are kept for suspects: usually, and in a crowd of which nothing is listed. */
const ROUTINE_PROBES = { usual: 16, soundCrowd: 8 };
const SIGHTINGS_KEPT = 48;
const SCATTERS_KEPT = 16;
/** The layout is judged again after so many new sightings: while something is in doubt, and otherwise. */
const SIGHTINGS_PER_VERDICT = { inDoubt: 6, otherwise: 32 };
/** Silent for so long beyond its usual pause, a vehicle loses its probe and its say in the verdict, and then its watch. */
const SILENT_S = { absent: 3, forgotten: 10 };

function judgedSettings({ stations, antennaHeight, angleFrame, noise }: EstimatorSettings): string {
  return JSON.stringify([stations, antennaHeight, angleFrame, noise]);
}

function keepLatest<T>(kept: T[], added: readonly T[], most: number): void {
  kept.push(...added);
  kept.splice(0, Math.max(0, kept.length - most));
}

/**
 * Finds the settings, conventions and sources that a segment's reports contradict. It names causes from the raw
 * reports, since wrong ones break an estimator. Pure and deterministic, in bounded memory.
 */
export class Diagnostics {
  private settings: EstimatorSettings;
  private state: State;

  /** New, or continuing from what `save` gave. */
  constructor(settings: EstimatorSettings, saved?: unknown) {
    this.settings = settings;
    this.state = restoreState(saved);
  }

  /** Takes a batch, with its times as they were sent. `findings` gives the estimator's, and is asked now and then. */
  observe(observations: readonly Observation[], findings: () => readonly Finding[] = () => []): void {
    const { state } = this;
    for (const observation of observations) this.take(observation);
    if (state.reports < state.nextVerdictAt) return;
    // About once for every three reports of each vehicle.
    state.nextVerdictAt = state.reports + 3 * state.watches.size;
    this.forgetSilent();
    this.hear(findings());
    if (state.isVerdictStale || state.verdict.length > 0) this.renewVerdict();
  }

  /** Drops all that names the vehicle. What the whole fleet was found to do stands until other traffic is judged. */
  remove(vehicleId: string): void {
    const { state } = this;
    if (state.watches.get(vehicleId)?.probe) state.openProbes--;
    state.watches.delete(vehicleId);
    if (!state.verdict.some(({ vehicleIds }) => vehicleIds?.includes(vehicleId))) return;
    state.verdict = state.verdict.flatMap((entry) => {
      const vehicleIds = entry.vehicleIds?.filter((id) => id !== vehicleId);
      if (!vehicleIds) return entry;
      return vehicleIds.length > 0 ? { ...entry, vehicleIds } : [];
    });
  }

  /** Evidence against the old settings says nothing of the new ones, so it goes. */
  reconfigure(settings: EstimatorSettings): void {
    const changed = judgedSettings(settings) !== judgedSettings(this.settings);
    this.settings = settings;
    if (!changed) return;
    const { reports, nowS, watches } = this.state;
    this.state = Object.assign(newState(), { reports, nowS, watches });
    for (const watch of watches.values()) {
      const forgotten = { probe: undefined, suspicion: undefined, possible: [], sightings: [], findings: [] };
      Object.assign(watch, forgotten, { probes: 0, rest: 0, aftermath: 0 } satisfies Partial<Watch>);
    }
  }

  /** Empty for a clean segment. The array is replaced when the verdict is, and never changed. */
  list(): Diagnostic[] {
    return this.state.verdict;
  }

  /** A detached copy of the whole state that `v8.serialize` can carry. */
  save(): unknown {
    return structuredClone(this.state);
  }

  /** What `save` would copy, uncopied: serialise it before the next call. */
  liveState(): unknown {
    return this.state;
  }

  private take(observation: Observation): void {
    const { state } = this;
    const { vehicleId, timeMs, motion } = observation;
    let watch = state.watches.get(vehicleId);
    if (!watch) {
      watch = newWatch(state.reports, timeMs, state.nowS);
      state.watches.set(vehicleId, watch);
    }
    state.reports++;
    const stepMs = follow(watch, observation);
    if (checkHeading(watch, observation, this.settings.angleFrame === 'vehicle')) state.isVerdictStale = true;
    state.nowS = Math.max(state.nowS, watch.heardS + stepMs / 1000);
    watch.pauseS = Math.max(state.nowS - watch.heardS, watch.pauseS - stepMs / 10_000);
    watch.heardS = state.nowS;

    const probe = watch.probe ?? (watch.rest-- > 0 ? undefined : this.startProbe(watch, observation));
    if (!probe) return;
    const speed = Math.sqrt(watch.vx ** 2 + watch.vy ** 2) || Math.abs(motion?.speed ?? 0);
    addReport(probe, observation, stepMs, (speed * stepMs) / 1000, this.settings);
    const isCrowded = watch.probes === 0 && state.watches.size > MOST_OPEN_PROBES;
    if (!isComplete(probe, isCrowded ? STAGGER.stepS * (watch.serial % STAGGER.steps) : 0)) return;
    this.conclude(watch, probe);
    // The next probe shares this report, which often has the fix that this one waited for.
    const next = watch.rest > 0 ? undefined : this.startProbe(watch, observation);
    if (next) addReport(next, observation, 0, 0, this.settings);
  }

  private get routineProbes(): number {
    const { watches, verdict } = this.state;
    return watches.size > MOST_OPEN_PROBES && verdict.length === 0 ? ROUTINE_PROBES.soundCrowd : ROUTINE_PROBES.usual;
  }

  private startProbe(watch: Watch, { fix }: Observation): OpenProbe | undefined {
    const { state } = this;
    // Many vehicles send only one fix, so their first probe must not miss it.
    const isDue = (fix !== undefined && watch.probes === 0) || state.reports >= state.nextProbeAt;
    const isUrgent = watch.suspicion !== undefined || watch.findings.length > 0;
    if (isUrgent ? state.openProbes >= MOST_OPEN_PROBES : !isDue || state.openProbes >= this.routineProbes)
      return undefined;
    state.nextProbeAt = state.reports + Math.min(SPACING, state.watches.size);
    state.openProbes++;
    watch.probe = openProbe();
    return watch.probe;
  }

  private conclude(watch: Watch, probe: OpenProbe): void {
    const { state, settings } = this;

    const accused = watch.suspicion?.station;
    const wasInDoubt = this.isInDoubt();
    const evidence = examine(samplesOf(probe), settings, {
      isThorough: wasInDoubt || watch.findings.length > 0,
      chooseStation: (heard) =>
        accused !== undefined && heard.includes(accused)
          ? accused
          : heard[(watch.serial + watch.probes) % heard.length],
      serial: watch.serial,
      antennaHeight: watch.antennaHeight ?? settings.antennaHeight,
      reckoned: reckonedPlace(watch),
    });
    watch.probe = undefined;
    state.openProbes--;
    state.probes++;
    takeEvidence(watch, evidence);
    // The others can tell whether the whole fleet makes the mistake.
    if (watch.suspicion && !wasInDoubt) for (const other of state.watches.values()) other.rest = 0;
    if (!evidence.isRefuted) {
      keepLatest(state.sightings, evidence.sightings, SIGHTINGS_KEPT);
      state.unjudgedSightings += evidence.sightings.length;
      keepLatest(state.scatters, evidence.scatter ? [evidence.scatter] : [], SCATTERS_KEPT);
    }
    const isWatched =
      watch.suspicion ||
      evidence.isRefuted ||
      awaitsProbe(watch) ||
      state.verdict.some(({ vehicleIds }) => !vehicleIds);
    // Where probes are scarce, all vehicles must get their turn.
    const turn = state.openProbes >= ROUTINE_PROBES.usual ? state.watches.size / MOST_OPEN_PROBES : 0;
    const routine = Math.max(REST.probes, state.watches.size / REST.openInCrowd - 1);
    watch.rest = Math.max(turn, isWatched || state.probes <= FIRST_PROBES ? 0 : routine) * probe.reports;
    state.isVerdictStale = true;
  }

  private isInDoubt(): boolean {
    if (this.state.verdict.length > 0) return true;
    for (const { suspicion } of this.state.watches.values()) if (suspicion) return true;
    return false;
  }

  private silenceOf({ heardS, pauseS }: Watch): number {
    return this.state.nowS - heardS - 1.5 * pauseS;
  }

  private forgetSilent(): void {
    const { state } = this;
    for (const [id, watch] of state.watches) {
      const silenceS = this.silenceOf(watch);
      if (silenceS <= SILENT_S.absent) continue;
      if (watch.probe) state.openProbes--;
      watch.probe = undefined;
      if (silenceS > SILENT_S.forgotten) state.watches.delete(id);
    }
  }

  private hear(findings: readonly Finding[]): void {
    const byVehicle = new Map<string, Finding[]>();
    for (const finding of findings) {
      for (const id of finding.vehicleIds) byVehicle.set(id, [...(byVehicle.get(id) ?? []), finding]);
    }
    for (const [id, watch] of this.state.watches) {
      const own = byVehicle.get(id);
      if (own || watch.findings.length > 0) takeFindings(watch, own ?? [], this.state.nowS);
      if (own?.some(({ withSoundPaths }) => withSoundPaths?.includes(id))) clearRanges(watch);
    }
  }

  private renewVerdict(): void {
    const { state, settings } = this;
    state.isVerdictStale = false;
    const present: Watched[] = [...state.watches].filter(([, watch]) => this.silenceOf(watch) <= SILENT_S.absent);
    const isInDoubt =
      state.probes <= FIRST_PROBES ||
      state.ofLayout.length > 0 ||
      present.some(([, watch]) => watch.findings.length > 0);
    if (state.unjudgedSightings >= SIGHTINGS_PER_VERDICT[isInDoubt ? 'inDoubt' : 'otherwise']) {
      state.unjudgedSightings = 0;
      state.ofLayout = this.judgeLayout();
    }
    const noise = judgeNoise(state.scatters);
    const { diagnostics, listed } = judge(present, noise.length > 0 ? noise : state.ofLayout, state.listed, settings);
    const isFleetNamed = diagnostics.slice(0, listed.length).some(({ vehicleIds }) => !vehicleIds);
    // Misread paths scatter, and a fault of the fleet upsets the estimator for the sound vehicles too.
    if (isFleetNamed) state.scatters = [];
    if (isFleetNamed || state.ofLayout.length > 0) for (const [, watch] of present) watch.aftermath = AFTERMATH_PROBES;
    // On a quiet road, a fault of the whole fleet stays listed from one vehicle to the next.
    const isTooEarly = present.every(([, watch]) => watch.probes === 0 || (watch.probes === 1 && watch.suspicion));
    if (diagnostics.length > 0 || !isTooEarly) Object.assign(state, { verdict: diagnostics, listed });
    else state.verdict = state.verdict.filter(({ vehicleIds }) => !vehicleIds);
  }

  private judgeLayout(): Diagnostic[] {
    const { settings } = this;
    const { sightings } = this.state;
    // With an unknown offset in its range, a path does not tell where its source is.
    if (settings.noise.clockBias > settings.noise.fix || settings.noise.clockDrift > 0) return [];
    const angles = (['vehicle', 'station'] as const).flatMap((end) => judgeConventions(sightings, end, settings));
    if (angles.length > 0) return angles;
    const view = witnesses(sightings, AS_DECLARED, settings);
    const clock = settings.noise.clockBias > 0 ? [] : judgeRanges(view, settings.stations);
    return clock.length > 0 ? clock : judgeStations(view, settings);
  }
}

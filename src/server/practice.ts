// Simulated traffic for the workers to warm up on. V8 throws compiled code away when it meets a branch, a shape or a kind
// of number that it has not seen. So a few vehicles first show all that real traffic does, before anything is compiled.
import { parseSettings, type Report, type ReportPath } from '../protocol/index.js';
import type { Lesson, Practice } from '../segments/host.js';
import { SCENARIOS, type Scenario } from '../simulation/scenarios.js';
import { segmentOf, traffic } from '../simulation/traffic.js';

const UNTIDY: Scenario = {
  ...SCENARIOS['ordinary-cars'],
  vehicles: 6,
  repeatedFixes: true,
  wrongFixes: 1,
  withoutFix: 1,
  trucks: 2,
  faults: [
    { kind: 'azimuths-turned', vehicleIds: ['car-2'], fromS: 2, untilS: 3 },
    { kind: 'speed-zero', vehicleIds: ['car-3'], fromS: 3, untilS: 4 },
  ],
};
const BUSY: Scenario = { ...SCENARIOS.street, vehicles: 40 };
const EMBELLISHED = 2;

/** Senders round their numbers, and V8 holds whole ones in another way. */
const rounded =
  (steps: number) =>
  (_name: string, value: unknown): unknown =>
    typeof value === 'number' ? Math.round(value * steps) / steps : value;

/** As other radios give them: not by rising range, and with powers or with labels. */
function embellished(report: Report, sender: number): Report {
  const extra = (i: number): ReportPath => (sender === 0 ? { powerDb: -60 - 2.5 * i } : { id: i });
  return { ...report, paths: report.paths?.toReversed().map((path, i) => ({ ...path, ...extra(i) })) };
}

const bodyOf = (reports: Report[], steps: number): Uint8Array =>
  Buffer.from(JSON.stringify({ reports }, rounded(steps)));

/** A slot's reports come in one batch, and now and then singly. They are made when they are first asked for. */
function lesson(scenario: Scenario, seed: string, slots: number, steps: number): Lesson {
  const unmade = traffic(scenario, `warm-up/${seed}`, slots, Date.now());
  const made: Uint8Array[][] = [];
  function* groups(): Iterator<Uint8Array[]> {
    for (let i = 0; ; i++) {
      const samples = i === made.length ? unmade.next().value : undefined;
      const reports = samples?.map(({ report }, sender) =>
        sender < EMBELLISHED ? embellished(report, sender) : report,
      );
      if (reports) made.push(i % 4 === 3 ? reports.map((report) => bodyOf([report], steps)) : [bodyOf(reports, steps)]);
      if (i === made.length) return;
      yield made[i];
    }
  }
  return { settings: parseSettings(segmentOf(scenario)), groups: { [Symbol.iterator]: groups } };
}

export function practiceTraffic(): Practice {
  const busy = [70, 35, 35].map((slots, i) => lesson(BUSY, `busy-${i}`, slots, 1000));
  return [
    lesson({ ...UNTIDY, vehicles: 3, faults: [] }, 'coarse', 35, 1),
    lesson(UNTIDY, 'untidy', 60, 10),
    lesson({ ...UNTIDY, surveyed: false, faults: [] }, 'unsurveyed', 20, 10),
    ...busy,
    ...busy.slice(1),
  ];
}

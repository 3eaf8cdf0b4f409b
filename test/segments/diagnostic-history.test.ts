import { deserialize, serialize } from 'node:v8';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { parseSettings } from '../../src/protocol/index.js';
import { openHost } from '../../src/segments/index.js';
import { DiagnosticHistory } from '../../src/segments/session/diagnostic-history.js';
import { Session } from '../../src/segments/session/session.js';
import { runWhole } from '../../src/segments/session/slices.js';
import { JournaledSession } from '../../src/segments/worker/journaled-session.js';
import { scratchFolder } from '../storage/scratch.js';
import { KMH_SETTINGS, kmhReports } from './kmh.js';

const entry = (code, message, vehicleIds?) => ({ code, message, ...(vehicleIds && { vehicleIds }) });
const heard = (timeMs, vehicleId = 'a') => [{ vehicleId, timeMs }];

describe('the history', () => {
  it("follows an entry whose figure and vehicles change, on its own vehicles' clock", () => {
    const history = new DiagnosticHistory();
    history.note([entry('c', '3 m', ['a'])], heard(1e12, 'other'));
    history.note([entry('c', '3 m', ['a'])], heard(100));
    history.note([entry('c', '4 m', ['a', 'b'])], heard(200));
    history.note([entry('c', '4 m', ['b'])], [...heard(300, 'b'), ...heard(1e12, 'other')]);
    expect(history.recent()).toEqual([]);
    history.note([], heard(400));
    expect(history.recent()).toEqual([{ ...entry('c', '4 m', ['a', 'b']), fromMs: 100, toMs: 300 }]);
  });

  it("keeps two entries of one code apart, and names no vehicle for one that was the fleet's", () => {
    const history = new DiagnosticHistory();
    history.note([entry('c', 'km/h', ['a']), entry('c', 'mph', ['b']), entry('d', 'all')], heard(1));
    history.note([entry('c', 'mph', ['b']), entry('d', 'all', ['a'])], heard(2));
    history.note([entry('c', 'mph', ['b'])], heard(3));
    expect(history.recent()).toEqual([
      { ...entry('c', 'km/h', ['a']), fromMs: 1, toMs: 1 },
      { ...entry('d', 'all'), fromMs: 1, toMs: 2 },
    ]);
  });

  it('holds the last 20, and 100 vehicles of each', () => {
    const history = new DiagnosticHistory();
    for (let step = 0; step < 30; step++) history.note([entry(`c${step}`, 'm')], heard(step));
    for (let step = 0; step < 150; step++) history.note([entry('many', 'm', [`v${step}`])], heard(step, `v${step}`));
    history.note([]);
    const recent = history.recent();
    expect([recent.length, recent[0].code]).toEqual([20, 'c11']);
    expect([recent[19].vehicleIds.length, recent[19].vehicleIds.at(-1)]).toEqual([100, 'v149']);
  });
});

describe('two cars that send km/h for a while', () => {
  const settings = parseSettings(KMH_SETTINGS);
  const reports = kmhReports();
  const batch = { format: 'json', body: Buffer.from(JSON.stringify({ reports })) } as const;
  const episode = { code: 'speed_in_wrong_unit', vehicleIds: ['car-2', 'car-3'] };

  it('are listed for about the same time, whether sent in one batch or as they drove', () => {
    const [whole, live] = [new Positioner(settings), new Positioner(settings)];
    whole.post(reports);
    for (const report of reports) live.post([report]);
    expect([whole.diagnostics(), whole.recentDiagnostics()]).toMatchObject([[], [episode]]);
    const [once, asDriven] = [whole, live].map((positioner) => positioner.recentDiagnostics()[0]);
    expect(asDriven.toMs - asDriven.fromMs).toBeGreaterThan(2000);
    for (const field of ['fromMs', 'toMs']) expect(Math.abs(once[field] - asDriven[field])).toBeLessThan(1000);
  });

  it('are logged once, and stay listed over a restart until they are deleted', async () => {
    const log = { warn: vi.fn(), error: vi.fn() };
    const options = { dataDir: scratchFolder(), workers: 0, log };
    const first = await openHost(options);
    await first.putSegment('s', settings);
    const sentMs = Date.now();
    await first.ingest('s', batch);
    const before = await first.getSegment('s');
    await first.close();
    expect(before).toMatchObject({ diagnostics: [], recentDiagnostics: [episode] });
    expect(before.lastReceivedMs).toBeGreaterThanOrEqual(sentMs);

    const host = await openHost(options);
    onTestFinished(() => host.close());
    await host.ingest('s', batch);
    expect(await host.getSegment('s')).toEqual(before);
    expect(log.warn.mock.calls).toEqual([
      [{ segmentId: 's', ...episode, detail: expect.stringContaining('km/h') }, 'a diagnostic appeared'],
      [{ segmentId: 's', code: episode.code }, 'a diagnostic cleared'],
    ]);
    await host.deleteVehicle('s', 'car-2');
    expect((await host.getSegment('s')).recentDiagnostics).toMatchObject([{ vehicleIds: ['car-3'] }]);
    await host.deleteVehicle('s', 'car-3');
    expect((await host.getSegment('s')).recentDiagnostics).toEqual([]);
  });

  it('come back from the log after a crash, and are not told of again', () => {
    const journal = JournaledSession.create(settings, new Session(settings).limits);
    const { bytes } = journal.checkpoint();
    runWhole(journal.ingest(batch, 1234));
    const restored = runWhole(JournaledSession.restore(bytes, [journal.closeEntry()], journal.session.limits));
    expect(restored.lastReceivedMs).toBe(1234);
    expect(restored.session.diagnosticHistory.recent()).toEqual(journal.session.diagnosticHistory.recent());
    expect([journal, restored].map(({ session }) => session.diagnosticHistory.takeFleeting().length)).toEqual([1, 0]);
  });

  it('are followed across a snapshot, also one that has no history', () => {
    const session = new Session(settings);
    const cut = reports.findIndex((report) => session.ingest([report]) && session.diagnostics.list().length > 0) + 20;
    session.ingest(reports.slice(cut - 19, cut));
    const bytes = serialize(session.save());
    const copies = [deserialize(bytes), { ...deserialize(bytes), diagnosticHistory: undefined }];
    const [own, restored, released] = [session, ...copies.map((saved) => new Session(settings, undefined, saved))].map(
      (each) => each.ingest(reports.slice(cut)) && each.diagnosticHistory.recent(),
    );
    expect(restored).toEqual(own);
    expect(released).toMatchObject([{ ...episode, toMs: own[0].toMs }]);
  });
});

import type { Diagnostic } from '../../protocol/index.js';
import type { Log } from '../host.js';
import type { Census } from '../worker/engine.js';

/** Logs each code when a segment begins to list it and when it stops, at one level, so that no filter shows only one. */
export function logDiagnostics(log: Log, segmentId: string, { diagnostics: before }: Census, census: Census): void {
  const { diagnostics: now, fleetingDiagnostics = [] } = census;
  const lists = (entries: Diagnostic[], code: string): boolean => entries.some((listed) => listed.code === code);
  const appeared = ({ message, ...names }: Diagnostic): void =>
    log.warn({ segmentId, ...names, detail: message }, 'a diagnostic appeared');
  const cleared = (code: string): void => log.warn({ segmentId, code }, 'a diagnostic cleared');

  for (const code of new Set(before.map((listed) => listed.code))) if (!lists(now, code)) cleared(code);
  for (const diagnostic of fleetingDiagnostics) {
    appeared(diagnostic);
    if (!lists(before, diagnostic.code) || !lists(now, diagnostic.code)) cleared(diagnostic.code);
  }
  for (const diagnostic of now) if (!lists(before, diagnostic.code)) appeared(diagnostic);
}

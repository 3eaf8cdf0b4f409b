import type { Diagnostic } from '../../protocol/index.js';
import { widened } from '../../segments/session/diagnostic-history.js';
import type { PositionSource } from './sources.js';

const STEPS_PER_LOOK = 10;

/** Every code that a segment lists in the course of a replay, since a diagnostic clears once its vehicles have left. */
export class SeenDiagnostics {
  private readonly earlier = new Map<string, Diagnostic>();
  private steps = 0;

  constructor(private readonly source: Pick<PositionSource, 'diagnostics'>) {}

  async afterStep(): Promise<void> {
    if (++this.steps % STEPS_PER_LOOK > 0) return;
    // A failure here must not cut the output short. If it lasts, `all` reports it.
    for (const entry of await this.source.diagnostics().catch(() => [])) this.remember(entry);
  }

  async all(): Promise<Diagnostic[]> {
    const listed = await this.source.diagnostics();
    for (const entry of listed) if ('toMs' in entry) this.remember(entry);
    const last = listed.filter((entry) => !('toMs' in entry)).map((entry) => this.widen(entry));
    const cleared = [...this.earlier.values()].filter(({ code }) => !last.some((entry) => entry.code === code));
    return [...cleared, ...last];
  }

  private remember({ code, message, vehicleIds, baseStationIds }: Diagnostic): void {
    this.earlier.set(code, this.widen({ code, message, vehicleIds, baseStationIds }));
  }

  private widen(diagnostic: Diagnostic): Diagnostic {
    return widened(this.earlier.get(diagnostic.code) ?? diagnostic, diagnostic);
  }
}

import type { Diagnostic } from '../../protocol/index.js';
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
    const listed = await this.source.diagnostics().catch(() => []);
    for (const diagnostic of listed) this.earlier.set(diagnostic.code, this.widen(diagnostic));
  }

  async all(): Promise<Diagnostic[]> {
    const last = (await this.source.diagnostics()).map((diagnostic) => this.widen(diagnostic));
    const cleared = [...this.earlier.values()].filter(({ code }) => !last.some((listed) => listed.code === code));
    return [...cleared, ...last];
  }

  /** With the vehicles that its code has named before, or with none where it has been the whole fleet's. */
  private widen(diagnostic: Diagnostic): Diagnostic {
    const earlier = this.earlier.get(diagnostic.code);
    if (!earlier || !diagnostic.vehicleIds) return diagnostic;
    const vehicleIds = earlier.vehicleIds && [...new Set([...earlier.vehicleIds, ...diagnostic.vehicleIds])];
    return { ...diagnostic, vehicleIds };
  }
}

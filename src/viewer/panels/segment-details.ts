import { byId, type Fact, fill, html, setFacts, setText, textButton } from '../dom.js';
import { compareIds, formatLength } from '../format.js';
import { icon, KINDS } from '../map/symbols.js';
import { showRows } from '../rows.js';
import { nameOf, type Scene, trailOf } from '../scene.js';
import type { Select } from '../selection.js';
import { showDiagnosticList } from './diagnostics.js';
import { arrayFacts } from './facts.js';

export function showDiagnostics({ segment }: Scene, select: Select): void {
  const diagnostics = segment?.diagnostics ?? [];
  byId('diagnostics').hidden = diagnostics.length === 0;
  showDiagnosticList(byId('diagnostic-list'), diagnostics, select);
}

function showCleared({ segment }: Scene, select: Select): void {
  const cleared = segment?.recentDiagnostics?.toReversed() ?? [];
  byId('cleared').hidden = cleared.length === 0;
  setText(byId('cleared-count'), String(cleared.length));
  showDiagnosticList(byId('cleared-list'), cleared, select);
}

function showErrors(name: 'service' | 'gnss', metres: number[]): void {
  byId(`${name}-errors`).hidden = metres.length === 0;
  if (metres.length === 0) return;
  metres.sort((a, b) => a - b);
  const quantile = (share: number): string => formatLength(metres[Math.ceil(share * metres.length) - 1]);
  setText(byId(`${name}-median`), quantile(0.5));
  setText(byId(`${name}-tail`), `95% within ${quantile(0.95)}`);
}

function showAccuracy(scene: Scene): void {
  const positions = scene.truths.isEmpty ? [] : [...scene.vehicles.values()].flatMap(trailOf);
  const errors = positions.flatMap((position) => scene.errorsAt(position) ?? []);
  byId('accuracy').hidden = errors.length === 0;
  for (const name of ['service', 'gnss'] as const) {
    const metres = errors.flatMap((error) => error[`${name}M`] ?? []);
    showErrors(name, metres);
  }
}

function showArrays({ segment }: Scene): void {
  const arrays = segment?.arrays ?? [];
  byId('arrays').hidden = arrays.length === 0;
  const facts = arrays.flatMap((array): Fact[] => [['Station', array.baseStationId], ...arrayFacts(array)]);
  setFacts(byId('array-facts'), facts);
}

function showTransmitters({ map }: Scene, select: Select): void {
  // Maps that have not merged yet each hold the station, so its name alone may not tell which is meant.
  const names = map.transmitters.map(nameOf);
  const isShared = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  const entries = map.transmitters
    .map(({ id, kind }, i) => ({
      transmitterId: id,
      name: isShared(names[i]) ? `${names[i]} (${id})` : names[i],
      kind,
    }))
    .sort((a, b) => compareIds(a.name, b.name));
  setText(byId('transmitter-count'), String(entries.length));
  showRows(
    byId('transmitters'),
    entries,
    ({ transmitterId }) => transmitterId,
    ({ transmitterId }) => {
      const [symbol, button] = [html('span', {}), textButton('', () => select({ transmitterId }))];
      return {
        element: html('li', {}, symbol, button),
        update({ name, kind }) {
          fill(symbol, kind, () => [html('span', { title: KINDS[kind].label }, icon(KINDS[kind]))]);
          setText(button.firstElementChild as HTMLElement, name);
        },
      };
    },
  );
}

/** All but the list of vehicles, of what shows while nothing is selected. */
export function showSegment(scene: Scene, select: Select): void {
  const { segment, stations, map } = scene;
  showCleared(scene, select);
  showAccuracy(scene);
  showArrays(scene);
  showTransmitters(scene, select);
  setFacts(byId('segment-facts'), [
    segment && ['Estimator', segment.settings.estimator],
    ['Surveyed stations', String(stations.length)],
    ['Walls', String(map.walls.length)],
    ['Diagnostics', String(segment?.diagnostics.length || (segment?.recentDiagnostics?.length ? 'none now' : 'none'))],
  ]);
}

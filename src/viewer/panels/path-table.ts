import type { HeardPath, MapTransmitter } from '../../protocol/index.js';
import { byId, fill, html, setText, textButton } from '../dom.js';
import { compareIds, formatDegrees } from '../format.js';
import { rangeOf } from '../map/path-geometry.js';
import { icon, KINDS } from '../map/symbols.js';
import { type Row, showRows } from '../rows.js';
import { nameOf, type Scene, type ShownPath, type Vehicle } from '../scene.js';
import type { Select } from '../selection.js';

/** A radio misses a path now and then. Its transmitter keeps its row for this long, so that the table holds still. */
const MISSED_MS = 2000;

const angleText = (degrees: number | null | undefined): string | undefined =>
  degrees == null ? undefined : formatDegrees(degrees, 0);

const MEASURES: [heading: string, textOf: (path: HeardPath) => string | undefined][] = [
  ['Range', (path) => rangeOf(path)?.toFixed(1).concat(' m')],
  ['At vehicle', ({ azimuthDeg }) => angleText(azimuthDeg)],
  ['At station', ({ stationAzimuthDeg }) => angleText(stationAzimuthDeg)],
];

interface Line extends ShownPath {
  source: MapTransmitter | undefined;
  figures: string[];
}

/** For each vehicle that has been shown, its own time at which it last heard each transmitter. */
const lastHeard = new WeakMap<Vehicle, Map<string, number>>();

function missedPaths(vehicle: Vehicle, paths: readonly ShownPath[]): ShownPath[] {
  const { timeMs } = vehicle.latest;
  const earlier = [...(lastHeard.get(vehicle) ?? [])].filter(
    ([id, heardMs]) => heardMs <= timeMs && timeMs - heardMs <= MISSED_MS && !paths.some((p) => p.transmitterId === id),
  );
  const heard = paths.flatMap(({ transmitterId }) => transmitterId ?? []);
  lastHeard.set(vehicle, new Map([...earlier, ...heard.map((id) => [id, timeMs] as const)]));
  return earlier.map(([transmitterId]) => ({ name: 'missed', transmitterId }));
}

function rowOf({ transmitterId }: Line, select: Select): Row<Line> {
  const [name, symbol] = [html('bdi', {}), html('span', {})];
  const match =
    transmitterId === undefined
      ? html('span', { className: 'hint' }, 'no match')
      : textButton(transmitterId, () => select({ transmitterId }));
  const cells = MEASURES.map(() => html('td', {}));
  return {
    element: html('tr', {}, html('td', {}, name), html('td', {}, symbol, match), ...cells),
    update({ source, figures, ...path }) {
      setText(name, path.name);
      if (source) setText(match.firstElementChild as HTMLElement, nameOf(source));
      fill(symbol, source?.kind ?? '', () => (source ? [icon(KINDS[source.kind]), ' '] : []));
      for (const [index, cell] of cells.entries()) {
        cell.hidden = index >= figures.length;
        setText(cell, figures[index] ?? '');
      }
    },
  };
}

/** In the order of the transmitters, since a report's own order changes. It has a column for each measured quantity. */
export function showPaths(scene: Scene, vehicle: Vehicle, select: Select): void {
  const heard = scene.pathsOf(vehicle);
  const missed = scene.selectedIsPresent ? missedPaths(vehicle, heard) : [];
  const measures = MEASURES.filter(([, textOf]) => heard.some(({ measured }) => measured && textOf(measured)));
  const lines = [...heard, ...missed].map((path): Line => {
    const figures = measures.map(([, textOf]) => (path.measured && textOf(path.measured)) ?? '–');
    return { ...path, source: scene.transmitter(path.transmitterId), figures };
  });
  lines.sort(({ transmitterId: a }, { transmitterId: b }) => Number(!a) - Number(!b) || compareIds(a ?? '', b ?? ''));
  fill(byId('path-headings'), ['Path', 'Transmitter', ...measures.map(([heading]) => heading)], (headings) =>
    headings.map((heading) => html('th', {}, heading)),
  );
  showRows(
    byId('path-rows'),
    lines,
    ({ transmitterId = '' }) => transmitterId,
    (line) => rowOf(line, select),
  );
}

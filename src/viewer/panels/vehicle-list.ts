import { byId, fill, html, setText } from '../dom.js';
import { compareIds, formatLength } from '../format.js';
import { icon, MARKS, MODES } from '../map/symbols.js';
import { type Row, showRows } from '../rows.js';
import type { Scene, Vehicle } from '../scene.js';
import type { Select } from '../selection.js';

const MAX_ROWS = 50;
/** A shorter list needs no search. */
const SEARCH_FROM = 15;

interface Listed {
  latest: Vehicle['latest'];
  silence: string | undefined;
  isFaulty: boolean;
}

function rowOf(vehicleId: string, select: Select): Row<Listed> {
  const [symbol, modeName, radius] = [html('span', {}), html('span', { className: 'hint' }), html('span', {})];
  const button = html('button', {}, symbol, html('bdi', { title: vehicleId }, vehicleId), modeName, radius);
  button.value = vehicleId;
  button.addEventListener('click', () => select({ vehicleId }));
  return {
    element: html('li', {}, button),
    update({ latest: { mode, ellipse95 }, silence, isFaulty }) {
      const mark = isFaulty ? MARKS.fault : MODES[mode];
      fill(symbol, mark.label, () => [html('span', { title: mark.label }, icon(mark))]);
      setText(modeName, silence ?? MODES[mode].label);
      setText(radius, formatLength(ellipse95.semiMajorM));
    },
  };
}

export class VehicleList {
  private readonly list = byId('vehicles');
  private readonly filter = byId<HTMLInputElement>('filter');

  constructor(private readonly select: Select) {}

  show(scene: Scene): void {
    const { vehicles, faultyIds } = scene;
    const wanted = this.filter.value.trim().toLowerCase();
    const found = [...vehicles.values()]
      .filter(({ latest }) => latest.vehicleId.toLowerCase().includes(wanted))
      .sort((a, b) => compareIds(a.latest.vehicleId, b.latest.vehicleId));
    const listed = found.slice(0, MAX_ROWS).map((vehicle): Listed => {
      const { latest } = vehicle;
      return { latest, silence: scene.silenceOf(vehicle), isFaulty: faultyIds.has(latest.vehicleId) };
    });
    showRows(
      this.list,
      listed,
      ({ latest }) => latest.vehicleId,
      ({ latest }) => rowOf(latest.vehicleId, this.select),
    );
    // Once shown it stays, or the list would jump as the count goes up and down.
    if (vehicles.size >= SEARCH_FROM) this.filter.hidden = false;
    setText(byId('vehicle-count'), String(vehicles.size));
    const rest = found.length > MAX_ROWS ? `${found.length - MAX_ROWS} more; search to find one.` : '';
    setText(byId('vehicles-note'), found.length === 0 && wanted ? 'No vehicle has that in its id.' : rest);
  }

  /** Where the vehicle has no row, the focus goes to the first row, or else to the map. */
  focus(vehicle: Vehicle | undefined): void {
    const buttons = [...this.list.querySelectorAll('button')];
    const own = buttons.find(({ value }) => value === vehicle?.latest.vehicleId);
    (own ?? buttons[0] ?? byId('map')).focus({ preventScroll: true });
  }
}

import type { Position, Segment } from '../../client/index.js';
import { fill, html, setNote, setText } from '../dom.js';
import { formatCount } from '../format.js';
import { key, MODES } from '../map/symbols.js';
import { showDiagnosticList } from '../panels/diagnostics.js';
import { showVehicleNames } from '../panels/vehicle-names.js';
import type { Row } from '../rows.js';
import type { Select } from '../selection.js';
import { addressOf } from './address.js';

export interface Card {
  segment: Segment;
  listed: Pick<Position, 'vehicleId' | 'mode'>[];
  /** Words for a segment that takes no reports. */
  silence: string | undefined;
}

function remarkOn({ segment: { diagnostics, recentDiagnostics = [] }, silence }: Card): string {
  const { length } = recentDiagnostics;
  if (length > 0) return length > 1 ? `The latest of ${length} that have cleared:` : 'Cleared:';
  // With no reports there is nothing to find fault with.
  return diagnostics.length > 0 || silence ? '' : 'No diagnostics';
}

export function cardOf(id: string): Row<Card> {
  const select: Select = ({ vehicleId }) => location.assign(addressOf(id, vehicleId));
  const link = Object.assign(html('a', {}, html('bdi', {}, id)), { href: addressOf(id) });
  const [badge, remark] = [html('span', { className: 'badge' }), html('p', { className: 'hint' })];
  const [counts, modes, names] = [html('p', {}), html('div', {}), html('div', { className: 'names' })];
  const [standing, cleared] = ['diagnostics', 'diagnostics cleared'].map((className) => html('ul', { className }));
  const head = html('div', { className: 'row' }, html('h3', {}, link), badge);
  return {
    element: html('li', {}, head, counts, modes, names, standing, remark, cleared),
    update(card) {
      const { listed, segment, silence = '' } = card;
      const figures = [
        // The positions were read a moment after the count.
        formatCount(Math.max(segment.vehicles, listed.length), 'vehicle'),
        formatCount(segment.transmitters, 'transmitter'),
        formatCount(segment.settings.baseStations?.length ?? 0, 'surveyed station'),
      ];
      const symbols = Object.entries(MODES).flatMap(([mode, symbol]) => {
        const count = listed.filter((vehicle) => vehicle.mode === mode).length;
        return count > 0 ? { ...symbol, label: `${count} ${symbol.label.toLowerCase()}` } : [];
      });
      const ids = listed.map(({ vehicleId }) => vehicleId);
      setNote(badge, silence);
      setText(counts, figures.join(' · '));
      fill(modes, symbols, () => (symbols.length > 0 ? [key(symbols)] : []));
      showVehicleNames(names, ids, select);
      showDiagnosticList(standing, segment.diagnostics, select);
      setNote(remark, remarkOn(card));
      showDiagnosticList(cleared, segment.recentDiagnostics?.slice(-1) ?? [], select);
    },
  };
}

import type { Diagnostic, RecentDiagnostic } from '../../protocol/index.js';
import { html, setNote, setText } from '../dom.js';
import { formatSpan, formatTime } from '../format.js';
import { type Row, showRows } from '../rows.js';
import type { Select } from '../selection.js';
import { showVehicleNames } from './vehicle-names.js';

type Entry = Diagnostic & Partial<RecentDiagnostic>;

function scopeOf({ baseStationIds: ids }: Entry): string {
  return ids ? `${ids.length > 1 ? 'Stations' : 'Station'} ${ids.join(', ')}` : 'Affects the whole fleet';
}

function rowOf({ code }: Entry, select: Select): Row<Entry> {
  const [message, names, time] = [
    html('div', {}),
    html('div', { className: 'names' }),
    html('p', { className: 'hint' }),
  ];
  return {
    element: html('li', {}, html('code', {}, code), message, names, time),
    update(entry) {
      const { vehicleIds = [], fromMs, toMs = 0 } = entry;
      setText(message, entry.message);
      showVehicleNames(names, vehicleIds, select, scopeOf(entry));
      setNote(time, fromMs === undefined ? '' : `Listed from ${formatTime(fromMs)} for ${formatSpan(toMs - fromMs)}`);
    },
  };
}

/** Entries that stand, or ones that have cleared. */
export function showDiagnosticList(list: HTMLElement, entries: readonly Entry[], select: Select): void {
  showRows(
    list,
    entries,
    ({ code, fromMs }) => `${code} ${fromMs}`,
    (entry) => rowOf(entry, select),
  );
}

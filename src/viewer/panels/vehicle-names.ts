import { html, setText, textButton } from '../dom.js';
import { compareIds } from '../format.js';
import { showRows } from '../rows.js';
import type { Select } from '../selection.js';

const MAX_NAMED = 20;

/** A button for each vehicle, up to a number that can be read. `otherwise` stands in where there is none. */
export function showVehicleNames(
  list: HTMLElement,
  vehicleIds: readonly string[],
  select: Select,
  otherwise = '',
): void {
  const ids = [...new Set(vehicleIds)].sort(compareIds);
  const rest = ids.length > MAX_NAMED ? `and ${ids.length - MAX_NAMED} more` : '';
  const remark = ids.length > 0 ? rest : otherwise;
  const items: { vehicleId?: string; remark?: string }[] = ids.slice(0, MAX_NAMED).map((vehicleId) => ({ vehicleId }));
  showRows(
    list,
    remark ? [...items, { remark }] : items,
    ({ vehicleId }) => (vehicleId === undefined ? '' : `#${vehicleId}`),
    ({ vehicleId }) => {
      if (vehicleId !== undefined) return { element: textButton(vehicleId, () => select({ vehicleId })) };
      const element = html('span', { className: 'remark' });
      return { element, update: ({ remark = '' }) => setText(element, remark) };
    },
  );
}

import { toEllipse95 } from '../../protocol/ellipse.js';
import { byId, fill, setFacts, setText } from '../dom.js';
import { formatLength } from '../format.js';
import { icon, KINDS } from '../map/symbols.js';
import { distance, nameOf, type Scene } from '../scene.js';
import type { Select } from '../selection.js';
import { arrayFacts, placeFacts } from './facts.js';
import { showVehicleNames } from './vehicle-names.js';

export function showTransmitter(scene: Scene, transmitterId: string, select: Select): void {
  const transmitter = scene.transmitter(transmitterId);
  const symbol = transmitter && KINDS[transmitter.kind];
  setText(byId('transmitter-id'), transmitter ? nameOf(transmitter) : transmitterId);
  fill(byId('transmitter-kind'), symbol?.label ?? '', () => (symbol ? [icon(symbol), ` ${symbol.label}`] : []));
  setText(byId('transmitter-meaning'), symbol ? `${symbol.meaning}.` : 'It is not on the map at this time.');
  const seerIds = transmitter?.seenBy.map(({ vehicleId }) => vehicleId) ?? [];
  showVehicleNames(byId('seen-by'), seerIds, select, 'No vehicle');
  if (!transmitter) {
    setFacts(byId('transmitter-facts'), []);
    return;
  }

  const { kind, baseStationId, covariance, extraDistanceM, sigmaExtraDistanceM } = transmitter;
  const walls = scene.map.walls.filter((wall) => wall.transmitterId === transmitterId);
  const array = scene.segment?.arrays?.find(
    (estimate) => kind === 'station' && estimate.baseStationId === baseStationId,
  );
  setFacts(byId('transmitter-facts'), [
    kind === 'station' ? ['Id in the map', transmitterId] : baseStationId !== undefined && ['Station', baseStationId],
    ...placeFacts(transmitter, toEllipse95(covariance)),
    ['Sigma of the height', formatLength(Math.sqrt(covariance.zz))],
    extraDistanceM !== 0 && ['Extra distance', `${extraDistanceM.toFixed(2)} m ± ${formatLength(sigmaExtraDistanceM)}`],
    walls.length > 0 && ['Wall seen', walls.map(({ from, to }) => formatLength(distance(from, to))).join(', ')],
    ...(array ? arrayFacts(array) : []),
  ]);
}

import { byId, fill, setFacts, setText } from '../dom.js';
import { formatDegrees, formatLength, formatTime } from '../format.js';
import { icon, MODES } from '../map/symbols.js';
import type { Scene, Vehicle } from '../scene.js';
import type { Select } from '../selection.js';
import { placeFacts } from './facts.js';
import { showPaths } from './path-table.js';
import { vehicleChart } from './vehicle-chart.js';

const KMH_PER_MPS = 3.6;

function showFacts(scene: Scene, vehicle: Vehicle): void {
  const { latest } = vehicle;
  const { headingDeg, protectionLevelM } = latest;
  const errors = scene.errorsAt(latest);
  setFacts(byId('vehicle-facts'), [
    // Always there, or all below it would jump as a slow sender falls silent and reports again.
    ['Reports', scene.selectedIsPresent ? (scene.silenceOf(vehicle) ?? 'Arriving') : 'None'],
    ['Time', formatTime(latest.timeMs)],
    ['Speed', `${Math.round(Math.hypot(latest.vx, latest.vy) * KMH_PER_MPS)} km/h`],
    headingDeg !== undefined && ['Heading', formatDegrees(headingDeg)],
    ...placeFacts(latest, latest.ellipse95),
    ['Protection level', protectionLevelM === undefined ? 'none: not cross-checked' : formatLength(protectionLevelM)],
    ['Paths used', String(latest.pathsUsed)],
    errors && ['True error', formatLength(errors.serviceM)],
    errors?.gnssM !== undefined && ['GNSS alone', formatLength(errors.gnssM)],
  ]);
}

export function showVehicle(scene: Scene, vehicle: Vehicle, select: Select): void {
  const { vehicleId, mode } = vehicle.latest;
  setText(byId('vehicle-id'), vehicleId);
  const absence = scene.stoppedAtMs === undefined ? 'Has left' : 'Not here at this time';
  fill(byId('vehicle-mode'), scene.selectedIsPresent ? mode : absence, () =>
    scene.selectedIsPresent ? [icon(MODES[mode]), ` ${MODES[mode].label}`] : [absence],
  );
  showFacts(scene, vehicle);
  byId('chart').replaceChildren(...vehicleChart(scene, vehicle));
  showPaths(scene, vehicle, select);
}

import type { Scenario } from './options.js';
import { placeOf, STATION } from './places.js';

const HILL_WAVELENGTH_M = 200;

export function groundHeight(scenario: Scenario, x: number): number {
  const east = x - (placeOf(scenario).groundZeroX ?? STATION.x);
  return scenario.grade * east + scenario.hillsM * Math.sin((2 * Math.PI * east) / HILL_WAVELENGTH_M);
}

export const steepestGrade = ({ grade, hillsM }: Scenario): number =>
  Math.abs(grade) + (2 * Math.PI * hillsM) / HILL_WAVELENGTH_M;

// The paper's Figures 3 to 6.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import type { Cell } from './summary.js';
import { batchesOf, DENSITIES, follow, METHODS, type Method, PAPER_SOURCES, SLOTS } from './trial.js';

const COLOURS: Record<Method, string> = {
  'dead reckoning': '#888888',
  particle: '#e07b00',
  joint: '#1f62c4',
  'joint, surveyed': '#12865a',
  floor: '#000000',
};
const color = { domain: METHODS, range: METHODS.map((method) => COLOURS[method]) };
const CDF_STEPS = 100;

/** Plot's own legend is HTML, so a standalone SVG draws one from marks. */
function render(methods: readonly Method[], options: Plot.PlotOptions): string {
  const legend = methods.map((method, i) =>
    Plot.text([method], {
      frameAnchor: 'top-left',
      fx: options.fx ? () => 1 : undefined,
      dx: 130 + 120 * i,
      dy: -52,
      fill: COLOURS[method],
      fontWeight: 'bold',
    }),
  );
  const { document } = parseHTML('<!doctype html><html></html>');
  const marks = [...(options.marks ?? []), ...legend];
  const svg = Plot.plot({
    document,
    width: 900,
    height: 400,
    marginTop: 64,
    marginLeft: 50,
    marginBottom: 42,
    grid: true,
    color,
    ...options,
    marks,
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-size', '12');
  svg.setAttribute('color', 'black');
  return String(svg).replace(/<svg[^>]*>/, '$&<rect width="100%" height="100%" fill="white"/>');
}

const byDensity = {
  fx: { label: null, padding: 0.15, tickFormat: (count: number) => `${count} vehicle${count > 1 ? 's' : ''}` },
};
const curve = { x: 'x', y: 'y', stroke: 'method', fx: 'vehicles' };

function trajectories(seed: string): string {
  const batches = batchesOf({ vehicles: 4, seed });
  const methods = METHODS.filter((method) => method !== 'floor');
  const truth = batches.flat().map((sample) => sample.truth);
  const estimates = methods.flatMap((method) => {
    const { places, map } = follow(method, batches);
    const points = places.flatMap((slot) => slot.map(({ x, y }, vehicle) => ({ x, y, vehicle })));
    return [
      Plot.line(points, { x: 'x', y: 'y', z: 'vehicle', stroke: COLOURS[method], strokeWidth: 1 }),
      Plot.dot(map, { x: 'x', y: 'y', stroke: COLOURS[method], symbol: 'times' }),
    ];
  });
  return render(methods, {
    height: 600,
    x: {
      label: 'x (m). Wide lines are the true tracks, circles the true transmitters, crosses the mapped ones',
      labelAnchor: 'center',
    },
    y: { label: 'y (m)', domain: [-48, 48] },
    marks: [
      Plot.ruleY([-20, 20], { strokeDasharray: '6 4' }),
      Plot.line(truth, { x: 'x', y: 'y', z: 'vehicleId', stroke: '#cfe8dc', strokeWidth: 7 }),
      Plot.dot(PAPER_SOURCES, { x: 'x', y: 'y', r: 7 }),
      ...estimates,
    ],
  });
}

function overTime(cells: Cell[]): string {
  const points = cells.flatMap(({ method, vehicles, errors }) =>
    errors.map((y, slot) => ({ method, vehicles, x: slot + 1, y })),
  );
  return render(METHODS, {
    ...byDensity,
    x: { label: 'Slot', ticks: [0, SLOTS / 2, SLOTS] },
    y: { label: 'Mean error (m)', zero: true },
    marks: [Plot.line(points, curve)],
  });
}

function distribution(cells: Cell[]): string {
  const points = cells.flatMap(({ method, vehicles, finalErrors }) =>
    Array.from({ length: CDF_STEPS + 1 }, (_, step) => ({
      method,
      vehicles,
      x: finalErrors[Math.round((step * (finalErrors.length - 1)) / CDF_STEPS)],
      y: step / CDF_STEPS,
    })),
  );
  return render(METHODS, {
    ...byDensity,
    x: { label: 'Final error (m)', ticks: 4 },
    y: { label: 'Share of vehicles' },
    marks: [Plot.line(points, curve)],
  });
}

function overDensity(cells: Cell[]): string {
  const vehicles = { x: 'vehicles', y: 'meanError', stroke: 'method' };
  return render(METHODS, {
    x: {
      label: 'Vehicles. Solid: their error. Dashed: the transmitters’ error',
      labelAnchor: 'center',
      ticks: DENSITIES,
      tickFormat: 'd',
    },
    y: { label: 'Mean final error (m)', zero: true },
    marks: [
      Plot.line(cells, vehicles),
      Plot.dot(cells, vehicles),
      Plot.line(cells, { ...vehicles, y: 'mapError', strokeDasharray: '5 4' }),
    ],
  });
}

/** SVG text by file name. */
export function drawFigures(cells: Cell[], seed: string): Record<string, string> {
  return {
    'figure-3-tracks.svg': trajectories(seed),
    'figure-4-time.svg': overTime(cells),
    'figure-5-distribution.svg': distribution(cells),
    'figure-6-density.svg': overDensity(cells),
  };
}

// One outline for each thing, from which both the canvas and the legend draw it.
import type { Mode, TransmitterKind } from '../../slam/estimator.js';
import { html, svg } from '../dom.js';

/** Each is a custom property in styles/base.css. */
export type Colour = Mode | 'ink' | 'muted' | 'wall' | 'transmitter' | 'fault' | 'ground' | 'grid';

export interface Shape {
  /** SVG path data in pixels, around the origin. */
  outline: string;
  colour: Colour;
  /** Without it, the outline is filled. */
  lineWidth?: number;
  dashes?: number[];
  /** The room that labels leave it, where that is more than usual. */
  sizePx?: number;
}

export interface MapSymbol extends Shape {
  label: string;
  meaning: string;
}

const circle = (r: number): string => `M${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
const mode = (colour: Mode, label: string, meaning: string): MapSymbol => ({
  label,
  meaning,
  colour,
  outline: 'M10 0-8 7-4.5 0-8-7Z',
});

/** A vehicle that stands has no direction to point in. */
export const STANDING = circle(6);
/** Corners, since a ring would pass for an ellipse. */
export const SELECTION: Shape = {
  outline: 'M-14-8v-6h6M8-14h6v6M14 8v6h-6M-8 14h-6v-6',
  colour: 'ink',
  lineWidth: 1.5,
  sizePx: 30,
};

export const MODES: Record<Mode, MapSymbol> = {
  anchored: mode('anchored', 'Anchored', 'Tied to a surveyed station'),
  cooperative: mode('cooperative', 'Cooperative', 'Shares a map with other vehicles, but no surveyed station'),
  solo: mode('solo', 'Solo', 'Alone on a map of its own'),
  'dead-reckoning': mode('dead-reckoning', 'Dead reckoning', 'No path has matched lately'),
};

export const KINDS: Record<TransmitterKind, MapSymbol> = {
  station: { label: 'Station', meaning: 'A base station', outline: 'M0-8 7.5 6H-7.5Z', colour: 'ink' },
  mirror: {
    label: 'Mirror',
    meaning: "A station's image in a wall or the ground",
    outline: 'M0-6 5.5 4.5H-5.5Z',
    colour: 'transmitter',
    lineWidth: 1.5,
  },
  scatterer: {
    label: 'Scatterer',
    meaning: 'An object that scatters the signal, such as a pole',
    outline: 'M0-5 5 0 0 5-5 0Z',
    colour: 'transmitter',
  },
  unknown: {
    label: 'Unknown',
    meaning: 'A transmitter whose kind is not yet clear',
    outline: 'M-3.5-3.5h7v7h-7Z',
    colour: 'wall',
    lineWidth: 1.5,
  },
};

export const MARKS = {
  wall: {
    label: 'Wall',
    meaning: 'The stretch of a reflecting surface that has been seen. A click selects its mirror',
    outline: 'M-6 0H6',
    colour: 'wall',
    lineWidth: 4,
  },
  ellipse: {
    label: '95% ellipse',
    meaning: 'Holds the true position with 95% probability. Drawn to scale: zoom in to see a small one',
    outline: 'M-8 0a8 5 0 1 0 16 0a8 5 0 1 0-16 0',
    colour: 'muted',
    lineWidth: 1,
  },
  protection: {
    label: 'Protection level',
    meaning: 'A bound on the error, drawn to scale. There is none while nothing cross-checks the position',
    outline: circle(7),
    colour: 'muted',
    lineWidth: 1.25,
    dashes: [2, 3],
  },
  fault: {
    label: 'Named by a diagnostic',
    meaning: 'The other data contradict what this vehicle sends',
    outline: 'M0-7 7.5 6H-7.5ZM0-2V1.5M0 3.8v.1',
    colour: 'fault',
    lineWidth: 1.5,
  },
  angle: {
    label: 'Measured angle',
    meaning: "A path's direction at the vehicle or at the station; red where the path matches nothing",
    outline: 'M-8 0H8M3-4 8 0 3 4',
    colour: 'transmitter',
    lineWidth: 1.5,
  },
  range: {
    label: 'Range alone',
    meaning: 'A path with no angle puts the vehicle somewhere on this circle',
    outline: 'M-8 4Q0-8 8 4',
    colour: 'transmitter',
    lineWidth: 1,
  },
  path: {
    label: 'Path',
    meaning: 'From a vehicle to the transmitter that a path seems to come from',
    outline: 'M-8 0H8',
    colour: 'transmitter',
    lineWidth: 1.25,
    dashes: [4, 4],
  },
  truth: {
    label: 'True position',
    meaning: 'Where the vehicle really is',
    outline: circle(2),
    colour: 'ink',
  },
  gnss: {
    label: 'GNSS alone',
    meaning: "Where the simulated vehicle's receiver puts it",
    outline: circle(3.5),
    colour: 'muted',
    lineWidth: 1.25,
  },
} satisfies Record<string, MapSymbol>;

export function paintOf({ colour, lineWidth, dashes }: Shape): Record<string, string | number> {
  if (!lineWidth) return { fill: `var(--${colour})` };
  return {
    fill: 'none',
    stroke: `var(--${colour})`,
    'stroke-width': lineWidth,
    'stroke-linecap': 'round',
    'stroke-linejoin': 'round',
    'stroke-dasharray': dashes?.join(' ') ?? 'none',
  };
}

export function icon(symbol: MapSymbol): SVGElement {
  const path = svg('path', { d: symbol.outline, ...paintOf(symbol) });
  return svg('svg', { class: 'symbol', viewBox: '-11 -11 22 22', 'aria-hidden': 'true' }, path);
}

export function key(symbols: MapSymbol[]): HTMLElement {
  const entries = symbols.map((symbol) => html('li', { title: symbol.meaning }, icon(symbol), symbol.label));
  return html('ul', { className: 'key' }, ...entries);
}

/** The marks that the legend explains only once they have been drawn. */
export type OccasionalMark = Exclude<keyof typeof MARKS, 'ellipse' | 'wall' | 'path'>;

export function legend(drawn: OccasionalMark[]): HTMLElement[] {
  const occasional = Object.entries(MARKS).filter(([name]) => drawn.includes(name as OccasionalMark));
  return [
    key([...Object.values(MODES), MARKS.ellipse]),
    key([...Object.values(KINDS), MARKS.wall, MARKS.path]),
    key(occasional.map(([, mark]) => mark)),
  ];
}

/** Every mark with what it means, as the terms of a description list. */
export const meanings = (): HTMLElement[] =>
  [MODES, KINDS, MARKS]
    .flatMap((group): MapSymbol[] => Object.values(group))
    .flatMap((symbol) => [html('dt', {}, icon(symbol), symbol.label), html('dd', {}, symbol.meaning)]);

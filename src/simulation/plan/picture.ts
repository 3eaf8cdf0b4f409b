// A scene's coverage as SVG: one map for the direct paths, and one for all.
import { placeOf } from '../places.js';
import type { XY } from '../roads.js';
import type { Run } from '../scene-file/read.js';
import { percent } from '../scoring.js';
import { furnish } from '../site.js';
import { endsOf } from '../sources.js';
import { placedStations } from '../stations.js';
import { type Coverage, shareWithin, type Verdict, VIEWS, type View } from './coverage.js';

const WIDTH_PX = 900;
const MOST_MAP_HEIGHT_PX = 520;
const MARGIN_PX = { left: 56, right: 14, top: 30, bottom: 44 };
const LEGEND_PX = 72;
/** The classes end at these multiples of the target. Blues meet it, and yellow to red miss it. */
const STEPS = [0.1, 0.2, 0.5, 1, 2, 5, Number.POSITIVE_INFINITY];
const COLOURS = ['#2f62a8', '#5493c9', '#88bddd', '#bfe0ef', '#fee090', '#fdae61', '#f46d43'];
const BUILDING = { fill: '#b4b4b4', stroke: '#555' };
const WALL = { stroke: '#555', 'stroke-width': 2.5 };
const ROUTE = { stroke: 'black', 'stroke-width': 0.8, fill: 'none' };
const HATCH = 'url(#hatch)';
export const VIEW_TITLES: Record<View, string> = { direct: 'Direct paths alone', map: 'With the map' };

const short = (value: number): number => Number(value.toFixed(2));
const escaped = (text: string): string =>
  text.replace(/[<>&\uFFFE\uFFFF]/g, (mark) => (mark > '~' ? '' : `&#${mark.charCodeAt(0)};`));

function element(tag: string, attributes: Record<string, string | number>, content = ''): string {
  const pairs = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${typeof value === 'number' ? short(value) : value}"`,
  );
  return `<${tag}${pairs.join('')}>${content}</${tag}>`;
}

const text = (x: number, y: number, content: string, attributes = {}): string =>
  element('text', { x, y, ...attributes }, escaped(content));
const centred = { 'text-anchor': 'middle' };
const stationMark = (x: number, y: number, surveyed = true): string =>
  element('path', {
    d: `M${short(x)} ${short(y - 7)}l6 11h-12z`,
    fill: surveyed ? 'black' : 'white',
    stroke: surveyed ? 'white' : 'black',
  });
const poleMark = (cx: number, cy: number): string =>
  element('circle', { cx, cy, r: 2.5, fill: 'white', stroke: 'black' });

/** Multiples of 1, 2 or 5 times a power of ten, at least `leastStep` apart. */
function ticks(from: number, to: number, leastStep: number): number[] {
  const power = 10 ** Math.floor(Math.log10(leastStep));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= leastStep) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => short((first + index) * step) + 0);
}

/** The cells for which `holds` is true, as one outline with a rectangle for each run in a row, in units of cells. */
function cellsWhere({ cells }: Coverage, view: View, holds: (verdict: Verdict) => boolean): string {
  const runs = cells.flatMap((row, y) => {
    const marks = row.map((cell) => (cell && holds(cell[view]) ? '1' : '0')).join('');
    return [...marks.matchAll(/1+/g)].map(({ index, 0: { length } }) => `M${index} ${y}h${length}v1h-${length}z`);
  });
  return runs.join('');
}

function map(run: Run, coverage: Coverage, view: View, targetM: number, pxPerM: number): string {
  const { area, cellM, tracks, alongRoutes } = coverage;
  const [width, height] = [(area.maxX - area.minX) * pxPerM, (area.maxY - area.minY) * pxPerM];
  const at = ([x, y]: XY): XY => [(x - area.minX) * pxPerM, (area.maxY - y) * pxPerM];
  const line = (points: XY[]): string => `M${points.map((point) => at(point).map(short).join(' ')).join('L')}`;
  const classOf = ({ boundM }: Verdict): number =>
    Number.isFinite(boundM) ? STEPS.findIndex((step) => boundM <= step * targetM) : -1;
  const inCells = `translate(0 ${short(height)}) scale(${cellM * pxPerM} ${-cellM * pxPerM})`;
  const { obstacles, landmarks } = furnish(run.scenario, run.seed);
  const content = [
    ...COLOURS.map((fill, index) =>
      element('path', {
        d: cellsWhere(coverage, view, (verdict) => classOf(verdict) === index),
        fill,
        transform: inCells,
        'shape-rendering': 'crispEdges',
      }),
    ),
    element(
      'clipPath',
      { id: `twice-${view}` },
      element('path', { d: cellsWhere(coverage, view, ({ isAmbiguous }) => isAmbiguous), transform: inCells }),
    ),
    element('rect', { width, height, fill: HATCH, 'clip-path': `url(#twice-${view})` }),
    ...(placeOf(run.scenario).buildings ?? []).map(({ rings }) =>
      element('path', { d: rings.map((ring) => `${line(ring)}z`).join(''), 'fill-rule': 'evenodd', ...BUILDING }),
    ),
    ...tracks.map((track) => element('path', { d: line(track), ...ROUTE })),
    ...[...obstacles, ...landmarks].map((one) =>
      'slant' in one ? element('path', { d: line(endsOf(one)), ...WALL }) : poleMark(...at([one.x, one.y])),
    ),
    ...placedStations(run.scenario).flatMap(({ id, x, y, surveyed }) => {
      const [left, top] = at([x, y]);
      const label = (look: object): string => text(left, top - 11, id, { ...centred, 'font-size': 11, ...look });
      return [
        stationMark(left, top, surveyed),
        label({ stroke: 'white', 'stroke-width': 3, 'stroke-linejoin': 'round' }),
        label({}),
      ];
    }),
  ];
  const share = percent(
    shareWithin(
      alongRoutes.map((verdicts) => verdicts[view]),
      targetM,
    ),
  );
  const tick = (d: string): string => element('path', { d, stroke: 'black' });
  return [
    text(0, -9, `${VIEW_TITLES[view]}: ${share} of the routes within ${targetM} m`, { 'font-weight': 'bold' }),
    element('clipPath', { id: `frame-${view}` }, element('rect', { width, height })),
    element('g', { 'clip-path': `url(#frame-${view})` }, content.join('\n')),
    element('rect', { width, height, fill: 'none', stroke: 'black' }),
    ...ticks(area.minX, area.maxX, 45 / pxPerM).map(
      (x) => tick(`M${short(at([x, 0])[0])} ${short(height)}v4`) + text(at([x, 0])[0], height + 17, String(x), centred),
    ),
    ...ticks(area.minY, area.maxY, 45 / pxPerM).map(
      (y) => tick(`M0 ${short(at([0, y])[1])}h-4`) + text(-7, at([0, y])[1] + 4, String(y), { 'text-anchor': 'end' }),
    ),
    text(width / 2, height + 34, 'East (m)', centred),
    text(-height / 2, -42, 'North (m)', { ...centred, transform: 'rotate(-90)' }),
  ].join('\n');
}

function legend(targetM: number): string {
  const swatch = (x: number, y: number, width: number, look: object): string =>
    element('rect', { x, y, width, height: 14, stroke: '#555', 'stroke-width': 0.5, ...look });
  const keys: [string, (x: number, y: number) => string][] = [
    ['No position', (x, y) => swatch(x, y, 22, { fill: 'white' })],
    ['Two places fit', (x, y) => swatch(x, y, 22, { fill: HATCH })],
    ['Building', (x, y) => swatch(x, y, 22, BUILDING)],
    ['Wall', (x, y) => element('path', { d: `M${x} ${y + 7}h22`, ...WALL })],
    ['Station', (x, y) => stationMark(x + 11, y + 8)],
    ['Unsurveyed', (x, y) => stationMark(x + 11, y + 8, false)],
    ['Pole', (x, y) => poleMark(x + 11, y + 7)],
    ['Route', (x, y) => element('path', { d: `M${x} ${y + 7}h22`, ...ROUTE })],
  ];
  const columns = [400, 530, 640, 760];
  return [
    text(0, 12, 'Least RMS error from one report (m)'),
    ...COLOURS.map((fill, index) => swatch(48 * index, 22, 48, { fill })),
    ...STEPS.slice(0, -1).map((step, index) =>
      text(48 * (index + 1), 51, String(Number((step * targetM).toPrecision(3))), {
        ...centred,
        ...(step === 1 && { 'font-weight': 'bold' }),
      }),
    ),
    ...keys.map(([name, draw], index) => {
      const [x, y] = [columns[Math.floor(index / 2)], 10 + 24 * (index % 2)];
      return draw(x, y) + text(x + 28, y + 11, name);
    }),
  ].join('\n');
}

/** The maps stand side by side, or one above the other where the area is long. */
export function drawCoverage(run: Run, coverage: Coverage, targetM: number): string {
  const { minX, minY, maxX, maxY } = coverage.area;
  const [widthM, depthM] = [maxX - minX, maxY - minY];
  const isStacked = widthM > 2 * depthM;
  const panelPx = isStacked ? WIDTH_PX : WIDTH_PX / 2;
  const pxPerM = Math.min((panelPx - MARGIN_PX.left - MARGIN_PX.right) / widthM, MOST_MAP_HEIGHT_PX / depthM);
  const rowPx = MARGIN_PX.top + depthM * pxPerM + MARGIN_PX.bottom;
  const height = Math.ceil((isStacked ? 2 : 1) * rowPx + LEGEND_PX);
  const placed = (x: number, y: number, content: string): string =>
    element('g', { transform: `translate(${short(x)} ${short(y)})` }, content);
  const hatch = element('path', { d: 'M0 2.5h5', stroke: '#222', 'stroke-width': 0.9 });
  const parts = [
    element(
      'pattern',
      { id: 'hatch', width: 5, height: 5, patternUnits: 'userSpaceOnUse', patternTransform: 'rotate(-45)' },
      hatch,
    ),
    element('rect', { width: WIDTH_PX, height, fill: 'white' }),
    ...VIEWS.map((view, index) =>
      placed(
        MARGIN_PX.left + (isStacked ? 0 : index * panelPx),
        MARGIN_PX.top + (isStacked ? index * rowPx : 0),
        map(run, coverage, view, targetM, pxPerM),
      ),
    ),
    placed(MARGIN_PX.left, height - LEGEND_PX + 6, legend(targetM)),
  ];
  const page = { xmlns: 'http://www.w3.org/2000/svg', width: WIDTH_PX, height, viewBox: `0 0 ${WIDTH_PX} ${height}` };
  return `${element('svg', { ...page, 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13 }, parts.join('\n'))}\n`;
}

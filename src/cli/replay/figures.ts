// A replay's errors as SVG, in sizes at which the text is about 8 pt in one column of a paper, or across two.
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';
import { printable } from '../../recordings/file-error.js';
import { type Accuracy, quantile, type Scored, sortedErrors } from './accuracy.js';

const ONE_COLUMN = { width: 420, height: 290 };
const TWO_COLUMNS = { width: 860, height: 330 };
const MARGINS = { marginLeft: 58, marginRight: 18, marginBottom: 44 };
const FONT_PX = 13;
const LEGEND = { rowPx: 18, swatchPx: 26, gapPx: 18, letterPx: 7, mostEntries: 10, mostLetters: 32 };
/** Okabe and Ito's, which colour-blind readers can tell apart. The dashes do the same in grey print. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#000000', '#e69f00', '#56b4e9'];
const DASHES = ['none', '7 3', '2 2', '8 3 2 3'];
/** A logarithmic axis has no zero. */
const SMALLEST_DRAWN_M = 0.001;
/** More points to a curve would not show in print. */
const MOST_POINTS = 800;
/** Several vehicles report at their own times, so a span shorter than this would hold only some of them. */
const SHORTEST_SPAN_MS = 100;

export interface Judged {
  name: string;
  accuracy: Accuracy;
}

interface Curve {
  name: string;
  points: [x: number, y: number][];
}

const drawn = (errorM: number): number => Math.max(errorM, SMALLEST_DRAWN_M);
const strokeOf = (index: number): Record<'stroke' | 'strokeDasharray' | 'strokeLinecap', string> => ({
  stroke: COLOURS[index % COLOURS.length],
  strokeDasharray: DASHES[index % DASHES.length],
  strokeLinecap: 'butt',
});

/** Ends at 1, 2 or 5 times a power of ten. Over many decades, only the powers have labels. */
function errorTicks(errors: readonly number[]): { all: number[]; labelled: number[] } {
  const [least, most] = [Math.min, Math.max].map((pick) => errors.reduce((kept, error) => pick(kept, error)));
  const firstPower = Math.floor(Math.log10(least));
  const powers = Array.from({ length: Math.ceil(Math.log10(most)) - firstPower + 1 }, (_, step) => firstPower + step);
  const multiples = (...factors: number[]): number[] =>
    powers.flatMap((power) => factors.map((factor) => Number(`${factor}e${power}`)));
  const round = multiples(1, 2, 5);
  const [from, to] = [round.findLast((tick) => tick <= least) ?? least, round.find((tick) => tick > most) ?? most];
  const isShown = (tick: number): boolean => from <= tick && tick <= to;
  return {
    all: multiples(1, 2, 3, 4, 5, 6, 7, 8, 9).filter(isShown),
    labelled: (to / from > 200 ? multiples(1) : round).filter(isShown),
  };
}

function axisOf(name: 'x' | 'y', { label, errors, domain }: Axis): { scale: Plot.ScaleOptions; marks: Plot.Markish } {
  type Guide = (ticks: number[] | undefined, options?: Plot.AxisOptions & Plot.MarkOptions) => Plot.Markish;
  const [axis, grid]: Guide[] = name === 'x' ? [Plot.axisX, Plot.gridX] : [Plot.axisY, Plot.gridY];
  const look = { label, labelAnchor: 'center', labelArrow: 'none', tickSize: 5 } as const;
  if (!errors)
    return { scale: { domain }, marks: [grid(undefined, { ticks: 6 }), axis(undefined, { ...look, ticks: 6 })] };
  const { all, labelled } = errorTicks(errors);
  return {
    scale: { type: 'log', domain: [all[0], all[all.length - 1]], clamp: true },
    marks: [
      grid(labelled),
      axis(all, { label: null, text: null, tickSize: 2.5 }),
      axis(labelled, { ...look, text: String }),
    ],
  };
}

/** Where each entry starts, in rows above the frame. Plot's own legend is HTML, which a file of SVG cannot hold. */
function layOutLegend(names: readonly string[], width: number): { label: string; dx: number; row: number }[] {
  let [dx, row] = [0, 0];
  return (names.length > LEGEND.mostEntries ? [] : names).map((name) => {
    const letters = [...printable(name)];
    const label = letters.slice(0, LEGEND.mostLetters).join('') + (letters.length > LEGEND.mostLetters ? '…' : '');
    const entryPx = LEGEND.swatchPx + 5 + LEGEND.letterPx * label.length;
    if (dx > 0 && dx + entryPx > width) [dx, row] = [0, row + 1];
    const entry = { label, dx, row };
    dx += entryPx + LEGEND.gapPx;
    return entry;
  });
}

interface Axis {
  label: string;
  /** The errors that a logarithmic axis must span. Without them it is linear. */
  errors?: number[];
  domain?: number[];
}

interface Figure {
  size: { width: number; height: number };
  x: Axis;
  y: Axis;
  curves: Curve[];
  line: Plot.LineOptions;
  /** Drawn under the curves. */
  backdrop?: Plot.Markish;
}

function render({ size, x, y, curves, line, backdrop }: Figure): string {
  const { document } = parseHTML('<html></html>');
  const names = curves.map(({ name }) => name);
  const legend = layOutLegend(names, size.width - MARGINS.marginLeft - MARGINS.marginRight);
  const marginTop = 12 + LEGEND.rowPx * ((legend.at(-1)?.row ?? -1) + 1);
  const [across, up] = [axisOf('x', x), axisOf('y', y)];
  const svg = Plot.plot({
    document,
    ...MARGINS,
    marginTop,
    width: size.width,
    height: size.height + marginTop,
    x: across.scale,
    y: up.scale,
    marks: [
      across.marks,
      up.marks,
      backdrop,
      Plot.frame(),
      curves.map(({ points }, index) => Plot.line(points, { ...strokeOf(index), ...line })),
    ],
  });
  const element = (tag: string, attributes: Record<string, string | number>, text = ''): unknown => {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    return Object.assign(made, { textContent: text });
  };
  for (const [index, { label, dx, row }] of legend.entries()) {
    const [left, middle] = [MARGINS.marginLeft + dx, 12 + LEGEND.rowPx * row];
    const { stroke, strokeDasharray: dashes } = strokeOf(index);
    const d = `M${left} ${middle}h${LEGEND.swatchPx}`;
    svg.append(
      element('path', { d, stroke, 'stroke-width': 2, 'stroke-dasharray': dashes }),
      element('text', { x: left + LEGEND.swatchPx + 5, y: middle + 4, 'text-anchor': 'start' }, label),
    );
  }
  // Programs that turn SVG into PDF differ in their CSS, so all is said in attributes.
  svg.querySelector('style')?.remove();
  svg.prepend(element('rect', { width: '100%', height: '100%', fill: 'white' }));
  const page = { xmlns: 'http://www.w3.org/2000/svg', color: 'black', 'font-family': 'Helvetica, Arial, sans-serif' };
  for (const [name, value] of Object.entries({ ...page, 'font-size': `${FONT_PX}` })) svg.setAttribute(name, value);
  return `${svg.outerHTML}\n`;
}

/** The empirical distribution of the errors that the table counts, with a curve for each source. */
export function drawDistribution(all: readonly Judged[]): string {
  const curves = all.map(({ name, accuracy }): Curve => {
    const errors = sortedErrors(accuracy.settled());
    const stride = Math.ceil(errors.length / MOST_POINTS);
    const points: Curve['points'] = errors.length > 0 ? [[drawn(errors[0]), 0]] : [];
    // Counted down from the largest error, so that each curve ends there.
    for (let rank = (errors.length - 1) % stride; rank < errors.length; rank += stride) {
      points.push([drawn(errors[rank]), (rank + 1) / errors.length]);
    }
    return { name, points };
  });
  const points = curves.flatMap((curve) => curve.points);
  return render({
    size: ONE_COLUMN,
    // The few smallest errors would take up decades.
    x: { label: 'Horizontal error (m)', errors: points.filter(([, share]) => share >= 0.01).map(([errorM]) => errorM) },
    y: { label: 'Cumulative probability', domain: [0, 1] },
    curves,
    line: { strokeWidth: 1.75, curve: 'step-after' },
  });
}

/** The sorted errors in each span of time that has any, with the span's mean time in seconds. */
function spansOf(rows: readonly Scored[], spanMs: number): { timeS: number; errors: Float64Array }[] {
  const spans = new Map<number, Scored[]>();
  for (const row of rows) {
    const index = Math.round(row.sinceFirstMs / spanMs);
    const span = spans.get(index) ?? [];
    spans.set(index, span);
    span.push(row);
  }
  const meanMs = (span: Scored[]): number => span.reduce((sum, row) => sum + row.sinceFirstMs, 0) / span.length;
  return [...spans.values()]
    .map((span) => ({ timeS: meanMs(span) / 1000, errors: sortedErrors(span) }))
    .sort((a, b) => a.timeS - b.timeS);
}

/** A curve for each vehicle. Where sources are compared, it is each one's median, with a band up to its p95. */
export function drawOverTime(all: readonly Judged[]): string {
  const isCompared = all.length > 1;
  const groups: [name: string, rows: Scored[]][] = isCompared
    ? all.map(({ name, accuracy }) => [name, [...accuracy.scored.values()].flat()])
    : [...all[0].accuracy.scored].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const longestMs = groups.flatMap(([, rows]) => rows).reduce((most, row) => Math.max(most, row.sinceFirstMs), 1);
  const spanMs = Math.max(longestMs / MOST_POINTS, isCompared ? SHORTEST_SPAN_MS : 0);
  const series = groups.map(([name, rows]) => ({
    name,
    // Of one vehicle's errors in a span the worst is drawn, so that thinning never flatters.
    spans: spansOf(rows, spanMs).map(({ timeS, errors }) => ({
      timeS,
      line: drawn(quantile(errors, isCompared ? 0.5 : 1)),
      top: drawn(quantile(errors, isCompared ? 0.95 : 1)),
    })),
  }));
  const errors = series.flatMap(({ spans }) => spans.flatMap(({ line, top }) => [line, top]));
  const band = { x: 'timeS', y1: 'line', y2: 'top', fillOpacity: 0.16 };
  return render({
    size: TWO_COLUMNS,
    x: { label: "Time since the vehicle's first position (s)" },
    y: { label: isCompared ? 'Horizontal error (m): median, shaded up to p95' : 'Horizontal error (m)', errors },
    curves: series.map(({ name, spans }) => ({ name, points: spans.map(({ timeS, line }) => [timeS, line]) })),
    line: { strokeWidth: isCompared ? 1.75 : 1.1 },
    backdrop: isCompared ? series.map(({ spans }, i) => Plot.areaY(spans, { ...band, fill: strokeOf(i).stroke })) : [],
  });
}

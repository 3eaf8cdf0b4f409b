import { wrapAngle } from '../../model/angles.js';

/** The bearings, from a transmitter to the vehicles, over which it was heard. All but `centre` count from `centre`. */
export interface Sector {
  centre: number;
  least: number;
  most: number;
  /** The stretches in which it was heard without a break, in order. */
  spans: [number, number][];
}

const MOST_SPANS = 8;

export function widenSector(sector: Sector, bearing: number): void {
  if (Number.isNaN(sector.centre)) sector.centre = bearing;
  const aside = wrapAngle(bearing - sector.centre);
  sector.least = Math.min(sector.least, aside);
  sector.most = Math.max(sector.most, aside);
}

/** Records that it was heard at every bearing between two. Facades in one line share an image, but not a span. */
export function addSpan({ centre, spans }: Sector, bearing: number, otherBearing: number): void {
  const one = wrapAngle(bearing - centre);
  const other = wrapAngle(otherBearing - centre);
  let from = Math.min(one, other);
  let to = Math.max(one, other);
  let first = 0;
  while (first < spans.length && spans[first][1] < from) first++;
  if (first < spans.length && spans[first][0] <= from && to <= spans[first][1]) return;
  let end = first;
  for (; end < spans.length && spans[end][0] <= to; end++) {
    from = Math.min(from, spans[end][0]);
    to = Math.max(to, spans[end][1]);
  }
  if (end === first + 1) {
    spans[first][0] = from;
    spans[first][1] = to;
    return;
  }
  spans.splice(first, end - first, [from, to]);
  if (spans.length <= MOST_SPANS) return;
  const holes = spans.slice(1).map(([start], i) => start - spans[i][1]);
  const narrowest = holes.indexOf(Math.min(...holes));
  spans.splice(narrowest, 2, [spans[narrowest][0], spans[narrowest + 1][1]]);
}

export function absorbSector(sector: Sector, { centre, least, most, spans }: Sector): void {
  if (Number.isNaN(centre)) return;
  for (const end of [least, most]) widenSector(sector, centre + end);
  for (const [from, to] of spans) addSpan(sector, centre + from, centre + to);
}

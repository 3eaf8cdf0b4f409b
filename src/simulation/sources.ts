// The ways from a station to an antenna, each as the virtual transmitter that it makes.
import type { Point } from '../slam/model/path.js';

const SCATTERER_REACH_M = 35;
export const GROUND_REACH_M = 50;

export interface Station extends Point {
  id: string;
}

/** An upright wall: its middle, and its angle to the road. */
export interface Surface {
  x: number;
  y: number;
  slant: number;
  halfLength: number;
  /** Where absent, no path passes over it. */
  topZ?: number | undefined;
  /** A building's face reflects only what comes from before it. */
  isFace?: boolean;
}

/** Times of the run, from and until. */
export type Span = [number, number];

export interface Bounce extends Point {
  /** Above this, there is nothing to bounce off. */
  topZ?: number | undefined;
}

export interface Source extends Point {
  extraDistance: number;
  stationId: string;
  /** Where the station stands. */
  origin: Point;
  kind: 'direct' | 'ground' | 'wall' | 'two-walls' | 'scatterer';
  surface?: Surface;
  /** The times of the run between which it exists, where that is not always. */
  duringS?: Span | undefined;
  /** True of what no map should keep. */
  moves?: boolean;
  reaches(x: number, y: number): boolean;
  /** The point towards which the path to this antenna leaves the station. */
  aim(antenna: Point): Point;
  /** The bounces of the path to an antenna that it reaches, in order. */
  via(antenna: Point): Bounce[];
}

export const existsAt = ({ duringS }: Pick<Source, 'duringS'>, timeS: number): boolean =>
  !duringS || (duringS[0] <= timeS && timeS < duringS[1]);

export const overlap = (a: Span | undefined, b: Span | undefined): Span | undefined =>
  a && b ? [Math.max(a[0], b[0]), Math.min(a[1], b[1])] : (a ?? b);

export function surfaceBetween([x0, y0]: readonly number[], [x1, y1]: readonly number[]): Surface {
  return {
    x: (x0 + x1) / 2,
    y: (y0 + y1) / 2,
    slant: Math.atan2(y1 - y0, x1 - x0),
    halfLength: Math.hypot(x1 - x0, y1 - y0) / 2,
  };
}

export function pointOn({ x, y, slant }: Surface, along: number): [number, number] {
  return [x + along * Math.cos(slant), y + along * Math.sin(slant)];
}

export const endsOf = (surface: Surface): [number, number][] =>
  [-1, 1].map((end) => pointOn(surface, end * surface.halfLength));

const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
  z: a.z + share * (b.z - a.z),
});

/** A place in a surface's own frame. */
export function seenFrom(surface: Surface, x: number, y: number): { along: number; before: number } {
  const [cos, sin, dx, dy] = [Math.cos(surface.slant), Math.sin(surface.slant), x - surface.x, y - surface.y];
  return { along: dx * cos + dy * sin, before: dy * cos - dx * sin };
}

function imageIn(surface: Surface, { x, y, z }: Point): Point {
  const { before } = seenFrom(surface, x, y);
  return { x: x + 2 * before * Math.sin(surface.slant), y: y - 2 * before * Math.cos(surface.slant), z };
}

export function direct({ id, x, y, z }: Station): Source {
  return {
    x,
    y,
    z,
    extraDistance: 0,
    stationId: id,
    origin: { x, y, z },
    kind: 'direct',
    reaches: () => true,
    aim: (antenna) => antenna,
    via: () => [],
  };
}

/** The reflection in a plane road, or ceiling, that rises by `grade` eastwards and is at `roadZ` where the station is. */
export function ground(station: Station, roadZ: number, grade: number): Source {
  const above = ({ x, z }: Point): number => z - roadZ - grade * (x - station.x);
  const image = (point: Point): Point => {
    const { x, y, z } = point;
    const twice = (2 * above(point)) / (1 + grade ** 2);
    return { x: x + twice * grade, y, z: z - twice };
  };
  const reaches = (x: number): boolean => Math.abs(x - station.x) < GROUND_REACH_M;
  const via = (antenna: Point): Point[] => [
    between(image(station), antenna, above(station) / (above(station) + above(antenna))),
  ];
  return { ...direct(station), ...image(station), kind: 'ground', reaches, aim: image, via };
}

/** What a wall makes of the direct path, or of one that another wall has reflected. */
export function reflect(source: Source, surface: Surface): Source {
  const { along, before: depth } = seenFrom(surface, source.x, source.y);
  return {
    ...imageIn(surface, source),
    extraDistance: 0,
    stationId: source.stationId,
    origin: source.origin,
    ...(source.kind === 'direct' ? { kind: 'wall', surface } : { kind: 'two-walls' }),
    reaches(x, y) {
      const vehicle = seenFrom(surface, x, y);
      const share = depth / (depth + vehicle.before);
      const hit = (1 - share) * along + share * vehicle.along;
      if (!(depth * vehicle.before > 0 && Math.abs(hit) <= surface.halfLength)) return false;
      return source.reaches(...pointOn(surface, hit));
    },
    aim: (antenna) => source.aim(imageIn(surface, antenna)),
    via(antenna) {
      const share = depth / (depth + seenFrom(surface, antenna.x, antenna.y).before);
      const hit = between(imageIn(surface, source), antenna, share);
      return [...source.via(hit), { ...hit, topZ: surface.topZ }];
    },
  };
}

export function scatterer(station: Station, { x, y, z }: Point): Source {
  return {
    x,
    y,
    z,
    extraDistance: Math.hypot(x - station.x, y - station.y, z - station.z),
    stationId: station.id,
    origin: direct(station).origin,
    kind: 'scatterer',
    reaches: (px, py) => Math.hypot(px - x, py - y) < SCATTERER_REACH_M,
    aim: () => ({ x, y, z }),
    via: () => [{ x, y, z }],
  };
}

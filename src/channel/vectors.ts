export type Vector = readonly [x: number, y: number, z: number];

export const X: Vector = [1, 0, 0];
export const Y: Vector = [0, 1, 0];
export const Z: Vector = [0, 0, 1];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const scaled = (a: Vector, by: number): Vector => [a[0] * by, a[1] * by, a[2] * by];
export const unit = (a: Vector): Vector => scaled(a, 1 / Math.hypot(...a));

/** a + by · b */
export const plus = (a: Vector, b: Vector, by = 1): Vector => [a[0] + by * b[0], a[1] + by * b[1], a[2] + by * b[2]];

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Two unit vectors across `normal`: y and z for x, and the first is level wherever it can be. */
export function across(normal: Vector): [Vector, Vector] {
  const first = unit(Math.abs(normal[2]) < 0.999 ? cross(Z, normal) : cross(Y, normal));
  return [first, cross(normal, first)];
}

/** The root mean square of the points' components along an axis. */
export function spreadAlong(points: readonly Vector[], axis: Vector): number {
  return Math.sqrt(points.reduce((sum, point) => sum + dot(point, axis) ** 2, 0) / points.length);
}

/** The axes of centred points, from the widest spread to the narrowest, by Jacobi's rotations. */
export function principalAxes(points: readonly Vector[]): Vector[] {
  const axes = [X, Y, Z];
  for (let turn = 0; turn < 24; turn++) {
    const [i, j] = [turn % 3, (turn + 1) % 3];
    const [a, b] = [axes[i], axes[j]];
    const product = points.reduce((sum, point) => sum + dot(point, a) * dot(point, b), 0) / points.length;
    const angle = Math.atan2(2 * product, spreadAlong(points, a) ** 2 - spreadAlong(points, b) ** 2) / 2;
    axes[i] = plus(scaled(a, Math.cos(angle)), b, Math.sin(angle));
    axes[j] = plus(scaled(b, Math.cos(angle)), a, -Math.sin(angle));
  }
  return axes.sort((a, b) => spreadAlong(points, b) - spreadAlong(points, a));
}

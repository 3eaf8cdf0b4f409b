/** A symmetric positive-definite system of equations, factored as L·Lᵀ. */
export class Cholesky {
  private readonly lower: Float64Array;

  /** Reads the lower triangle of the row-major `matrix`, with its diagonal raised by the share `damping`. */
  constructor(
    matrix: Float64Array,
    private readonly size: number,
    damping = 1e-12,
  ) {
    const lower = new Float64Array(size * size);
    for (let i = 0; i < size; i++) {
      const row = i * size;
      for (let j = 0; j <= i; j++) {
        const other = j * size;
        let sum = matrix[row + j];
        for (let k = 0; k < j; k++) sum -= lower[row + k] * lower[other + k];
        const least = damping * matrix[row + i] + 1e-100;
        lower[row + j] = j < i ? sum / lower[other + j] : Math.sqrt(Math.max(sum, 0) + least);
      }
    }
    this.lower = lower;
  }

  solve(right: Float64Array): Float64Array {
    const { lower, size } = this;
    const x = right.slice();
    for (let i = 0; i < size; i++) {
      let sum = x[i];
      for (let k = 0; k < i; k++) sum -= lower[i * size + k] * x[k];
      x[i] = sum / lower[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      x[i] /= lower[i * size + i];
      for (let k = 0; k < i; k++) x[k] -= lower[i * size + k] * x[i];
    }
    return x;
  }

  /** A block on the diagonal of the inverse, row-major. With x = L⁻¹e for each of its unit vectors, it is xᵀx. */
  inverseBlock(first: number, count: number): number[] {
    const { lower, size } = this;
    const block: number[] = Array(count * count).fill(0);
    const x = new Float64Array(count * size);
    for (let i = first; i < size; i++) {
      for (let a = 0; a < count; a++) {
        let sum = Number(i === first + a);
        for (let k = first; k < i; k++) sum -= lower[i * size + k] * x[a * size + k];
        x[a * size + i] = sum / lower[i * size + i];
      }
      for (let at = 0; at < block.length; at++)
        block[at] += x[Math.floor(at / count) * size + i] * x[(at % count) * size + i];
    }
    return block;
  }
}

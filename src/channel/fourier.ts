// Complex arrays hold real and imaginary parts in turn, here and throughout this folder.
import FFT from 'fft.js';

export const powerOfTwoFrom = (least: number): number => 2 ** Math.max(1, Math.ceil(Math.log2(least)));

/** The discrete Fourier transform of any length, as a convolution that an FFT can do (Bluestein, 1970). */
export class Dft {
  private readonly fft: FFT;
  /** exp(−πi n² / length) */
  private readonly chirp: Float64Array;
  private readonly kernel: Float64Array;

  constructor(private readonly length: number) {
    const size = powerOfTwoFrom(2 * length - 1);
    this.fft = new FFT(size);
    this.chirp = new Float64Array(2 * length);
    this.kernel = new Float64Array(2 * size);
    const wrapped = new Float64Array(2 * size);
    for (let n = 0; n < length; n++) {
      const phase = (Math.PI * ((n * n) % (2 * length))) / length;
      this.chirp.set([Math.cos(phase), -Math.sin(phase)], 2 * n);
      for (const at of [n, (size - n) % size]) wrapped.set([Math.cos(phase), Math.sin(phase)], 2 * at);
    }
    this.fft.transform(this.kernel, wrapped);
  }

  transform(values: Float64Array): Float64Array {
    const [padded, spectrum] = [new Float64Array(this.kernel.length), new Float64Array(this.kernel.length)];
    padded.set(values);
    this.fft.transform(spectrum, multiply(padded, this.chirp));
    this.fft.inverseTransform(padded, multiply(spectrum, this.kernel));
    return multiply(padded, this.chirp).subarray(0, 2 * this.length);
  }
}

function multiply(values: Float64Array, by: Float64Array): Float64Array {
  for (let at = 0; at < by.length; at += 2) {
    const re = values[at];
    values[at] = re * by[at] - values[at + 1] * by[at + 1];
    values[at + 1] = re * by[at + 1] + values[at + 1] * by[at];
  }
  return values;
}

import { type MeasuredAngles, measuredAngles } from './angles.js';
import { type ExtractedPath, pathsOf } from './paths.js';
import { type Radio, type Tones, tonesOf } from './radio.js';
import { Receiver, type Response } from './receiver.js';
import { flatResponse, ResponseLearner } from './response.js';

export const DEFAULT_OPTIONS = { falsePathRate: 0.01, maxPaths: 32, dynamicRangeDb: 25 };
/** The response is learnt from at most this many snapshots. */
export const LEARNING_SNAPSHOTS = 48;

export interface ExtractOptions {
  /** The share of snapshots in which noise gives a path. Default 0.01. */
  falsePathRate?: number | undefined;
  /** Default 32. */
  maxPaths?: number | undefined;
  /** A path this far below another of about its delay is taken for an error of calibration. Default 25. */
  dynamicRangeDb?: number | undefined;
  /** Where the span of delays starts. Default: just before 0. */
  minDelayNs?: number | undefined;
  /** Makes `extractPaths` learn the radio's response from `csi`, as it always does from `cir`. */
  learnResponse?: boolean | undefined;
}

/** What a radio can tell apart. */
export interface Reach {
  angles: MeasuredAngles;
  /** 0 for one antenna, 1 for a row, 2 for a flat array, and otherwise 3. */
  dimensions: number;
  /** Where elements are over half a wavelength apart: the angle from the front beyond which directions alias. */
  aliasDeg: number | undefined;
  minDelayNs: number;
  /** A longer delay wraps round to `minDelayNs`. */
  maxDelayNs: number;
}

/** Finds the paths in one radio's snapshots. A snapshot is tones or taps by elements, real and imaginary parts in turn. */
export class PathExtractor {
  private readonly tones: Tones;
  private readonly options: typeof DEFAULT_OPTIONS;
  /** The delay that the fit counts from. */
  private readonly originNs: number;
  private readonly minDelayNs: number | undefined;
  private receiver: Receiver;

  constructor(radio: Radio, options: ExtractOptions = {}) {
    const {
      falsePathRate = DEFAULT_OPTIONS.falsePathRate,
      maxPaths = DEFAULT_OPTIONS.maxPaths,
      dynamicRangeDb = DEFAULT_OPTIONS.dynamicRangeDb,
      minDelayNs,
    } = options;
    if (!(falsePathRate > 0 && falsePathRate <= 1)) throw new RangeError('falsePathRate must be above 0, up to 1');
    if (!(Number.isInteger(maxPaths) && maxPaths > 0)) throw new RangeError('maxPaths must be a whole number from 1');
    if (!(dynamicRangeDb > 0)) throw new RangeError('dynamicRangeDb must be above 0');
    if (!Number.isFinite(minDelayNs ?? 0)) throw new RangeError('minDelayNs must be a number');
    this.options = { falsePathRate, maxPaths, dynamicRangeDb };
    this.originNs = ('taps' in radio && radio.firstTapNs) || 0;
    this.minDelayNs = minDelayNs === undefined ? undefined : minDelayNs - this.originNs;
    this.tones = tonesOf(radio);
    this.receiver = this.receiverFor(flatResponse(this.tones.readings[0]));
  }

  get reach(): Reach {
    const { aperture, band, fromNs } = this.receiver.detector;
    const cosine = Math.min(...aperture.periods) / 2;
    return {
      angles: measuredAngles(aperture),
      dimensions: aperture.rank,
      aliasDeg: cosine < 0.98 ? (Math.asin(cosine) * 180) / Math.PI : undefined,
      minDelayNs: this.originNs + fromNs,
      maxDelayNs: this.originNs + fromNs + band.periodNs,
    };
  }

  /**
   * Learns the pulse's shape and the noise's colour, which are otherwise taken as flat. The snapshots should be from
   * many places.
   */
  learn(snapshots: readonly ArrayLike<number>[]): void {
    const every = Math.ceil(snapshots.length / LEARNING_SNAPSHOTS);
    const sample = snapshots.filter((_, at) => at % every === 0).map(this.tones.of);
    const learner = new ResponseLearner(sample, (response) => this.receiverFor(response), this.options);
    this.receiver = this.receiverFor(learner.learn(learner.likeliest(this.tones.readings)));
  }

  /** In order of delay. */
  extract(snapshot: ArrayLike<number>): ExtractedPath[] {
    const heard = this.receiver.hear(this.tones.of(snapshot), this.options);
    return heard ? pathsOf(heard, { ...this.options, isCut: this.tones.isCut, originNs: this.originNs }) : [];
  }

  private receiverFor(response: Response): Receiver {
    return new Receiver(response, this.tones, this.minDelayNs);
  }
}

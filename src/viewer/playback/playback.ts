import type { HeardPaths, Position, SegmentMap } from '../../protocol/index.js';
import { HISTORY_MS, type Scene, TRAIL_MS, type Vehicle } from '../scene.js';
import type { Span, Timeline } from './timeline.js';

const FRAME_MS = 40;
/** A vehicle stays this long after its last position, so that one which reports seldom is there at the end. */
const LINGER_MS = 1000;
/** Allows for the rounding of a Unix time that has been moved onto the timeline and back. */
const ROUNDING_MS = 0.01;
/** Each vehicle's track is a request of its own. */
const MAX_VEHICLES = 200;

export type PastPosition = Position & { heard?: HeardPaths | undefined };

/** What can be played back: a segment's stored history, or a drive in a file. */
export interface Past {
  /** Absent while it is being loaded. */
  readonly timeline: Timeline | undefined;
  /** Oldest first, and at least those between the two times. Absent while they are being loaded. */
  positions(span: Span, fromMs: number, toMs: number): readonly PastPosition[] | undefined;
  mapAt(timeMs: number, vehicles: readonly Vehicle[]): SegmentMap;
}

export interface PlaybackListener {
  changed(): void;
  /** Playing has reached the end. */
  ended?(): void;
}

/** Moves a scene through a past. Until the first seek, the scene stays as it was given. */
export class Playback {
  /** From 0 at the start to 1 at the end. It is no time, since it can be set before the length is known. */
  share = 1;
  speed = 1;
  /** The scene does not show `share` yet. */
  isWaiting = false;
  /** How many of the vehicles of this moment are not shown. */
  leftOut = 0;
  private hasMoved = false;
  /** Those asked for before the timeline's length was known. */
  private skipsDue: number[] = [];
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(
    private readonly past: Past,
    readonly scene: Scene,
    private readonly listener: PlaybackListener,
  ) {}

  get isPlaying(): boolean {
    return this.timer !== undefined;
  }

  get durationMs(): number {
    return this.past.timeline?.durationMs ?? 0;
  }

  get timeMs(): number {
    return this.share * this.durationMs;
  }

  seek(share: number): void {
    this.moveTo(share);
    this.skipsDue = [];
    this.refresh();
  }

  skip(ms: number): void {
    this.skipsDue.push(ms);
    this.refresh();
  }

  play(): void {
    let previousMs = performance.now();
    this.timer ??= setInterval(() => {
      const elapsedMs = performance.now() - previousMs;
      previousMs += elapsedMs;
      if (this.isWaiting || !this.past.timeline) return;
      this.skip(elapsedMs * this.speed);
      if (this.share < 1 && this.durationMs > 0) return;
      this.pause();
      this.listener.ended?.();
    }, FRAME_MS);
    this.listener.changed();
  }

  pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.listener.changed();
  }

  /** Call it when more of the past has been loaded, or the selection has changed. */
  refresh(): void {
    for (const ms of this.past.timeline ? this.skipsDue.splice(0) : []) {
      if (this.durationMs > 0) this.moveTo(this.share + ms / this.durationMs);
    }
    this.isWaiting = (this.hasMoved || this.skipsDue.length > 0) && !this.showMoment();
    this.listener.changed();
  }

  private moveTo(share: number): void {
    this.share = Math.max(0, Math.min(1, share));
    this.hasMoved = true;
  }

  /** Changes the scene only once the whole moment is there, so that no vehicle seems to be missing. */
  private showMoment(): boolean {
    const { past, scene, timeMs } = this;
    if (!past.timeline) return false;
    const isSelected = ({ vehicleId }: Span): boolean => vehicleId === scene.selected?.latest.vehicleId;
    const present = past.timeline.spans
      .filter(
        ({ fromMs, toMs, offsetMs }) =>
          fromMs + offsetMs <= timeMs + ROUNDING_MS && timeMs <= toMs + offsetMs + LINGER_MS,
      )
      .sort((a, b) => Number(isSelected(b)) - Number(isSelected(a)));
    const tracks = present.slice(0, MAX_VEHICLES).map((span) => {
      const toMs = timeMs - span.offsetMs + ROUNDING_MS;
      // A silent vehicle's last position may lie before its trail's length.
      const fromMs = toMs - HISTORY_MS;
      const positions = past.positions(span, fromMs, toMs);
      return { span, history: positions?.filter((position) => fromMs <= position.timeMs && position.timeMs <= toMs) };
    });
    if (tracks.some(({ history }) => !history)) return false;

    const gone = new Set(scene.vehicles.keys());
    for (const { span, history = [] } of tracks) {
      const latest = history.at(-1);
      if (!latest) continue;
      gone.delete(span.vehicleId);
      Object.assign(scene.vehicleFor(latest), {
        latest,
        history: isSelected(span) ? history : history.filter(({ timeMs }) => timeMs >= latest.timeMs - TRAIL_MS),
        heardAtMs: latest.timeMs + span.offsetMs,
        isAgeInDoubt: false,
        paths: history.findLast(({ heard }) => heard)?.heard,
      } satisfies Vehicle);
    }
    scene.remove([...gone]);
    scene.map = past.mapAt(timeMs, [...scene.vehicles.values()]);
    scene.stoppedAtMs = timeMs;
    this.leftOut = present.length - tracks.length;
    return true;
  }
}

export const leftOutNote = ({ leftOut }: Playback): string =>
  leftOut > 0 ? `Playback shows ${MAX_VEHICLES} vehicles at a time, and leaves out ${leftOut} here.` : '';

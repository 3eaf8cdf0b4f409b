import { Http } from '../../client/http.js';
import type { ClientOptions, Segment } from '../../client/index.js';
import type { TileServer } from '../../server/tile-server.js';
import { byId, setNote } from '../dom.js';
import { leftOutNote, Playback } from '../playback/playback.js';
import { Transport } from '../playback/transport.js';
import { SegmentView } from '../segment-view.js';
import type { Choice } from '../selection.js';
import { addressOf } from './address.js';
import { downloadTrack, type TrackFormat } from './download.js';
import type { Feed } from './feed.js';
import { StoredPast } from './stored-past.js';

export interface Watched {
  feed: Feed;
  segment: Segment;
  /** The segment that the address names, where it does not exist. */
  missingId: string | undefined;
}

interface Pause {
  past: StoredPast;
  playback: Playback;
}

function liveNote({ feed, missingId }: Watched, awaitedId: string | undefined): string {
  if (feed.status === 'Reconnecting') return `This is the last known state. ${feed.fault}`;
  if (missingId !== undefined) return `There is no segment “${missingId}”, so this is another one.`;
  if (feed.status === 'Connecting') return '';
  if (awaitedId !== undefined) return `“${awaitedId}” has no position here now. It is selected once it has one.`;
  if (feed.scene.vehicles.size > 0) return '';
  return 'No vehicle has a position here now. One appears once it sends a fix, or paths that match the map.';
}

function pauseNote({ past, playback }: Pause): string {
  if (past.fault) return `The history cannot be read. ${past.fault}`;
  if (playback.isWaiting) return 'Loading the history…';
  if (past.timeline?.spans.length === 0) return 'The segment has no history to play back.';
  const mapNote = past.isMapFromLater ? 'Transmitters and walls are the latest ones, not those of this moment.' : '';
  return `${leftOutNote(playback)} ${mapNote}`.trim();
}

/** One segment of a running service: live, or paused and played back from its history. */
export class LiveView {
  /** What the address asks for, until it is selected or the user selects something else. */
  wanted: Choice | undefined;
  private readonly view = new SegmentView({
    note: () =>
      this.pause ? pauseNote(this.pause) : this.watched ? liveNote(this.watched, this.wanted?.vehicleId) : '',
    selectionChanged: () => this.followSelection(),
  });
  private readonly transport = new Transport({
    playback: () => (this.pause ?? this.startPause())?.playback,
    togglePlaying: () => {
      if (!this.pause) this.startPause();
      else if (this.pause.playback.isPlaying) this.pause.playback.pause();
      else this.pause.playback.play();
    },
  });
  private watched: Watched | undefined;
  private pause: Pause | undefined;

  constructor(
    private readonly service: ClientOptions,
    private readonly onStatus: (status: string) => void,
  ) {
    byId('go-live').hidden = byId('downloads').hidden = false;
    byId('go-live').addEventListener('click', () => this.goLive());
    for (const button of byId('downloads').querySelectorAll('button')) {
      button.addEventListener('click', () => this.download(button.value as TrackFormat));
    }
  }

  watch(watched: Watched): void {
    const { feed, segment } = watched;
    const isNew = feed !== this.watched?.feed;
    if (isNew) this.close();
    this.watched = watched;
    feed.scene.describe(segment);
    byId('download-geojson').hidden = !segment.settings.origin;
    if (isNew) {
      this.view.show(feed.scene, true);
      void this.findTileServer();
    }
    this.refresh();
  }

  close(): void {
    this.watched = undefined;
    this.endPause();
  }

  refresh(): void {
    if (!this.watched) return;
    const { feed } = this.watched;
    const playback = this.pause?.playback;
    const { scene } = this.view;
    const vehicleId = this.wanted?.vehicleId;
    const canSelect = vehicleId === undefined ? scene.selected : scene.vehicles.has(vehicleId);
    if (this.wanted && canSelect) this.view.select(this.wanted);
    this.onStatus(playback ? (playback.isPlaying ? 'Playing back' : 'Paused') : feed.status);
    byId('view').classList.toggle('stale', !playback && feed.status === 'Reconnecting');
    byId('go-live').setAttribute('aria-pressed', String(!playback));
    this.transport.show(playback);
    this.view.refresh();
  }

  private followSelection(): void {
    if (!this.watched) return;
    this.wanted = undefined;
    // In place of the last address, so that Back leaves the segment and does not retrace every click.
    history.replaceState(null, '', addressOf(this.watched.segment.id, this.view.scene.selected?.latest.vehicleId));
    setNote(byId('download-fault'), '');
    if (this.pause) this.pause.playback.refresh();
    else this.watched.feed.follow(this.view.scene.selected);
  }

  private startPause(): Pause | undefined {
    if (!this.watched) return undefined;
    const { feed } = this.watched;
    const scene = feed.scene.frozen();
    feed.follow(undefined);
    const past = new StoredPast(feed.client, feed.segmentId, scene.map, () => playback.refresh());
    const playback = new Playback(past, scene, { changed: () => this.refresh(), ended: () => this.goLive() });
    this.pause = { past, playback };
    past.open([...feed.seenMaps]);
    this.view.show(scene, false);
    this.refresh();
    return this.pause;
  }

  private endPause(): void {
    const { pause } = this;
    this.pause = undefined;
    pause?.past.close();
    pause?.playback.pause();
  }

  private goLive(): void {
    if (!this.pause || !this.watched) return;
    const { scene } = this.watched.feed;
    scene.selectAsIn(this.pause.playback.scene);
    this.endPause();
    this.view.show(scene, false);
    this.followSelection();
  }

  private async download(format: TrackFormat): Promise<void> {
    const vehicleId = this.view.scene.selected?.latest.vehicleId;
    if (!this.watched || vehicleId === undefined) return;
    setNote(byId('download-fault'), '');
    await downloadTrack(this.service, this.watched.segment.id, vehicleId, format).catch(({ message }: Error) =>
      setNote(byId('download-fault'), message),
    );
  }

  /** Without an answer, the grid stands in for the base map. */
  private async findTileServer(): Promise<void> {
    const answer = await new Http(this.service)
      .json<{ tiles?: TileServer }>('viewer.json', { retries: 2 })
      .catch(() => undefined);
    this.view.map.baseMap.use(answer?.tiles);
  }
}

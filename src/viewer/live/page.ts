import { type Answer, Http } from '../../client/http.js';
import { Client, ClientError, type ClientOptions, type Segment } from '../../client/index.js';
import { byId, fill, setText } from '../dom.js';
import { addressOf, readAddress } from './address.js';
import { DEMO_SEGMENT, Feed } from './feed.js';
import { LiveView } from './live-view.js';
import { Overview } from './overview.js';
import { ServiceClock } from './service-clock.js';
import { TokenForm } from './token.js';

/** The stream tells of neither new segments nor diagnostics. */
const POLL_MS = 2000;
/** Also how long a silent stream passes for live. */
const TIMEOUT_MS = 12_000;
const TITLE = document.title;
const SCREENS = ['view', 'overview', 'empty', 'failure', 'token-form'] as const;

/** Finds the segments, and decides what the page shows: one of them, all of them, or why it cannot. */
export class Page {
  private readonly tokens = new TokenForm(() => {
    this.closeFeed();
    void this.poll();
  });
  private readonly service: ClientOptions = {
    url: new URL('.', location.origin + location.pathname),
    token: () => this.tokens.token,
    retries: 0,
    timeoutMs: TIMEOUT_MS,
  };
  private readonly view = new LiveView(this.service, (status) => this.showStatus(status));
  private readonly clock = new ServiceClock();
  private readonly overview = new Overview(this.clock);
  private readonly choice = byId<HTMLSelectElement>('segment');
  private segments: Segment[] = [];
  private feed: Feed | undefined;
  private request: AbortController | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;

  start(): void {
    this.choice.addEventListener('change', () => {
      location.hash = addressOf(this.choice.value);
    });
    addEventListener('hashchange', () => {
      this.view.wanted = { vehicleId: readAddress().vehicle };
      if (this.segments.length === 0) return;
      this.showSegments();
      void this.poll();
    });
    this.view.wanted = { vehicleId: readAddress().vehicle };
    void this.poll();
  }

  private async poll(): Promise<void> {
    this.stopPolling();
    this.request = new AbortController();
    const { signal } = this.request;
    try {
      const segments = await this.listSegments(signal);
      const { feed } = this;
      if (feed && !feed.isOver && !segments.some(({ id }) => id === feed.segmentId)) return this.endFeed();
      if (feed?.isOver) this.closeFeed();
      this.segments = segments;
      this.showSegments();
      if (readAddress().isOverview) await this.overview.loadVehicles(new Client(this.service), signal);
    } catch (error) {
      if (signal.aborted) return;
      // While there is a stream, it tells of an outage, and the last picture stays.
      if (!(this.feed && error instanceof ClientError && error.retryable)) this.fail(error as Error);
    }
    if (!signal.aborted) this.timer = setTimeout(() => this.poll(), POLL_MS);
  }

  private async listSegments(signal: AbortSignal): Promise<Segment[]> {
    const askedAtMs = Date.now();
    const onAnswer = ({ headers }: Answer): void => this.clock.hear(headers.get('date'), askedAtMs);
    return (await new Http(this.service).json<{ segments: Segment[] }>('v1/segments', { signal }, onAnswer)).segments;
  }

  /** A demo deletes its segments as its service stops, so the picture stays until a later poll is answered. */
  private endFeed(): void {
    this.feed?.end();
    this.stopPolling();
    this.timer = setTimeout(() => this.poll(), POLL_MS);
  }

  private stopPolling(): void {
    clearTimeout(this.timer);
    this.request?.abort();
  }

  private showSegments(): void {
    const { segments } = this;
    const { segment: wantedId, isOverview } = readAddress();
    const named = (id: string | undefined): Segment | undefined => segments.find((segment) => segment.id === id);
    const segment =
      named(wantedId) ??
      named(DEMO_SEGMENT) ??
      named(this.feed?.segmentId) ??
      segments.find(({ vehicles }) => vehicles > 0) ??
      segments.at(0);
    const ids = segments.map(({ id }) => id);
    fill(this.choice, ids, () => ids.map((id) => new Option(id, id)));
    if (!segment) {
      this.closeFeed();
      this.explainEmptiness();
      this.show('empty', 'Connected');
      return;
    }
    if (isOverview) {
      this.closeFeed();
      this.overview.show(segments);
      this.show('overview', 'Connected');
      return;
    }
    if (this.choice.value !== segment.id) this.choice.value = segment.id;
    const feed = this.feed?.segmentId === segment.id ? this.feed : this.openFeed(segment.id);
    this.show('view');
    this.view.watch({ feed, segment, missingId: wantedId === segment.id ? undefined : wantedId });
  }

  private explainEmptiness(): void {
    const guarded = this.tokens.token !== undefined;
    const command = [
      `curl -X PUT ${new URL('v1/segments/main-street', this.service.url)}`,
      ...(guarded ? ["-H 'authorization: Bearer SECRET'"] : []),
      "-H 'content-type: application/json' -d '{}'",
    ];
    setText(byId('empty-command'), command.join(' \\\n  '));
    byId('empty-for-token').hidden = !guarded;
  }

  private openFeed(segmentId: string): Feed {
    this.closeFeed();
    const feed: Feed = new Feed(this.service, segmentId, this.clock, {
      changed: () => feed === this.feed && this.view.refresh(),
      ended: (error) => (error.code === 'segment_not_found' ? this.endFeed() : this.fail(error)),
    });
    this.feed = feed;
    return feed;
  }

  private closeFeed(): void {
    this.feed?.close();
    this.feed = undefined;
    this.view.close();
  }

  private fail(error: Error): void {
    const code = error instanceof ClientError ? error.code : undefined;
    this.closeFeed();
    this.segments = [];
    // With no token, a refusal is about the page's address, which no token would mend.
    if (code === 'unauthorized' || (code === 'forbidden' && this.tokens.token !== undefined)) {
      this.stopPolling();
      this.show('token-form', 'Token needed');
      this.tokens.ask(error.message);
    } else {
      setText(byId('failure-cause'), error.message);
      this.show('failure', 'Reconnecting');
    }
  }

  /** A segment's view tells its own status. */
  private show(screen: (typeof SCREENS)[number], status?: string): void {
    for (const id of SCREENS) byId(id).hidden = id !== screen;
    byId('segment-choice').hidden = byId('all-segments').hidden = screen !== 'view';
    document.title = this.feed ? `${this.feed.segmentId} · ${TITLE}` : TITLE;
    if (status) this.showStatus(status);
  }

  private showStatus(status: string): void {
    setText(byId('status'), status);
    byId('status').dataset.status = status;
  }
}

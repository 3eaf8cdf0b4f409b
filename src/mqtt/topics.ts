import type { CamSource } from './options.js';

/** Where a message goes. */
export interface Route {
  segmentId: string;
  holdsCams: boolean;
}

/** What has a meaning in a topic, and what makes a broker close the connection. */
const NOT_IN_A_LEVEL = /[%/+#\p{Cc}\p{Noncharacter_Code_Point}]/gu;

/** An id as one topic level. `decodeURIComponent` gives it back. */
export const toLevel = (id: string): string => id.replace(NOT_IN_A_LEVEL, encodeURIComponent);

function fromLevel(level: string): string {
  try {
    return decodeURIComponent(level);
  } catch {
    // A lone % can only stand for itself.
    return level;
  }
}

export function isFilter(filter: string): boolean {
  const levels = filter.split('/');
  const isSound = (level: string, index: number): boolean =>
    level === '+' ||
    (level === '#' && index === levels.length - 1) ||
    !/[+#\p{Cc}\p{Noncharacter_Code_Point}]/u.test(level);
  return filter !== '' && levels.every(isSound);
}

function matches(filter: string, topic: string): boolean {
  const wanted = filter.split('/');
  const levels = topic.split('/');
  const isOpen = wanted.at(-1) === '#';
  if (isOpen) wanted.pop();
  const fits = isOpen ? levels.length >= wanted.length : levels.length === wanted.length;
  return fits && wanted.every((level, index) => level === '+' || level === levels[index]);
}

export class Topics {
  constructor(
    private readonly prefix: string,
    private readonly camSources: readonly CamSource[],
  ) {}

  get filters(): string[] {
    const own = [`${this.prefix}/+/measurements`, `${this.prefix}/+/cam`];
    return [...new Set([...own, ...this.camSources.map(({ filter }) => filter)])];
  }

  position(segmentId: string, vehicleId: string): string {
    return `${this.prefix}/${toLevel(segmentId)}/positions/${toLevel(vehicleId)}`;
  }

  rejected(segmentId: string): string {
    return `${this.prefix}/${toLevel(segmentId)}/rejected`;
  }

  /** The service's own two filters match no topic in common. */
  mayComeTwice(topic: string): boolean {
    return this.camSources.some(({ filter }) => matches(filter, topic));
  }

  routesOf(topic: string): Route[] {
    if (topic.startsWith(`${this.prefix}/`)) {
      const [level, kind, ...more] = topic.slice(this.prefix.length + 1).split('/');
      // A wide filter of the user's must not feed the service its own answers.
      if (kind === 'positions' || kind === 'rejected') return [];
      if ((kind === 'measurements' || kind === 'cam') && more.length === 0) {
        return [{ segmentId: fromLevel(level), holdsCams: kind === 'cam' }];
      }
    }
    const sources = this.camSources.filter(({ filter }) => matches(filter, topic));
    return [...new Set(sources.map(({ segmentId }) => segmentId))].map((segmentId) => ({ segmentId, holdsCams: true }));
  }
}

import type { Problem } from '../protocol/index.js';
import { backoffMs, sleep } from './backoff.js';
import { ClientError } from './error.js';
import { jsonObjectOf, toJson } from './json.js';

export interface ClientOptions {
  /** The service's address. It may have a path, where a proxy adds one. */
  url: string | URL;
  /** A function is asked before each request and each connection, so it can renew a token that expires. */
  token?: string | (() => string | undefined | Promise<string | undefined>) | undefined;
  /** How often a call that failed for a passing reason is repeated. Default 8. */
  retries?: number | undefined;
  /** How long one attempt waits for its answer. Default 30,000. */
  timeoutMs?: number | undefined;
}

export interface CallOptions {
  /** Ends the call, which then rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  retries?: number | undefined;
}

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>;

export interface Call extends CallOptions {
  method?: 'GET' | 'PUT' | 'POST' | 'DELETE';
  query?: Query;
  body?: unknown;
  /** A second arrival would not do what the first did, so only the service's own "later" is a reason to repeat it. */
  once?: boolean | undefined;
}

export interface Answer {
  status: number;
  headers: Headers;
  text: string;
}

/** A caller is better told of a longer Retry-After than kept waiting. */
const LONGEST_RETRY_AFTER_S = 60;

/** Requests to one service, with its token, timeouts and retries. */
export class Http {
  readonly timeoutMs: number;
  private readonly base: URL;

  constructor(private readonly options: ClientOptions) {
    const url = String(options.url);
    if (!/^https?:\/\/[^/]/i.test(url)) throw new TypeError('The url must be like http://127.0.0.1:8080.');
    this.base = new URL(url);
    if (this.base.username || this.base.password)
      throw new TypeError('The url holds a password. Give a token instead.');
    this.base.pathname = this.base.pathname.replace(/\/*$/, '/');
    this.timeoutMs = options.timeoutMs ?? 30_000;
  }

  address(path: string, query: Query = {}): URL {
    const url = new URL(path, this.base);
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    return url;
  }

  async token(): Promise<string | undefined> {
    const { token: given } = this.options;
    const token = (typeof given === 'function' ? await given() : given)?.trim();
    // fetch would refuse it too, but with the secret in its message.
    if (token && /[^ -~\xa0-\xff]/.test(token)) {
      throw new ClientError('unauthorized', 'The token holds characters that a header cannot carry. Copy it again.');
    }
    return token || undefined;
  }

  async json<Body>(path: string, call: Call = {}, onAnswer?: (answer: Answer) => void): Promise<Body> {
    const answer = await this.request(path, call);
    onAnswer?.(answer);
    const body = jsonObjectOf(answer.text);
    if (!body) throw this.unexpected(answer);
    return body as Body;
  }

  async request(path: string, call: Call = {}): Promise<Answer> {
    const retries = call.retries ?? this.options.retries ?? 8;
    // Serialised once, so that a retry is the same report even if the caller reuses its objects.
    const body = call.body === undefined ? undefined : toJson(call.body);
    for (let failures = 0; ; failures++) {
      try {
        return await this.attempt(this.address(path, call.query), body, call);
      } catch (error) {
        if (!(error instanceof ClientError && failures < retries && mayRepeat(error, call))) throw error;
        await sleep(backoffMs(failures, error), call.signal);
      }
    }
  }

  private async attempt(url: URL, body: string | undefined, { method = 'GET', signal }: Call): Promise<Answer> {
    const token = await this.token();
    const headers = {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body && { 'content-type': 'application/json' }),
    };
    signal?.throwIfAborted();
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, this.timeoutMs);
    signal?.addEventListener('abort', abort);
    let answer: Answer;
    try {
      const response = await fetch(url, { method, headers, body, signal: attempt.signal });
      answer = { status: response.status, headers: response.headers, text: await response.text() };
    } catch (cause) {
      signal?.throwIfAborted();
      if (attempt.signal.aborted)
        throw new ClientError('timeout', `${url.origin} gave no answer in ${this.timeoutMs} ms.`);
      throw new ClientError('unreachable', `Cannot reach ${url.origin}: ${reasonOf(cause)}`, { cause });
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
    if (answer.status >= 200 && answer.status < 300) return answer;
    const { code, detail } = (jsonObjectOf(answer.text) ?? {}) as Partial<Problem>;
    if (typeof code !== 'string' || typeof detail !== 'string') throw this.unexpected(answer);
    throw new ClientError(code, detail, detailsOf(answer));
  }

  private unexpected(answer: Answer): ClientError {
    const message = `${this.base.origin} answered ${answer.status}, and not as tcslam does. Check the address.`;
    return new ClientError('unexpected_answer', message, detailsOf(answer));
  }
}

function mayRepeat({ retryable, retryAfterS }: ClientError, { once }: Call): boolean {
  return retryable && (retryAfterS === undefined ? !once : retryAfterS <= LONGEST_RETRY_AFTER_S);
}

function detailsOf({ status, headers }: Answer): Pick<ClientError, 'status' | 'retryAfterS' | 'requestId'> {
  // Retry-After is in seconds, or a date (RFC 9110, 10.2.3).
  const after = headers.get('retry-after') ?? '';
  const seconds = /^\d+$/.test(after) ? Number(after) : Math.max(0, (Date.parse(after) - Date.now()) / 1000);
  const requestId = headers.get('x-request-id') ?? undefined;
  return { status, retryAfterS: Number.isNaN(seconds) ? undefined : seconds, requestId };
}

/** Node hides the reason behind "fetch failed". */
function reasonOf(error: unknown): string {
  const { message, cause } = error as { message: string; cause?: { message?: string; code?: string } };
  return cause?.message || cause?.code || message;
}

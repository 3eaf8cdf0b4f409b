import { once } from 'node:events';
import { createWriteStream, existsSync, statSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import type { Writable } from 'node:stream';
import { finished } from 'node:stream/promises';
import {
  CSV_HEADER,
  type Position,
  type SegmentSettings,
  toCsvLine,
  toFeature,
  toNmea,
  toTumLine,
} from '../protocol/index.js';
import { quote } from '../protocol/validation.js';

interface Layout {
  head?: string;
  between?: string;
  tail?: string;
  item(position: Position): string;
}

const LAYOUTS = {
  csv: { head: CSV_HEADER, item: toCsvLine },
  ndjson: { item: (position) => `${JSON.stringify(position)}\n` },
  geojson: {
    head: '{"type":"FeatureCollection","features":[\n',
    between: ',\n',
    tail: '\n]}\n',
    item: (position) => JSON.stringify(toFeature(position)),
  },
  tum: { item: toTumLine },
  nmea: { item: toNmea },
} satisfies Record<string, Layout>;

export type OutputFormat = keyof typeof LAYOUTS;
export const OUTPUT_FORMATS = Object.keys(LAYOUTS) as OutputFormat[];

export function formatOf(path: string): OutputFormat {
  const extension = path === '-' ? 'csv' : extname(path).slice(1).toLowerCase().replace('jsonl', 'ndjson');
  const format = OUTPUT_FORMATS.find((name) => name === extension);
  if (!format) throw new Error(`${quote(path)} does not tell the format; add --format ${OUTPUT_FORMATS.join('|')}`);
  return format;
}

/** `outputs` are the files by the flags that name them. */
export function checkOutputs(outputs: Record<string, string | undefined>, inputs: string[]): void {
  const flags = new Map<string, string>();
  for (const [flag, path] of Object.entries(outputs)) {
    if (!path || path === '-') continue;
    const other = flags.get(resolve(path));
    if (other) throw new Error(`--${flag} and --${other} name the same file`);
    flags.set(resolve(path), flag);
    if (!existsSync(dirname(path))) throw new Error(`--${flag}: there is no folder ${quote(dirname(path))}`);
    refuseToOverwrite(path, inputs);
  }
}

/** Compares the files themselves, since two paths may lead to one. */
function refuseToOverwrite(output: string, inputs: string[]): void {
  const identity = (path: string): string | undefined => {
    const file = statSync(path, { throwIfNoEntry: false, bigint: true });
    return file?.isFile() ? `${file.dev} ${file.ino}` : undefined;
  };
  const target = identity(output);
  if (target && inputs.some((input) => identity(input) === target)) {
    throw new Error(`${quote(output)} is an input; write to another file`);
  }
}

/** Streams positions to a file, or to standard output for `-`. */
export class PositionWriter {
  private count = 0;

  private constructor(
    private readonly stream: Writable,
    private readonly layout: Layout,
  ) {}

  static async open(path: string, format: OutputFormat, settings: SegmentSettings): Promise<PositionWriter> {
    if ((format === 'geojson' || format === 'nmea') && !settings.origin) {
      const name = format === 'nmea' ? 'NMEA' : 'GeoJSON';
      throw new Error(`${name} is in longitude and latitude, so the settings need an "origin"; add one, or write CSV`);
    }
    const stream = path === '-' ? process.stdout : createWriteStream(path);
    if (path !== '-') await once(stream, 'ready');
    // Each write's callback reports its own failure.
    stream.on('error', () => {});
    const writer = new PositionWriter(stream, LAYOUTS[format]);
    await writer.put(writer.layout.head ?? '');
    return writer;
  }

  get isOnTerminal(): boolean {
    return this.stream === process.stdout && process.stdout.isTTY;
  }

  async write(positions: Position[]): Promise<void> {
    const { item, between = '' } = this.layout;
    await this.put(positions.map((position) => (this.count++ > 0 ? between : '') + item(position)).join(''));
  }

  async close(): Promise<void> {
    await this.put(this.layout.tail ?? '');
    if (this.stream !== process.stdout) await finished(this.stream.end());
  }

  private put(text: string): Promise<void> {
    return new Promise((done, reject) => this.stream.write(text, (error) => (error ? reject(error) : done())));
  }
}

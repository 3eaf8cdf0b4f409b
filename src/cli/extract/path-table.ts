import { stringify } from 'csv-stringify/sync';
import type { ExtractedPath, Reach } from '../../channel/index.js';
import { SMALLEST_SIGMA } from '../../protocol/settings.js';
import type { SnapshotKey } from '../../recordings/channel/channel-file.js';

const ANGLE_COLUMNS = {
  station: ['stationAzimuthDeg', 'stationZenithDeg', 'sigmaStationAngleDeg'],
  vehicle: ['azimuthDeg', 'zenithDeg', 'sigmaAngleDeg'],
};

export interface TableFlags {
  at: keyof typeof ANGLE_COLUMNS;
  addSigmaM: number;
  addSigmaDeg: number;
}

type Column = [name: string, cell: (path: ExtractedPath, key: SnapshotKey) => string | number | undefined];

const text = (id: string | undefined): string =>
  stringify([[id]], { escape_formulas: true, quoted_match: /[;\t]/, eof: false });
const sigma = (own: number, added: number, most: number): number =>
  Number(Math.min(Math.max(Math.hypot(own, added), SMALLEST_SIGMA), most).toPrecision(3));

/** Paths as CSV, in the columns that replay reads. A radio gets only the columns that it measures. */
export class PathTable {
  private readonly columns: Column[];

  constructor(keys: SnapshotKey[], angles: Reach['angles'], { at, addSigmaM, addSigmaDeg }: TableFlags) {
    const [azimuth, zenith, sigmaAngle] = ANGLE_COLUMNS[at];
    const has = (id: 'vehicleId' | 'baseStationId'): boolean => keys.some((key) => key[id] !== undefined);
    const columns: (Column | false)[] = [
      has('vehicleId') && ['vehicleId', (_, key) => text(key.vehicleId)],
      ['timeMs', (_, key) => key.timeMs],
      has('baseStationId') && ['baseStationId', (_, key) => text(key.baseStationId)],
      ['rangeM', (path) => path.rangeM.toFixed(5)],
      angles !== 'none' && [azimuth, (path) => path.azimuthDeg?.toFixed(5)],
      angles === 'both' && [zenith, (path) => path.zenithDeg?.toFixed(5)],
      ['powerDb', (path) => path.powerDb.toFixed(2)],
      ['sigmaRangeM', (path) => sigma(path.sigmaRangeM, addSigmaM, 100_000)],
      // A report has one sigma for both angles, so it is the larger.
      angles !== 'none' && [
        sigmaAngle,
        ({ sigmaAzimuthDeg, sigmaZenithDeg = 0 }) =>
          sigmaAzimuthDeg && sigma(Math.max(sigmaAzimuthDeg, sigmaZenithDeg), addSigmaDeg, 180),
      ],
    ];
    this.columns = columns.filter((column) => column !== false);
  }

  get header(): string {
    return `${this.columns.map(([name]) => name).join()}\n`;
  }

  rows(key: SnapshotKey, paths: ExtractedPath[]): string {
    return paths.map((path) => `${this.columns.map(([, cell]) => cell(path, key)).join()}\n`).join('');
  }
}

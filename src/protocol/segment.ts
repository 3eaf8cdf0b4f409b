import { z } from 'zod';
import type { ArrayTurn } from '../slam/estimator.js';
import { DEGREE } from '../slam/model/angles.js';
import { type SegmentSettings, settingsSchema } from './settings.js';

export const diagnosticSchema = z.object({
  code: z.string(),
  message: z.string(),
  vehicleIds: z.array(z.string()).describe('Where only some senders are at fault').optional(),
  baseStationIds: z.array(z.string()).describe('Where stations are at fault').optional(),
});
export type Diagnostic = z.infer<typeof diagnosticSchema>;

const recentDiagnosticSchema = diagnosticSchema.extend({
  fromMs: z.number().describe('The time of the first report under which it was listed'),
  toMs: z.number().describe('The time of the last'),
});
export type RecentDiagnostic = z.infer<typeof recentDiagnosticSchema>;

const arrayEstimateSchema = z.object({
  baseStationId: z.string(),
  turnDeg: z.number().describe('How far the array is turned from its settings, counter-clockwise'),
  sigmaDeg: z.number(),
  bearingDeg: z.number().describe("The value to set as the station's array.bearingDeg"),
});
export type ArrayEstimate = z.infer<typeof arrayEstimateSchema>;

export function toArrayEstimate(
  { stationId, turn, sigma }: ArrayTurn,
  { baseStations }: SegmentSettings,
): ArrayEstimate {
  const stated = baseStations?.find(({ id }) => id === stationId)?.array?.bearingDeg ?? 0;
  const turnDeg = turn / DEGREE;
  return { baseStationId: stationId, turnDeg, sigmaDeg: sigma / DEGREE, bearingDeg: (stated + turnDeg) % 360 };
}

export const segmentSchema = z.object({
  id: z.string(),
  settings: settingsSchema,
  vehicles: z.int(),
  transmitters: z.int(),
  arrays: z.array(arrayEstimateSchema).describe('The stations whose angles have been used').optional(),
  diagnostics: z.array(diagnosticSchema).describe('Settings, conventions and sources that the data contradict'),
  recentDiagnostics: z.array(recentDiagnosticSchema).describe('The last 20 that have cleared, oldest first').optional(),
  lastReceivedMs: z.number().describe('When the service last took a report, in Unix time').optional(),
});
export type Segment = Omit<z.infer<typeof segmentSchema>, 'settings'> & { settings: SegmentSettings };

export const segmentListSchema = z.object({
  segments: z.array(segmentSchema),
  damaged: z
    .array(z.object({ id: z.string(), detail: z.string() }))
    .describe('Segments that cannot be loaded, where there are any. They can be deleted or reset')
    .optional(),
});
export type SegmentList = Omit<z.infer<typeof segmentListSchema>, 'segments'> & { segments: Segment[] };

import type { z } from 'zod';
import type * as protocol from '../protocol/index.js';

export type {
  BatchResult,
  Diagnostic,
  ErrorCode,
  Feature,
  FeatureCollection,
  GadShape,
  HeardPath,
  HeardPaths,
  MapTransmitter,
  MapWall,
  Position,
  RecentDiagnostic,
  Rejection,
  RejectionCode,
  Report,
  ReportPath,
  Segment,
  SegmentList,
  SegmentMap,
  SegmentSettings,
  SegmentSettingsInput,
  TrackSpan,
} from '../protocol/index.js';

/** A map with its whole covariance, as it is exported and loaded. */
export type MapExport = z.infer<ReturnType<typeof protocol.mapExportSchemaFor>>;

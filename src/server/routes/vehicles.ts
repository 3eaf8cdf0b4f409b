import { z } from 'zod';
import {
  CSV_HEADER,
  featureCollectionSchema,
  featureSchema,
  gadShapeSchema,
  heardPathsSchema,
  LONGEST_PREDICTION_MS,
  type Position,
  positionSchema,
  predict,
  predictAll,
  ServiceError,
  toCsvLine,
  toFeature,
  toFeatureCollection,
  toGad,
  toNmea,
  toTumLine,
  toVehicleFeature,
  trackSpanSchema,
} from '../../protocol/index.js';
import { closedObject } from '../../protocol/validation.js';
import type { AccessRule } from '../access.js';
import { seesVehicle } from '../tokens.js';
import { type Api, GEOJSON, SEGMENT, type Service, segmentParams, vehicleParams } from './shared.js';

const VEHICLE = `${SEGMENT}/vehicles/:vehicleId`;
const PAGE_SIZE = 10_000;
const access: AccessRule = { scopes: ['read'], forVehicles: true };
const positionsSchema = z.object({ positions: z.array(positionSchema) });
const timeQuery = z.string().trim().min(1).transform(Number).pipe(z.number()).optional();
const atMsQuery = timeQuery.describe(
  `Predict to this time, on the clock of the reports, up to ${LONGEST_PREDICTION_MS} ms from a vehicle's latest position`,
);

function toNmeaOfOne(positions: readonly Position[]): string {
  if (positions.length <= 1) return positions.map(toNmea).join('');
  throw new ServiceError('invalid_request', 'NMEA names no vehicle, and there are several. Ask /vehicles/{vehicleId}.');
}

export function vehicleRoutes(api: Api, { host, limits }: Service): void {
  const params = vehicleParams(limits);
  const predictionOf = async (id: string, atMs: number | undefined) =>
    atMs === undefined ? undefined : ([atMs, (await host.getSegment(id)).settings] as const);

  api.get(`${SEGMENT}/positions`, {
    schema: {
      params: segmentParams(limits),
      querystring: closedObject({ atMs: atMsQuery, format: z.enum(['json', 'geojson', 'nmea']).optional() }),
    },
    config: {
      access,
      doc: {
        name: 'getPositions',
        summary: "Each vehicle's latest position",
        answer: positionsSchema,
        geoJson: featureCollectionSchema,
        alsoGives: ['text/plain'],
      },
    },
    handler: async ({ params, query, grant }, reply) => {
      const [all, at] = await Promise.all([host.positions(params.id), predictionOf(params.id, query.atMs)]);
      const latest = all.filter(({ vehicleId }) => seesVehicle(grant, vehicleId));
      const positions = at ? predictAll(latest, ...at) : latest;
      if (query.format === 'nmea') return toNmeaOfOne(positions);
      return query.format === 'geojson'
        ? reply.type(GEOJSON).send(toFeatureCollection(positions.map(toVehicleFeature)))
        : { positions };
    },
  });

  api.get(VEHICLE, {
    schema: {
      params,
      querystring: closedObject({ atMs: atMsQuery, format: z.enum(['json', 'geojson', 'gad', 'nmea']).optional() }),
    },
    config: {
      access,
      doc: {
        name: 'getVehicle',
        summary: "A vehicle's latest position",
        answer: z.union([positionSchema, gadShapeSchema]),
        geoJson: featureSchema,
        alsoGives: ['text/plain'],
      },
    },
    handler: async ({ params, query }, reply) => {
      const [latest, at] = await Promise.all([
        host.vehicle(params.id, params.vehicleId),
        predictionOf(params.id, query.atMs),
      ]);
      const position = at ? predict(latest, ...at) : latest;
      if (query.format === 'nmea') return toNmea(position);
      if (query.format === 'geojson') return reply.type(GEOJSON).send(toVehicleFeature(position));
      return query.format === 'gad' ? toGad(position, params.id) : position;
    },
  });

  api.get(`${VEHICLE}/paths`, {
    schema: { params },
    config: {
      access,
      doc: {
        name: 'getPaths',
        summary: "A vehicle's latest paths, and the transmitters that they match",
        answer: heardPathsSchema,
      },
    },
    handler: ({ params }) => host.paths(params.id, params.vehicleId),
  });

  api.get(`${SEGMENT}/tracks`, {
    schema: { params: segmentParams(limits) },
    config: {
      access,
      doc: {
        name: 'listTracks',
        summary: 'The vehicles that have a history, those that have left included',
        answer: z.object({ tracks: z.array(trackSpanSchema) }),
      },
    },
    handler: async ({ params, grant }) => ({
      tracks: (await host.tracks(params.id)).filter(({ vehicleId }) => seesVehicle(grant, vehicleId)),
    }),
  });

  api.get(`${VEHICLE}/track`, {
    schema: {
      params,
      querystring: closedObject({
        fromMs: timeQuery,
        toMs: timeQuery,
        limit: z.coerce.number().int().min(1).max(PAGE_SIZE).default(PAGE_SIZE),
        format: z.enum(['json', 'csv', 'geojson', 'tum', 'nmea']).default('json'),
      }),
    },
    config: {
      access,
      doc: {
        name: 'getTrack',
        summary: "A page of a vehicle's history; the Link header leads to the next",
        answer: positionsSchema.extend({ nextFromMs: z.number().optional() }),
        geoJson: featureCollectionSchema,
        alsoGives: ['text/csv', 'text/plain'],
      },
    },
    handler: async ({ params, query: { format, ...range }, url, pathPrefix }, reply) => {
      const page = await host.track(params.id, params.vehicleId, range);
      if (page.nextFromMs !== undefined) {
        const next = new URL(url, 'http://localhost');
        next.searchParams.set('fromMs', String(page.nextFromMs));
        reply.header('link', `<${pathPrefix}${next.pathname}${next.search}>; rel="next"`);
      }
      if (format === 'csv')
        return reply.type('text/csv; charset=utf-8').send(CSV_HEADER + page.positions.map(toCsvLine).join(''));
      if (format === 'nmea') return page.positions.map(toNmea).join('');
      if (format === 'tum') return page.positions.map(toTumLine).join('');
      return format === 'geojson' ? reply.type(GEOJSON).send(toFeatureCollection(page.positions.map(toFeature))) : page;
    },
  });

  api.delete(VEHICLE, {
    schema: { params },
    config: {
      access: { scopes: ['admin'] },
      doc: { name: 'deleteVehicle', summary: 'Forget a vehicle and its history', statuses: [204] },
    },
    handler: async ({ params }, reply) => {
      await host.deleteVehicle(params.id, params.vehicleId);
      return reply.code(204).send();
    },
  });
}

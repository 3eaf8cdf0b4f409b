import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyContextConfig, FastifyInstance, FastifySchema } from 'fastify';
import { z } from 'zod';
import * as protocol from '../protocol/index.js';
import { addExamples, ndjsonAsText, type Paths, position, report, settings } from './examples.js';
import { ROUTE_TAGS, tagsOf } from './route-groups.js';
import { GEOJSON } from './routes/shared.js';
import { VERSION } from './version.js';

export interface RouteDoc {
  name: string;
  summary: string;
  body?: z.ZodType;
  answer?: z.ZodType;
  /** The answer to `?format=geojson`. */
  geoJson?: z.ZodType;
  /** Media types of text. */
  alsoTakes?: string[];
  alsoGives?: string[];
  statuses?: number[];
}

declare module 'fastify' {
  interface FastifyContextConfig {
    doc?: RouteDoc;
  }
}

const COMPONENTS: [name: string, schema: z.ZodType, example?: unknown][] = [
  ['Settings', protocol.settingsSchema, settings],
  ['Segment', protocol.segmentSchema],
  ['Report', protocol.reportSchema, report],
  ['Batch', protocol.batchSchema, { reports: [report] }],
  ['BatchResult', protocol.batchResultSchema],
  ['Position', protocol.positionSchema, position],
  ['Transmitter', protocol.transmitterSchema],
  ['Wall', protocol.wallSchema],
  ['Map', protocol.mapSchema],
  ['ClientMessage', protocol.clientMessageSchema, { type: 'measurements', id: '1', reports: [report] }],
  ['ServerMessage', protocol.serverMessageSchema, { type: 'left', vehicleIds: ['bus-7'] }],
  ['Feature', protocol.featureSchema],
  ['FeatureCollection', protocol.featureCollectionSchema],
  ['GadShape', protocol.gadShapeSchema],
  ['Problem', protocol.problemSchema],
];

/** Generators of types take a property with a `default` for one that must be given, so defaults are stated in words. */
function describeDefaults({ properties = {} }: z.core.JSONSchema.BaseSchema): void {
  for (const property of Object.values(properties)) {
    if (typeof property !== 'object' || !('default' in property)) continue;
    const value =
      typeof property.default === 'string' && property.default ? property.default : JSON.stringify(property.default);
    const sentences = [property.description?.replace(/\.$/, ''), `Default: ${value}`];
    property.description = sentences.filter(Boolean).join('. ');
    delete property.default;
  }
}

/** zod bounds every integer by the largest that is exact. That tells a reader nothing, and would be shown as the example. */
function dropIdleBounds(schema: z.core.JSONSchema.BaseSchema): void {
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
}

/** Every component within the schema becomes a reference, except `defining` itself. */
function toJsonSchema(schema: z.ZodType, defining?: z.ZodType): object {
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ zodSchema, jsonSchema }) => {
      dropIdleBounds(jsonSchema);
      const [name, match] = COMPONENTS.find(([, component]) => component === (zodSchema as unknown)) ?? [];
      if (!match || match === defining) return describeDefaults(jsonSchema);
      for (const key of Object.keys(jsonSchema)) delete jsonSchema[key];
      jsonSchema.$ref = `#/components/schemas/${name}`;
    },
  });
  return json;
}

/** A query is all text on the wire, but OpenAPI wants the type that each value is read as. */
function toQuerySchema(schema: z.ZodType): object {
  const { properties } = z.toJSONSchema(schema, {
    io: 'output',
    override: ({ jsonSchema }) => dropIdleBounds(jsonSchema),
  });
  return { ...toJsonSchema(schema), properties };
}

function content(json: z.ZodType | undefined, texts: string[] = [], geoJson?: z.ZodType): object {
  return {
    ...(json && { 'application/json': { schema: toJsonSchema(json) } }),
    ...(geoJson && { [GEOJSON]: { schema: toJsonSchema(geoJson) } }),
    ...Object.fromEntries(texts.map((type) => [type, { schema: { type: 'string' } }])),
  };
}

function describeRoute({ params, querystring }: FastifySchema, { doc, access }: FastifyContextConfig): FastifySchema {
  if (!doc) return { hide: true };
  const success = (status: number): object =>
    status === 204
      ? { description: 'Done', type: 'null' }
      : { description: doc.summary, content: content(doc.answer, doc.alsoGives, doc.geoJson) };
  const problem = { 'application/problem+json': { schema: toJsonSchema(protocol.problemSchema) } };
  return {
    operationId: doc.name,
    summary: doc.summary,
    description: access ? `Scope: ${access.scopes.join(' or ')}.` : 'Needs no token.',
    security: access ? [{ bearer: [] }] : [],
    ...(params instanceof z.ZodType && { params: toJsonSchema(params) }),
    ...(querystring instanceof z.ZodType && { querystring: toQuerySchema(querystring) }),
    ...(doc.body && { body: { content: content(doc.body, doc.alsoTakes) } }),
    response: {
      ...Object.fromEntries((doc.statuses ?? [200]).map((status) => [status, success(status)])),
      default: { description: 'A refusal', content: problem },
    },
  };
}

/** Describes the routes that are added after it. */
export async function registerDocs(app: FastifyInstance): Promise<void> {
  const components = (): object =>
    Object.fromEntries(
      COMPONENTS.map(([name, schema, example]) => [
        name,
        { ...toJsonSchema(schema, schema), ...(example ? { examples: [example] } : {}) },
      ]),
    );
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: { title: 'Team Channel-SLAM', description: 'Vehicle positions from radio multipath.', version: VERSION },
      tags: ROUTE_TAGS,
      components: { securitySchemes: { bearer: { type: 'http', scheme: 'bearer' } } },
    },
    transform: ({ schema, url, route }) => ({
      url,
      schema: { ...describeRoute(schema ?? {}, route.config ?? {}), tags: tagsOf(url) },
    }),
    transformObject: (document) => {
      const { openapiObject } = document as { openapiObject: { components?: object; paths: Paths } };
      addExamples(openapiObject.paths);
      return { ...openapiObject, components: { ...openapiObject.components, schemas: { ...components() } } };
    },
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    // The page then names its files relative to itself, which holds under any path prefix of a proxy.
    indexPrefix: '.',
    uiConfig: { validatorUrl: null, plugins: [ndjsonAsText] },
    // Relative to docs/json, so that "Try it out" keeps a proxy's path prefix.
    transformSpecification: (document) => ({ ...document, servers: [{ url: '..' }] }),
  });
  app.get('/openapi.yaml', (_request, reply) => reply.type('application/yaml').send(app.swagger({ yaml: true })));
}

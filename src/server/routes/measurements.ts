import { Readable } from 'node:stream';
import { z } from 'zod';
import { batchResultSchema, batchSchema } from '../../protocol/index.js';
import type { InputPage } from '../../segments/host.js';
import { type Api, bodyOf, NDJSON, SEGMENT, type Service, segmentParams } from './shared.js';

const measurementQuery = z.object({
  format: z.string().describe('With "cam", the body is one ETSI CAM as JSON, a list of them, or one a line').optional(),
});

export function measurementRoutes(api: Api, { host, limits, ingest }: Service): void {
  const params = segmentParams(limits);

  api.post(`${SEGMENT}/measurements`, {
    schema: { params, querystring: measurementQuery },
    config: {
      access: { scopes: ['ingest'], forVehicles: true },
      doc: {
        name: 'postMeasurements',
        summary: 'Send reports and get positions',
        body: batchSchema,
        alsoTakes: [NDJSON],
        answer: batchResultSchema,
      },
    },
    handler: async (request, reply) => {
      const format = request.headers['content-type']?.toLowerCase().startsWith(NDJSON) ? 'ndjson' : 'json';
      const { json } = await ingest(request.params.id, {
        body: bodyOf(request),
        format,
        holdsCams: request.query.format === 'cam',
        onlyVehicleId: request.grant.vehicleId,
        onlySegments: request.grant.segments,
      });
      return reply.type('application/json').send(json);
    },
  });

  async function* pagesFrom(id: string, first: InputPage): AsyncGenerator<string> {
    for (let page = first; ; page = await host.retainedInput(id, page.next)) {
      yield page.ndjson;
      if (page.next === undefined) return;
    }
  }

  api.get(`${SEGMENT}/reports`, {
    schema: { params },
    config: {
      access: { scopes: ['read'] },
      doc: { name: 'getReports', summary: 'Download the retained input', alsoGives: [NDJSON] },
    },
    handler: async ({ params: { id } }, reply) => {
      const first = await host.retainedInput(id);
      return reply.type(NDJSON).send(Readable.from(pagesFrom(id, first), { objectMode: false }));
    },
  });
}

import { writeFileSync } from 'node:fs';
import { sceneJsonSchema } from './schema.js';

writeFileSync(
  new URL('../../../docs/scenes/scene.schema.json', import.meta.url),
  `${JSON.stringify(sceneJsonSchema(), null, 2)}\n`,
);

import { writeFileSync } from 'node:fs';
import { HELD_FILE, measure, readHeld } from './measure.js';

const [held, measured] = [readHeld(), measure()];
writeFileSync(HELD_FILE, `${JSON.stringify(measured, null, 2)}\n`);
for (const [group, figures] of Object.entries(measured)) {
  for (const [name, value] of Object.entries(figures)) {
    if (value > held[group]?.[name]) console.log(`WORSE: ${group}, ${name}, from ${held[group][name]} to ${value}`);
  }
}

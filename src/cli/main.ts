#!/usr/bin/env node
import { Command } from 'commander';
import { VERSION } from '../server/version.js';

const COMMANDS: Record<string, () => Promise<Command>> = {
  serve: async () => (await import('./serve.js')).serveCommand(),
  simulate: async () => (await import('./simulate.js')).simulateCommand(),
  plan: async () => (await import('./plan.js')).planCommand(),
  extract: async () => (await import('./extract.js')).extractCommand(),
  replay: async () => (await import('./replay.js')).replayCommand(),
  evaluate: async () => (await import('./evaluate.js')).evaluateCommand(),
  token: async () => (await import('./token.js')).tokenCommand(),
  backup: async () => (await import('./backup.js')).backupCommand(),
  migrate: async () => (await import('./migrate.js')).migrateCommand(),
};

const program = new Command('tcslam')
  .description('Cooperative vehicle positioning from radio multipath')
  .version(VERSION)
  .addHelpText('after', '\nExample:\n  tcslam serve --demo    # then open http://127.0.0.1:8080');

// Some dependencies load ES modules with require(). Without this they fail later, and say less.
if (!process.features.require_module) {
  program.error(`error: Node ${process.versions.node} cannot run tcslam; use 22.12 or later, or 20.19`);
}

// Loading the other commands would add a third of a second to a restart.
const named = process.argv[2];
for (const name of Object.hasOwn(COMMANDS, named) ? [named] : Object.keys(COMMANDS)) {
  program.addCommand(await COMMANDS[name]());
}

await program.parseAsync().catch((error: Error) => program.error(`error: ${error.message}`));

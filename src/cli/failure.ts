import type { Command } from 'commander';
import { printable } from '../recordings/file-error.js';

/** Ends a command that reads and writes users' files with an error's message. */
export function failOn(command: Command): (error: NodeJS.ErrnoException) => undefined {
  return ({ code, path, message }) => {
    // The reader, such as `head`, has had enough.
    if (code === 'EPIPE') return;
    command.error(printable(`error: ${code === 'ENOENT' ? `${path}: no such file or folder` : message}`));
  };
}

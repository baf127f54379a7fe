import { Command } from 'commander';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { InputError } from '../../core/errors';
import { LOOPBACK, serveFolder } from '../server';
import { integerIn } from '../values';

/** Fixed, because the browser keeps autosaved work per port. */
const DEFAULT_PORT = 5193;

async function serve({ port }: { port: number }): Promise<void> {
  // The build puts the workbench beside the folder of the bundled command line.
  const page = new URL('../app/index.html', import.meta.url);
  if (!existsSync(page)) throw new InputError('The workbench is not built; run "npm run build" first.');
  const server = await serveFolder(fileURLToPath(new URL('.', page)), port).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error;
      const cause = error.code === 'EACCES' ? 'needs more rights' : 'is in use';
      throw new InputError(`Port ${port} ${cause}; choose another with --port.`);
    },
  );
  console.log(`Maskwright is at http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  console.error('Press Ctrl-C to stop.');
}

export const serveCommand = (): Command =>
  new Command('serve')
    .description('serve the workbench to this machine (the default)')
    .option('--port <N>', 'port on loopback; 0 picks a free one', integerIn(0, 65_535), DEFAULT_PORT)
    .action(serve);

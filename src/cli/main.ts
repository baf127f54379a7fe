#!/usr/bin/env node
import { runProgram } from './program';

// A reader such as `head` may close the pipe before the results end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

process.exitCode = await runProgram(process.argv.slice(2));

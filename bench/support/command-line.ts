import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { hasShared, sharedPath } from '../../tests/support/shared';

export const BUILT_CLI = resolve(process.env.MASKWRIGHT_DIST ?? 'dist', 'cli');

/** Makes the main thread of a child report the peak memory of the whole process as it ends. */
const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>console.error('peak kB',process.resourceUsage().maxRSS))`;

export const runProgram = promisify(execFile);

export interface Optimised {
  readonly seconds: number;
  readonly shots: number;
  readonly ruleViolations: number;
  readonly peakMegabytes: number;
}

/** `maskwright optimize` in a fresh process, as a user runs it. */
export async function optimizeOnCommandLine(
  target: string,
  out: string,
  ...flags: string[]
): Promise<Optimised> {
  const args = [
    '--import',
    REPORT_MEMORY,
    join(BUILT_CLI, 'main.js'),
    'optimize',
    target,
    '--out',
    out,
    '--json',
    ...flags,
  ];
  const { stdout, stderr } = await runProgram(process.execPath, args, { maxBuffer: 2 ** 28 });
  return { ...JSON.parse(stdout), peakMegabytes: (Number(/peak kB (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6 };
}

export function contestFlags(): string[] {
  if (!hasShared) throw new Error('This benchmark needs the contest data and tools in ../shared.');
  return ['--kernels', sharedPath('data/iccad13/kernels')];
}

export async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'maskwright-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

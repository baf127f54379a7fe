import { basename, join } from 'node:path';
import { sharedPath } from '../../tests/support/shared';
import {
  contestFlags,
  inScratchFolder,
  optimizeOnCommandLine,
  runProgram,
  type Optimised,
} from './command-line';
import { atLeast, atMost, total, type Row } from './rows';

type Score =
  'l2' | 'pvb' | 'epe' | 'strayPrints' | 'narrowWidths' | 'narrowSpaces' | 'smallestShape' | 'smallestHole';

export interface Refereed extends Record<Score, number>, Optimised {
  readonly clip: string;
  readonly epeAt3Nm?: number;
}

async function referee(...args: string[]): Promise<Record<Score, number>> {
  return JSON.parse((await runProgram(process.execPath, [sharedPath('tools/referee.mjs'), ...args])).stdout);
}

/** Optimises each clip with the same flags, then has the referee score the GDSII files. */
export function optimizeAndReferee(
  clips: readonly string[],
  flags: readonly string[],
  withEpeAt3Nm = false,
): Promise<Refereed[]> {
  return inScratchFolder(async (folder) => {
    const solved = [];
    for (const path of clips) {
      const clip = basename(path, '.glp');
      const files = [sharedPath(path), join(folder, `${clip}.gds`)] as const;
      console.error(`${flags.join(' ')} ${clip}`);
      solved.push({ clip, files, own: await optimizeOnCommandLine(...files, ...contestFlags(), ...flags) });
    }
    const results: Refereed[] = [];
    // The referee uses one core, and nothing is being timed any more.
    for (let first = 0; first < solved.length; first += 2) {
      const pair = solved.slice(first, first + 2).map(async ({ clip, files, own }) => ({
        ...own,
        ...(await referee(...files)),
        clip,
        epeAt3Nm: withEpeAt3Nm ? (await referee(...files, '--epe-nm', '3')).epe : undefined,
      }));
      results.push(...(await Promise.all(pair)));
    }
    return results;
  });
}

/** The contest model's mask rules, by the referee and by the product's own stricter checker. */
export function cleanlinessRows(label: string, results: readonly Refereed[]): Row[] {
  const all = (key: keyof Optimised | Score): number[] => results.map((result) => result[key]);
  return [
    atMost(`${label}: stray prints`, total(all('strayPrints')), 0),
    atMost(`${label}: narrow widths`, total(all('narrowWidths')), 0),
    atMost(`${label}: narrow spaces`, total(all('narrowSpaces')), 0),
    atLeast(
      `${label}: smallest shape or hole (nm²)`,
      Math.min(...all('smallestShape'), ...all('smallestHole')),
      1000,
    ),
    atMost(`${label}: violations by our own checker`, total(all('ruleViolations')), 0),
  ];
}

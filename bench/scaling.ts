import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeGlp } from '../src/formats/glp';
import { metal } from '../src/geometry/generators/metal';
import { inScratchFolder, optimizeOnCommandLine } from './support/command-line';
import { atMost, reported, type Row } from './support/rows';

const WINDOWS_NM = [2048, 4096, 8192];
const HALF_PITCH_NM = 80;
/** The metal fills this share of the window's side, so that every size has the same density. */
const FILL = 0.75;

export default function ({ seed }: { seed: number }): Promise<Row[]> {
  return inScratchFolder(async (folder) => {
    const runs = [];
    for (const windowNm of WINDOWS_NM) {
      const clip = join(folder, 'metal.glp');
      writeFileSync(clip, writeGlp(metal.generate(metal.defaultsFor(HALF_PITCH_NM, FILL * windowNm), seed)));
      const run = await optimizeOnCommandLine(
        clip,
        join(folder, 'mask.gds'),
        '--process',
        'arf-dry',
        '--window',
        String(windowNm),
      );
      runs.push({ ...run, windowNm, areaLogArea: windowNm ** 2 * Math.log(windowNm ** 2) });
    }
    const [small] = runs;
    return runs.flatMap(({ windowNm, seconds, peakMegabytes, ruleViolations, areaLogArea }, i) => [
      reported(`${windowNm} nm: seconds, kernels included`, seconds),
      reported(`${windowNm} nm: peak memory (MB)`, peakMegabytes),
      atMost(`${windowNm} nm: rule violations`, ruleViolations, 0),
      ...(i === 0
        ? []
        : [
            atMost(
              `${windowNm} nm: time / that at ${small.windowNm} nm`,
              seconds / small.seconds,
              areaLogArea / small.areaLogArea,
            ),
            atMost(
              `${windowNm} nm: memory / that at ${small.windowNm} nm`,
              peakMegabytes / small.peakMegabytes,
              areaLogArea / small.areaLogArea,
            ),
          ]),
    ]);
  });
}

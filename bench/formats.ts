import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hasKlayout, runKlayout } from '../tests/support/klayout';
import { inScratchFolder } from './support/command-line';
import { generateGdsii } from './support/generated-gdsii';
import { atMost, type Row } from './support/rows';

interface Timing {
  seconds: number;
  cpuSeconds: number;
}

const READER = fileURLToPath(new URL('support/time-read.ts', import.meta.url));
const [SMALL_BYTES, LARGE_BYTES] = [20e6, 200e6];
/** Linear growth gives 1 and quadratic growth 10; the rest is room for noise. */
const MAX_GROWTH_PER_BYTE = 1.3;

function generateAndRead(path: string, size: number, seed: number): Timing & { peakBytes: number } {
  const { bytes, flatShapes } = generateGdsii(size, seed);
  writeFileSync(path, bytes);
  const read = JSON.parse(
    execFileSync(process.execPath, ['--import', 'tsx', READER, path], { encoding: 'utf8' }),
  );
  if (read.flatShapes !== flatShapes) throw new Error(`Read ${read.flatShapes} of ${flatShapes} shapes.`);
  return read;
}

/** KLayout stores a layout for editing or for viewing; the quicker of the two is the one to beat. */
function readInKlayout(path: string): Timing {
  const timings: Timing[] = ['True', 'False'].map(
    (editable) =>
      runKlayout(`
import time
layout = pya.Layout(${editable})
started, cpu = time.perf_counter(), time.process_time()
layout.read(${JSON.stringify(path)})
result = {'seconds': time.perf_counter() - started, 'cpuSeconds': time.process_time() - cpu}`).result,
  );
  return {
    seconds: Math.min(...timings.map(({ seconds }) => seconds)),
    cpuSeconds: Math.min(...timings.map(({ cpuSeconds }) => cpuSeconds)),
  };
}

export default async function (options: { seed: number }): Promise<Row[]> {
  if (!hasKlayout) throw new Error('This benchmark needs KLayout.');
  return inScratchFolder(async (folder) => {
    const path = join(folder, 'chip.gds');
    const small = generateAndRead(path, SMALL_BYTES, options.seed);
    const large = generateAndRead(path, LARGE_BYTES, options.seed);
    const klayout = readInKlayout(path);
    const growth = large.seconds / LARGE_BYTES / (small.seconds / SMALL_BYTES);
    const rows: [string, number, number?][] = [
      ['read 20 MB of GDSII (s)', small.seconds],
      ['read 200 MB of GDSII (s)', large.seconds],
      ['KLayout reads 200 MB (s)', klayout.seconds],
      ['time / KLayout', large.seconds / klayout.seconds, 3],
      ['CPU time / KLayout', large.cpuSeconds / klayout.cpuSeconds],
      ['peak memory of the process / file size', large.peakBytes / LARGE_BYTES, 3],
      ['time per byte, 200 MB / 20 MB', growth, MAX_GROWTH_PER_BYTE],
    ];
    return rows.map(([name, value, target]) => atMost(name, value, target));
  });
}

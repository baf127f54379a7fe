// Runs in a process of its own, so that the peak memory is that of reading alone.
import { readFileSync } from 'node:fs';
import { readLayout } from '../../src/formats/layout-file';

const [started, cpuBefore] = [performance.now(), process.cpuUsage()];
const layout = readLayout(readFileSync(process.argv[2]));
const { user, system } = process.cpuUsage(cpuBefore);
console.log(
  JSON.stringify({
    seconds: (performance.now() - started) / 1000,
    cpuSeconds: (user + system) / 1e6,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    flatShapes: [...layout.topCells[0].layers.values()].reduce((sum, { shapes }) => sum + shapes, 0),
  }),
);

import { expect, test } from 'vitest';
import { useCli } from '../support/cli';

const cli = useCli();
const lineOf = (rectangle: string) =>
  `BEGIN\nEQUIV 1 1000 MICRON +X,+Y\nCELL T PRIME\nRECT N M1 ${rectangle}\nENDMSG`;
const LINE = 'line.glp --window 768';
const TABLES = ['summary', 'matrix', 'limits', 'ellipses', 'latitude', 'nils', 'pitch'];
const rowsOf = (name: string) =>
  cli
    .read(name)
    .toString()
    .trimEnd()
    .split('\r\n')
    .map((row) => row.split(','));

test('window measures the given gauges on the given mask, as cutline does, and writes every table', async () => {
  cli.write('line.glp', lineOf('0 0 100 400'));
  cli.write('wide.glp', lineOf('-5 0 110 400'));
  const outputs = TABLES.map((table) => `--${table} ${table}.csv`).join(' ');
  const window = await cli.json(
    `window ${LINE} wide.glp --gauge -20,200,120,200 --gauge -20,90,120,90 --set doseSteps=5 ${outputs}`,
  );
  const { features } = await cli.json(`cutline ${LINE} wide.glp --from -90,200 --to 190,200`);
  expect(window.gauges[0].nominalCdNm).toBeCloseTo(features[0].cdNm, 0);
  expect(window.depthOfFocusNm).toBeGreaterThan(0);
  for (const gauge of window.gauges) expect(window.depthOfFocusNm).toBeLessThan(gauge.depthOfFocusNm + 0.1);

  const matrix = rowsOf('matrix.csv');
  expect(matrix).toHaveLength(1 + 2 * 11 * 5);
  const [, , , cdNm] = matrix.find((row) => row.slice(0, 3).join() === 'G1,0,1') ?? [];
  expect(Number(cdNm)).toBeCloseTo(window.gauges[0].nominalCdNm, 5);
  for (const table of TABLES) expect(rowsOf(`${table}.csv`).length, table).toBeGreaterThan(3);
});

test('with no mask and no gauge, window prints the target on gauges of its own', async () => {
  cli.write('line.glp', lineOf('0 0 100 400'));
  const { status, stdout } = await cli.run(`window ${LINE} --set latitudePercent=5`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Depth of focus at 5% latitude +[1-9]\d* nm/);
  expect(stdout).toMatch(/G1 +width +\S+ +100\.0/);
});

test.each([
  ['--gauge 200,0,200,300 --matrix a.csv', /Gauge G1.* crosses no edge/],
  ['--gauge 1,2,3', /X0,Y0,X1,Y1/],
  ['--set focusSteps=2', /focusSteps.*from 3/],
  ['--set meefAndPitch=false --pitch a.csv', /--pitch/],
  ['--matrix a.png', /must be \.csv/],
])('window %s is refused', async (flags, cause) => {
  cli.write('line.glp', lineOf('0 0 100 400'));
  const { status, stdout, stderr } = await cli.run(`window ${LINE} ${flags}`);
  expect([status, stdout, stderr.trim().split('\n').length, cli.list()]).toEqual([2, '', 1, ['line.glp']]);
  expect(stderr).toMatch(cause);
});

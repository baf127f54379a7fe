import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readContestKernels, readKernelWeights, unzipKernelFiles } from '../../src/formats/contest-kernels';
import { encodeText } from '../../src/formats/text';
import { expectToSurviveDamage } from '../support/damage';
import { kernelFiles } from '../support/kernel-files';

describe("the contest's kernels", () => {
  const expected = readContestKernels(kernelFiles());
  const zip = zipSync({
    ...Object.fromEntries(kernelFiles('default/a/')),
    '__MACOSX/lens/scales.txt': encodeText('junk'),
  });

  it('are sorted by weight and stored with fy as the slow index', () => {
    const { orders, weights, values } = expected.nominal;
    expect([orders, ...weights]).toEqual([3, 1.5, 0.25]);
    expect([...values.subarray(0, 8)]).toEqual([100, 0.5, 110, 0.5, 120, 0.5, 101, 0.5]);
    expect([...expected.defocused.weights, expected.defocused.values[0]]).toEqual([2, 200]);
  });

  it('are found at any depth, in a zip, and under Windows paths', () => {
    expect(readContestKernels(unzipKernelFiles(zip))).toEqual(expected);
    const windows = [...kernelFiles('k/')].map(
      ([path, bytes]) => [path.toUpperCase().replaceAll('/', '\\'), bytes] as const,
    );
    expect(readContestKernels(new Map(windows))).toEqual(expected);
  });

  it('take weights as people save them', () => {
    expect(readKernelWeights(Buffer.from('\ufeff2 # count\r\n\r\n 1,5;\r\n"2.5E-1"\t', 'utf16le'))).toEqual([
      1.5, 0.25,
    ]);
    expect(() => readKernelWeights(encodeText('3\n1\n2'))).toThrow('announces 3 kernels, but 2');
    expect(() => readKernelWeights(encodeText('1\nx'))).toThrow('line 2: "x"');
  });

  it('name what is missing or ambiguous', () => {
    const without = (part: string) => new Map([...kernelFiles()].filter(([path]) => !path.includes(part)));
    expect(() => readContestKernels(without('fh1'))).toThrow('lens/fh1.bin: the file is missing.');
    expect(() => readContestKernels(without('_def'))).toThrow('but found lens/.');
    expect(() => readContestKernels(new Map([...kernelFiles('a/'), ...kernelFiles('b/')]))).toThrow(
      'b/lens_def/',
    );
  });

  it('survive damage', () => {
    expectToSurviveDamage(zip, (bytes) => readContestKernels(unzipKernelFiles(bytes)));
    for (const [path, bytes] of [...kernelFiles()].slice(0, 2)) {
      expectToSurviveDamage(bytes, (damaged) => readContestKernels(kernelFiles().set(path, damaged)));
    }
  });
});

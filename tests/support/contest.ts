import { readdirSync, readFileSync } from 'node:fs';
import { readContestKernels } from '../../src/formats/contest-kernels';
import { readGlp } from '../../src/formats/glp';
import { contestProcess } from '../../src/optics/presets';
import { sharedPath } from './shared';

export const CONTEST_CLIPS = Array.from({ length: 10 }, (_, i) => `data/iccad13/clips/M1_test${i + 1}.glp`);

export function cellClips() {
  return readdirSync(sharedPath('data/cells'))
    .filter((name) => name.endsWith('.glp'))
    .map((name) => `data/cells/${name}`);
}

export function readClip(path) {
  return readGlp(readFileSync(sharedPath(path))).polygons;
}

export function readContestProcess() {
  const folder = sharedPath('data/iccad13/kernels/');
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.(bin|txt)$/.test(path));
  return contestProcess(
    readContestKernels(new Map(paths.map((path) => [path, readFileSync(folder + path)]))),
  );
}

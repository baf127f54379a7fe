import { rectangle } from '../../geometry/polygon';
import { rasterise } from '../../geometry/spans';
import { AbbeImager, physicalOpticsOf } from '../../optics/abbe';
import { finestPitchNm } from '../../optics/model';
import type { Process } from '../../optics/process';
import { GaugeReader } from './profile';
import type { PlacedGauge } from './types';

const PITCH_STEPS = 20;
/** In finest pitches: from about the resolution limit to where a line no longer sees its neighbours. */
const [FIRST_SPACE, LAST_SPACE] = [0.5, 6];

/** Whole pitches, closest together at the dense end, where the CD changes fastest. */
export function pitchesFor(lineWidthNm: number, process: Process): number[] {
  const firstNm = FIRST_SPACE * finestPitchNm(process);
  const spacesNm = Array.from({ length: PITCH_STEPS + 1 }, (_, i) =>
    Math.ceil(firstNm * (LAST_SPACE / FIRST_SPACE) ** (i / PITCH_STEPS)),
  );
  return [...new Set(spacesNm)].map((spaceNm) => lineWidthNm + spaceNm);
}

/** The CD of endless lines as drawn. One pitch is the whole periodic window, so any whole pitch is exact. */
export function gratingCdNm(
  lines: { readonly lineWidthNm: number; readonly pitchNm: number; readonly vertical: boolean },
  process: Process,
  sourcePoints: number,
): number | null {
  const { lineWidthNm, pitchNm, vertical } = lines;
  const { defocusNm } = physicalOpticsOf(process, 'CD through pitch');
  const window = { x: 0, y: 0, sizeNm: pitchNm };
  const line = vertical ? rectangle(0, 0, lineWidthNm, pitchNm) : rectangle(0, 0, pitchNm, lineWidthNm);
  const imager = new AbbeImager(rasterise([line], window), { ...process, windowNm: pitchNm }, sourcePoints);
  const gauge: PlacedGauge = {
    name: 'line',
    kind: 'width',
    from: { x: 0, y: 0 },
    to: vertical ? { x: lineWidthNm, y: 0 } : { x: 0, y: lineWidthNm },
    startNm: 0,
    endNm: lineWidthNm,
    targetCdNm: lineWidthNm,
    search: { startNm: lineWidthNm - pitchNm, endNm: pitchNm },
  };
  const reader = new GaugeReader(gauge, process);
  return reader.cdNm(reader.profileIn(imager.at(defocusNm), window), 1);
}

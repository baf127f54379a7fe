import { bias } from '../../geometry/boolean';
import { mapRings, type Polygon } from '../../geometry/polygon';
import { rasterise } from '../../geometry/spans';
import type { ClipWindow } from '../../geometry/window';
import { AbbeImager, physicalOpticsOf } from '../../optics/abbe';
import { finestPitchNm } from '../../optics/model';
import type { Process } from '../../optics/process';
import type { GaugeReader } from './profile';

const BIAS_IN_PITCHES = 1 / 80;
/** Biasing rounds vertices to whole units, which at 1 nm would lose much of a slanted edge's move. */
const UNITS_PER_NM = 64;

function scaled(polygons: readonly Polygon[], factor: number): Polygon[] {
  return polygons.map((polygon) => mapRings(polygon, (ring) => ring.map((v) => v * factor)));
}

/** For each gauge, the change of the printed CD over that of the mask's, as all mask edges move out and in. */
export function measureMeef(
  { mask, process }: { readonly mask: readonly Polygon[]; readonly process: Process },
  window: ClipWindow,
  readers: readonly GaugeReader[],
  sourcePoints: number,
): (number | null)[] {
  const { defocusNm } = physicalOpticsOf(process, 'MEEF');
  const biasNm = Math.max(1, Math.round(BIAS_IN_PITCHES * finestPitchNm(process)));
  const [grown, shrunk] = [biasNm, -biasNm].map((byNm) => {
    const biased = scaled(bias(scaled(mask, UNITS_PER_NM), byNm * UNITS_PER_NM), 1 / UNITS_PER_NM);
    const image = new AbbeImager(rasterise(biased, window), process, sourcePoints).at(defocusNm);
    return readers.map((reader) => reader.cdNm(reader.profileIn(image, window), 1));
  });
  return readers.map(({ gauge }, i) => {
    const [grownNm, shrunkNm] = [grown[i], shrunk[i]];
    if (grownNm === null || shrunkNm === null) return null;
    // Each of two edges moves by twice the bias, and a space narrows as its neighbours grow.
    return (grownNm - shrunkNm) / (4 * biasNm * (gauge.kind === 'width' ? 1 : -1));
  });
}

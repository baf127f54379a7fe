import { writeCsv, type TableRow } from '../formats/csv';
import { pointAlong, type CutProfile, type PrintedFeature } from '../metrics/cutline';

/** A feature's measurements, as every table of them lists them. */
export const FEATURE_COLUMNS: readonly {
  readonly key: keyof PrintedFeature;
  readonly label: string;
  readonly unit?: string;
  readonly decimals: number;
}[] = [
  { key: 'startNm', label: 'At', unit: 'nm', decimals: 1 },
  { key: 'cdNm', label: 'CD', unit: 'nm', decimals: 1 },
  { key: 'targetCdNm', label: 'Target', unit: 'nm', decimals: 1 },
  { key: 'innerCdNm', label: 'Inner', unit: 'nm', decimals: 1 },
  { key: 'outerCdNm', label: 'Outer', unit: 'nm', decimals: 1 },
  { key: 'nils', label: 'NILS', decimals: 2 },
];

/** The image is float32, so further digits would be noise. */
const DECIMALS = 6;

function rounded(row: Partial<Record<string, number>>): TableRow {
  return Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value && Number(value.toFixed(DECIMALS))]),
  );
}

/** A row for each sample along the line. */
export function writeProfileCsv(profile: CutProfile): Uint8Array {
  const { positionsNm, intensities, threshold, target } = profile;
  const rows = positionsNm.map((positionNm, i) => {
    const { x: xNm, y: yNm } = pointAlong(profile, positionNm);
    const [nominal, outer, inner] = [intensities.nominal[i], intensities.outer[i], intensities.inner[i]];
    const inTarget = target.some(({ startNm, endNm }) => startNm <= positionNm && positionNm <= endNm);
    return rounded({ positionNm, xNm, yNm, nominal, outer, inner, threshold, target: Number(inTarget) });
  });
  return writeCsv(rows);
}

/** A row for each printed feature. */
export function writeFeaturesCsv({ features }: CutProfile): Uint8Array {
  const [first, ...others] = FEATURE_COLUMNS.map(({ key }) => key);
  return writeCsv(
    features.map((feature) => rounded({ ...feature })),
    [first, 'endNm', ...others, 'startNils', 'endNils'],
  );
}

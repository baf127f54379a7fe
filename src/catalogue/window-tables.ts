import { writeCsv } from '../formats/csv';
import type { GaugeWindow, ProcessWindow, WindowFit } from '../metrics/process-window/types';

type Row = Readonly<Record<string, string | number | boolean | null>>;

interface WindowTable {
  readonly description: string;
  /** Named apart from the rows, since a closed window has none. */
  readonly columns: readonly string[];
  rows(window: ProcessWindow): Row[];
}

/** The image is float32, so further digits would be noise. */
const DECIMALS = 6;

export const percent = (fraction: number): number => 100 * fraction;

/** A depth of focus that the focus range cuts short is marked as a lower bound. */
function depthText({ limitedByFocusRange, depthOfFocusNm }: WindowFit): string {
  return `${limitedByFocusRange ? '≥ ' : ''}${Math.round(depthOfFocusNm)}`;
}

/** A gauge's figures, as the app and the command line list them. A gap has no text. */
export const GAUGE_COLUMNS: readonly {
  readonly label: string;
  readonly unit?: string;
  readonly help: string;
  text(gauge: GaugeWindow): string | undefined;
}[] = [
  { label: 'Target', unit: 'nm', help: 'The CD as drawn', text: (g) => g.targetCdNm.toFixed(1) },
  { label: 'CD', unit: 'nm', help: 'At nominal focus and dose', text: (g) => g.nominalCdNm?.toFixed(1) },
  { label: 'DOF', unit: 'nm', help: 'Depth of focus at the quoted latitude', text: depthText },
  {
    label: 'EL',
    unit: '%',
    help: 'The most exposure latitude at any focus',
    text: (g) => percent(g.exposureLatitude).toFixed(1),
  },
  { label: 'NILS', help: 'Normalised image log slope', text: (g) => g.nils?.toFixed(2) },
  { label: 'MEEF', help: 'Mask error enhancement factor', text: (g) => g.meef?.toFixed(2) },
];

function overlappedAndEach(window: ProcessWindow, rowsOf: (fit: WindowFit) => Row[]): Row[] {
  return [{ ...window, name: 'overlapped' }, ...window.gauges].flatMap((fit) =>
    rowsOf(fit).map((row) => ({ gauge: fit.name, ...row })),
  );
}

const HEADLINE_KEYS = [
  'depthOfFocusNm',
  'limitedByFocusRange',
  'exposureLatitude',
  'bestFocusNm',
  'bestDose',
] as const;

function headline(fit: WindowFit): Row {
  return Object.fromEntries(HEADLINE_KEYS.map((key) => [key, fit[key]]));
}

/** The data of every plot. */
export const WINDOW_TABLES = {
  summary: {
    description: "each gauge's CD, NILS, MEEF and window, then the overlapped window",
    columns: [
      ...['gauge', 'kind', 'x0Nm', 'y0Nm', 'x1Nm', 'y1Nm', 'targetCdNm', 'nominalCdNm', 'nils', 'meef'],
      ...HEADLINE_KEYS,
    ],
    rows: (window) => [
      ...window.gauges.map((gauge) => {
        const { name, kind, from, to, targetCdNm, nominalCdNm, nils, meef } = gauge;
        const ends = { x0Nm: from.x, y0Nm: from.y, x1Nm: to.x, y1Nm: to.y };
        return { gauge: name, kind, ...ends, targetCdNm, nominalCdNm, nils, meef, ...headline(gauge) };
      }),
      { gauge: 'overlapped', ...headline(window) },
    ],
  },
  matrix: {
    description: 'the focus-exposure matrix, which is also the Bossung curves',
    columns: ['gauge', 'focusNm', 'dose', 'cdNm', 'targetCdNm'],
    rows: ({ gauges, focusNm: focusAxis, doses }) =>
      gauges.flatMap(({ name, cdNm, targetCdNm }) =>
        focusAxis.flatMap((focusNm, i) =>
          doses.map((dose, j) => ({ gauge: name, focusNm, dose, cdNm: cdNm[i][j], targetCdNm })),
        ),
      ),
  },
  limits: {
    description: 'the exposure-defocus windows, as the lowest and highest dose at each focus',
    columns: ['gauge', 'focusNm', 'lowDose', 'highDose'],
    rows: (window) =>
      overlappedAndEach(window, ({ limits: { focusNm, low, high } }) =>
        focusNm.map((_, i) => {
          const open = high[i] > low[i];
          return { focusNm: focusNm[i], lowDose: open ? low[i] : null, highDose: open ? high[i] : null };
        }),
      ),
  },
  ellipses: {
    description: 'the largest inscribed ellipses, and those at the quoted latitude',
    columns: ['gauge', 'ellipse', 'focusNm', 'dose', 'depthOfFocusNm', 'exposureLatitude'],
    rows: (window) =>
      overlappedAndEach(window, ({ ellipse, quotedEllipse }) => [
        ...(ellipse ? [{ ellipse: 'largest', ...ellipse }] : []),
        ...(quotedEllipse ? [{ ellipse: 'quoted', ...quotedEllipse }] : []),
      ]),
  },
  latitude: {
    description: 'exposure latitude against depth of focus',
    columns: ['gauge', 'depthOfFocusNm', 'exposureLatitude', 'focusNm', 'dose'],
    rows: (window) =>
      overlappedAndEach(window, ({ latitudeCurve }) => latitudeCurve.map((ellipse) => ({ ...ellipse }))),
  },
  nils: {
    description: 'NILS through focus',
    columns: ['gauge', 'focusNm', 'nils'],
    rows: ({ gauges, focusNm }) =>
      gauges.flatMap(({ name, nilsThroughFocus }) =>
        nilsThroughFocus.map((nils, i) => ({ gauge: name, focusNm: focusNm[i], nils })),
      ),
  },
  pitch: {
    description: 'CD through pitch',
    columns: ['pitchNm', 'lineWidthNm', 'verticalCdNm', 'horizontalCdNm'],
    rows: ({ throughPitch: lines }) =>
      lines?.pitchesNm.map((pitchNm, i) => ({
        pitchNm,
        lineWidthNm: lines.lineWidthNm,
        verticalCdNm: lines.verticalCdNm[i],
        horizontalCdNm: lines.horizontalCdNm[i],
      })) ?? [],
  },
} satisfies Record<string, WindowTable>;

export type WindowTableId = keyof typeof WINDOW_TABLES;

/** A gap is an empty field. */
export function writeWindowCsv(window: ProcessWindow, id: WindowTableId): Uint8Array {
  const { rows, columns }: WindowTable = WINDOW_TABLES[id];
  const fields = rows(window).map((row) =>
    Object.fromEntries(
      Object.entries(row).map(([key, value]) => [
        key,
        typeof value === 'number' ? Number(value.toFixed(DECIMALS)) : (value ?? undefined),
      ]),
    ),
  );
  return writeCsv(fields, columns);
}

/** The overlapped window's figures, in words for a person. */
export function headlineFigures(window: ProcessWindow): { label: string; text: string }[] {
  const { quotedLatitude, bestFocusNm, bestDose } = window;
  return [
    {
      label: `Depth of focus at ${Number(percent(quotedLatitude).toPrecision(6))}% latitude`,
      text: `${depthText(window)} nm`,
    },
    { label: 'Exposure latitude', text: `${percent(window.exposureLatitude).toFixed(1)}%` },
    { label: 'Best focus', text: bestFocusNm === null ? 'none' : `${Math.round(bestFocusNm)} nm` },
    { label: 'Best dose', text: bestDose === null ? 'none' : `${bestDose.toFixed(3)} × nominal` },
  ];
}

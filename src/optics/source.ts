import { z } from 'zod';
import {
  DEFAULT_SOURCE_SIZE,
  enlargedSource,
  freeformSchema,
  litPixels,
  sampleFreeform,
  sourceFromPoints,
  type FreeformSource,
  type SourcePoint,
} from './freeform-source';

const sigma = (title: string, description: string): z.ZodNumber =>
  z.number().min(0).max(1).meta({ title, description });

const sigmaInner = sigma('Inner σ', 'Inner radius of the source, as a fraction of the pupil');
const sigmaOuter = sigma('Outer σ', 'Outer radius of the source, as a fraction of the pupil');

function poles(maxOpeningDeg: number, openingDeg: number, rotationDeg: number) {
  return {
    sigmaInner,
    sigmaOuter,
    openingDeg: z
      .number()
      .min(1)
      .max(maxOpeningDeg)
      .default(openingDeg)
      .meta({ title: 'Pole opening', unit: '°', description: 'The angle that each pole spans' }),
    rotationDeg: z.number().min(-360).max(360).default(rotationDeg).meta({
      title: 'Rotation',
      unit: '°',
      description: 'Direction of the first pole, counter-clockwise from +x',
    }),
  };
}

/** The parameters of each shape, in the order that `--source SHAPE:A,B,…` takes them. */
export const SOURCE_PARAMETERS = {
  conventional: z.strictObject({
    sigma: sigma('σ', 'Radius of the source, as a fraction of the pupil; 0 is coherent'),
  }),
  annular: z.strictObject({ sigmaInner, sigmaOuter }),
  dipole: z.strictObject(poles(180, 60, 0)),
  quasar: z.strictObject(poles(90, 30, 45)),
};

export const sourceSchema = z
  .discriminatedUnion('shape', [
    SOURCE_PARAMETERS.conventional.extend({ shape: z.literal('conventional') }),
    SOURCE_PARAMETERS.annular.extend({ shape: z.literal('annular') }),
    SOURCE_PARAMETERS.dipole.extend({ shape: z.literal('dipole') }),
    SOURCE_PARAMETERS.quasar.extend({ shape: z.literal('quasar') }),
    freeformSchema,
  ])
  .superRefine((source, context) => {
    if ('sigmaInner' in source && source.sigmaInner >= source.sigmaOuter) {
      context.addIssue({
        code: 'custom',
        message: `The source's inner σ (${source.sigmaInner}) must be below its outer σ (${source.sigmaOuter}).`,
      });
    }
  });

export type Source = z.output<typeof sourceSchema>;
export type TemplateSource = Exclude<Source, FreeformSource>;
export type SourceShape = TemplateSource['shape'];

/** Whether the source shines at (x, y), in units of the pupil's radius. */
export function sourceIsLit(source: TemplateSource, x: number, y: number): boolean {
  const { inner, outer, poleCount, opening, rotation } = sectorsOf(source);
  const radius = Math.hypot(x, y);
  const period = (2 * Math.PI) / poleCount;
  const angle = Math.atan2(y, x) - rotation;
  return (
    radius >= inner && radius <= outer && Math.abs(angle - period * Math.round(angle / period)) <= opening / 2
  );
}

export function outerSigma(source: Source): number {
  if (source.shape !== 'freeform') return sectorsOf(source).outer;
  return litPixels(source).reduce((most, { x, y }) => Math.min(1, Math.max(most, Math.hypot(x, y))), 0);
}

/** Any source on `size` × `size` pixels. Each of its points goes to the nearest pixel. */
export function toFreeform(source: Source, size: number = DEFAULT_SOURCE_SIZE): FreeformSource {
  if (source.shape === 'freeform' && source.size === size) return source;
  if (source.shape === 'freeform' && source.size < size) return enlargedSource(source, size);
  return sourceFromPoints(sampleSource(source, 20 * size ** 2), size);
}

/** Every shape is a set of equal ring sectors; a full ring is four that touch. Angles are in radians. */
function sectorsOf(
  source: TemplateSource,
): Record<'inner' | 'outer' | 'poleCount' | 'opening' | 'rotation', number> {
  const ring = { poleCount: 4, opening: Math.PI / 2, rotation: 0 };
  if (source.shape === 'conventional') return { inner: 0, outer: source.sigma, ...ring };
  const radii = { inner: source.sigmaInner, outer: source.sigmaOuter };
  if (source.shape === 'annular') return { ...radii, ...ring };
  const [opening, rotation] = [source.openingDeg, source.rotationDeg].map(
    (degrees) => (degrees * Math.PI) / 180,
  );
  return { ...radii, poleCount: source.shape === 'dipole' ? 2 : 4, opening, rotation };
}

/**
 * Cuts the source into about `count` near-square polar cells. Polar cells follow the shape's edges exactly, keep
 * its mirror symmetries, and cannot beat against the square lattice of diffraction orders.
 */
export function sampleSource(source: Source, count: number): SourcePoint[] {
  if (source.shape === 'freeform') return sampleFreeform(source, count);
  const { inner, outer, poleCount, opening, rotation } = sectorsOf(source);
  if (outer === 0) return [{ x: 0, y: 0, weight: 1 }];
  const area = (poleCount * opening * (outer ** 2 - inner ** 2)) / 2;
  const rings = Math.min(Math.ceil(count / poleCount), Math.ceil((outer - inner) / Math.sqrt(area / count)));
  const width = (outer - inner) / rings;
  const points: SourcePoint[] = [];
  for (let ring = 0; ring < rings; ring++) {
    const radius = inner + (ring + 0.5) * width;
    const sectorShare = (opening * radius * width) / area;
    const cells = Math.max(1, Math.round(sectorShare * count));
    for (let pole = 0; pole < poleCount; pole++) {
      for (let cell = 0; cell < cells; cell++) {
        const angle = rotation + (2 * Math.PI * pole) / poleCount + opening * ((cell + 0.5) / cells - 0.5);
        points.push({
          x: radius * Math.cos(angle),
          y: radius * Math.sin(angle),
          weight: sectorShare / cells,
        });
      }
    }
  }
  return points;
}

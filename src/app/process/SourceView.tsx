import { useMemo, type ComponentProps, type ReactNode } from 'react';
import { freeformSource } from '../../optics/freeform-source';
import { outerSigma, sourceIsLit, type Source } from '../../optics/source';
import { usePalette } from '../canvas/palette';
import { PupilPlot, spanning } from './PupilPlot';
import { ColourScale, ValueMap, type Values } from './ValueMap';

const TEMPLATE_PIXELS = 301;
/** A coherent source is a point, shown as a dot of this σ. */
const SMALLEST_SIGMA = 0.03;

function brightnessOf(source: Source): Values {
  if (source.shape === 'freeform')
    return { size: source.size, data: freeformSource(source.size, source.values).values };
  const size = TEMPLATE_PIXELS;
  const visible =
    outerSigma(source) < SMALLEST_SIGMA
      ? ({ shape: 'conventional', sigma: SMALLEST_SIGMA } as const)
      : source;
  const sigmaAt = (pixel: number): number => (2 * pixel) / (size - 1) - 1;
  const data = new Uint8Array(size * size).map((_, i) =>
    Number(sourceIsLit(visible, sigmaAt(i % size), sigmaAt(Math.floor(i / size)))),
  );
  return { size, data };
}

interface Props extends Pick<ComponentProps<typeof PupilPlot>, 'area' | 'children'> {
  readonly source: Source;
}

/** A map of any source, as wide as its parent. Given only the source, it is read-only. */
export function SourceView({ source, ...rest }: Props): ReactNode {
  const positive = usePalette().source;
  const values = useMemo(() => brightnessOf(source), [source]);
  const style = {
    ...spanning(values.size / (values.size - 1)),
    imageRendering: source.shape === 'freeform' ? ('pixelated' as const) : undefined,
  };
  return (
    <PupilPlot
      label={`Map of the ${source.shape} source`}
      picture={<ValueMap {...{ values, positive, style }} />}
      legend={<ColourScale positive={positive} labels={['0', 'relative brightness', '1']} />}
      {...rest}
    />
  );
}

import { useLayoutEffect, useRef, type CSSProperties, type ReactNode } from 'react';
import { channelsOf, usePalette } from '../canvas/palette';

/** Values from −1 to 1 on a square grid. Row 0 is the smallest y. */
export interface Values {
  readonly size: number;
  readonly data: ArrayLike<number>;
}

/** The colours of 1 and of −1. Zero is the background. */
export interface Inks {
  readonly positive: string;
  readonly negative?: string;
}

interface Props extends Inks {
  readonly values: Values;
  readonly style?: CSSProperties;
}

export function ValueMap({ values, positive, negative = positive, style }: Props): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const { size, data } = values;
    const image = new ImageData(size, size);
    const [above, below] = [positive, negative].map(channelsOf);
    for (let i = 0; i < size * size; i++) {
      const at = 4 * ((size - 1 - Math.floor(i / size)) * size + (i % size));
      const ink = data[i] < 0 ? below : above;
      for (let channel = 0; channel < 3; channel++) image.data[at + channel] = 255 * ink[channel];
      image.data[at + 3] = 255 * Math.abs(data[i]);
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [values, positive, negative]);
  return <canvas ref={canvas} width={values.size} height={values.size} style={style} />;
}

interface ScaleProps extends Inks {
  /** The lowest value, the quantity and the highest value. */
  readonly labels: readonly [string, string, string];
}

export function ColourScale({ positive, negative, labels }: ScaleProps): ReactNode {
  const stops = [negative, usePalette().window, positive].filter(Boolean);
  return (
    <div>
      <div className="colour-scale" style={{ background: `linear-gradient(90deg, ${stops.join()})` }} />
      <div className="spread note">
        {labels.map((label, i) => (
          <span key={i}>{label}</span>
        ))}
      </div>
    </div>
  );
}

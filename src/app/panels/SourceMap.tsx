import { useEffect, useRef, type ReactNode } from 'react';
import { outerSigma, sourceIsLit, type Source } from '../../optics/source';
import { usePalette } from '../canvas/palette';

const SIZE_PX = 112;
const PUPIL_PX = 50;
/** Drawn this much finer than it is shown, which smooths its edges. */
const OVERSAMPLING = 3;
/** A coherent source is a point, shown as a dot of this σ. */
const SMALLEST_SIGMA = 0.03;

/** The lit part of the pupil. */
export function SourceMap({ source }: { readonly source: Source }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  const size = SIZE_PX * OVERSAMPLING;

  useEffect(() => {
    const pen = canvas.current?.getContext('2d');
    if (!pen) return;
    const visible: Source =
      outerSigma(source) < SMALLEST_SIGMA ? { shape: 'conventional', sigma: SMALLEST_SIGMA } : source;
    const sigmaAt = (pixel: number): number => (pixel + 0.5 - size / 2) / (PUPIL_PX * OVERSAMPLING);
    const image = pen.createImageData(size, size);
    for (let i = 0; i < size * size; i++) {
      if (sourceIsLit(visible, sigmaAt(i % size), -sigmaAt(Math.floor(i / size))))
        image.data[4 * i + 3] = 255;
    }
    pen.putImageData(image, 0, 0);
    pen.globalCompositeOperation = 'source-in';
    pen.fillStyle = palette.source;
    pen.fillRect(0, 0, size, size);
  }, [source, palette, size]);

  const middle = SIZE_PX / 2;
  return (
    <div className="row" style={{ gap: 14 }}>
      <div
        style={{ position: 'relative', flex: 'none', width: SIZE_PX, height: SIZE_PX }}
        role="img"
        aria-label={`Map of the ${source.shape} source`}
      >
        <canvas ref={canvas} className="canvas-layer" width={size} height={size} />
        <svg className="canvas-layer" fill="none" stroke={palette.border}>
          <circle cx={middle} cy={middle} r={PUPIL_PX} />
          <circle cx={middle} cy={middle} r={PUPIL_PX / 2} strokeDasharray="2 3" />
          <path d={`M0 ${middle}H${SIZE_PX}M${middle} 0V${SIZE_PX}`} strokeOpacity={0.5} />
        </svg>
      </div>
      <p className="note">
        The source is lit where it is filled. The solid circle is the pupil, σ = 1, and the dotted one σ =
        0.5.
      </p>
    </div>
  );
}

import type { CSSProperties, HTMLAttributes, ReactNode } from 'react';
import { usePalette } from '../canvas/palette';
import { formatNumber } from '../format';
import './pupil-plot.css';

/** Half the side of a plot of the pupil alone, in σ. It leaves room for the pixels on the rim. */
export const PUPIL_EXTENT = 1.1;

interface Props {
  readonly label: string;
  /** Half the side, in σ. */
  readonly extent?: number;
  /** Under the grid; see `spanning`. */
  readonly picture?: ReactNode;
  readonly legend: ReactNode;
  /** For a plot that takes the pointer or the keyboard. */
  readonly area?: HTMLAttributes<HTMLDivElement>;
  /** SVG over the grid, in σ with y up. */
  readonly children?: ReactNode;
}

/** Places a picture that reaches `reach` σ from the axis. */
export function spanning(reach: number, extent = PUPIL_EXTENT): CSSProperties {
  const [corner, side] = [`${50 - (50 * reach) / extent}%`, `${(100 * reach) / extent}%`];
  return { left: corner, top: corner, width: side, height: side };
}

/** A square of the pupil's plane with a σ scale. It takes its parent's width. */
export function PupilPlot(props: Props): ReactNode {
  const { label, extent = PUPIL_EXTENT, picture, legend, area, children } = props;
  const palette = usePalette();
  const step = extent < 2 ? 0.5 : 1;
  const ticks = (side: 'left' | 'bottom'): ReactNode =>
    [-2, -1, 0, 1, 2].map((count) => (
      <span key={count} style={{ [side]: `${50 + (50 * count * step) / extent}%` }}>
        {formatNumber(count * step, (count * step) % 1 ? 1 : 0)}
      </span>
    ));
  return (
    <figure className="pupil-plot">
      <div className="pupil-ticks note" data-axis="y" aria-hidden>
        {ticks('bottom')}
      </div>
      <div
        className="pupil-area"
        role="img"
        aria-label={label}
        style={{ background: palette.window }}
        {...area}
      >
        {picture}
        <svg viewBox={`${-extent} ${-extent} ${2 * extent} ${2 * extent}`} fill="none" aria-hidden>
          <g stroke={palette.border}>
            <circle r={1} />
            <circle r={0.5} strokeDasharray="2 3" />
            <path d={`M${-extent} 0H${extent}M0 ${-extent}V${extent}`} strokeOpacity={0.5} />
          </g>
          <g transform="scale(1 -1)">{children}</g>
        </svg>
      </div>
      <span className="note" style={{ textAlign: 'center' }} aria-hidden>
        σ
      </span>
      <div className="pupil-ticks note" aria-hidden>
        {ticks('left')}
      </div>
      <figcaption>{legend}</figcaption>
    </figure>
  );
}

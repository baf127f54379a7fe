import type { ReactNode } from 'react';
import { formatLength } from '../format';
import { roundLength, type Viewport } from './camera';

const MAX_WIDTH_PX = 140;

export function ScaleBar({ view }: { readonly view: Viewport }): ReactNode {
  const lengthNm = roundLength(MAX_WIDTH_PX * view.nmPerPx);
  return (
    <div className="scale-bar" data-testid="scale-bar" style={{ width: lengthNm / view.nmPerPx }}>
      {formatLength(lengthNm)}
    </div>
  );
}

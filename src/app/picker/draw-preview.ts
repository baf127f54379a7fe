import type { Viewport } from '../canvas/camera';
import { translucent } from '../canvas/palette';

/** Outlines of more shapes than this would take long to draw, and would hide the gaps between them. */
const MAX_OUTLINED_NUMBERS = 60_000;

/** `packed` is what the layout service's `preview` gives. */
export function drawPreview(
  pen: CanvasRenderingContext2D,
  packed: Float64Array,
  view: Viewport,
  colour: string,
): void {
  const outlined = packed.length <= MAX_OUTLINED_NUMBERS;
  const origin = view.toLayout({ left: 0, top: 0 });
  pen.strokeStyle = colour;
  pen.fillStyle = translucent(colour, outlined ? 0.35 : 0.7);
  for (let at = 0; at < packed.length;) {
    pen.beginPath();
    for (let rings = packed[at++]; rings > 0; rings--) {
      const start = at + 1;
      const end = start + packed[at];
      for (at = start; at < end; at += 2) {
        const [left, top] = [
          (packed[at] - origin.x) / view.nmPerPx,
          (origin.y - packed[at + 1]) / view.nmPerPx,
        ];
        pen[at === start ? 'moveTo' : 'lineTo'](left, top);
      }
      pen.closePath();
    }
    pen.fill('evenodd');
    if (outlined) pen.stroke();
  }
}

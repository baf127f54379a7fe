import { ringsOf, reverseRing, signedArea, type Box, type Point, type Polygon } from '../geometry/polygon';
import { encodeText, escapeMarkup } from './text';

export interface SvgLayer {
  readonly label: string;
  readonly polygons: readonly Polygon[];
  readonly colour: string;
  readonly style: 'fill' | 'outline';
}

/** Drawings have their origin at the top left of `view`, because viewers draw in single precision. */
export function svgPoint({ x, y }: Point, view: Box): Point {
  return { x: x - view.left, y: view.top - y };
}

/** Outlines and holes turn opposite ways, so that the non-zero rule gives the union. */
function pathData(polygons: readonly Polygon[], view: Box): string {
  const rings = polygons.flatMap((polygon) =>
    ringsOf(polygon).map((ring, i) => (signedArea(ring) > 0 === (i === 0) ? ring : reverseRing(ring))),
  );
  return rings
    .map((ring) => `M${ring.map((v, i) => (i % 2 ? view.top - v : v - view.left)).join(' ')}Z`)
    .join('');
}

export function svgLayer({ label, polygons, colour, style }: SvgLayer, view: Box): string {
  const paint =
    style === 'fill'
      ? `fill="${colour}"`
      : `fill="none" stroke="${colour}" vector-effect="non-scaling-stroke"`;
  return `<path ${paint} d="${pathData(polygons, view)}"><title>${escapeMarkup(label)}</title></path>`;
}

/** An `<svg>` element that shows `view` with y up, one user unit to the nanometre. */
export function svgElement(title: string, view: Box, content: readonly string[]): string {
  const [width, height] = [view.right - view.left, view.top - view.bottom];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 ${width} ${height}">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<desc>One unit is 1 nm. The top left corner is at x = ${view.left} nm, y = ${view.top} nm.</desc>`,
    ...content,
    '</svg>\n',
  ].join('\n');
}

export function writeSvg(title: string, view: Box, layers: readonly SvgLayer[]): Uint8Array {
  const paths = layers.map((layer) => svgLayer(layer, view));
  return encodeText(`<?xml version="1.0" encoding="UTF-8"?>\n${svgElement(title, view, paths)}`);
}

import { mapRings, type Polygon, type Ring } from '../../geometry/polygon';
import type { ClipDocument, DocumentPatch } from '../state/clip-document';

/** A polygon as the editor holds it. Only priority regions have a weight. */
export interface Shape extends Polygon {
  readonly weight?: number;
}

export const EDIT_LAYERS = {
  target: 'Target',
  mask: 'Mask',
  keepOut: 'Keep-out fence',
  keepIn: 'Keep-in fence',
  priority: 'Priority region',
};

export type EditLayer = keyof typeof EDIT_LAYERS;

export function shapesOf(document: ClipDocument, layer: EditLayer): readonly Shape[] {
  if (layer === 'priority')
    return document.priorityRegions.map(({ region, weight }) => ({ ...region, weight }));
  return document[layer] ?? document.target;
}

/** The edit that gives a layer these shapes. New priority regions get `newWeight`. */
export function withShapes(layer: EditLayer, shapes: readonly Shape[], newWeight: number): DocumentPatch {
  const bare = ({ outline, holes }: Shape): Polygon => ({ outline, holes });
  if (layer === 'priority') {
    return {
      priorityRegions: shapes.map((shape) => ({ region: bare(shape), weight: shape.weight ?? newWeight })),
    };
  }
  const polygons = shapes.map((shape) => ('weight' in shape ? bare(shape) : shape));
  return layer === 'mask' ? { mask: polygons, maskOrigin: 'edited' } : { [layer]: polygons };
}

export function mapShape(shape: Shape, map: (ring: Ring) => Ring): Shape {
  return { ...shape, ...mapRings(shape, map) };
}

/** The indices from `first` on, `count` of them. */
export function indicesFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

export function picked(shapes: readonly Shape[], selection: readonly number[]): Shape[] {
  return selection.flatMap((index) => shapes[index] ?? []);
}

/** Puts each of `changed` in the place of the selected shape that it came from. */
export function replaced(
  shapes: readonly Shape[],
  selection: readonly number[],
  changed: readonly Shape[],
): Shape[] {
  const result = [...shapes];
  selection.forEach((index, i) => (result[index] = changed[i]));
  return result;
}

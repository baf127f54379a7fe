import { create } from 'zustand';
import type { Box, Point } from '../../geometry/polygon';
import { indicesFrom, picked, shapesOf, withShapes, type EditLayer, type Shape } from '../editor/shapes';
import type { ClipDocument } from './clip-document';
import { currentDocument, draftDocument, editDocument } from './document';
import { showLayer } from './view';

export type Ruler = readonly [Point, Point];

interface EditorState {
  readonly tool: string;
  /** The layer that the tools work on. */
  readonly layer: EditLayer;
  /** Indices into that layer's shapes, in the order of picking. */
  readonly selection: readonly number[];
  readonly gridNm: number;
  readonly snapToEdges: boolean;
  /** Of the priority regions that are drawn next. */
  readonly weight: number;
  /** Absent while it follows the zoom. */
  readonly brushNm?: number;
  readonly marquee?: Box;
  /** The vertices so far of a polygon being drawn. */
  readonly sketch: readonly Point[];
  readonly rulers: readonly Ruler[];
}

export const useEditor = create<EditorState>(() => ({
  tool: 'select',
  layer: 'target',
  selection: [],
  gridNm: 1,
  snapToEdges: true,
  weight: 3,
  sketch: [],
  rulers: [],
}));

/** Where the pointer is over the canvas, and where the tool would act. Apart, since it changes so often. */
export const usePointer = create<{ readonly at?: Point; readonly snapped?: Point }>(() => ({}));

export const layerShapes = (): readonly Shape[] => shapesOf(currentDocument(), useEditor.getState().layer);
export const selectedShapes = (): Shape[] => picked(layerShapes(), useEditor.getState().selection);

export function select(selection: readonly number[]): void {
  useEditor.setState({ selection });
}

export function chooseLayer(layer: EditLayer): void {
  useEditor.setState({ layer, selection: [], sketch: [] });
  showLayer(layer === 'target' || layer === 'mask' ? layer : 'regions');
}

export function draftShapes(shapes: readonly Shape[]): void {
  const { layer, weight } = useEditor.getState();
  draftDocument(withShapes(layer, shapes, weight));
}

/** Gives the layer these shapes, as one step in the undo history. */
export function commitShapes(shapes: readonly Shape[], selection = useEditor.getState().selection): void {
  const { layer, weight } = useEditor.getState();
  editDocument(withShapes(layer, shapes, weight));
  select(selection);
}

/** Adds shapes after `kept`, which is all that the layer has by default, and selects them. */
export function addShapes(added: readonly Shape[], kept = layerShapes()): void {
  commitShapes([...kept, ...added], indicesFrom(kept.length, added.length));
}

export function unselectedShapes(): Shape[] {
  const selection = new Set(useEditor.getState().selection);
  return layerShapes().filter((_, index) => !selection.has(index));
}

/** Rulers belong to one clip. The selection is by index, so it lasts only while the layer has the same shapes. */
export function dropOutdatedMarks(before: ClipDocument, after: ClipDocument): void {
  const { layer, selection } = useEditor.getState();
  const otherClip = before.name !== after.name && before.target !== after.target;
  if (otherClip) useEditor.setState({ rulers: [], sketch: [] });
  const otherShapes =
    otherClip ||
    shapesOf(before, layer).length !== shapesOf(after, layer).length ||
    (layer === 'mask' && before.mask !== after.mask && after.maskOrigin !== 'edited');
  if (otherShapes && selection.length > 0) select([]);
}

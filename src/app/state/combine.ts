import { InputError } from '../../core/errors';
import type { Combination } from '../editor/combine';
import { geometryWorker } from '../engine/workers';
import { currentDocument } from './document';
import { addShapes, selectedShapes, unselectedShapes, useEditor } from './editor';
import { runTask } from './tasks';

/** Replaces the selection with a Boolean combination or a bias of it, which a worker computes. */
export async function combineSelection(combination: Combination): Promise<void> {
  const [document, chosen, others] = [currentDocument(), selectedShapes(), unselectedShapes()];
  const { layer } = useEditor.getState();
  await runTask('Combining shapes…', async () => {
    const shapes = await geometryWorker.call((geometry) => geometry.combined(chosen, combination));
    if (document !== currentDocument() || layer !== useEditor.getState().layer) {
      throw new InputError(
        'The clip changed while the shapes were being combined, so they are as they were.',
      );
    }
    if (shapes.length === 0)
      throw new InputError('That would leave nothing of the selection, so it is as it was.');
    addShapes(shapes, others);
  });
}

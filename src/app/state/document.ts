import { temporal } from 'zundo';
import { create } from 'zustand';
import { DEFAULT_PRESET } from '../../optics/presets';
import { patched, sampleDocument, windowOf, type ClipDocument, type DocumentPatch } from './clip-document';
import { frameClip } from './view';

interface DocumentState {
  readonly document: ClipDocument;
  /** What the document would be if the drag in progress ended now. It stays out of the undo history. */
  readonly draft?: ClipDocument;
}

const UNDO_STEPS = 200;

export const useDocument = create<DocumentState>()(
  temporal((): DocumentState => ({ document: sampleDocument(DEFAULT_PRESET) }), {
    limit: UNDO_STEPS,
    partialize: ({ document }) => ({ document }),
    equality: (a, b) => a.document === b.document,
  }),
);

export const shown = ({ document, draft }: DocumentState): ClipDocument => draft ?? document;
export const currentDocument = (): ClipDocument => useDocument.getState().document;

/** One step in the undo history. */
export function editDocument(patch: DocumentPatch): void {
  useDocument.setState({ document: patched(currentDocument(), patch), draft: undefined });
}

/** Becomes part of the last step in the undo history. */
export function amendDocument(patch: DocumentPatch): void {
  const history = useDocument.temporal.getState();
  history.pause();
  editDocument(patch);
  history.resume();
}

/** Shows an edit without making it; with no patch, shows the document again. */
export function draftDocument(patch?: DocumentPatch): void {
  useDocument.setState({ draft: patch && patched(currentDocument(), patch) });
}

/** Replaces the document, undoably, and brings it into view. */
export function openDocument(document: ClipDocument): void {
  useDocument.setState({ document, draft: undefined });
  frameClip(document);
}

export function travel(direction: 'undo' | 'redo'): void {
  const before = windowOf(currentDocument());
  draftDocument();
  useDocument.temporal.getState()[direction]();
  const after = windowOf(currentDocument());
  const shiftNm = Math.hypot(after.x - before.x, after.y - before.y);
  if (after.sizeNm !== before.sizeNm || shiftNm > after.sizeNm / 2) frameClip(currentDocument());
}

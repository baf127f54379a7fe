import { create } from 'zustand';
import type { Point } from '../../../geometry/polygon';
import type { PhysicalOptics, Process } from '../../../optics/process';
import { useDocument } from '../../state/document';
import { editProcess } from '../../state/edit-process';

export type ProcessChange = Partial<Pick<Process, 'threshold' | 'resistBlurNm' | 'flare'>> & {
  readonly optics?: PhysicalOptics;
};

interface Draft {
  /** The document's process that the change was begun on. It lapses with any other. */
  readonly over: Process;
  readonly change: ProcessChange;
  readonly process: Process;
}

/** A drag in progress. It is not the document's own draft, which would set the kernels rebuilding at every move. */
const useDraft = create<{ readonly draft?: Draft }>(() => ({}));

/** The source point under the pointer or the keyboard's cursor, in σ. */
export const useSourcePoint = create<{ readonly point?: Point }>(() => ({}));

const documentProcess = (): Process => useDocument.getState().document.process;

export function draftProcess(change?: ProcessChange): void {
  const over = documentProcess();
  useDraft.setState({ draft: change && { over, change, process: { ...over, ...change } } });
}

/** Makes the drag one step of the undo history. Throws if the process is impossible, and then changes nothing. */
export function commitDraft(): void {
  const { draft } = useDraft.getState();
  draftProcess();
  if (draft?.over === documentProcess() && JSON.stringify(draft.process) !== JSON.stringify(draft.over))
    editProcess(draft.change);
}

/** `imaged` leaves out a draft of the threshold alone, which needs no new image. */
export function useDraftedProcess(): { readonly process: Process; readonly imaged: Process } {
  const own = useDocument(({ document }) => document.process);
  const draft = useDraft((state) => (state.draft?.over === own ? state.draft : undefined));
  const process = draft?.process ?? own;
  return { process, imaged: draft?.change.threshold === undefined ? process : own };
}

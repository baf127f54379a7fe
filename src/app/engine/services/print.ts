import { evaluateMask, previewPrint } from '../../../catalogue/evaluate';
import type { Evaluation, MaskedClip, PrintPreview } from '../../../catalogue/types';
import { withFields } from './transfer';

export function preview(clip: MaskedClip): PrintPreview {
  const print = previewPrint(clip);
  return withFields(print, [print.aerial, print.defocusedAerial]);
}

export function evaluate(clip: MaskedClip): Evaluation {
  const evaluation = evaluateMask(clip);
  return withFields(evaluation, [evaluation.aerial, evaluation.defocusedAerial]);
}

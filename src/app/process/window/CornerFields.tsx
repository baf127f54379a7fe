import type { ReactNode } from 'react';
import { describeParameters } from '../../../core/parameters';
import { exposureParameters, lensParameters } from '../../../optics/process';
import { ParameterForm } from '../../forms/ParameterForm';
import { useDocument } from '../../state/document';
import { editProcess } from '../../state/edit-process';

const PARAMETERS = [
  exposureParameters.pick({ doseSpread: true }),
  lensParameters.pick({ cornerDefocusNm: true }),
]
  .flatMap(describeParameters)
  .map((parameter) => ({ ...parameter, expert: false }));

/** The process's PV corners, beside the plot that shows whether the window holds them. */
export function CornerFields(): ReactNode {
  const { optics, doseSpread } = useDocument(({ document }) => document.process);
  return (
    <ParameterForm
      parameters={PARAMETERS}
      values={{ ...optics, doseSpread }}
      onChange={(key, value) =>
        editProcess(key === 'doseSpread' ? { doseSpread: value } : { optics: { ...optics, [key]: value } })
      }
    />
  );
}

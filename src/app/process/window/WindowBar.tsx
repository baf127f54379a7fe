import { Button, Popover, Progress } from '@mantine/core';
import { IconAdjustmentsHorizontal } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { headlineFigures, writeWindowCsv, type WindowTableId } from '../../../catalogue/window-tables';
import { describeParameters } from '../../../core/parameters';
import { windowSettings } from '../../../metrics/process-window/settings';
import { saveCsv } from '../../files/browser-files';
import { capitalised } from '../../format';
import { ParameterForm } from '../../forms/ParameterForm';
import { ExportMenu } from '../../table/ExportMenu';
import { cancelMeasurement, useMeasurementState, type Measurement } from './measurement';

const PARAMETERS = describeParameters(windowSettings);

function Settings(): ReactNode {
  const settings = useMeasurementState((state) => state.settings);
  return (
    <Popover position="bottom-end" width={270} shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant="default" size="compact-xs" leftSection={<IconAdjustmentsHorizontal size={12} />}>
          Window settings
        </Button>
      </Popover.Target>
      <Popover.Dropdown className="stack" p="sm">
        <ParameterForm
          optional
          parameters={PARAMETERS}
          values={settings}
          onChange={(key, value) => useMeasurementState.setState({ settings: { ...settings, [key]: value } })}
        />
      </Popover.Dropdown>
    </Popover>
  );
}

function Measuring(): ReactNode {
  const progress = useMeasurementState((state) => state.progress);
  const share = progress ? progress.iteration / progress.totalIterations : 0;
  return (
    <>
      <Progress aria-label="Process window progress" value={100 * share} w={160} transitionDuration={0} />
      <Button variant="default" size="compact-xs" onClick={cancelMeasurement}>
        Cancel
      </Button>
      <span className="note">{capitalised(progress?.stage ?? 'placing gauges')}…</span>
    </>
  );
}

/** The headline figures, whose place the progress takes while they are out of date. */
export function WindowBar({ status, window }: Measurement): ReactNode {
  const current = status === 'current' ? window : undefined;
  const save = (table: WindowTableId) => (): void =>
    current && saveCsv(`window-${table}.csv`, writeWindowCsv(current, table));
  return (
    <div className="workpanel-bar window-bar">
      {status === 'measuring' && <Measuring />}
      {current && (
        <dl className="window-figures">
          {headlineFigures(current).map(({ label, text }) => (
            <div key={label}>
              <dt className="note">{label}</dt>
              <dd>{text.replace('-', '−')}</dd>
            </div>
          ))}
        </dl>
      )}
      <span className="push" />
      <Settings />
      <ExportMenu
        label="Export window"
        disabled={!current}
        items={{ 'Gauges as CSV': save('summary'), 'Ellipses as CSV': save('ellipses') }}
      />
    </div>
  );
}

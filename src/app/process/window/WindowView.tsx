import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { gaugeName } from '../../../metrics/process-window/gauge';
import { useDocument } from '../../state/document';
import { useGaugeList } from './gauge-list';
import { GaugePane } from './GaugePane';
import { retryMeasurement, useMeasurement, type Measurement } from './measurement';
import { WindowBar } from './WindowBar';
import { WindowPlots } from './WindowPlots';
import './window.css';

function NoWindow({ status, error }: Measurement): ReactNode {
  return (
    <div className="workpanel-empty">
      {error && (
        <p role="alert" className="fault">
          {error}
        </p>
      )}
      {!error && (
        <p className="note">{status === 'measuring' ? 'Measuring the process window…' : 'Cancelled.'}</p>
      )}
      {status !== 'measuring' && (
        <Button variant="default" onClick={retryMeasurement}>
          Measure again
        </Button>
      )}
    </div>
  );
}

export default function WindowView(): ReactNode {
  const measurement = useMeasurement();
  const { status, window, faults } = measurement;
  const list = useGaugeList(measurement);
  const current = status === 'current' ? window : undefined;
  const uncorrected = useDocument(({ document }) => !document.mask);
  const gauge = list.gauges.at(list.selected);
  return (
    <section className="workpanel" aria-label="Process window" aria-busy={status === 'measuring'}>
      <WindowBar {...measurement} />
      <div className="window-body">
        <GaugePane list={list} measured={current?.gauges} />
        <div className="window-results">
          <div className="window-notes" role="status">
            {faults.map(
              (fault) =>
                fault && (
                  <p key={fault} className="fault">
                    {fault}
                  </p>
                ),
            )}
            {current?.warnings.map((warning) => (
              <p key={warning} className="note">
                {warning}
              </p>
            ))}
            {uncorrected && (
              <p className="note">
                The target is printed as drawn. Optimise its mask in the Clip workspace to correct it.
              </p>
            )}
          </div>
          {window ? (
            <WindowPlots
              window={window}
              selected={gauge && gaugeName(gauge, list.selected)}
              stale={!current}
            />
          ) : (
            <NoWindow {...measurement} />
          )}
        </div>
      </div>
    </section>
  );
}

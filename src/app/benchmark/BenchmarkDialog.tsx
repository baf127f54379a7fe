import { Button, CopyButton } from '@mantine/core';
import { proxy } from 'comlink';
import { useEffect, useState, type ReactNode } from 'react';
import type { BenchmarkFrame } from '../../catalogue/device-benchmark';
import {
  benchmarkParameters,
  GRADIENT_SIZE,
  reportSections,
  reportText,
  type DeviceReport,
} from '../../catalogue/device-report';
import { describeParameters } from '../../core/parameters';
import { useBatch } from '../batch/batch';
import { EngineWorker, Interrupted } from '../engine/engine-worker';
import { counted } from '../format';
import { ParameterForm } from '../forms/ParameterForm';
import { Dialog } from '../shell/dialog';
import { reportError } from '../shell/notify';
import { useSolve } from '../state/solve';
import './benchmark.css';

const PARAMETERS = describeParameters(benchmarkParameters);
const CORES = counted(navigator.hardwareConcurrency, 'logical core');
const ISOLATION = crossOriginIsolated ? 'cross-origin isolated' : 'not cross-origin isolated, so one thread';
const HOST = `${CORES}, ${ISOLATION}`;

/** It is ended after each benchmark, so that the next one starts as cold and no work lingers. */
const worker = new EngineWorker('benchmark');

function Results({ report }: { readonly report: DeviceReport }): ReactNode {
  return (
    <>
      {reportSections(report).map(({ title, rows }) => (
        <section key={title} className="card stack" aria-label={title}>
          <h3>{title}</h3>
          <dl>
            {rows.map(([label, value]) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
      <p className="note">Workload: {report.workload}.</p>
    </>
  );
}

export default function BenchmarkDialog(): ReactNode {
  const [settings, setSettings] = useState<Readonly<Record<string, unknown>>>({});
  const [report, setReport] = useState<DeviceReport>();
  const [status, setStatus] = useState({ running: false, text: '' });
  const [solving, batching] = [useSolve(({ active }) => !!active), useBatch(({ pool }) => !!pool)];
  const busy = solving || batching;
  useEffect(() => () => worker.terminate(), []);

  async function measure(): Promise<void> {
    setReport(undefined);
    setStatus({ running: true, text: 'Building the kernels…' });
    let ending: string | undefined;
    const onStage = (frame: BenchmarkFrame): void => {
      if (ending) return;
      setReport(frame.report);
      setStatus({ running: true, text: `Timing ${frame.stage}…` });
    };
    try {
      setReport(await worker.call((service) => service.measure(settings, proxy(onStage))));
      ending = 'Finished.';
    } catch (error) {
      reportError(error, 'The benchmark failed');
      ending = error instanceof Interrupted ? 'Cancelled.' : 'Failed.';
    }
    worker.terminate();
    setStatus({ running: false, text: ending });
  }

  return (
    <Dialog title="Benchmark this device" width={620}>
      <div className="benchmark stack">
        <p>
          Times one {GRADIENT_SIZE}² gradient and a whole default solve of a sample clip, on each back end
          that this browser offers. Each is warmed up first, and each time includes waiting for the device.
        </p>
        <p className="note">This page: {HOST}.</p>
        <div className="row benchmark-controls">
          <fieldset disabled={status.running}>
            <ParameterForm
              parameters={PARAMETERS}
              values={settings}
              onChange={(key, value) => setSettings({ ...settings, [key]: value })}
            />
          </fieldset>
          <CopyButton value={report ? reportText(report, `${navigator.userAgent}; ${HOST}`) : ''}>
            {({ copied, copy }) => (
              <Button variant="default" w={108} disabled={!report} onClick={copy}>
                {copied ? 'Copied' : 'Copy results'}
              </Button>
            )}
          </CopyButton>
          <Button
            w={84}
            variant={status.running ? 'default' : 'filled'}
            disabled={busy && !status.running}
            onClick={status.running ? () => worker.terminate() : measure}
          >
            {status.running ? 'Cancel' : 'Start'}
          </Button>
        </div>
        <p className="note" role="status">
          {busy ? 'An optimisation is in progress, which would distort the times.' : status.text}
        </p>
        {report && <Results report={report} />}
      </div>
    </Dialog>
  );
}

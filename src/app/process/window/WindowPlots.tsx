import { IconDownload } from '@tabler/icons-react';
import { useMemo, type ReactNode } from 'react';
import { writeWindowCsv, type WindowTableId } from '../../../catalogue/window-tables';
import type { ProcessWindow } from '../../../metrics/process-window/types';
import { usePalette } from '../../canvas/palette';
import { saveCsv } from '../../files/browser-files';
import { Plot } from '../../plots/Plot';
import { CommandButton } from '../../shell/CommandButton';
import type { ChartOf } from './chart';
import {
  bossungChart,
  gaugeNamed,
  latitudeChart,
  matrixChart,
  meefChart,
  nilsChart,
  pitchChart,
} from './charts';
import { CornerFields } from './CornerFields';
import { WindowPlot } from './WindowPlot';

interface Props {
  readonly window: ProcessWindow;
  readonly selected?: string;
  /** The window belongs to earlier inputs, so it is faded and cannot be exported. */
  readonly stale: boolean;
}

interface CardProps extends Props {
  readonly title: string;
  readonly detail?: string;
  readonly table: WindowTableId;
  readonly wide?: boolean;
  readonly controls?: ReactNode;
  readonly children: ReactNode;
}

function Card({ window, stale, title, detail, table, wide, controls, children }: CardProps): ReactNode {
  const save = {
    label: `${title} as CSV`,
    run: () => saveCsv(`window-${table}.csv`, writeWindowCsv(window, table)),
  };
  return (
    <section className="window-card" aria-label={title} data-wide={wide}>
      <div className="window-card-bar">
        <h2 className="caption">{title}</h2>
        <span className="note">{detail}</span>
        {controls}
        <CommandButton size={24} command={save} icon={IconDownload} disabled={stale} />
      </div>
      {children}
    </section>
  );
}

function ChartCard({
  chartOf,
  ...card
}: Omit<CardProps, 'children'> & { readonly chartOf: ChartOf }): ReactNode {
  const { window, selected, title } = card;
  const palette = usePalette();
  const chart = useMemo(() => chartOf(window, palette, selected), [chartOf, window, palette, selected]);
  return (
    <Card {...card}>
      <Plot label={`Plot: ${title}`} {...chart} />
    </Card>
  );
}

/** Every plot of a process window. Those of a single gauge show the selected one, or else the first. */
export function WindowPlots({ window, selected, stale }: Props): ReactNode {
  const { name, kind, targetCdNm } = gaugeNamed(window, selected);
  const shared = { window, stale, selected: name };
  const gauge = `${name}, ${Number(targetCdNm.toFixed(1))} nm ${kind}`;
  return (
    <div
      className="window-plots"
      role="group"
      aria-label="Plots"
      tabIndex={0}
      data-stale={stale || undefined}
    >
      <Card {...shared} title="Exposure-defocus" table="limits" wide controls={<CornerFields />}>
        <WindowPlot window={window} selected={name} />
      </Card>
      <ChartCard {...shared} title="Bossung curves" detail={gauge} table="matrix" chartOf={bossungChart} />
      <ChartCard {...shared} title="Latitude against depth" table="latitude" chartOf={latitudeChart} />
      <ChartCard
        {...shared}
        title="Focus-exposure matrix"
        detail={`CD in nm of ${gauge}`}
        table="matrix"
        wide
        chartOf={matrixChart}
      />
      <ChartCard {...shared} title="NILS through focus" table="nils" chartOf={nilsChart} />
      {window.throughPitch && (
        <>
          <ChartCard {...shared} title="MEEF" table="summary" chartOf={meefChart} />
          <ChartCard
            {...shared}
            title="CD through pitch"
            detail={`${window.throughPitch.lineWidthNm} nm lines, uncorrected`}
            table="pitch"
            wide
            chartOf={pitchChart}
          />
        </>
      )}
    </div>
  );
}

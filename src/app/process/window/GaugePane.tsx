import { Button } from '@mantine/core';
import { IconPlus, IconTrash } from '@tabler/icons-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { GAUGE_COLUMNS } from '../../../catalogue/window-tables';
import { gaugeName } from '../../../metrics/process-window/gauge';
import type { GaugeWindow } from '../../../metrics/process-window/types';
import { EndFields } from '../../forms/EndFields';
import { CommandButton } from '../../shell/CommandButton';
import { editDocument, useDocument } from '../../state/document';
import type { Column } from '../../table/columns';
import { DataTable } from '../../table/DataTable';
import type { GaugeList } from './gauge-list';
import { GaugeCanvas } from './GaugeCanvas';

interface Props {
  readonly list: GaugeList;
  /** Only if they are current. */
  readonly measured?: readonly GaugeWindow[];
}

interface Row {
  readonly index: number;
  readonly name: string;
  readonly result?: GaugeWindow;
}

const FIGURES = GAUGE_COLUMNS.map(({ text, ...heading }): Column<Row> => ({
  ...heading,
  numeric: true,
  cell: ({ result }) => (result && text(result)?.replace('-', '−')) ?? '–',
}));

function GaugeTable({ list, measured }: Props): ReactNode {
  const rows = list.gauges.map((gauge, index): Row => {
    const name = gaugeName(gauge, index);
    return { index, name, result: measured?.find((each) => each.name === name) };
  });
  const nameColumn: Column<Row> = {
    label: 'Gauge',
    covers: ({ index }) => (list.faults[index] ? FIGURES.length : 0),
    cell: ({ index, name, result }) => (
      <button className="plain-button gauge-name" onClick={() => list.select(index)}>
        {name}{' '}
        <span className={list.faults[index] ? 'fault' : 'note'}>
          {list.faults[index] ? 'left out' : result?.kind}
        </span>
      </button>
    ),
  };
  return (
    <DataTable
      label="Gauges"
      columns={[nameColumn, ...FIGURES]}
      rows={rows}
      keyOf={({ index }) => index}
      isCurrent={({ index }) => index === list.selected}
    />
  );
}

/** The clip with its gauges, the selected gauge's ends, and the figures of all. */
export function GaugePane({ list, measured }: Props): ReactNode {
  const { gauges, selected } = list;
  const byHand = useDocument(({ document }) => document.gauges !== undefined);
  const gauge = gauges.at(selected);
  const copy = { label: 'Add a copy of the gauge', run: () => gauge && list.put(gauges.length, gauge) };
  const remove = { label: 'Delete the gauge', keys: ['Delete'], run: list.removeSelected };

  function onKeyDown(event: KeyboardEvent): void {
    if (!['Delete', 'Backspace'].includes(event.key) || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    list.removeSelected();
  }

  return (
    <section className="window-gauges" aria-label="Gauge editor" onKeyDown={onKeyDown}>
      <GaugeCanvas list={list} />
      <div className="gauge-controls">
        <div className="row">
          <span className="note">Drag across a line or a space to add a gauge.</span>
          <Button
            variant="default"
            size="compact-xs"
            disabled={!byHand}
            onClick={() => editDocument({ gauges: undefined })}
          >
            Automatic
          </Button>
          <CommandButton size={24} command={copy} icon={IconPlus} disabled={!gauge} />
          <CommandButton size={24} command={remove} icon={IconTrash} disabled={!gauge} />
        </div>
        {gauge && <EndFields key={selected} line={gauge} onChange={(line) => list.put(selected, line)} />}
      </div>
      <GaugeTable list={list} measured={measured} />
    </section>
  );
}

import { Input } from '@mantine/core';
import { IconChevronDown, IconChevronRight, IconSearch } from '@tabler/icons-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { CellSummary, LayoutSummary } from '../../geometry/layout/summary';
import { formatNumber } from '../format';
import { cellRows, type CellRow } from './cell-rows';
import { RowList } from './RowList';

interface Props {
  readonly summary: LayoutSummary;
  readonly cell: CellSummary;
  readonly onCell: (cell: CellSummary) => void;
}

export function CellTree({ summary, cell, onCell }: Props): ReactNode {
  const [search, setSearch] = useState('');
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(
    new Set(summary.topCells.length === 1 ? ['0'] : []),
  );
  const [path, setPath] = useState<string>();
  const rows = useMemo(() => cellRows(summary, unfolded, search), [summary, unfolded, search]);
  const atPath = rows.findIndex((row) => row.path === path && row.cell === cell);
  const chosen = atPath >= 0 ? atPath : rows.findIndex((row) => row.cell === cell);

  function choose(row: CellRow): void {
    setPath(row.path);
    onCell(row.cell);
  }

  function fold(row: CellRow | undefined, unfold: boolean): void {
    if (row?.unfolded === undefined) return;
    const next = new Set(unfolded);
    next[unfold ? 'add' : 'delete'](row.path);
    setUnfolded(next);
  }

  return (
    <>
      <div className="spread">
        <h3 className="caption">Cells</h3>
        <span className="note">
          {search.trim() && `${formatNumber(rows.length)} of `}
          {formatNumber(summary.cells.length)}
        </span>
      </div>
      <Input
        size="xs"
        aria-label="Search cells"
        placeholder="Search"
        autoComplete="off"
        leftSection={<IconSearch size={13} />}
        value={search}
        onChange={({ currentTarget }) => setSearch(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && rows.length > 0 && choose(rows[0])}
      />
      {rows.length === 0 ? (
        <p className="row-list note" style={{ padding: 8 }}>
          No cell has such a name.
        </p>
      ) : (
        <RowList
          label="Cells"
          role="tree"
          rows={rows}
          chosen={chosen}
          onChoose={choose}
          ariaOf={(row) => ({ 'aria-level': row.depth + 1, 'aria-expanded': row.unfolded })}
          onKey={(key) =>
            ['ArrowLeft', 'ArrowRight'].includes(key) && fold(rows[chosen], key === 'ArrowRight')
          }
        >
          {(row) => (
            <>
              <span
                className="fold-cell"
                style={{ marginLeft: 12 * Math.min(row.depth, 10) }}
                onClick={() => fold(row, !row.unfolded)}
              >
                {row.unfolded === true && <IconChevronDown size={13} />}
                {row.unfolded === false && <IconChevronRight size={13} />}
              </span>
              <span className="row-name" title={row.cell.name}>
                {row.cell.name}
              </span>
              {!row.cell.boxNm && <span className="note">empty</span>}
              {row.count !== undefined && <span className="note">× {formatNumber(row.count)}</span>}
            </>
          )}
        </RowList>
      )}
    </>
  );
}

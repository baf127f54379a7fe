import type { Grid } from '../backend';
import type { Allocations } from './heap';

/** Unused floats after each row. Without them, a column of a power-of-two grid falls into a few cache sets. */
export const ROW_PADDING = 16;

export interface WasmGrid extends Grid {
  readonly address: number;
  readonly rowBytes: number;
}

export function allocateGrid(allocations: Allocations, size: number): WasmGrid {
  const rowBytes = 4 * (size + ROW_PADDING);
  return { size, rowBytes, address: allocations.zeros(size * rowBytes) };
}

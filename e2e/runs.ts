import { expect, type Locator } from '@playwright/test';
import type { Workbench } from './workbench';

/** A DataTable's cells under one heading. */
export const column = (table: Locator, label: string) => table.locator(`td[data-column="${label}"]`);

/** Two lines in a small window, set up for quick runs. */
export async function openSmallClip(workbench: Workbench) {
  await workbench.openRectangles([0, 0, 100, 400], [200, 0, 90, 400]);
  await workbench.tab('Process');
  await workbench.type('Window', 1024);
  await workbench.tab('Optimise');
  await workbench.page.getByText('Draft', { exact: true }).click();
  await workbench.settled();
}

/** Waits for the run that it starts, and not for an earlier one's summary. */
export async function optimise(workbench: Workbench, button = 'Optimise') {
  await workbench.button(button).click();
  await expect(workbench.button('Stop')).toBeDisabled({ timeout: 90_000 });
  await workbench.finishedRun();
  return workbench.scores('after');
}

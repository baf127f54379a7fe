import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { expectAccessible, expectSaved } from './checks';
import { maskwright, SMALL_SCREEN, test, Workbench } from './workbench';

test.use(SMALL_SCREEN);

test('gauges are drawn, typed, deleted and kept, and the window follows them', async ({
  workbench,
  page,
}) => {
  await workbench.openRectangles([0, 0, 90, 500], [200, 0, 90, 500]);
  const [target] = await workbench.exported('Target as GLP');
  const view = page.getByRole('region', { name: 'Process window' });
  const rows = page.getByRole('table', { name: 'Gauges' }).locator('tbody tr');
  const measured = () => expect(view).toHaveAttribute('aria-busy', 'false');
  const open = async () => {
    await workbench.button('Process').click();
    await workbench.tab('Window');
  };
  const gauges = new Workbench(page, 'Gauge canvas');

  await open();
  await workbench.button('Cancel').click();
  await workbench.button('Measure again').click();
  await expect(view).toHaveAttribute('aria-busy', 'true');
  await measured();
  const automatic = await rows.count();
  const { depthOfFocusNm, gauges: placed } = maskwright('window', target, '--set', 'meefAndPitch=false');
  expect(automatic).toBe(placed.length);
  await expect(view.getByRole('definition').first()).toHaveText(`${Math.round(depthOfFocusNm)} nm`);
  await expect(view.locator('.main-svg').first()).toBeVisible();
  await expectAccessible(page, '.process-views');

  await gauges.drag([-120, 100], [-60, 100]);
  await expect(view.getByRole('status')).toContainText('crosses no edge');
  await workbench.type('B x', 120);
  await expect(view.getByRole('definition')).toHaveCount(0);
  await expect(workbench.button('Bossung curves as CSV')).toBeDisabled();
  await measured();
  await expect(rows.last().locator('[data-column=Target]')).toHaveText('90.0');

  await view.getByLabel('Corner defocus').fill('55');
  await workbench.press('Enter');
  // The corners need no new images.
  expect(await view.getAttribute('aria-busy')).toBe('false');
  const csv = await workbench.downloadOf(() => workbench.button('Bossung curves as CSV').click());
  expect(readFileSync(csv, 'utf8').trim().split('\n')).toHaveLength(1 + 121 * (automatic + 1));

  const { from, to } = placed[0];
  await gauges.click([(from.x + to.x) / 2, (from.y + to.y) / 2]);
  await expect(workbench.field('A x')).toHaveValue(String(from.x));
  await workbench.press('Delete');
  await expect(rows).toHaveCount(automatic);

  await expectSaved(page);
  await page.reload();
  await open();
  await rows.last().getByRole('button').click();
  await expect(workbench.field('B x')).toHaveValue('120');
  await workbench.button('Automatic').click();
  await expect(workbench.field('B x')).toHaveValue(String(placed.at(-1).to.x));
});

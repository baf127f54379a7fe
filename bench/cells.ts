import { readFileSync } from 'node:fs';
import { cellClips } from '../tests/support/contest';
import { sharedPath } from '../tests/support/shared';
import { cleanlinessRows, optimizeAndReferee } from './support/refereed';
import { atMost, reported, total, type Row } from './support/rows';

export default async function (): Promise<Row[]> {
  const results = await optimizeAndReferee(cellClips(), ['--effort', 'standard']);
  const prototype = JSON.parse(readFileSync(sharedPath('data/cells/prototype-scores.json'), 'utf8'));
  const ours = results.map(({ l2, pvb }) => l2 + pvb);
  const theirs = results.map(({ clip }) => prototype[`${clip}.glp`].l2 + prototype[`${clip}.glp`].pvb);
  return [
    ...results.map(({ clip }, i) => reported(`${clip}: (L2 + PVB) / prototype's`, ours[i] / theirs[i])),
    atMost("total (L2 + PVB) / prototype's", total(ours) / total(theirs), 1.03),
    atMost('EPE violations', total(results.map(({ epe }) => epe)), 0),
    ...cleanlinessRows('standard', results),
  ];
}

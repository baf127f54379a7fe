import { Option } from 'commander';
import { extname } from 'node:path';
import { boundingBox } from '../geometry/polygon';
import { CommandFiles } from './files';
import { placeClip, type ClipFlags, type LoadedClip } from './options/clip';
import type { CommonFlags } from './options/common';
import { extensionsOf, PlannedOutputs } from './options/outputs';
import { printJson, printNotices } from './print';

export interface ClipOutputFlags extends ClipFlags, CommonFlags {
  readonly out: string;
}

export const clipOutOption = (): Option => new Option('--out <CLIP>', `the clip (${extensionsOf('target')})`);

/** Checks `--out`, writes there the target of the clip that `load` gives, and says what it holds. */
export function writeClip(flags: ClipOutputFlags, load: (files: CommandFiles) => LoadedClip): void {
  const files = new CommandFiles();
  const outputs = new PlannedOutputs(files, flags).add(flags.out, 'target');
  // Only an image is of the window; the other formats hold a clip of any size.
  const isImage = extname(flags.out).toLowerCase() === '.png';
  const { name, clip, notices } = isImage ? placeClip(load(files), flags) : load(files);
  outputs.stage({ name, clip: { ...clip, mask: [] } });
  files.commit();
  printNotices(notices);
  const box = boundingBox(clip.target);
  const size = box ? ` in ${box.right - box.left} × ${box.top - box.bottom} nm` : '';
  if (flags.json) printJson({ polygons: clip.target.length, box });
  else console.log(`${flags.out}: ${clip.target.length} polygons${size}`);
}

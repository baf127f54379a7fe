import { Argument, Command } from 'commander';
import { sampleClip } from '../../catalogue/samples';
import { DEFAULT_PRESET, PRESETS, type PresetId } from '../../optics/presets';
import { pngOriginOption } from '../options/clip';
import { jsonOption } from '../options/common';
import { clipOutOption, writeClip, type ClipOutputFlags } from '../write-clip';

function run(preset: PresetId, flags: ClipOutputFlags): void {
  const clip = { target: sampleClip(preset), process: PRESETS[preset] };
  writeClip(flags, () => ({ path: preset, name: preset, clip, notices: [] }));
}

export const sampleCommand = (): Command =>
  new Command('sample')
    .description("write a preset's sample clip")
    .addArgument(
      new Argument('[PRESET]', 'the process').choices(Object.keys(PRESETS)).default(DEFAULT_PRESET),
    )
    .addOption(clipOutOption().makeOptionMandatory())
    .addOption(pngOriginOption())
    .addOption(jsonOption())
    .action(run);

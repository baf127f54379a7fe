import { useState, type ReactNode } from 'react';
import { imageOriginOf } from '../../catalogue/export-source';
import type { ImportOptions } from '../../catalogue/import-file';
import { ChoiceField, choicesOf } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { currentDocument } from '../state/document';
import { FlatChooser } from './FlatChooser';

type ImageOptions = Required<Pick<ImportOptions, 'pixelNm' | 'invert' | 'imageOrigin'>>;

/** A PNG, PBM or PGM target says neither how large a pixel is nor which tone is the shapes. */
export default function ImagePicker({ file }: { readonly file: File }): ReactNode {
  const [options, setOptions] = useState<ImageOptions>(() => ({
    pixelNm: 1,
    invert: false,
    imageOrigin: imageOriginOf(currentDocument().process),
  }));
  return (
    <FlatChooser file={file} role="target" options={options}>
      <h3 className="caption">Image</h3>
      <NumberField
        label="Pixel size"
        unit="nm"
        value={options.pixelNm}
        onCommit={(pixelNm) => setOptions({ ...options, pixelNm })}
      />
      <ChoiceField
        label="Shapes are"
        value={options.invert ? 'dark' : 'bright'}
        choices={choicesOf({ bright: 'Bright pixels', dark: 'Dark pixels' })}
        onChange={(tone) => setOptions({ ...options, invert: tone === 'dark' })}
      />
      <ChoiceField
        label="First row"
        value={options.imageOrigin}
        choices={choicesOf({ top: 'At the top', bottom: 'At the bottom' })}
        onChange={(imageOrigin) => setOptions({ ...options, imageOrigin })}
      />
      <p className="note">
        Shapes follow the pixels' edges exactly, from the origin at the lower left corner.
      </p>
    </FlatChooser>
  );
}

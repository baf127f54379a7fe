import { validateProcess, type Process } from '../../optics/process';
import { outerSigma, SOURCE_PARAMETERS, toFreeform, type Source } from '../../optics/source';
import { currentDocument, editDocument } from './document';

const MODIFIED = ', modified';

/** Throws an InputError that names an impossible setting, and then changes nothing. */
export function editProcess(change: Partial<Record<keyof Process, unknown>>): void {
  const { process } = currentDocument();
  const name = process.name.endsWith(MODIFIED) ? process.name : `${process.name.slice(0, 180)}${MODIFIED}`;
  editDocument({ process: validateProcess({ ...process, name, ...change }) });
}

/** Another shape with the same radii, as far as it has them. */
export function reshapedSource(source: Source, shape: Source['shape']): Source {
  if (shape === 'freeform') return source.shape === shape ? source : toFreeform(source);
  const sigmaOuter = source.shape === 'freeform' ? Number(outerSigma(source).toFixed(2)) : outerSigma(source);
  if (shape === 'conventional') return { shape, sigma: sigmaOuter };
  const outer = Math.max(0.3, sigmaOuter);
  const radii =
    source.shape === 'conventional' || source.shape === 'freeform'
      ? { sigmaInner: Number(((2 / 3) * outer).toFixed(2)), sigmaOuter: outer }
      : { sigmaInner: source.sigmaInner, sigmaOuter };
  return { shape, ...SOURCE_PARAMETERS[shape].parse(radii) } as Source;
}

import { gzipSync } from 'fflate';
import { inFile, InputError, isInputError } from '../core/errors';
import { fromBase64, toBase64 } from '../formats/base64';
import { Inflater } from '../formats/inflate';
import { readProject, writeProject } from './project-file';
import type { Project, ProjectClip } from './project/types';

/** Of the wrapping: a project file, gzipped, in URL-safe base 64. The file inside has a version of its own. */
const LINK_VERSION = 1;
/** Browsers take far more, but mail and chat programs cut long links. */
export const MAX_LINK_CHARACTERS = 8000;

export interface ClipLink {
  /** What follows `#clip=`. */
  readonly code: string;
  /** The clip has a mask that did not fit. */
  readonly maskLeftOut: boolean;
}

function encode(clip: ProjectClip, { solver }: Project): string {
  // What the reader's machine starts by itself, and on which device, is not for the sender to say.
  const settings = { ...solver, keepOptimising: false, backend: 'auto' } as const;
  const file = writeProject({ clip: { ...clip, runId: undefined }, solver: settings, runs: [] });
  const text = toBase64(gzipSync(file, { level: 9, mtime: 0 }));
  return `${LINK_VERSION}.${text.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** The clip, its process and the solver's settings, without the runs. */
export function writeLink(project: Project): ClipLink {
  const { clip } = project;
  const whole = encode(clip, project);
  if (whole.length <= MAX_LINK_CHARACTERS) return { code: whole, maskLeftOut: false };
  const code = clip.mask ? encode({ ...clip, mask: undefined, maskOrigin: undefined }, project) : whole;
  if (code.length <= MAX_LINK_CHARACTERS) return { code, maskLeftOut: true };
  const subject =
    clip.process.optics.kind === 'imported' ? 'With its imported kernels, the clip' : 'The clip';
  throw new InputError(
    `${subject} is too large for a link: it needs ${code.length} characters, and the limit is ${MAX_LINK_CHARACTERS}. Save the project and send the file.`,
  );
}

function unwrap(code: string): Uint8Array {
  const damaged = new InputError(
    'it is damaged or cut short; ask for the whole link, or for a project file.',
  );
  const [, version, text] = /^(\d{1,6})\.(.*)$/s.exec(code) ?? [];
  if (Number(version) > LINK_VERSION) {
    throw new InputError(
      `it is version ${version}, and this Maskwright reads up to version ${LINK_VERSION}; update Maskwright to open it.`,
    );
  }
  if (code.length > MAX_LINK_CHARACTERS) {
    throw new InputError(`it is longer than the limit of ${MAX_LINK_CHARACTERS} characters.`);
  }
  if (Number(version) !== LINK_VERSION || !/^[\w-]+$/.test(text) || text.length % 4 === 1) throw damaged;
  const bytes = fromBase64(text.replaceAll('-', '+').replaceAll('_', '/'));
  try {
    return new Inflater(bytes.length).gunzip(bytes);
  } catch (error) {
    throw isInputError(error) ? damaged : error;
  }
}

export function readLink(code: string): Project {
  return inFile('The link cannot be opened', () => readProject(unwrap(code)));
}

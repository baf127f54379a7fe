import { contacts } from './contacts';
import type { LayoutGenerator } from './generator';
import { lineEnds } from './line-ends';
import { lines } from './lines';
import { metal } from './metal';

export type { GeneratorSettings, LayoutGenerator } from './generator';

export const GENERATORS: readonly LayoutGenerator[] = [lines, contacts, lineEnds, metal];

import { InputError, messageOf } from '../core/errors';
import { decodeText, encodeText, lineNumberAt } from './text';

export function readJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  try {
    return JSON.parse(text);
  } catch (error) {
    // Engines word this differently, and name the position for most mistakes only.
    const complaint = messageOf(error).replace(/\s+/g, ' ');
    const position = / in JSON at position (\d+).*/.exec(complaint);
    const place = position ? `line ${lineNumberAt(text, Number(position[1]))}` : 'the file';
    const cause = complaint.slice(0, position?.index).replace(' is not valid JSON', '');
    throw new InputError(`${place} is not valid JSON (${cause}).`);
  }
}

export function writeJson(value: unknown): Uint8Array {
  return encodeText(`${JSON.stringify(value, undefined, 2)}\n`);
}

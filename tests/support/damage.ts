import fc from 'fast-check';
import { expect } from 'vitest';
import { isInputError } from '../../src/core/errors';

export const SEEDED = { seed: 193, numRuns: 200 };

/** Every truncation and many mutations of `bytes` must give a result or a one-line InputError. */
export function expectToSurviveDamage(bytes: Uint8Array, read: (bytes: Uint8Array) => unknown): void {
  const attempt = (damaged: Uint8Array): void => {
    try {
      read(damaged);
    } catch (error) {
      if (!isInputError(error)) throw error;
      expect(error.message).toMatch(/^.{10,400}\.$/);
    }
  };
  read(bytes);
  const step = Math.ceil(bytes.length / 500);
  for (let length = 0; length < bytes.length; length += step) attempt(bytes.slice(0, length));
  const edit = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const damaged = bytes.slice();
      for (const [at, value] of edits) damaged[at] = value;
      attempt(damaged);
    }),
    { ...SEEDED, numRuns: 500 },
  );
}

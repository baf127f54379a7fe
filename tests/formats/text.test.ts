import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromBase64, toBase64 } from '../../src/formats/base64';
import { writeCsv } from '../../src/formats/csv';
import { writeNpy } from '../../src/formats/npy';
import { decodeText, parseDecimal } from '../../src/formats/text';
import { SEEDED } from '../support/damage';

describe('decodeText', () => {
  const text = 'RECT 1 2 /* 5 µm, café */\nENDMSG\n';
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');
  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16 BE with a mark', utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 LE without one', utf16(text)],
    ['UTF-16 BE without one', utf16(text).swap16()],
    ['a legacy code page', Buffer.from(text, 'latin1')],
    ['CRLF and an end-of-file mark', Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it('stays with UTF-8 despite a stray byte', () => {
    expect(decodeText(Uint8Array.of(0xe9, ...Buffer.from(text)))).toBe(`\ufffd${text}`);
  });
});

describe('parseDecimal', () => {
  it('reads any number with a point or a comma', () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(parseDecimal(` ${value} `)).toBe(value + 0);
        expect(parseDecimal(String(value).replace('.', ','))).toBe(value + 0);
      }),
      SEEDED,
    );
  });

  it.each(['', ' ', '1,2,3', '1.000,5', '0x10', '12nm', 'Infinity', '1e999', '-', '1 2'])(
    'refuses "%s"',
    (text) => expect(parseDecimal(text)).toBeUndefined(),
  );
});

it('round-trips base 64 as Node writes it', () => {
  const bytes = Uint8Array.from({ length: 20_001 }, (_, i) => i * i);
  expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
  expect(fromBase64(toBase64(bytes))).toEqual(bytes);
});

it('keeps formulas in a CSV as text, and negative numbers as numbers', () => {
  const rows = [
    { name: '=1+1', epe: -3 },
    { name: '@a "b", c' },
    { name: 'a;+cmd', extra: true },
    { name: ' -2' },
  ];
  expect(decodeText(writeCsv(rows))).toBe(
    `name,epe,extra\n'=1+1,-3,\n"'@a ""b"", c",,\n"a;'+cmd",,true\n' -2,,\n`,
  );
});

it('writes a NumPy array with an aligned header', () => {
  const bytes = Buffer.from(writeNpy(2, Float32Array.of(9, 1, 2, 3, 4).subarray(1)));
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString('latin1', 0, 8)).toBe('\x93NUMPY\x01\x00');
  expect(bytes.toString('latin1', 10, start)).toMatch(
    /^{'descr': '<f4', 'fortran_order': False, 'shape': \(2, 2\), } *\n$/,
  );
  expect([start % 64, bytes.length - start, bytes.readFloatLE(start + 4)]).toEqual([0, 16, 2]);
});

const REMAINDERS = new Int32Array(256).map((_, value) => {
  for (let round = 0; round < 8; round++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

/** The CRC-32 of gzip, zip and PNG, continuing from the checksum of whatever came before. */
export function crc32(bytes: Uint8Array, before = 0): number {
  let state = ~before;
  for (let at = 0; at < bytes.length; at++) state = (state >>> 8) ^ REMAINDERS[(state ^ bytes[at]) & 255];
  return ~state >>> 0;
}

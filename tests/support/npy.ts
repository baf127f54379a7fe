/** The rows of a square float32 or uint8 NumPy array. */
export function npyRows(bytes: Uint8Array): number[][] {
  const start = 10 + bytes[8] + 256 * bytes[9];
  const [, type, size] =
    /'descr': '(.*?)'.*\((\d+),/.exec(Buffer.from(bytes.subarray(10, start)).toString()) ?? [];
  const body = new Uint8Array(bytes.subarray(start));
  const [data, n] = [type === '<f4' ? new Float32Array(body.buffer) : body, Number(size)];
  return Array.from({ length: n }, (_, y) => [...data.subarray(y * n, (y + 1) * n)]);
}

/** A square matrix by rows. `im` is all zeros for a real one. */
export interface HermitianMatrix {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export interface Eigensystem {
  /** In falling order. */
  readonly values: number[];
  /** The unit eigenvector of `values[rank]`. Each costs size², so ask only for those in use. */
  vector(rank: number): ComplexVector;
}

/**
 * Householder reduction and implicit QL. Only the lower triangle is read, and it is overwritten.
 * The matrix libraries for JavaScript have no complex solver, and a real embedding costs eight times as much.
 */
export function hermitianEigensystem(matrix: HermitianMatrix): Eigensystem {
  const { size, re, im } = matrix;
  const reflectors: ComplexVector[] = [];
  for (let column = 0; column < size - 2; column++) reflectors.push(clearColumn(matrix, column));

  // Unit factors on the basis vectors make the subdiagonal real.
  const diagonal = Float64Array.from({ length: size }, (_, i) => re[i * size + i]);
  const subdiagonal = new Float64Array(size);
  const phases = new Float64Array(size);
  for (let i = 1; i < size; i++) {
    const at = i * size + i - 1;
    subdiagonal[i - 1] = Math.hypot(re[at], im[at]);
    phases[i] = phases[i - 1] + Math.atan2(im[at], re[at]);
  }
  const rows = diagonalise(diagonal, subdiagonal);
  const order = Array.from(diagonal.keys()).sort((a, b) => diagonal[b] - diagonal[a]);
  return {
    values: order.map((i) => diagonal[i]),
    vector(rank) {
      const row = rows[order[rank]];
      const vector = {
        re: row.map((v, i) => v * Math.cos(phases[i])),
        im: row.map((v, i) => v * Math.sin(phases[i])),
      };
      for (let column = reflectors.length - 1; column >= 0; column--)
        reflect(vector, reflectors[column], column + 1);
      return vector;
    },
  };
}

/** Applies I − u·uᴴ, with |u|² = 2, from both sides, so that the column is zero below its subdiagonal. Returns u. */
function clearColumn({ size, re, im }: HermitianMatrix, column: number): ComplexVector {
  const first = column + 1;
  const [ur, ui, wr, wi] = Array.from({ length: 4 }, () => new Float64Array(size));
  let squares = 0;
  for (let i = first; i < size; i++) {
    ur[i] = re[i * size + column];
    ui[i] = im[i * size + column];
    squares += ur[i] ** 2 + ui[i] ** 2;
  }
  if (squares < 1e-200) return { re: ur.fill(0), im: ui.fill(0) };
  const [norm, head] = [Math.sqrt(squares), Math.hypot(ur[first], ui[first])];
  const [cos, sin] = head > 0 ? [ur[first] / head, ui[first] / head] : [1, 0];
  re[first * size + column] = -norm * cos;
  im[first * size + column] = -norm * sin;
  ur[first] += norm * cos;
  ui[first] += norm * sin;
  const scale = 1 / Math.sqrt(squares + norm * head);
  for (let i = first; i < size; i++) {
    ur[i] *= scale;
    ui[i] *= scale;
  }

  // w = A·u − ½(uᴴ·A·u)·u, and then A −= u·wᴴ + w·uᴴ.
  for (let i = first; i < size; i++) {
    const [row, a, b] = [i * size, ur[i], ui[i]];
    let [sumRe, sumIm] = [re[row + i] * a, re[row + i] * b];
    for (let j = first; j < i; j++) {
      const r = re[row + j],
        m = im[row + j];
      sumRe += r * ur[j] - m * ui[j];
      sumIm += r * ui[j] + m * ur[j];
      wr[j] += r * a + m * b;
      wi[j] += r * b - m * a;
    }
    wr[i] += sumRe;
    wi[i] += sumIm;
  }
  let half = 0;
  for (let i = first; i < size; i++) half += (ur[i] * wr[i] + ui[i] * wi[i]) / 2;
  for (let i = first; i < size; i++) {
    wr[i] -= half * ur[i];
    wi[i] -= half * ui[i];
    const [row, a, b, c, d] = [i * size, ur[i], ui[i], wr[i], wi[i]];
    for (let j = first; j <= i; j++) {
      re[row + j] -= a * wr[j] + b * wi[j] + c * ur[j] + d * ui[j];
      im[row + j] -= b * wr[j] - a * wi[j] + d * ur[j] - c * ui[j];
    }
  }
  return { re: ur, im: ui };
}

function reflect({ re, im }: ComplexVector, u: ComplexVector, first: number): void {
  let [dotRe, dotIm] = [0, 0];
  for (let i = first; i < re.length; i++) {
    dotRe += u.re[i] * re[i] + u.im[i] * im[i];
    dotIm += u.re[i] * im[i] - u.im[i] * re[i];
  }
  for (let i = first; i < re.length; i++) {
    re[i] -= u.re[i] * dotRe - u.im[i] * dotIm;
    im[i] -= u.re[i] * dotIm + u.im[i] * dotRe;
  }
}

/** Turns the diagonal of a real tridiagonal matrix into its eigenvalues, and returns the eigenvectors. */
function diagonalise(d: Float64Array, e: Float64Array): Float64Array[] {
  const size = d.length;
  const rows = Array.from({ length: size }, (_, i) => new Float64Array(size).fill(1, i, i + 1));
  const negligible = 1e-15 * d.reduce((norm, value, i) => Math.max(norm, Math.abs(value) + e[i]), 0);
  for (let low = 0; low < size;) {
    let high = low;
    while (Math.abs(e[high]) > negligible) high++;
    if (high === low) {
      low++;
      continue;
    }
    const ratio = (d[low + 1] - d[low]) / (2 * e[low]);
    const shift = d[low] - e[low] / (ratio + (ratio < 0 ? -1 : 1) * Math.hypot(ratio, 1));
    // Each rotation of rows i and i + 1 chases the bulge one place up.
    let [keep, bulge] = [d[high] - shift, e[high - 1]];
    for (let i = high - 1; i >= low; i--) {
      const length = Math.hypot(keep, bulge);
      const [cos, sin] = length > 0 ? [keep / length, bulge / length] : [1, 0];
      if (i < high - 1) e[i + 1] = length;
      const [upper, lower, off] = [d[i], d[i + 1], e[i]];
      d[i] = cos * cos * upper - 2 * cos * sin * off + sin * sin * lower;
      d[i + 1] = upper + lower - d[i];
      keep = e[i] = cos * sin * (upper - lower) + (cos * cos - sin * sin) * off;
      if (i > low) {
        bulge = sin * e[i - 1];
        e[i - 1] *= cos;
      }
      rotate(rows[i], rows[i + 1], cos, sin);
    }
  }
  return rows;
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let k = 0; k < a.length; k++) {
    const x = a[k],
      y = b[k];
    a[k] = cos * x - sin * y;
    b[k] = sin * x + cos * y;
  }
}

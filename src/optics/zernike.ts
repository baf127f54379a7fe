export const MAX_ZERNIKE = 36;

const NAMES = [
  'Tilt x',
  'Tilt y',
  'Defocus',
  'Astigmatism 0°',
  'Astigmatism 45°',
  'Coma x',
  'Coma y',
  'Spherical',
  'Trefoil x',
  'Trefoil y',
];

/** Such as "Z7 Coma x". */
export function zernikeName(index: number): string {
  return `Z${index} ${NAMES[index - 2] ?? ''}`.trim();
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** A polynomial in the Fringe numbering, which reaches 1 at the pupil's rim. */
export function fringeZernike(index: number): (x: number, y: number) => number {
  const group = Math.ceil(Math.sqrt(index));
  const azimuthal = (group ** 2 - index + 1) >> 1;
  const isSine = (group ** 2 - index) % 2 === 1;
  const terms = group - 1 - azimuthal;
  // The radial polynomial over ρ^azimuthal, in falling powers of ρ².
  const coefficients = Array.from(
    { length: terms + 1 },
    (_, k) =>
      ((-1) ** k * factorial(2 * terms + azimuthal - k)) /
      (factorial(k) * factorial(terms + azimuthal - k) * factorial(terms - k)),
  );
  return (x, y) => {
    let radial = 0,
      re = 1,
      im = 0;
    for (const coefficient of coefficients) radial = radial * (x * x + y * y) + coefficient;
    for (let power = 0; power < azimuthal; power++) {
      const turned = re * x - im * y;
      im = re * y + im * x;
      re = turned;
    }
    return radial * (isSine ? im : re);
  };
}

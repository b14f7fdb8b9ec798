/** Sums of fractions differ in their last digits with the order of addition. */
const TOLERANCE = 1e-9;

function agree(a: number, b: number): boolean {
  if (Number.isInteger(a) && Number.isInteger(b)) return a === b;
  return Math.abs(a - b) <= TOLERANCE * Math.max(Math.abs(a), Math.abs(b));
}

/** Throws unless whole numbers are the same and fractions agree to nine digits. */
export function checkAnswer(label: string, actual: number[], expected: number[]): void {
  const same = actual.length === expected.length && actual.every((x, i) => agree(x, expected[i]!));
  if (!same) throw new Error(`${label} answered [${actual}], where [${expected}] was expected.`);
}

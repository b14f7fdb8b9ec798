/** The factors that training starts from. They are drawn as Spark's are, so a seed gives its model. */
import { XorShiftRandom } from '../../../common/sql/functions/math/generators.ts';

/** The seeds of the users and of the items. */
export function seedsOfSides(seed: number): [bigint, bigint] {
  const random = new XorShiftRandom(BigInt(seed));
  const nextLong = () => (BigInt(random.nextInt()) << 32n) + BigInt(random.nextInt());
  return [nextLong(), nextLong()];
}

/** `count` vectors of length 1, in directions that are equally likely. */
export function initialFactors(seed: bigint, block: number, count: number, rank: number) {
  const random = new XorShiftRandom(mixed(seed ^ BigInt(block)));
  const values = new Float32Array(count * rank);
  for (let start = 0; start < values.length; start += rank) {
    let squares = 0;
    for (let i = start; i < start + rank; i++) squares += (values[i] = random.nextGaussian()) ** 2;
    for (let i = start; i < start + rank; i++) values[i]! /= Math.sqrt(squares);
  }
  return values;
}

/** Scala's `byteswap64`. */
function mixed(value: bigint): bigint {
  const factor = 0x9e3775cd9e3775cdn;
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, value * factor);
  return BigInt.asIntN(64, bytes.getBigInt64(0, true) * factor);
}

/** The seeds of a repeated test: a few in `npm test`, and all in `npm run test:faults`. */
export function runsOf({ quick, full }: { quick: number; full: number }): number[] {
  return Array.from({ length: process.env.KINDLING_ALL_SEEDS ? full : quick }, (_, seed) => seed);
}

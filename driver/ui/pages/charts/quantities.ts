/** What the vertical axis of a chart can measure. */
import { brief, bytes, duration } from '../format.ts';

export interface Quantity {
  format(value: number): string;
  /** Rising. An axis ends at a round number of one of these. */
  units: number[];
}

export const AMOUNT: Quantity = { format: brief, units: [1] };
export const TIME: Quantity = { format: duration, units: [1, 60_000, 3_600_000, 86_400_000] };
export const SIZE: Quantity = { format: bytes, units: [1, 2 ** 10, 2 ** 20, 2 ** 30, 2 ** 40] };

/** The end of an axis that has room for `most`. Its half is round too. */
export function topOf(most: number, { units }: Quantity): number {
  const unit = units.findLast((each) => each <= most) ?? 1;
  const scale = unit * 10 ** Math.floor(Math.log10(Math.max(most / unit, 1)));
  return scale * ([2, 4, 6, 8].find((step) => step * scale >= most) ?? 10);
}

/**
 * A timestamp is stored as seconds since 2015 began in its writer's zone, and nanoseconds. As in
 * Spark, the zones are those of the machines and not of the sessions, and a reader in another zone
 * sees the same wall clock.
 */
import { daysOf, microsOf, midnightOf, secondsOf } from '../../../common/sql/datetime/calendar.ts';
import { toLocal, toUtc } from '../../../common/sql/datetime/index.ts';
import {
  FIRST_MODERN_MICROS,
  fromHybridMicros,
  standardOffset,
  toHybridMicros,
} from '../../../common/sql/datetime/julian.ts';

const ORIGIN = midnightOf(daysOf(2015, 1, 1));

let systemZone: string | undefined;

export function machineZone(): string {
  return (systemZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone);
}

/** Before 1970, Java's writer rounds the seconds up if there is a millisecond or more besides. */
const isRoundedUp = (seconds: number, micro: number) => seconds < 0 && micro >= 1000;

export function timestampDecoder(writerZone: string, readerZone: string, isHybrid: boolean) {
  const origin = secondsOf(toUtc(ORIGIN, writerZone));
  const asMeant = (micros: bigint) => {
    if (micros >= FIRST_MODERN_MICROS) return micros;
    if (isHybrid) return fromHybridMicros(micros, writerZone);
    return toUtc(micros + standardOffset(writerZone), writerZone);
  };
  return (stored: number, packedNanos: number): bigint => {
    // The lowest three bits count the zeros that were dropped, less one.
    const zeros = packedNanos & 7;
    const micro = Math.floor((Math.floor(packedNanos / 8) * 10 ** (zeros && zeros + 1)) / 1000);
    const seconds = origin + stored;
    const micros = asMeant(microsOf(isRoundedUp(seconds, micro) ? seconds - 1 : seconds, micro));
    return writerZone === readerZone ? micros : toUtc(toLocal(micros, writerZone), readerZone);
  };
}

export function timestampEncoder(zone: string) {
  const origin = secondsOf(toUtc(ORIGIN, zone));
  return (value: bigint): [stored: number, packedNanos: number] => {
    const micros = toHybridMicros(value, zone);
    const seconds = secondsOf(micros);
    const micro = Number(micros - microsOf(seconds, 0));
    let [digits, zeros] = [micro, 2];
    for (; digits > 0 && digits % 10 === 0 && zeros < 7; digits /= 10) zeros++;
    return [
      (isRoundedUp(seconds, micro) ? seconds + 1 : seconds) - origin,
      micro && digits * 8 + zeros,
    ];
  };
}

/** Rounded up, such a value cannot be told from the one a second later. */
export const isAmbiguous = (micros: bigint): boolean => micros < 0n && micros >= -999_000n;

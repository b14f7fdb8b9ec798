/** Takes text apart by a pattern, as strictly as Java does, but in any case. */
import { MONTH_NAMES } from '../calendar.ts';
import { matchZoneName } from '../zones/names.ts';
import { findZone, type Zone } from '../zones/zone.ts';
import { ERAS, namesOf } from './printer.ts';
import type { FieldToken, Token } from './tokens.ts';

/** The numbers that were found, by their letters, and the zone. */
export class Found {
  u: number | undefined;
  y: number | undefined;
  G: number | undefined;
  M: number | undefined;
  d: number | undefined;
  D: number | undefined;
  a: number | undefined;
  H: number | undefined;
  h: number | undefined;
  K: number | undefined;
  k: number | undefined;
  m: number | undefined;
  s: number | undefined;
  S: number | undefined;
  zone: Zone | undefined;
  offset: Zone | undefined;
}

type Letter = Exclude<keyof Found, 'zone' | 'offset'>;

/** Gives the position after what it read, or `FAILED`. */
export type Scanner = (text: string, at: number, found: Found) => number;

const FAILED = -1;
const MAX_DIGITS = 19;

export function scannerOf(tokens: Token[]): Scanner {
  const scanners = tokens.map((token, i): Scanner => {
    if (token.kind === 'text') return textScanner(token.text);
    if (token.kind === 'optional') return optionalScanner(scannerOf(token.tokens));
    return fieldScanner(token, reservedDigits(tokens, i + 1));
  });
  return (text, at, found) => {
    for (let i = 0; i < scanners.length && at !== FAILED; i++) at = scanners[i]!(text, at, found);
    return at;
  };
}

function hasFixedWidth({ letter, count }: FieldToken): boolean {
  if (letter === 'S') return count === 1;
  return letter === 'D' ? count === 3 : count === 2 && 'uyMLdHhKkms'.includes(letter);
}

/** In `yyyyMMdd`, the year leaves four digits for the numbers that follow it directly. */
function reservedDigits(tokens: Token[], from: number): number {
  let digits = 0;
  for (const token of tokens.slice(from)) {
    if (token.kind !== 'field' || !hasFixedWidth(token)) break;
    digits += token.count;
  }
  return digits;
}

function optionalScanner(scan: Scanner): Scanner {
  return (text, at, found) => {
    const trial = Object.assign(new Found(), found);
    const end = scan(text, at, trial);
    if (end === FAILED) return at;
    Object.assign(found, trial);
    return end;
  };
}

function textScanner(expected: string): Scanner {
  const lower = expected.toLowerCase();
  return (text, at) => {
    const end = at + expected.length;
    const matches = text.startsWith(expected, at) || text.slice(at, end).toLowerCase() === lower;
    return matches ? end : FAILED;
  };
}

function fieldScanner(token: FieldToken, reserved: number): Scanner {
  const { count } = token;
  const letter = token.letter.replace('L', 'M');
  if (letter === 'G') return nameScanner('G', ERAS[count === 4 ? 'long' : 'short'], 0);
  if (letter === 'a') return nameScanner('a', ['AM', 'PM'], 0);
  if (letter === 'M' && count > 2) return nameScanner('M', namesOf(MONTH_NAMES, count), 1);
  if (letter === 'S') return fractionScanner(count);
  if (letter === 'V' || letter === 'z') return zoneScanner(letter === 'z');
  if ('OXxZ'.includes(letter)) return offsetScanner(letter, count);

  const isYear = letter === 'u' || letter === 'y';
  if (hasFixedWidth(token))
    return digitsScanner(letter as Letter, count, count, 0, isYear ? 2000 : 0);
  if (isYear) return yearScanner(letter, count, reserved);
  return digitsScanner(letter as Letter, count, count === 1 ? MAX_DIGITS : 3, reserved, 0);
}

/** A field that is given twice must be the same both times. */
function keep(found: Found, letter: Letter, value: number, end: number): number {
  return (found[letter] ??= value) === value ? end : FAILED;
}

function countDigits(text: string, at: number, most: number): number {
  let count = 0;
  for (; count < most; count++) {
    const code = text.charCodeAt(at + count);
    if (!(code >= 48 && code <= 57)) break;
  }
  return count;
}

function numberAt(text: string, at: number, width: number): number {
  let value = 0;
  for (let i = at; i < at + width; i++) value = value * 10 + text.charCodeAt(i) - 48;
  return value;
}

/** How many digits a number takes here, or 0 if there are too few. */
function widthAt(text: string, at: number, least: number, most: number, reserved: number): number {
  const available = countDigits(text, at, most + reserved);
  return available < least ? 0 : Math.max(least, available - reserved);
}

function digitsScanner(
  letter: Letter,
  least: number,
  most: number,
  reserved: number,
  base: number,
): Scanner {
  return (text, at, found) => {
    const width = widthAt(text, at, least, most, reserved);
    return width ? keep(found, letter, base + numberAt(text, at, width), at + width) : FAILED;
  };
}

/** From four letters on, a year has a plus sign exactly when it has more digits than letters. */
function yearScanner(letter: Letter, count: number, reserved: number): Scanner {
  return (text, at, found) => {
    const sign = text[at] === '-' || text[at] === '+' ? text[at++] : '';
    const width = widthAt(text, at, count, MAX_DIGITS, reserved);
    if (!width) return FAILED;
    const size = numberAt(text, at, width);
    if (sign === '-') return size === 0 ? FAILED : keep(found, letter, -size, at + width);
    const needsPlus = count >= 4 && width > count;
    return needsPlus === (sign === '+') ? keep(found, letter, size, at + width) : FAILED;
  };
}

function fractionScanner(count: number): Scanner {
  return (text, at, found) => {
    const width = countDigits(text, at, count);
    if (!width) return FAILED;
    return keep(found, 'S', numberAt(text, at, width) * 10 ** (9 - width), at + width);
  };
}

function nameScanner(letter: Letter, names: string[], first: number): Scanner {
  const lowerNames = names.map((name) => name.toLowerCase());
  const longest = Math.max(...names.map((name) => name.length));
  return (text, at, found) => {
    const ahead = text.slice(at, at + longest).toLowerCase();
    const index = lowerNames.findIndex((name) => ahead.startsWith(name));
    return index < 0 ? FAILED : keep(found, letter, first + index, at + names[index]!.length);
  };
}

/** By the number of letters. */
const OFFSET_SHAPES = [
  String.raw`[+-]\d\d(?:\d\d)?`,
  String.raw`[+-]\d{4}`,
  String.raw`[+-]\d\d:\d\d`,
  String.raw`[+-]\d{4}(?:\d\d)?`,
  String.raw`[+-]\d\d:\d\d(?::\d\d)?`,
];

function offsetShape(letter: string, count: number): string {
  if (letter === 'O' && count === 1) return String.raw`GMT(?:[+-]\d\d?(?::\d\d){0,2})?`;
  if (letter === 'O' || (letter === 'Z' && count === 4)) return `GMT(?:${OFFSET_SHAPES[4]})?`;
  if (letter === 'Z') return count === 5 ? offsetShape('X', 5) : offsetShape('x', 2);
  return OFFSET_SHAPES[count - 1] + (letter === 'X' ? '|Z' : '');
}

function matchAt(shape: RegExp, text: string, at: number): string | undefined {
  shape.lastIndex = at;
  return shape.exec(text)?.[0];
}

function offsetScanner(letter: string, count: number): Scanner {
  const shape = new RegExp(offsetShape(letter, count), 'iy');
  return (text, at, found) => {
    const id = matchAt(shape, text, at);
    if (id === undefined) return FAILED;
    found.offset = findZone(id.toUpperCase());
    return found.offset ? at + id.length : FAILED;
  };
}

const OFFSET_ID = new RegExp(`(?:UTC|GMT|UT)?${OFFSET_SHAPES[4]}|UTC|GMT|UT|Z(?![a-z])`, 'iy');
/** Three capitals are an abbreviation, but for the few regions that are named by one. */
const REGION_ID = /[CEMW]ET\b|(?![A-Z]{3}\b)[A-Z]\w+(?:\/[\w+-]+)*/y;

function zoneScanner(readsNames: boolean): Scanner {
  const byId = (id: string | undefined) => {
    const zone = id === undefined ? undefined : findZone(id);
    return zone && { zone, length: id!.length };
  };
  return (text, at, found) => {
    const match =
      byId(matchAt(OFFSET_ID, text, at)?.toUpperCase()) ??
      byId(matchAt(REGION_ID, text, at)) ??
      (readsNames ? matchZoneName(text.slice(at)) : undefined);
    if (!match) return FAILED;
    found.zone = match.zone;
    return at + match.length;
  };
}

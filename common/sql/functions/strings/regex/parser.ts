/** Reads the syntax of `java.util.regex.Pattern`. Text that is not in it throws a `SyntaxError`. */
import { unsupported } from '../../../errors.ts';
import {
  type CharacterSet,
  complement,
  EVERYTHING,
  inAnyCase,
  intersection,
  propertySet,
  setOf,
  union,
} from './character-sets.ts';
import type { Anchor, Node, Tree } from './tree.ts';

const CONTROLS: Record<string, number> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const SHORTHANDS: Record<string, string> = { d: 'Digit', s: 'Space', w: 'Word' };
const SPACES: Record<string, string> = {
  h: ' \\t\\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
  v: '\\n-\\r\\x85\\u2028\\u2029',
};
const ANCHORS: Record<string, Anchor> = {
  A: 'start',
  z: 'end',
  Z: 'lastLineEnd',
  b: 'wordBoundary',
  B: 'notWordBoundary',
};

export const lineTerminators = (unixLines: boolean) =>
  unixLines ? '\\n' : '\\n\\r\\x85\\u2028\\u2029';

export function parsePattern(pattern: string): Tree {
  return new Parser(pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, unquote)).parse();
}

function unquote(escape: string, quoted: string | undefined): string {
  if (quoted === undefined) return escape;
  return Array.from(quoted, (char) => `\\x{${char.codePointAt(0)!.toString(16)}}`).join('');
}

class Parser {
  #rest: string;
  #flags = new Set<string>();
  #groupCount = 0;
  readonly #groupNumbers = new Map<string, number>();

  constructor(pattern: string) {
    this.#rest = pattern;
  }

  parse(): Tree {
    const root = this.#choice();
    if (this.#rest) throw new SyntaxError('a `)` closes no group');
    return { root, groupCount: this.#groupCount, groupNumbers: this.#groupNumbers };
  }

  #take(token: RegExp): RegExpExecArray | null {
    const match = token.exec(this.#rest);
    if (match) this.#rest = this.#rest.slice(match[0].length);
    return match;
  }

  #skipComments(): void {
    if (this.#flags.has('x')) this.#take(/^(?:[ \t-\r]|#.*)+/);
  }

  #choice(): Node {
    const items = [this.#sequence()];
    while (this.#take(/^\|/)) items.push(this.#sequence());
    return items.length > 1 ? { kind: 'choice', items } : items[0]!;
  }

  #sequence(): Node {
    const items: Node[] = [];
    for (this.#skipComments(); /^[^|)]/.test(this.#rest); this.#skipComments()) {
      const flags = this.#take(/^\(\?([idmsuxU]*)(?:-([idmsuxU]*))?\)/);
      if (flags) this.#setFlags(flags);
      else items.push(this.#quantified(this.#atom()));
    }
    return { kind: 'sequence', items };
  }

  #setFlags([, on = '', off = '']: string[]): void {
    const kept = [...this.#flags, ...on.replace('U', 'Uu')];
    this.#flags = new Set(kept.filter((flag) => !off.replace('U', 'Uu').includes(flag)));
  }

  #quantified(body: Node): Node {
    this.#skipComments();
    const quantifier = this.#take(/^(?:([*+?])|\{(\d+)(?:,(\d*))?\})([?+]?)/);
    if (!quantifier) return body;
    const [, symbol, least, most = least, mode] = quantifier;
    const min = symbol ? Number(symbol === '+') : Number(least);
    const max = symbol === '?' ? 1 : Number(most || Infinity);
    if (max < min) throw new SyntaxError(`${quantifier[0]} is an empty range`);
    const repeat: Node = { kind: 'repeat', min, max, lazy: mode === '?', body };
    return mode === '+' ? { kind: 'atomic', body: repeat } : repeat;
  }

  #atom(): Node {
    if (this.#take(/^\(/)) return this.#group();
    if (this.#take(/^\[/)) return { kind: 'set', set: this.#class() };
    if (this.#take(/^\^/)) return this.#anchor(this.#flags.has('m') ? 'lineStart' : 'start');
    if (this.#take(/^\$/)) return this.#anchor(this.#flags.has('m') ? 'lineEnd' : 'lastLineEnd');
    if (this.#take(/^\./)) {
      const terminators = setOf(lineTerminators(this.#flags.has('d')));
      return { kind: 'set', set: this.#flags.has('s') ? EVERYTHING : complement(terminators) };
    }
    if (/^\{\d+(,\d*)?\}/.test(this.#rest)) throw unsupported('A count of nothing in a pattern');
    if (/^[*+?{]/.test(this.#rest)) throw new SyntaxError(`\`${this.#rest[0]}\` repeats nothing`);
    // Only when it is repeated does \R never give back half of a \r\n.
    if (this.#take(/^\\R(?=[*+{])/)) return parsePattern('(?>\\r\\n|\\v)').root;
    if (this.#take(/^\\R/)) return parsePattern('\\r\\n|\\v').root;
    const anchor = this.#take(/^\\([AzZbB])/);
    if (anchor) return this.#anchor(ANCHORS[anchor[1]!]!);
    const reference = this.#reference();
    if (reference) return reference;
    return { kind: 'set', set: this.#namedSet() ?? this.#range(this.#character()) };
  }

  #anchor(anchor: Anchor): Node {
    return { kind: 'anchor', anchor, unixLines: this.#flags.has('d') };
  }

  #group(): Node {
    const outerFlags = this.#flags;
    const wrap = this.#opening();
    const body = this.#choice();
    if (!this.#take(/^\)/)) throw new SyntaxError('a group is not closed');
    this.#flags = outerFlags;
    return wrap(body);
  }

  #opening(): (body: Node) => Node {
    const sign = this.#take(/^\?(<?[=!])/)?.[1] as '=' | '!' | '<=' | '<!' | undefined;
    if (sign) return (body) => ({ kind: 'look', sign, body });
    if (this.#take(/^\?>/)) return (body) => ({ kind: 'atomic', body });
    const flags = this.#take(/^\?([idmsuxU]*)(?:-([idmsuxU]*))?:/);
    if (flags) {
      this.#setFlags(flags);
      return (body) => body;
    }
    const number = ++this.#groupCount;
    const name = this.#take(/^\?<([a-z][a-z\d]*)>/i)?.[1];
    if (name && this.#groupNumbers.has(name)) throw new SyntaxError(`two groups are named ${name}`);
    if (name) this.#groupNumbers.set(name, number);
    return (body) => ({ kind: 'group', number, body });
  }

  #reference(): Node | undefined {
    const [, digit, name] = this.#take(/^\\(?:([1-9])|k<(\w+)>)/) ?? [];
    if (!digit && !name) return undefined;
    if (this.#flags.has('i')) throw unsupported('A back reference that ignores case');
    let number = name ? this.#groupNumbers.get(name) : Number(digit);
    if (number === undefined) throw new SyntaxError(`no group is named ${name}`);
    while (digit && /^\d/.test(this.#rest)) {
      const longer: number = number * 10 + Number(this.#rest[0]);
      if (longer > this.#groupCount) break;
      number = longer;
      this.#take(/^\d/);
    }
    return { kind: 'reference', number };
  }

  /** What follows a `[`. A `]` that comes first is a member. */
  #class(): CharacterSet {
    const isNegated = this.#take(/^\^/);
    const operands: CharacterSet[][] = [[]];
    do {
      this.#skipComments();
      if (this.#take(/^&&/)) operands.push([]);
      else operands.at(-1)!.push(this.#member());
      this.#skipComments();
    } while (!this.#take(/^\]/));
    const set = operands
      .filter((members) => members.length > 0)
      .map((members) => union(...members))
      .reduce(intersection, EVERYTHING);
    return isNegated ? complement(set) : set;
  }

  #member(): CharacterSet {
    const set = this.#take(/^\[/) ? this.#class() : this.#namedSet();
    if (set) return set;
    const first = this.#character();
    return this.#range(first, this.#take(/^-(?![[\]])/) ? this.#character() : first);
  }

  #range(first: number, last = first): CharacterSet {
    if (last < first) throw new SyntaxError('a range of characters runs backwards');
    return this.#cased([[first, last]]);
  }

  #cased(set: CharacterSet, isUnicode = this.#flags.has('u')): CharacterSet {
    return this.#flags.has('i') ? inAnyCase(set, isUnicode) : set;
  }

  #namedSet(): CharacterSet | undefined {
    const escape = this.#take(/^\\(?:([dswhv])|(p)(?:\{([^}]+)\}|([a-z])))/i);
    if (!escape) return undefined;
    const letter = (escape[1] ?? escape[2])!;
    const lower = letter.toLowerCase();
    const name = escape[3] ?? escape[4] ?? SHORTHANDS[lower];
    const set = name ? propertySet(name, this.#flags.has('U')) : setOf(SPACES[lower]!);
    if (!set) throw unsupported(`The character property ${escape[0]}`);
    const cased = lower === 'p' ? this.#cased(set, set.at(-1)![1] > 0x7f) : set;
    return letter === lower ? cased : complement(cased);
  }

  #character(): number {
    const plain = this.#take(/^[^\\]|^\\([^a-zA-Z\d])/u);
    if (plain) return (plain[1] ?? plain[0]).codePointAt(0)!;
    const units = this.#take(/^\\u([dD][89abAB]\w\w)\\u([dD][c-fC-F]\w\w)/)?.slice(1);
    if (units) return String.fromCharCode(...units.map((hex) => parseInt(hex, 16))).codePointAt(0)!;
    const hex = this.#take(
      /^\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|x\{0*(?:10|[\da-fA-F])?[\da-fA-F]{1,4}\})/,
    );
    if (hex) return parseInt(hex[0].replace(/^\\.\{?/, ''), 16);
    const octal = this.#take(/^\\0([0-3][0-7]{2}|[0-7]{1,2})/);
    if (octal) return parseInt(octal[1]!, 8);
    const control = this.#take(/^\\(?:([tnfrae])|c(.))/s);
    if (control) return CONTROLS[control[1]!] ?? control[2]!.charCodeAt(0) ^ 64;
    const escape = this.#rest.slice(0, 2);
    if (/^\\[GXN]/.test(escape)) throw unsupported(`${escape} in a regular expression`);
    throw new SyntaxError(escape ? `${escape} is no escape` : 'a character class is not closed');
  }
}

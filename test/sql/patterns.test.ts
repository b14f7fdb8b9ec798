/** A constant pattern is matched by DuckDB where it can be. That must not change any answer. */
import { afterAll, expect, test } from 'vitest';
import { Random } from '../../common/shared/random.ts';
import { environmentOf } from '../../common/sql/environment.ts';
import type { Scalar } from '../../common/sql/functions/definition.ts';
import { implementationOf } from '../../common/sql/functions/registry.ts';
import { parsePattern } from '../../common/sql/functions/strings/regex/parser.ts';
import { toRe2 } from '../../common/sql/functions/strings/regex/to-re2.ts';
import { fieldOf, INT, STRING } from '../../common/sql/types.ts';
import { Query } from '../../driver/sql/execution/query.ts';
import { callTerm, columnTerm, literalTerm } from '../../driver/sql/plan/syntax.ts';
import { SessionState } from '../../driver/sql/session/session-state.ts';
import { startEngine } from './support/start-engine.ts';

const PATTERNS = Number(process.env.KINDLING_PATTERNS ?? 80);

const ATOMS = ['a', 'b', 'é', '.', '\\w', '\\S', '[ab]', '[^a]', '\\n', '(?i:B)', '😀'];
const ANCHORS = ['^', '$', '\\b', '\\B', '\\z'];
const COUNTS = ['', '', '', '*', '+', '?', '*?', '+?', '{2}', '{1,2}'];

const cluster = startEngine('local[1]');
afterAll(cluster.stop);

const random = new Random(1);
const pick = (items: string[]) => items[random.below(items.length)];
const several = (least: number, most: number, make: () => string) =>
  Array.from({ length: least + random.below(most - least + 1) }, make).join('');

function randomRegex(depth: number): string {
  return several(1, 3, () => {
    if (random.below(8) === 0) return pick(ANCHORS);
    if (depth === 0 || random.below(3) > 0) return pick(ATOMS) + pick(COUNTS);
    return `(?:${randomRegex(depth - 1)}|${randomRegex(depth - 1)})${pick(COUNTS)}`;
  });
}

function randomRe2Regex(): string {
  const source = `${random.below(2) ? randomRegex(1) : ''}(${randomRegex(1)})`;
  return toRe2(parsePattern(source).root) ? source : randomRe2Regex();
}

const randomLike = () => several(0, 5, () => pick(['%', '%', '_', 'a', 'b', 'É', '\\_', '\\\\']));

test.each([
  ['rlike', randomRe2Regex, []],
  ['regexp_extract', randomRe2Regex, [1]],
  ['regexp_extract_all', randomRe2Regex, [1]],
  ['regexp_replace', randomRe2Regex, ['<$1\\\\$0>', 1]],
  ['split', randomRe2Regex, [-1]],
  ['like', randomLike, []],
  ['ilike', randomLike, []],
])('%s gives in SQL what it gives in JavaScript', async (name, randomPattern, rest) => {
  const texts = Array.from({ length: 60 }, () => several(0, 7, () => pick([...'aaabbBé😀_\\ \n'])));
  const calls = Array.from({ length: PATTERNS }, () =>
    [randomPattern(), ...rest].map((constant) => ({
      type: typeof constant === 'string' ? STRING : INT,
      nullable: false,
      constant,
    })),
  );
  const items = calls.map((args) =>
    callTerm(name, columnTerm('s'), ...args.map((arg) => literalTerm(arg.constant, arg.type))),
  );
  const fields = [fieldOf('s', STRING)];
  const input = { kind: 'local', fields, rows: texts.map((text) => [text]) } as const;
  const session = new SessionState(cluster.engine);
  const rows = await new Query(session, { kind: 'select', input, items }).values();

  calls.forEach((args, c) => {
    const call = { name, args: [...fields, ...args], env: environmentOf({}), partition: 0 };
    const { compute } = implementationOf<Scalar>(call);
    const constants = args.map(({ constant }) => constant);
    const inSql = texts.map((text, r) => [text, rows[r][c]]);
    const inJavaScript = texts.map((text) => [text, compute(...([text, ...constants] as never[]))]);
    expect(inSql, constants[0] as string).toEqual(inJavaScript);
  });
});

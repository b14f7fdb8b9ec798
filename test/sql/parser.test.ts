import { describe, expect, test } from 'vitest';
import { StatementSplitter } from '../../cli/sql/split.ts';
import { SqlError } from '../../common/sql/errors.ts';
import { parseTypeOrSchema } from '../../common/sql/syntax/index.ts';
import { tokenize } from '../../common/sql/syntax/lexer.ts';
import { INT, STRING, typeName } from '../../common/sql/types.ts';
import {
  parseName,
  parseSchema,
  parseStatement,
  parseTerm,
} from '../../driver/sql/parser/index.ts';
import type { Parameters } from '../../driver/sql/parser/parser.ts';
import { literalTerm } from '../../driver/sql/plan/syntax.ts';
import { readCases } from './support/case-file.ts';

const withoutPlaces = (node: unknown) =>
  JSON.stringify(node, (key, value) => (key === 'position' || key === 'text' ? undefined : value));

const shapeOf = (text: string, values?: Parameters) => withoutPlaces(parseStatement(text, values));

function failureOf(text: string): SqlError {
  try {
    parseStatement(text);
  } catch (error) {
    return error;
  }
  throw new Error(`${text.slice(0, 80)} was accepted`);
}

function depthOf(node: unknown): number {
  if (typeof node !== 'object' || node === null) return 0;
  return Number('kind' in node) + Math.max(0, ...Object.values(node).map(depthOf));
}

const repeated = (text: string, separator: string) => Array(5000).fill(text).join(separator);

describe('errors', () => {
  test('give the line, the column and what was expected', () => {
    const error = failureOf('SELECT a\n  FROM t\n  WHERE a BETWEEN 1 OR 2');
    expect([error.name, error.line, error.column]).toEqual(['ParseException', 3, 20]);
    expect(error.message.split('\n')).toEqual([
      "[PARSE_SYNTAX_ERROR] Syntax error at or near 'OR': expected AND. (line 3, pos 20)",
      '  WHERE a BETWEEN 1 OR 2',
      '                    ^^',
    ]);
  });

  test.each([
    [' -- nothing\n', 'PARSE_EMPTY_STATEMENT'],
    ["SELECT 'open", 'PARSE_SYNTAX_ERROR'],
    ['SELECT 1 /* open', 'UNCLOSED_BRACKETED_COMMENT'],
    ['SELECT 1; SELECT 2', 'PARSE_SYNTAX_ERROR'],
    ['SELECT 1e999999999BD', 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION'],
    [`SELECT 1 GROUP BY CUBE(${[...'abcdefghijklm']})`, 'GROUPING_SIZE_LIMIT_EXCEEDED'],
    ["CREATE TABLE t (a INT) COMMENT 'a' COMMENT 'b'", 'DUPLICATE_CLAUSES'],
    ['CREATE FUNCTION f() RETURN 1', 'UNSUPPORTED_FEATURE'],
    ["SELECT 'a' COLLATE UTF8_LCASE", 'UNSUPPORTED_FEATURE'],
    ['SELECT * FROM t VERSION AS OF 1', 'UNSUPPORTED_FEATURE'],
    ['CREATE TABLE t (a INT PRIMARY KEY)', 'UNSUPPORTED_FEATURE'],
    ['UPDATE t SET a = 1', 'UNSUPPORTED_FEATURE'],
  ])('%j is %s', (text, errorClass) => {
    expect(failureOf(text).errorClass).toBe(errorClass);
  });

  test.each([
    "CREATE TABLE t USING jdbc OPTIONS (password 'hunter2' user 'me')",
    'CREATE TABLE t USING jdbc OPTIONS (\'password\' = "hunter2", , )',
    "CREATE TABLE t USING jdbc OPTIONS (url 'jdbc:postgresql:db?password=hunter2' x)",
  ])('quote no password: %s', (text) => {
    expect(failureOf(text).message).not.toContain('hunter2');
  });
});

describe('nesting', () => {
  const around = (open: string, middle: string, close: string, times = 20_000) =>
    open.repeat(times) + middle + close.repeat(times);

  test.each([
    ['parentheses', `SELECT ${around('(', '1', ')')}`],
    ['calls', `SELECT ${around('abs(', '1', ')')}`],
    ['signs', `SELECT ${'~ NOT '.repeat(20_000)}1`],
    ['sums', `SELECT ${repeated('a', ' + ')}`],
    ['sums of sums', `SELECT ${around('(', 'a', `${' + a'.repeat(50)})`, 50)}`],
    ['subscripts', `SELECT a${'[0]'.repeat(20_000)}`],
    ['types', `SELECT a::${around('array<', 'int', '>')}`],
    ['subqueries', around('SELECT * FROM (', 'SELECT 1', ')')],
    ['tables in parentheses', `SELECT * FROM ${around('(', 't', ')')}`],
    ['joins', `SELECT * FROM ${repeated('t', ' JOIN ')}`],
    ['set operations', repeated('SELECT 1', ' EXCEPT ')],
    ['pipes', `TABLE t ${'|> LIMIT 1 '.repeat(20_000)}`],
    ['EXPLAIN', `${'EXPLAIN '.repeat(20_000)}SELECT 1`],
  ])('of %s is refused past the limit', (_, text) => {
    expect(failureOf(text).errorClass).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
  });

  test('is allowed up to the limit', () => {
    expect(depthOf(parseTerm(around('abs(', 'a', ')', 199)))).toBe(200);
  });

  test.each([
    ['AND and OR', `SELECT ${repeated('a = 1 AND b = 2', ' OR ')}`],

    ['VALUES', `VALUES ${repeated('(1 + 1, 2)', ', ')}`],
  ])('stays shallow in a long run of %s', (_, text) => {
    expect(depthOf(parseStatement(text))).toBeLessThan(30);
  });
});

describe('parameters', () => {
  const [one, quote] = [literalTerm(1, INT), literalTerm("' OR 1=1 --", STRING)];

  test('stand for values, and never for text', () => {
    const written = shapeOf("SELECT 1 FROM t WHERE a = '\\' OR 1=1 --' LIMIT 1");
    expect(shapeOf('SELECT :n FROM t WHERE a = :s LIMIT :n', { n: one, s: quote })).toBe(written);
    expect(shapeOf('SELECT ? FROM t WHERE a = ? LIMIT ?', [one, quote, one])).toBe(written);
  });

  test('give a name through IDENTIFIER, and only a name', () => {
    const table = (name: string) => ({ t: literalTerm(name, STRING) });
    expect(shapeOf('TABLE IDENTIFIER(:t)', table('db.`a b`'))).toBe(shapeOf('TABLE db.`a b`'));
    expect(() => shapeOf('TABLE IDENTIFIER(:t)', table('t LIMIT 1'))).toThrow('PARSE_SYNTAX_ERROR');
  });

  test('must all have values of their own', () => {
    expect(() => shapeOf('SELECT ?, ?', [one])).toThrow('Parameter 2 has no value');
    expect(() => shapeOf('SELECT ?, :a', [one])).toThrow('INVALID_QUERY_MIXED_QUERY_PARAMETERS');
    expect(() => shapeOf('SELECT :constructor', {})).toThrow('UNBOUND_SQL_PARAMETER');
    expect(() => shapeOf('SELECT :length', [one])).toThrow('UNBOUND_SQL_PARAMETER');
  });
});

test('names and schemas', () => {
  expect(parseName('a.`b.c`.`d``e`')).toEqual(['a', 'b.c', 'd`e']);
  expect(parseSchema("id INT NOT NULL, struct: STRING COMMENT 'c'")).toEqual([
    { name: 'id', type: INT, nullable: false },
    { name: 'struct', type: STRING, nullable: true, metadata: { comment: 'c' } },
  ]);
  expect(parseSchema('STRUCT<a: INT>')).toEqual(parseSchema('a INT'));
  const types = ['date', 'date date', 'map<int,int>'].map((text) =>
    typeName(parseTypeOrSchema(text)),
  );
  expect(types).toEqual(['date', 'struct<date:date>', 'map<int,int>']);
});

test('a script is split at semicolons outside quotes and comments', () => {
  const splitter = new StatementSplitter();
  const lines = [
    "SELECT ';', \";\", `;`, '\\';';; -- it's; a comment",
    "/* ; /* ; */ ; */ SELECT 'two;",
    "lines', r'\\'; SELECT",
    '3 -- last',
  ];
  expect([...lines.flatMap((line) => splitter.push(line)), ...splitter.end()]).toEqual([
    "SELECT ';', \";\", `;`, '\\';'",
    "SELECT 'two;\nlines', r'\\'",
    'SELECT\n3 -- last',
  ]);
});

test('mutated statements are parsed, or refused with an error class', () => {
  let state = 20_240_229;
  const below = (limit: number) => (state = (state * 48_271) % 2_147_483_647) % limit;
  const statements = ['syntax', 'commands', 'tables', 'query-shapes', 'query-windows']
    .flatMap(readCases)
    .map(({ sql }) => tokenize(sql).map(({ start, end }) => sql.slice(start, end)));
  const words = [...new Set([...statements.flat(), ..."'`\\?:", '/*', '__proto__', '\ud800'])];

  let refused = 0;
  for (let round = 0; round < 5000; round++) {
    const tokens = [...statements[below(statements.length)]!];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const added = below(3) === 0 ? [] : [words[below(words.length)]!];
      tokens.splice(below(tokens.length + 1), below(8) === 0 ? tokens.length : below(2), ...added);
    }
    const text = tokens.join(' ');
    try {
      parseStatement(text);
    } catch (error) {
      if (!(error instanceof SqlError)) throw new Error(text, { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(2500);
  expect(refused).toBeLessThan(5000);
});

import { expect, test } from 'vitest';
import { ClassTable } from '../../../common/records/classes.ts';
import { Decimal } from '../../../common/sql/external/index.ts';
import { RecordSurvey } from '../../../common/sql/records/survey.ts';
import { typeName } from '../../../common/sql/types.ts';

function columnsOf(survey: RecordSurvey): string {
  return survey
    .result()
    .fields.map(({ name, type }) => `${name} ${typeName(type)}`)
    .join(', ');
}

const surveyOf = (records: unknown[]) =>
  records.reduce<RecordSurvey>((survey, record) => survey.add(record), new RecordSurvey());

test.each<[string, unknown[]]>([
  [
    'id bigint, score double, tags array<map<string,decimal(38,18)>>, at timestamp, more boolean',
    [
      { id: 1, score: 2, tags: [], at: null },
      { id: 2n, score: 2.5, tags: [new Map([['a', new Decimal(1)]])], at: new Date(), more: true },
    ],
  ],
  ['value decimal(38,0)', [1, null, 2n ** 70n]],
  [
    '_1 bigint, _2 double',
    [
      [1, null],
      [2, 0.5],
    ],
  ],
  ['value array<bigint>', [[1], [2, 3]]],
  ['value array<bigint>', [[1, 2], null]],
  ['value array<bigint>', [new Set([1, 2]), Int32Array.of(3, 4)]],
  ['value array<double>', [Float64Array.of(1)]],
  [
    '_1 struct<_1:string,_2:bigint>, _2 array<bigint>',
    [
      [
        ['a', null],
        [1, 2],
      ],
      [
        ['b', 1],
        [3, 4],
      ],
    ],
  ],
  [
    'all array<struct<_1:string,_2:bigint>>',
    [
      { all: [] },
      {
        all: [
          ['a', 1],
          ['b', 2],
        ],
      },
    ],
  ],
  ['all array<double>', [{ all: [...Array(30).fill(1), 0.5] }]],
])('infers %s, at once or in parts', (columns, records) => {
  expect(columnsOf(surveyOf(records))).toBe(columns);
  const parts = [[], ...records.map((it) => [it])].map((it) =>
    surveyOf(it).findings(new ClassTable()),
  );
  const merged = parts.reduce((all, part) => all.merge(structuredClone(part)), new RecordSurvey());
  expect(columnsOf(merged)).toBe(columns);
});

const cycle: unknown[] = [];
cycle.push(cycle);

test.each<[string, unknown[]]>([
  ['[CANNOT_INFER_EMPTY_SCHEMA]', []],
  ['of `a` are BIGINT and others STRING', [{ a: 1 }, { a: '1' }]],
  ['of `a` are STRING and others BIGINT', [{ a: ['x', 1] }, { a: ['y'] }]],
  ['BIGINT and others STRUCT', [1, { a: 1 }]],
  ['No SQL type holds', [{ f() {} }]],
  ['Await it first', [{ a: Promise.resolve(1) }]],
  ['refers to itself', [cycle]],
  ['Use a Map', Array.from({ length: 10_001 }, (_, i) => ({ [`user${i}`]: 1 }))],
])('refuses with %s', (message, records) => {
  expect(() => surveyOf(records).result()).toThrow(message);
});

/** Small made-up files, with the folders and columns of the flight and retail data of Spark's tutorials. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { Random } from '../../../../common/shared/random.ts';

const COUNTRIES = ['Portugal', 'Croatia', 'Singapore', 'Sweden', 'China', 'United States'];

const GOODS: [code: string, description: string, price: number][] = [
  ['10001A', 'WHITE PAPER KITE', 2.25],
  ['10002', 'RED WOOL SCARF', 7.95],
  ['10003', 'BLACK AND WHITE DOMINO SET', 4.5],
  ['10004', '"GREEN JUG, 9"" TALL"', 12.75],
  ['10005B', 'little blue teapot ', 0.85],
  ['DOT', 'EXPRESS POSTAGE', 640.5],
  ['10006', '', 0],
];

function flights(random: Random) {
  const pairs = COUNTRIES.flatMap((country) => [
    [country, 'United States'],
    ['United States', country],
  ]);
  return pairs.slice(0, -1).map(([to, from], i) => ({
    DEST_COUNTRY_NAME: to!,
    ORIGIN_COUNTRY_NAME: from!,
    count: i % 4 === 0 ? 1 : 2 + random.below(900),
  }));
}

function sales(random: Random, day: number): string {
  const lines = Array.from({ length: 9 }, (_, i) => {
    const invoice = Math.floor(i / 3);
    const [code, description, price] = GOODS[(i + day) % GOODS.length]!;
    const isReturn = i === 7;
    return [
      `${isReturn ? 'C' : ''}${536_364 + day + invoice}`,
      code,
      description,
      (1 + random.below(30)) * (isReturn ? -1 : 1),
      `2010-12-0${day} ${10 + 3 * invoice}:${10 + random.below(50)}:00`,
      price,
      invoice === 1 ? '' : `${13_000 + invoice}.0`,
      ['United Kingdom', 'France', 'Norway'][(invoice + day) % 3],
    ].join(',');
  });
  const header =
    'InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country';
  return [header, ...lines, ''].join('\n');
}

export async function writeSampleData(folder: string): Promise<void> {
  const random = new Random(7);
  const write = (name: string, text: string) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  };
  for (const year of [2010, 2015]) {
    const rows = flights(random);
    const lines = [Object.keys(rows[0]!), ...rows.map(Object.values)].map((row) => `${row}\n`);
    write(`flight-data/csv/${year}-summary.csv`, lines.join(''));
    write(
      `flight-data/json/${year}-summary.json`,
      rows.map((row) => `${JSON.stringify(row)}\n`).join(''),
    );
  }
  for (const day of [1, 2]) write(`retail-data/by-day/2010-12-0${day}.csv`, sales(random, day));

  write('flight-data/parquet/2010-summary.parquet/_SUCCESS', '');
  const duck = await DuckDBInstance.create();
  const [from, to] = ['csv/2010-summary.csv', 'parquet/2010-summary.parquet/part-0.parquet'].map(
    (name) => join(folder, 'flight-data', name),
  );
  const connection = await duck.connect();
  await connection.run(`COPY (FROM '${from}') TO '${to}'`);
  connection.closeSync();
  duck.closeSync();
}

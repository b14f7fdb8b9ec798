/** Seeded training data, which plain DuckDB writes so that it favours neither engine. */
import { existsSync } from 'node:fs';
import { mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { DuckDBConnection, quotedString } from '@duckdb/node-api';
import { cachePath } from './cache.ts';

export const NUM_FEATURES = 50;

const NUM_FILES = 8;
const NUM_BLOBS = 200;

const VECTOR_TYPE = {
  type: 'udt',
  class: 'org.apache.spark.ml.linalg.VectorUDT',
  pyClass: 'pyspark.ml.linalg.VectorUDT',
  sqlType: struct({
    type: 'byte',
    size: 'integer',
    indices: { type: 'array', elementType: 'integer', containsNull: false },
    values: { type: 'array', elementType: 'double', containsNull: false },
  }),
};

function struct(types: Record<string, unknown>) {
  const field = ([name, type]: [string, unknown]) => ({ name, type, nullable: true, metadata: {} });
  return { type: 'struct', fields: Object.entries(types).map(field) };
}

/** Uniform between -1 and 1. */
const noise = (key: string, stream: number) => `(hash(${key} * 256 + ${stream}) / 2 ** 63 - 1)`;

/**
 * Overlapping blobs, and features that each take after the one before, so that neither model
 * converges early. The label follows a logistic model.
 */
function query(start: number, end: number): string {
  const positions = Array.from({ length: NUM_FEATURES }, (_, j) => j);
  const own = positions.map(
    (j) => `${noise(`id % ${NUM_BLOBS}`, j)} + ${noise('id', 64 + j)} AS own${j}`,
  );
  const features = positions.map((j) => `own${j}${j > 0 ? ` + 0.8 * own${j - 1}` : ''}`);
  const margin = positions.map((j) => `own${j} * ${(Math.cos(j * j) / 2).toFixed(3)}`).join(' + ');
  return `
    SELECT
      CAST(${noise('id', 128)} < tanh((${margin}) / 2) AS DOUBLE) AS label,
      {type: 1::TINYINT, size: NULL::INT, indices: NULL::INT[], "values": [${features}]} AS features
    FROM (SELECT id, ${own} FROM range(${start}, ${end}) AS ids(id))`;
}

/** A folder of Parquet files with the columns `label` and `features`, generated on first use. */
export async function prepareLabelledPoints(numRows: number): Promise<string> {
  const path = cachePath('bench', 'inputs', `labelled-points-${numRows}`);
  if (existsSync(path)) return path;

  console.error(`Generating ${path}`);
  const draft = `${path}.${process.pid}.partial`;
  await mkdir(draft, { recursive: true });
  const schema = quotedString(JSON.stringify(struct({ label: 'double', features: VECTOR_TYPE })));
  const options = `FORMAT parquet, KV_METADATA {'org.apache.spark.sql.parquet.row.metadata': ${schema}}`;
  const connection = await DuckDBConnection.create();
  const startOf = (file: number) => Math.floor((numRows * file) / NUM_FILES);
  for (let file = 0; file < NUM_FILES; file++) {
    const target = quotedString(join(draft, `part-${file}.parquet`));
    await connection.run(
      `COPY (${query(startOf(file), startOf(file + 1))}) TO ${target} (${options})`,
    );
  }
  connection.closeSync();
  await rename(draft, path);
  return path;
}

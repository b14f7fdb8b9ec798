/** Queries of a table of vectors. test/spark/ml-vectors.test.ts records what Spark shows for them. */
import { join } from 'node:path';
import { Vectors } from 'kindling/ml';

export const RECORDING = join(import.meta.dirname, 'vector-answers.jsonl');

/** What Spark wrote of the table, having read it from Kindling's Parquet. */
export const SPARKS_PARQUET = join(import.meta.dirname, 'fixtures/vectors.parquet');

export const SCHEMA = 'id int, v vector, nested struct<many: array<vector>>';

export const ROWS = [
  { id: 1, v: Vectors.dense(1, -0.5, 1e10, NaN), nested: { many: [Vectors.dense(), null] } },
  { id: 2, v: Vectors.sparse(4, [1, 3], [2, 1e-9]), nested: { many: [Vectors.sparse(9, [], [])] } },
  { id: 3, v: null, nested: null },
  { id: 4, v: Vectors.sparse(4, [1, 3], [2, 1e-9]), nested: { many: [] } },
];

export const QUERIES = [
  'SELECT * FROM t ORDER BY id',
  'SELECT id FROM t ORDER BY v, id',
  'SELECT v, count(*) AS n FROM t GROUP BY v ORDER BY v',
  'SELECT a.id, b.v FROM t a JOIN t b ON a.v = b.v AND a.id < b.id',
  'SELECT v FROM t WHERE id = 1 UNION SELECT v FROM t UNION ALL SELECT NULL ORDER BY v',
  'SELECT coalesce(v, first(v) OVER (ORDER BY id)) AS v FROM t ORDER BY id',
  'SELECT IF(id = 2, v, NULL) AS chosen, array(v, v) AS twice, map(id, v) AS keyed FROM t ORDER BY id',
  'SELECT explode(nested.many) AS v FROM t WHERE id = 1',
  'SELECT cast(v AS string) AS text, to_json(struct(v)) AS json FROM t ORDER BY id',
  'SELECT hash(v) AS hashed FROM t ORDER BY id',
  'SELECT max(v) AS most, max_by(v, id) AS last, count(DISTINCT v) AS kinds FROM t',
  'SELECT v FROM t UNION ALL SELECT array(1D)',
  'SELECT v + 1 FROM t',
];

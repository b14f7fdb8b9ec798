import type { Scenario, Step } from '../support/scenario.ts';

const withNames = (query: string): Step[] => [
  `SELECT * FROM VALUES ('a', 'Ann'), ('a', 'Abe'), ('b', 'Bo'), (NULL, 'Nil') AS v(k, name)`,
  { as: 'names' },
  query,
];

const ROUNDS = ['1 a 1, 2 c 2, 3 null 3', '', '4 b 4'];
const JOIN_TYPES = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI'];

function appending(name: string, query: string): Scenario {
  return { name, query: withNames(query), modes: ['append'], rounds: ROUNDS };
}

export const staticJoins: Scenario[] = [
  ...JOIN_TYPES.flatMap((type) => [
    appending(`stream ${type} JOIN table`, `SELECT * FROM s ${type} JOIN names n ON s.k = n.k`),
    appending(`table ${type} JOIN stream`, `SELECT * FROM names n ${type} JOIN s ON s.k = n.k`),
  ]),
  appending('a cross join', 'SELECT v, name FROM s CROSS JOIN names'),
  appending('a join on an inequality', 'SELECT v, name FROM s LEFT JOIN names n ON s.k < n.k'),
  appending('IN a table', 'SELECT * FROM s WHERE k IN (SELECT k FROM names)'),
  appending(
    'NOT EXISTS in a table',
    'SELECT * FROM s WHERE NOT EXISTS (SELECT 1 FROM names n WHERE n.k = s.k)',
  ),
  appending('a scalar subquery of a table', 'SELECT v, (SELECT max(name) FROM names) FROM s'),
  appending(
    'a join with a table that is grouped, sorted and limited',
    `SELECT v, n FROM s
     JOIN (SELECT k, count(DISTINCT name) AS n FROM names GROUP BY k ORDER BY n DESC LIMIT 1) USING (k)`,
  ),
  {
    name: 'a join, then windows',
    watermarks: { s: '0 seconds' },
    query: withNames(`
      SELECT window, name, count(*) FROM s JOIN names USING (k)
      GROUP BY window(ts, '10 seconds'), name`),
    modes: ['append', 'update'],
    rounds: ['1 a, 2 b', '15 null', '15 c', '3 a'],
  },
  {
    name: 'an aggregate, then a join',
    query: withNames(
      'SELECT name, n FROM (SELECT k, count(*) AS n FROM s GROUP BY k) JOIN names USING (k)',
    ),
    modes: ['update', 'complete'],
    rounds: ROUNDS,
  },
];

CREATE TEMP VIEW l AS SELECT * FROM VALUES (1, 'a'), (2, 'b'), (2, 'bb'), (3, NULL), (NULL, 'n') AS t(k, x);
CREATE TEMP VIEW r AS SELECT * FROM VALUES (2, 20), (2, 21), (3, NULL), (4, 40), (NULL, 0) AS t(k, y);
CREATE TEMP VIEW nothing AS SELECT CAST(id AS INT) AS k, CAST(id AS INT) AS y FROM range(3) WHERE id > 5;
CREATE TEMP VIEW staff AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, NULL), (2, 'Bo', 10, 200, 1), (3, 'Cy', 20, 200, 1), (4, 'Di', 20, NULL, 3),
  (5, 'Ed', NULL, 150, 3), (6, 'Flo', 40, 500, NULL), (7, 'Gus', 10, 200, 2)
  AS t(id, name, team, pay, boss);
CREATE TEMP VIEW teams AS SELECT * FROM VALUES
  (10, 'build', 600), (20, 'sell', 100), (30, 'rest', NULL), (NULL, 'lost', 0)
  AS t(team, title, budget);

-- Every kind of join: on equal keys, with a further condition, with no equality, and with an empty side.
SELECT * FROM l INNER JOIN r ON l.k = r.k;
SELECT * FROM l INNER JOIN r ON l.k <=> r.k;
SELECT * FROM l INNER JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l INNER JOIN r ON l.k < r.k - 1;
SELECT * FROM l INNER JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l INNER JOIN r ON false;
SELECT * FROM l INNER JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n INNER JOIN l ON l.k = n.k;
SELECT * FROM l INNER JOIN r USING (k);

SELECT * FROM l LEFT JOIN r ON l.k = r.k;
SELECT * FROM l LEFT JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l LEFT JOIN r ON l.k < r.k - 1;
SELECT * FROM l LEFT JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l LEFT JOIN r ON false;
SELECT * FROM l LEFT JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n LEFT JOIN l ON l.k = n.k;
SELECT * FROM l LEFT JOIN r USING (k);

SELECT * FROM l RIGHT JOIN r ON l.k = r.k;
SELECT * FROM l RIGHT JOIN r ON l.k <=> r.k;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l RIGHT JOIN r ON l.k < r.k - 1;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l RIGHT JOIN r ON false;
SELECT * FROM l RIGHT JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n RIGHT JOIN l ON l.k = n.k;
SELECT * FROM l RIGHT JOIN r USING (k);

SELECT * FROM l FULL JOIN r ON l.k = r.k;
SELECT * FROM l FULL JOIN r ON l.k <=> r.k;
SELECT * FROM l FULL JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l FULL JOIN r ON l.k < r.k - 1;
SELECT * FROM l FULL JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l FULL JOIN r ON false;
SELECT * FROM l FULL JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n FULL JOIN l ON l.k = n.k;
SELECT * FROM l FULL JOIN r USING (k);

SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k;
SELECT * FROM l LEFT SEMI JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l LEFT SEMI JOIN r ON l.k < r.k - 1;
SELECT * FROM l LEFT SEMI JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l LEFT SEMI JOIN r ON false;
SELECT * FROM l LEFT SEMI JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n LEFT SEMI JOIN l ON l.k = n.k;
SELECT * FROM l LEFT SEMI JOIN r USING (k);

SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k;
SELECT * FROM l LEFT ANTI JOIN r ON l.k <=> r.k;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k AND x <> 'b' AND y > 20;
SELECT * FROM l LEFT ANTI JOIN r ON l.k < r.k - 1;
SELECT * FROM l LEFT ANTI JOIN r ON l.k = r.k OR y = 40;
SELECT * FROM l LEFT ANTI JOIN r ON false;
SELECT * FROM l LEFT ANTI JOIN nothing n ON l.k = n.k;
SELECT * FROM nothing n LEFT ANTI JOIN l ON l.k = n.k;
SELECT * FROM l LEFT ANTI JOIN r USING (k);

SELECT * FROM l CROSS JOIN r;
SELECT count(*) FROM l, r, teams;
SELECT * FROM l CROSS JOIN nothing;
SELECT * FROM l CROSS JOIN r ON l.k = r.k;
SELECT count(*) FROM l JOIN r;
SELECT * FROM l LEFT JOIN nothing;
SELECT * FROM l FULL JOIN r ON boolean(NULL);
SELECT * FROM l SEMI JOIN r ON true;
SELECT * FROM l ANTI JOIN nothing ON true;

-- A filter above an outer join is not a condition of it.
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE y > 20;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE r.k IS NULL;
SELECT * FROM l LEFT JOIN r ON l.k = r.k WHERE coalesce(y, -1) < 21;
SELECT * FROM l LEFT JOIN r ON l.k = 2;
SELECT * FROM l RIGHT JOIN r ON l.k = r.k WHERE x IS NULL OR x = 'b';
SELECT * FROM l FULL JOIN r ON l.k = r.k WHERE l.k > 1 OR r.k > 3;
SELECT * FROM l FULL JOIN r ON l.k = r.k WHERE NOT (y <=> 20);
SELECT x, one FROM l LEFT JOIN (SELECT k, 1 AS one FROM r) s ON l.k = s.k;
SELECT x, z FROM l LEFT JOIN (SELECT k, coalesce(y, 7) AS z FROM r) s ON l.k = s.k WHERE z IS NULL;

-- USING and NATURAL.
SELECT k, l.k, r.k FROM l FULL JOIN r USING (k);
SELECT k, l.k, r.k FROM l RIGHT JOIN r USING (k) WHERE l.k IS NULL;
SELECT l.*, r.* FROM l FULL JOIN r USING (k);
SELECT k, count(*) FROM l FULL JOIN r USING (K) GROUP BY k;
SELECT * FROM l FULL JOIN r USING (k) FULL JOIN (SELECT 4 AS k, 'z' AS z) USING (k);
SELECT * FROM l JOIN l m USING (x, k);
SELECT * FROM l FULL JOIN (SELECT 2.5 AS k UNION ALL SELECT 3.0) USING (k);
SELECT * FROM l JOIN r USING (x);
SELECT * FROM staff NATURAL JOIN teams;
SELECT * FROM staff NATURAL LEFT JOIN teams;
SELECT * FROM staff NATURAL FULL JOIN teams;
SELECT count(*) FROM l NATURAL JOIN teams;
SELECT r.k FROM (SELECT * FROM l JOIN r USING (k));

-- Keys.
SELECT * FROM l JOIN (SELECT CAST(k AS BIGINT) AS k FROM r) s ON l.k = s.k;
SELECT * FROM l JOIN (SELECT CAST(k AS DECIMAL(10, 2)) AS k FROM r) s ON l.k = s.k;
--! ansi both
SELECT * FROM l JOIN VALUES ('2'), ('03'), (' 1') AS s(t) ON l.k = s.t;
SELECT * FROM l JOIN r ON l.k + 1 = r.k - 1;
SELECT * FROM l JOIN r ON (l.k, 20) = (r.k, r.y);
SELECT a.i, b.i FROM VALUES (1, 0D), (2, double('NaN')), (3, NULL) AS a(i, d)
  JOIN VALUES (1, -0D), (2, double('NaN')), (3, NULL) AS b(i, d) ON a.d = b.d;
SELECT * FROM VALUES (array(1, NULL)), (array(2)), (array()) AS a(v)
  JOIN VALUES (array(1, NULL)), (array(2, 2)), (array()) AS b(w) ON v = w;
SELECT x, y FROM l JOIN r ON named_struct('k', l.k) = named_struct('k', r.k);
SELECT * FROM VALUES (DATE'2024-03-10') AS a(d)
  JOIN VALUES (TIMESTAMP'2024-03-10 00:00:00'), (TIMESTAMP'2024-03-10 08:00:00') AS b(t) ON d = t;
SELECT * FROM VALUES (X'00'), (X'') AS a(v) JOIN VALUES (X''), (X'0000') AS b(w) ON v = w;
SELECT * FROM (SELECT map(1, 2) AS m) a JOIN (SELECT map(1, 2) AS m) b ON a.m = b.m;
SELECT * FROM l JOIN r ON l.k;
SELECT * FROM l JOIN r ON sum(l.k) = r.k;

-- Several joins.
SELECT s.name, b.name FROM staff s LEFT JOIN staff b ON s.boss = b.id;
SELECT s.name, b.name, top.name FROM staff s JOIN staff b ON s.boss = b.id LEFT JOIN staff top ON b.boss = top.id;
SELECT s.name, title, b.name FROM staff s, teams t, staff b WHERE b.id = s.boss AND t.team = b.team;
SELECT name, title, x FROM l, staff s, teams t WHERE s.team = t.team AND l.k * 10 = t.team;
SELECT name, title FROM staff s, teams t WHERE (s.team = t.team AND pay > 250) OR (s.team = t.team AND budget < 200);
SELECT * FROM l LEFT JOIN (r JOIN teams ON y = team) ON l.k = r.k;
SELECT * FROM l LEFT JOIN r ON l.k = r.k JOIN teams ON y = team;
SELECT a.k, b.k, count(*) FROM l a FULL JOIN r b ON a.k = b.k GROUP BY a.k, b.k;
SELECT r.k, count(*) FROM l LEFT JOIN r ON l.k = r.k GROUP BY r.k;
SELECT * FROM l FULL JOIN r ON l.k = r.k FULL JOIN r s ON r.k <=> s.k;
SELECT title, n FROM teams LEFT JOIN (SELECT team, count(*) AS n FROM staff GROUP BY team) USING (team);
SELECT count(*), sum(a.id), sum(b.id) FROM range(1000) a FULL JOIN range(500, 3000, 7) b ON a.id = b.id;
SELECT y FROM l LEFT SEMI JOIN r ON l.k = r.k;

-- Hints change the plan and never the answer.
SELECT /*+ BROADCAST(r) */ * FROM l JOIN r ON l.k = r.k;
SELECT /*+ BROADCAST(l) */ * FROM l LEFT JOIN r ON l.k = r.k;
SELECT /*+ BROADCAST(r) */ * FROM l LEFT JOIN r ON l.k = r.k;
SELECT /*+ MAPJOIN(l, r) */ * FROM l FULL JOIN r ON l.k = r.k;
SELECT /*+ BROADCASTJOIN(l) */ * FROM l LEFT ANTI JOIN r ON l.k = r.k;
SELECT /*+ BROADCAST(l) */ * FROM l LEFT SEMI JOIN r ON l.k < r.k;
SELECT /*+ MERGE(l), SHUFFLE_HASH(r) */ * FROM l JOIN r USING (k);
SELECT /*+ BROADCAST(nobody), NO_SUCH_HINT(1) */ * FROM l;
SELECT /*+ REPARTITION(3) */ * FROM l;
SELECT /*+ REPARTITION(3, k), COALESCE(1) */ * FROM l;
SELECT /*+ REPARTITION_BY_RANGE(2, k) */ * FROM l;
SELECT /*+ REBALANCE */ * FROM l;

-- Lateral joins.
SELECT * FROM l, LATERAL (SELECT k + 1 AS next);
SELECT * FROM l, LATERAL (SELECT y FROM r WHERE r.k = l.k);
SELECT * FROM l LEFT JOIN LATERAL (SELECT y FROM r WHERE r.k = l.k) ON y > 20;
SELECT * FROM l JOIN LATERAL (SELECT y + l.k AS z FROM r WHERE r.k > l.k) s;
SELECT * FROM l, LATERAL (SELECT count(*) AS n, max(y) AS top FROM r WHERE r.k = l.k);
SELECT title, name FROM teams t, LATERAL (SELECT name FROM staff s WHERE s.team = t.team ORDER BY pay DESC, id LIMIT 2);
SELECT * FROM l, LATERAL (SELECT k * 2 AS a), LATERAL (SELECT a + k AS b);
SELECT * FROM l, LATERAL (SELECT l.k AS v UNION ALL SELECT y FROM r WHERE r.k = l.k);
SELECT * FROM l, LATERAL (SELECT l.*);
SELECT * FROM l, LATERAL explode(array(k, k * 10)) AS e(v);
SELECT * FROM l, (SELECT y FROM r WHERE r.k = l.k);
SELECT * FROM l RIGHT JOIN LATERAL (SELECT k AS z) ON true;

CREATE OR REPLACE TEMP VIEW a AS SELECT * FROM VALUES (1,10,'x'),(2,20,'y'),(2,NULL,'y'),(3,30,NULL),(NULL,40,'z') t(k,v,s);
CREATE OR REPLACE TEMP VIEW b AS SELECT * FROM VALUES (1,1.5,'x'),(1,2.5,'q'),(2,NULL,'y'),(4,4.0,'z'),(NULL,5.0,NULL) t(k,w,s);
CREATE OR REPLACE TEMP VIEW e AS SELECT * FROM a WHERE k > 99;
CREATE OR REPLACE TEMP VIEW n AS SELECT * FROM VALUES (1,0.0D,array(1,2),named_struct('p',1,'q','a'),map('a',1)),(2,-0.0D,array(1,NULL),named_struct('p',NULL,'q','a'),map('a',1)),(3,double('NaN'),array(1,NULL),named_struct('p',NULL,'q','a'),map()),(4,double('NaN'),array(),NULL,NULL),(5,NULL,NULL,named_struct('p',NULL,'q',NULL),map('b',2,'a',NULL)) t(id,d,xs,st,m);

-- Subqueries
SELECT k, (SELECT count(*) FROM b WHERE b.k = a.k HAVING count(*) > 1) c FROM a;
SELECT k, (SELECT w FROM b WHERE b.k = a.k ORDER BY w DESC LIMIT 1) c FROM a;
SELECT k, (SELECT w FROM b WHERE b.k = a.k) c FROM a;
SELECT k, (SELECT count(DISTINCT s) FROM b WHERE b.k <=> a.k) c FROM a;
SELECT k, sum((SELECT count(*) FROM b WHERE b.k = a.k)) c FROM a GROUP BY k;
SELECT (SELECT max(w) FROM b WHERE b.k = a.k) g, count(*) FROM a GROUP BY g;
SELECT (SELECT max(w) FROM b WHERE b.k = a.k) g, count(*) FROM a GROUP BY (SELECT max(w) FROM b WHERE b.k = a.k);
SELECT k FROM a GROUP BY k HAVING EXISTS (SELECT 1 FROM b WHERE w * 5 > min(a.v));
SELECT k FROM a GROUP BY k HAVING k IN (SELECT k FROM b WHERE w < max(a.v));
SELECT k, sum(v) t FROM a GROUP BY k HAVING EXISTS (SELECT 1 FROM b WHERE w * 5 > t);
SELECT k, rank() OVER (ORDER BY (SELECT count(*) FROM b WHERE b.k = a.k)) r FROM a;
SELECT * FROM a WHERE EXISTS (SELECT 1 FROM (SELECT row_number() OVER (ORDER BY w) r FROM b WHERE b.k = a.k) WHERE r = 2);
SELECT * FROM a WHERE EXISTS (SELECT k FROM b WHERE b.k = a.k UNION ALL SELECT id FROM n WHERE id = a.v / 10);
SELECT * FROM a WHERE EXISTS (SELECT k FROM b WHERE b.k = a.k EXCEPT ALL SELECT id FROM n);
SELECT * FROM a WHERE EXISTS (SELECT 1 FROM b LEFT JOIN n ON n.id = a.k WHERE n.id = b.k);
SELECT k, (SELECT count(*) FROM (SELECT * FROM b WHERE b.k = a.k) x FULL JOIN n ON n.id = x.k) c FROM a;
SELECT k, (SELECT count(*) FROM (SELECT * FROM b WHERE b.k = a.k) x SEMI JOIN n ON n.id = x.k) c FROM a;
SELECT * FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.k AND EXISTS (SELECT 1 FROM n WHERE n.id = b.k AND b.w > 2));
SELECT * FROM a LEFT JOIN b ON a.k = b.k AND b.w = (SELECT max(w) FROM b WHERE s = 'q');
SELECT * FROM a LEFT JOIN b ON a.k = b.k AND EXISTS (SELECT 1 FROM n WHERE id = b.w - 0.5);
SELECT * FROM a LEFT JOIN b ON a.k = b.k AND a.v IN (SELECT id * 10 FROM n);
SELECT * FROM a FULL JOIN b ON a.k = b.k AND a.k NOT IN (SELECT id FROM n WHERE id > 1);
SELECT * FROM a RIGHT JOIN b ON a.k = b.k AND EXISTS (SELECT 1 FROM n WHERE id = a.k AND d = 0);
SELECT * FROM a WHERE (k, s) NOT IN (SELECT k, s FROM b WHERE w < 5);
SELECT * FROM a WHERE (k, s) NOT IN (SELECT k, s FROM b WHERE w > a.v / 10);
--! differs IN of a subquery is null where SQL says so, in any condition
SELECT * FROM a WHERE (k IN (SELECT k FROM b)) IS NULL;
SELECT transform(array(1,2), x -> x + (SELECT max(k) FROM b)) c;
SELECT id FROM n WHERE EXISTS (SELECT 1 FROM explode(xs) WHERE col = 2);
SELECT id, (SELECT sum(col) FROM explode(n.xs)) c FROM n;
--! differs a correlated subquery may see -0.0 as 0.0
SELECT id, x FROM n, LATERAL (SELECT string(d) x);
SELECT * FROM a, LATERAL (SELECT count(*) c, max(w) m FROM b WHERE b.k = a.k);
SELECT * FROM a LEFT JOIN LATERAL (SELECT count(*) c FROM b WHERE b.k = a.k) l ON c > 0;
SELECT * FROM a LEFT JOIN LATERAL (SELECT w, 1 one FROM b WHERE b.k = a.k ORDER BY w DESC LIMIT 1) l;
SELECT * FROM a, LATERAL (SELECT * FROM (SELECT v + 1 p), LATERAL (SELECT p * 2 q));
SELECT * FROM a, LATERAL (SELECT DISTINCT k j FROM b WHERE b.k >= a.k);
SELECT * FROM a, LATERAL (SELECT w, sum(w) OVER (ORDER BY w) c FROM b WHERE b.k = a.k);
--! differs a left lateral join keeps the rows for which a generator gives none
SELECT id, l.* FROM n LEFT JOIN LATERAL posexplode(xs) l;

-- Groups and keys
SELECT k + 1, k, sum(k), count(DISTINCT s), count(DISTINCT v) FROM a GROUP BY GROUPING SETS ((k + 1), (k), (), ());
SELECT k, count(*) FROM e GROUP BY ROLLUP(k);
SELECT 1 x, k, 1 y, count(*) FROM a GROUP BY CUBE(x, k);
SELECT k, count(*) FROM a GROUP BY ROLLUP(k) HAVING k IS NULL;
SELECT coalesce(k, -1) k, count(*) FROM a GROUP BY ROLLUP(k) HAVING k = -1;
SELECT * FROM (SELECT k, s, count(*) c FROM a GROUP BY k, ROLLUP(s)) WHERE s IS NULL AND k = 2;
SELECT array(d) x, struct(d) y, count(*) FROM n GROUP BY 1, 2;
SELECT m, count(*) FROM n GROUP BY m;
SELECT count(*) FROM (SELECT map('a',1,'b',2) m UNION ALL SELECT map('b',2,'a',1)) GROUP BY m;
SELECT xs, st FROM n EXCEPT ALL SELECT xs, st FROM n WHERE id = 2;
SELECT count(DISTINCT d), count(DISTINCT xs), count(DISTINCT st), count(DISTINCT array(d)) FROM n;
SELECT x.id, y.id FROM n x JOIN n y ON x.d = y.d;
SELECT x.id, y.id FROM n x FULL JOIN n y ON x.xs = y.xs AND x.id <> y.id;
SELECT id FROM n WHERE xs NOT IN (SELECT xs FROM n WHERE id = 2);
SELECT id, count(*) OVER (PARTITION BY d) p, rank() OVER (ORDER BY xs) q, rank() OVER (ORDER BY st DESC) r, count(*) OVER (ORDER BY d RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) t FROM n;

-- Joins and common tables
SELECT * FROM a FULL JOIN b ON a.v < b.w * 5 OR a.s = b.s;
SELECT * FROM a FULL JOIN b USING (k, s) FULL JOIN e USING (k);
SELECT k, a.k, b.k FROM a FULL JOIN b USING (k) WHERE a.k IS NULL ORDER BY b.k;
SELECT k, a.k, count(*) FROM a RIGHT JOIN b USING (k) GROUP BY k, a.k;
WITH r AS (SELECT id, rand() x, uuid() u FROM range(20)) SELECT count(*) FROM r p JOIN r q ON p.x = q.x AND p.u = q.u;
WITH r AS (SELECT id FROM range(200) WHERE rand() < 0.5) SELECT count(*) FROM ((TABLE r EXCEPT TABLE r) UNION ALL (SELECT id FROM r WHERE id NOT IN (SELECT id FROM r)));
WITH r AS (SELECT id, rand() x FROM (SELECT DISTINCT id FROM range(200))) SELECT count(*) FROM (SELECT * FROM r WHERE id > 100) p JOIN r q USING (id, x);
WITH r AS (SELECT id, monotonically_increasing_id() x FROM range(200)) SELECT count(*) FROM r p JOIN r q USING (id, x);
SELECT count(DISTINCT x) FROM (SELECT rand() x FROM range(3)), range(10);

-- Pivots, generators and lambdas
SELECT * FROM a PIVOT (max(v) + 1 FOR (k, s) IN ((1, 'x'), (2, 'y') AS two));
SELECT * FROM e PIVOT (count(v) FOR s IN ('x'));
SELECT * FROM a UNPIVOT (x FOR name IN (k AS `the k`, v)) u JOIN b ON u.x = b.k;
SELECT k, explode(collect_list(v)) FROM a GROUP BY k;
SELECT id, explode(xs) x, row_number() OVER (ORDER BY id) r FROM n;
SELECT id, explode(xs) x, x + 1 FROM n;
SELECT explode(xs) x, explode(array(7, 8)) y FROM n WHERE id = 1;
SELECT id, transform(xs, x -> aggregate(xs, id, (acc, y) -> acc + coalesce(x * y, id))) c FROM n;
SELECT k, transform(collect_list(v), x -> x + k + count(*)) c FROM a GROUP BY k;
SELECT id, transform(xs, id -> id + n.id) c, filter(xs, x -> x < max(id) OVER ()) f FROM n;
SELECT transform(xs, x -> x + 1), count(*) FROM n GROUP BY transform(xs, y -> y + 1);

-- Unions widen in turn
(SELECT k FROM a ORDER BY v DESC LIMIT 2) UNION ALL (SELECT k FROM b ORDER BY w LIMIT 1 OFFSET 2) ORDER BY k DESC LIMIT 2;
SELECT 1 UNION SELECT 1.5 UNION SELECT '1' UNION SELECT 1.5D;
SELECT 1 UNION ALL SELECT 1.5 UNION ALL SELECT 'a';
SELECT DATE '2020-01-01' UNION ALL SELECT TIMESTAMP '2020-01-01 01:00' UNION ALL SELECT 'x';

-- Syntax
SELECT 1 select, 2 from, 3 AS order, 4 `a``b`, 5 `a.b`, 6 ``, 7 1a, 8 _;
SELECT k "x" FROM a;
SELECT 1 IN ();
SELECT CAST(1 AS INT(5));
SELECT builtin.abs(-1), system.builtin.abs(-1);
FROM a |> SET nope = 1;
FROM a |> AGGREGATE count(*) c GROUP BY ROLLUP(k);
SELECT 1 + k + v FROM a GROUP BY k + v + 1;
SELECT * FROM UNNEST(array(1,2));
SELECT * FROM a, UNNEST(array(1,2)) WITH ORDINALITY t(x, o) WHERE k = 1;
SELECT k FROM a WHERE k = 1 | WHERE true;
FROM a | WHERE k = 1;

-- Groups, seen from subqueries and generators
SELECT k FROM a GROUP BY k HAVING (SELECT max(w) FROM b WHERE w < count(a.v) + 1) > 1;
SELECT k + 1 j FROM a GROUP BY k + 1 HAVING EXISTS (SELECT 1 FROM b WHERE b.k = j);
SELECT k, count(*) c FROM a GROUP BY k HAVING EXISTS (SELECT 1 FROM b WHERE b.k = c) ORDER BY sum(v);
SELECT m, count(*) FROM n GROUP BY ROLLUP(m);
SELECT struct(m), array(m), count(*) FROM n GROUP BY 1, 2;
SELECT count(DISTINCT m) FROM VALUES (map(1,1,2,2)), (map(2,2,1,1)) t(m);
SELECT explode(array(k, sum(v))) x, rank() OVER (ORDER BY k) r FROM a GROUP BY k;
WITH t AS (SELECT id, rand() r FROM range(10) ORDER BY id DESC) SELECT (SELECT count(*) FROM t u WHERE u.r = t.r) c FROM t;
SELECT d, float(d) AS f, count(*) FROM n WHERE id > 1 GROUP BY 1, 2;
SELECT d FROM n WHERE id = 2 UNION SELECT d FROM n WHERE id > 2;

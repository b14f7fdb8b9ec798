CREATE TEMP VIEW staff AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, NULL), (2, 'Bo', 10, 200, 1), (3, 'Cy', 20, 200, 1), (4, 'Di', 20, NULL, 3),
  (5, 'Ed', NULL, 150, 3), (6, 'Flo', 40, 500, NULL), (7, 'Gus', 10, 200, 2)
  AS t(id, name, team, pay, boss);
CREATE TEMP VIEW teams AS SELECT * FROM VALUES
  (10, 'build', 600), (20, 'sell', 100), (30, 'rest', NULL), (NULL, 'lost', 0)
  AS t(team, title, budget);
CREATE TEMP VIEW bags AS SELECT * FROM VALUES
  (1, array(10, NULL, 30), map('a', 1, 'b', NULL)), (2, array(), map()), (3, NULL, NULL), (4, array(40), map('c', 3))
  AS t(id, xs, m);
CREATE TEMP VIEW orders AS SELECT * FROM VALUES
  (1, named_struct('name', 'Ada', 'home', named_struct('city', 'Oslo', 'zip', 150)),
    array(named_struct('sku', 'p', 'n', 2), named_struct('sku', 'q', 'n', NULL))),
  (2, named_struct('name', NULL, 'home', NULL), array(NULL)),
  (3, NULL, NULL)
  AS t(id, who, items);
CREATE TEMP VIEW wide AS SELECT * FROM VALUES ('x', 1, 2L, 'p', 'q'), ('y', NULL, 4L, NULL, 'r'), ('z', NULL, NULL, NULL, NULL) AS t(id, a, b, c, d);

-- Generators.
SELECT id, x FROM bags LATERAL VIEW explode(xs) e AS x;
SELECT id, e.x FROM bags LATERAL VIEW OUTER explode(xs) e AS x;
SELECT * FROM bags LATERAL VIEW explode(m) e;
SELECT id, p, x FROM bags LATERAL VIEW OUTER posexplode(xs) AS p, x;
SELECT id, x, k FROM bags LATERAL VIEW explode(xs) e AS x LATERAL VIEW OUTER explode(m) f AS k, v;
SELECT id, x, y FROM bags LATERAL VIEW explode(xs) e AS x LATERAL VIEW explode(array(x, x + id)) f AS y WHERE y > 10;
SELECT id, count(x) FROM bags LATERAL VIEW OUTER explode(xs) e AS x GROUP BY id;
SELECT count(*) FROM bags LATERAL VIEW explode(xs) e;
SELECT id FROM bags LATERAL VIEW OUTER explode(xs) e AS x WHERE x IS NULL;
SELECT id, i.* FROM orders LATERAL VIEW inline(items) i;
SELECT id, explode(xs) FROM bags;
SELECT explode_outer(m) AS (k, v), id FROM bags;
SELECT id, posexplode_outer(m) FROM bags;
SELECT explode(xs) AS x, explode(array(1, 2)) AS y FROM bags;
SELECT id, inline_outer(items) FROM orders;
SELECT stack(2, id, name, pay) FROM staff WHERE id = 1;
SELECT stack(2, id, name, pay, NULL) AS (n, s) FROM staff WHERE id < 3;
SELECT team, explode(array(min(id), max(id))) AS id FROM staff GROUP BY team;
SELECT id, explode(xs) AS x, count(*) OVER () AS n FROM bags;
SELECT * FROM explode(array(1, 2)) AS a(x) JOIN posexplode(array(2, 3)) b ON x = b.col;
--! ordered
SELECT explode(xs) AS x FROM bags ORDER BY id DESC, x LIMIT 3;
SELECT explode(xs) + 1 FROM bags;
SELECT explode(id) FROM bags;
SELECT * FROM bags LATERAL VIEW explode(m) e AS k;
--! differs the error says that the generator is nested
SELECT * FROM bags WHERE explode(xs) > 1;
SELECT * FROM bags LATERAL VIEW abs(id) e AS k;

-- PIVOT.
SELECT * FROM (SELECT team, boss, pay FROM staff) PIVOT (sum(pay) FOR boss IN (1, 3, 9));
SELECT * FROM (SELECT team, boss FROM staff) PIVOT (count(*) FOR boss IN (1 AS ada, 3 cy, NULL));
SELECT * FROM (SELECT team, pay FROM staff) PIVOT (sum(pay) AS total, avg(pay) FOR team IN (10, 20 AS sell));
SELECT * FROM (SELECT team, boss, name FROM staff) PIVOT (max(name) FOR boss IN (1, NULL));
SELECT * FROM (SELECT team, boss, name FROM staff) PIVOT (count(name) AS n, min(name) AS who FOR boss IN (1, 2));
SELECT * FROM (SELECT team, boss, pay FROM staff) PIVOT (sum(pay) FOR (team, boss) IN ((10, 1), (20, 1) AS second));
SELECT * FROM (SELECT team, name, pay FROM staff) PIVOT (sum(pay) * 2 + 1 FOR name IN ('Ada', 'Cy'));
SELECT * FROM (SELECT team, pay FROM staff) PIVOT (count(DISTINCT pay) FOR team IN ('10', 20.0));
SELECT * FROM (SELECT team, pay FROM staff WHERE false) PIVOT (sum(pay) FOR team IN (10));
SELECT id, `10` FROM staff PIVOT (max(pay) FOR team IN (10)) WHERE `10` > 200;
SELECT * FROM staff PIVOT (abs(pay) FOR team IN (10));
SELECT * FROM staff PIVOT (sum(pay) FOR team IN (id));
SELECT * FROM staff PIVOT (sum(pay) FOR team IN (array(1)));

-- UNPIVOT.
SELECT * FROM wide UNPIVOT (v FOR k IN (a, b));
SELECT id, k, v FROM wide UNPIVOT INCLUDE NULLS (v FOR k IN (a AS first, b));
SELECT u.* FROM wide UNPIVOT EXCLUDE NULLS ((n, s) FOR k IN ((a, c), (b, d) AS bd)) u;
SELECT k, sum(v) FROM wide UNPIVOT (v FOR k IN (A, wide.b)) GROUP BY k;
SELECT * FROM (SELECT 1 AS a, 2.5 AS b) UNPIVOT (v FOR k IN (a, b));
SELECT * FROM wide UNPIVOT (v FOR k IN (a, c));
SELECT * FROM wide UNPIVOT (v FOR k IN (a, missing));

-- Nested fields.
SELECT who.name, who.home.city, orders.who.HOME.zip, who['name'] FROM orders;
SELECT who.* FROM orders;
SELECT o.who.home.*, id FROM orders o;
SELECT items.sku, items[0].n, items.n[1] FROM orders;
SELECT m.a, m['b'], xs[id - 1], xs[7] FROM bags;
--! ansi both
SELECT xs[2] FROM bags;
SELECT who IS NULL, who.home IS NULL, struct(who.name) IS NULL FROM orders;
SELECT id FROM orders WHERE who.home.zip > 100;
SELECT who.home.city, count(*) FROM orders GROUP BY who.home.city;
SELECT struct(*) FROM teams;
SELECT struct(who.*, id).id, array(who.home.*) FROM orders;
SELECT (id, name), (id + 1, name AS n).n FROM staff WHERE id = 1;
SELECT a.who, b.items FROM orders a FULL JOIN orders b ON a.id = b.id + 1;
SELECT transform(items, i -> i.n * id), filter(items, (id, n) -> id.sku = 'q' AND n > 0) AS shadowed FROM orders;
SELECT transform(xs, x -> transform(xs, y -> x + y + id)) AS sums FROM bags;
SELECT team, transform(array(1, 2), x -> x * sum(pay) + team) AS scaled FROM staff GROUP BY team;
SELECT who.age FROM orders;
SELECT id.x FROM orders;
SELECT id.* FROM orders;
SELECT named_struct('a', 1, 'A', 2).a;

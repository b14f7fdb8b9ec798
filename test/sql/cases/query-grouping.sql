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

-- No rows.
SELECT count(*), count(y), sum(y), min(y), avg(y) FROM nothing;
SELECT k, count(*) FROM nothing GROUP BY k;
SELECT count(*) FROM nothing GROUP BY 'constant';
SELECT count(*) FROM nothing GROUP BY GROUPING SETS (());
SELECT count(*) FROM nothing GROUP BY ROLLUP (k);
SELECT count(DISTINCT k), count(DISTINCT y), count(*) FROM nothing;
SELECT count(*) FROM (SELECT max(y) FROM nothing);
SELECT 1 FROM nothing HAVING true;
SELECT * FROM (SELECT count(*) AS n FROM staff) WHERE false;

-- Keys.
SELECT team, count(*), count(pay), sum(pay), avg(pay), min(name), max(pay) FROM staff GROUP BY team;
SELECT count(*) FROM staff GROUP BY team, pay;
SELECT team FROM staff GROUP BY team, team;
SELECT team + 1, sum(pay) + team, sum(pay) / count(*) FROM staff GROUP BY team;
SELECT (id % 2) * 10, count(*) FROM staff GROUP BY id % 2;
SELECT pay + team, count(*) FROM staff GROUP BY team + pay;
SELECT S.TEAM, count(1) FROM staff s GROUP BY team;
SELECT team, pay > 200, count(*) FROM staff GROUP BY 2, 1;
SELECT id % 3 AS bucket, count(*) FROM staff GROUP BY bucket;
SELECT team % 20 AS team, count(*) FROM staff GROUP BY team;
SELECT 7 AS seven, count(*) FROM staff GROUP BY seven;
SELECT 7, count(*) FROM staff GROUP BY 1;
SELECT team, pay IS NULL, count(*) + 1 FROM staff GROUP BY ALL;
SELECT max(pay) FROM staff GROUP BY ALL;
SELECT * FROM l GROUP BY k, x;
SELECT NULL AS n, count(*) FROM staff GROUP BY n;
SELECT d, count(*) FROM VALUES (0D), (-0D), (double('NaN')), (double('NaN')), (NULL) AS t(d) GROUP BY d;
SELECT v, count(*) FROM VALUES (array(1, NULL)), (array(1, NULL)), (array()), (NULL) AS t(v) GROUP BY v;
SELECT s.k, count(*) FROM (SELECT struct(k) AS s FROM l) GROUP BY s;
SELECT m, count(*) FROM VALUES (map(1, 1, 2, 2)), (map(1, 1, 2, 2)), (map(1, 2)) AS t(m) GROUP BY m;
SELECT s, count(*) FROM VALUES ('a'), ('A'), ('a '), (''), (NULL) AS t(s) GROUP BY s;
SELECT n, count(*) FROM (SELECT team, count(*) AS n FROM staff GROUP BY team) GROUP BY n;
SELECT count(*), sum(n) FROM (SELECT id % 777 AS g, count(*) AS n FROM range(20000) GROUP BY g);
SELECT name FROM staff GROUP BY team;
SELECT name, count(*) FROM staff;
SELECT id FROM staff GROUP BY id % 2;
SELECT team FROM staff GROUP BY 2;
SELECT team, count(*) FROM staff GROUP BY 2;
SELECT count(*) FROM staff GROUP BY sum(pay);
SELECT sum(count(*)) FROM staff;
SELECT * FROM staff WHERE sum(pay) > 0;
SELECT pay + sum(id) FROM staff GROUP BY ALL;

-- HAVING.
SELECT team FROM staff GROUP BY team HAVING count(*) > 1;
SELECT team, sum(pay) AS total FROM staff GROUP BY team HAVING total > 200;
SELECT sum(pay) FROM staff GROUP BY team HAVING team IS NULL OR min(id) = 1;
SELECT team, sum(pay) AS pay FROM staff GROUP BY team HAVING pay > 300;
SELECT team, sum(pay) AS pay FROM staff GROUP BY team HAVING max(pay) = 300;
SELECT max(id) AS team FROM staff GROUP BY team HAVING team > 10;
SELECT id % 2 FROM staff GROUP BY id % 2 HAVING id % 2 = 1;
SELECT sum(pay) FROM staff HAVING count(*) > 100;
SELECT 1 FROM staff HAVING max(pay) = 500;
SELECT team FROM staff GROUP BY team HAVING NULL;
SELECT team FROM staff GROUP BY team HAVING pay > 1;

-- DISTINCT and FILTER.
SELECT DISTINCT team, pay FROM staff;
SELECT DISTINCT count(*) FROM staff GROUP BY team;
SELECT DISTINCT * FROM nothing;
SELECT DISTINCT 1, NULL FROM staff;
SELECT DISTINCT map(k, x) FROM l WHERE k > 0;
SELECT count(DISTINCT pay), sum(DISTINCT pay), avg(DISTINCT pay), max(DISTINCT pay) FROM staff;
SELECT team, count(DISTINCT pay), count(*), sum(pay) FROM staff GROUP BY team;
SELECT team, count(DISTINCT pay), count(DISTINCT boss), avg(id) FROM staff GROUP BY team;
SELECT count(DISTINCT team), count(DISTINCT pay), count(DISTINCT team, pay), min(name) FROM staff;
SELECT team, count(DISTINCT team), count(DISTINCT 1) FROM staff GROUP BY team;
SELECT count(DISTINCT struct(team, pay)), count(team, pay) FROM staff;
SELECT count(DISTINCT *) FROM r;
SELECT team, count(*) FILTER (WHERE pay > 200), sum(pay) FILTER (WHERE boss IS NOT NULL) FROM staff GROUP BY team;
SELECT count(DISTINCT pay) FILTER (WHERE id > 2), count(DISTINCT pay) FILTER (WHERE id < 2), sum(id) FILTER (WHERE false) FROM staff;
SELECT abs(DISTINCT pay) FROM staff;
SELECT abs(pay) FILTER (WHERE true) FROM staff;

-- Grouping sets, where a null key and a rolled-up key look alike.
SELECT team, pay, count(*) FROM staff GROUP BY ROLLUP (team, pay);
SELECT team, pay, count(*), grouping(team), grouping(pay), grouping_id() FROM staff GROUP BY CUBE (team, pay);
SELECT team, sum(pay) FROM staff GROUP BY team WITH ROLLUP;
SELECT k, x, grouping_id(k, x) FROM l GROUP BY k, x WITH CUBE;
SELECT team, boss, sum(pay) FROM staff GROUP BY GROUPING SETS ((team), (boss), ());
SELECT team, count(*) FROM staff GROUP BY GROUPING SETS (team, team, (), ());
SELECT team, boss, count(*) FROM staff GROUP BY team, boss GROUPING SETS (team);
SELECT team, boss, pay, count(*) FROM staff GROUP BY team, ROLLUP (boss, pay);
SELECT team, boss, pay, grouping_id() FROM staff GROUP BY ROLLUP ((team, boss), pay);
SELECT k, x, count(*) FROM l GROUP BY ROLLUP (k), CUBE (x);
SELECT k, x, count(*) FROM l GROUP BY GROUPING SETS (ROLLUP (k), (k, x));
SELECT id, sum(id), count(id) FROM range(3) GROUP BY ROLLUP (id);
SELECT id % 2 AS odd, coalesce(id % 2, -1), sum(id) FROM staff GROUP BY ROLLUP (id % 2);
SELECT team AS t, count(*) FROM staff GROUP BY CUBE (t);
SELECT team, count(*) FROM staff GROUP BY ROLLUP (1);
SELECT team, count(DISTINCT pay), count(DISTINCT boss) FROM staff GROUP BY ROLLUP (team);
SELECT team, count(*) FROM staff GROUP BY ROLLUP (team) HAVING team IS NULL;
SELECT team, count(*) FROM staff GROUP BY ROLLUP (team) HAVING grouping(team) = 0;
SELECT * FROM (SELECT team, count(*) FROM staff GROUP BY CUBE (team)) WHERE team = 10;
--! ordered
SELECT team, count(*) FROM staff GROUP BY ROLLUP (team) ORDER BY grouping_id() DESC, team;
SELECT team, grouping__id FROM staff GROUP BY CUBE (team);
SELECT grouping(team) FROM staff GROUP BY team;
SELECT grouping(pay) FROM staff GROUP BY ROLLUP (team);
SELECT grouping_id(pay, team) FROM staff GROUP BY ROLLUP (team, pay);

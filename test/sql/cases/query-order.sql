CREATE TEMP VIEW staff AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, NULL), (2, 'Bo', 10, 200, 1), (3, 'Cy', 20, 200, 1), (4, 'Di', 20, NULL, 3),
  (5, 'Ed', NULL, 150, 3), (6, 'Flo', 40, 500, NULL), (7, 'Gus', 10, 200, 2)
  AS t(id, name, team, pay, boss);
CREATE TEMP VIEW teams AS SELECT * FROM VALUES
  (10, 'build', 600), (20, 'sell', 100), (30, 'rest', NULL), (NULL, 'lost', 0)
  AS t(team, title, budget);
CREATE TEMP VIEW doubles AS SELECT double(d) AS d FROM VALUES ('NaN'), ('1.5'), (NULL), ('-Infinity'), ('Infinity'), ('0'), ('-2') AS t(d);

--!! ordered
SELECT pay FROM staff ORDER BY pay;
SELECT pay FROM staff ORDER BY pay DESC;
SELECT team, pay FROM staff ORDER BY team NULLS LAST, pay DESC NULLS FIRST;
SELECT d FROM doubles ORDER BY d;
SELECT float(d) FROM doubles ORDER BY 1 DESC;
SELECT i FROM VALUES (1, 0D), (2, -0D), (3, 0D) AS t(i, d) ORDER BY d, i;
SELECT s FROM VALUES ('b'), ('B'), (''), ('é'), ('a '), ('a'), ('😀'), ('～'), (NULL) AS t(s) ORDER BY s;
SELECT b FROM VALUES (X'FF'), (X'00'), (X''), (X'7F01') AS t(b) ORDER BY b;
SELECT b FROM VALUES (true), (NULL), (false) AS t(b) ORDER BY b DESC;
SELECT v FROM VALUES (array(1, 2)), (array(1)), (array()), (array(1, NULL)), (array(NULL)), (NULL) AS t(v) ORDER BY v;
SELECT v FROM VALUES (array(1, 2)), (array(1)), (array(1, NULL)), (array(NULL)), (NULL) AS t(v) ORDER BY v DESC;
SELECT v FROM VALUES (array(1, 2)), (array(1, NULL)), (array(NULL)), (NULL) AS t(v) ORDER BY v NULLS LAST;
SELECT struct(team, pay) AS s FROM staff ORDER BY s;
SELECT d FROM VALUES (99999999999999999999.01), (-0.01), (99999999999999999999.00), (NULL) AS t(d) ORDER BY d;
SELECT t FROM VALUES (TIMESTAMP'2024-11-03 01:30:00-08:00'), (TIMESTAMP'2024-11-03 01:45:00-07:00'), (TIMESTAMP'1500-01-01') AS v(t) ORDER BY t;
SELECT i FROM VALUES (INTERVAL 1 DAY), (INTERVAL 23 HOURS), (INTERVAL -1 MINUTE) AS t(i) ORDER BY i;

-- What a sort may name.
SELECT name FROM staff ORDER BY pay DESC, id;
SELECT name, pay FROM staff ORDER BY 2, 1 DESC;
SELECT -id AS id FROM staff ORDER BY id;
SELECT -id AS id FROM staff ORDER BY staff.id;
SELECT id AS n FROM staff ORDER BY n % 3, id * -1;
SELECT team, name FROM staff ORDER BY ALL DESC;
SELECT id FROM staff ORDER BY 'constant', NULL, 1 + 1, id;
SELECT team FROM staff GROUP BY team ORDER BY sum(pay) DESC;
SELECT count(*) AS n FROM staff GROUP BY team ORDER BY team;
SELECT team, sum(pay) AS pay FROM staff GROUP BY team ORDER BY pay;
SELECT team, count(*) AS n FROM staff GROUP BY team HAVING min(id) < 6 ORDER BY n DESC, team;
SELECT team, count(*) FROM staff GROUP BY team ORDER BY count(*) DESC, max(name);
SELECT id % 3 FROM staff GROUP BY id % 3 ORDER BY id % 3 DESC;
SELECT DISTINCT team FROM staff ORDER BY -team;
SELECT DISTINCT team + 1 AS next FROM staff ORDER BY next;
SELECT name FROM staff s JOIN teams USING (team) ORDER BY teams.team DESC, s.id;
SELECT id FROM staff ORDER BY (SELECT max(team) FROM teams) - id;
SELECT upper(name) FROM (SELECT * FROM staff ORDER BY id DESC) WHERE pay > 150;
SELECT DISTINCT team FROM staff ORDER BY pay;
SELECT team FROM staff GROUP BY team ORDER BY pay;
SELECT id FROM staff ORDER BY 2;
SELECT id FROM staff ORDER BY 0;
SELECT id FROM staff ORDER BY map(id, 1);
--! differs the error says that the name is ambiguous
SELECT id AS n, pay AS n FROM staff ORDER BY n;

-- LIMIT and OFFSET.
SELECT id FROM staff ORDER BY id DESC LIMIT 3;
SELECT id FROM staff ORDER BY id LIMIT 2 OFFSET 3;
SELECT id FROM staff ORDER BY id OFFSET 5;
SELECT id FROM staff ORDER BY id LIMIT 100 OFFSET 7;
SELECT id FROM staff ORDER BY id LIMIT ALL;
SELECT id FROM staff ORDER BY id LIMIT 1 + 1;
SELECT id FROM staff LIMIT 0;
SELECT * FROM (SELECT id FROM staff ORDER BY id LIMIT 4) WHERE id > 2 ORDER BY id DESC;
SELECT * FROM (SELECT id FROM staff ORDER BY id LIMIT 5 OFFSET 1) ORDER BY id DESC LIMIT 2 OFFSET 1;
SELECT count(*) FROM (SELECT * FROM range(0, 1000, 1, 7) LIMIT 300);
SELECT count(*) FROM (SELECT * FROM range(0, 1000, 1, 7) OFFSET 300);
SELECT id FROM range(0, 1000, 1, 7) LIMIT 3;
SELECT id FROM range(0, 20000, 1, 5) ORDER BY id % 101 DESC, id LIMIT 4 OFFSET 9000;
SELECT id FROM range(0, 40, 1, 6) ORDER BY id % 2, id * 7 % 40;
SELECT id FROM staff LIMIT -1;
SELECT id FROM staff LIMIT 'a';
SELECT id FROM staff LIMIT id;
SELECT id FROM staff LIMIT CAST(NULL AS INT);
SELECT id FROM staff OFFSET -1;

--!! reset
SELECT id FROM staff SORT BY pay;
SELECT id FROM staff DISTRIBUTE BY team SORT BY pay DESC;
SELECT id, team FROM staff CLUSTER BY team;

-- Samples.
SELECT count(*) FROM staff TABLESAMPLE (3 ROWS);
SELECT count(*) FROM staff TABLESAMPLE (100 PERCENT) s WHERE s.id > 1;
SELECT count(*) FROM staff TABLESAMPLE (0 PERCENT);
SELECT count(*) BETWEEN 2000 AND 3000 AS fair FROM (SELECT * FROM range(10000)) TABLESAMPLE (25 PERCENT) REPEATABLE (7);
SELECT count(*) BETWEEN 3500 AND 4500 AS fair FROM (SELECT * FROM range(10000)) TABLESAMPLE (BUCKET 2 OUT OF 5);
SELECT * FROM staff TABLESAMPLE (101 PERCENT);

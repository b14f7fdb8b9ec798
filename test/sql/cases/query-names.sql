CREATE TEMP VIEW staff AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, NULL), (2, 'Bo', 10, 200, 1), (3, 'Cy', 20, 200, 1), (4, 'Di', 20, NULL, 3),
  (5, 'Ed', NULL, 150, 3), (6, 'Flo', 40, 500, NULL), (7, 'Gus', 10, 200, 2)
  AS t(id, name, team, pay, boss);
CREATE TEMP VIEW teams AS SELECT * FROM VALUES
  (10, 'build', 600), (20, 'sell', 100), (30, 'rest', NULL), (NULL, 'lost', 0)
  AS t(team, title, budget);
CREATE TEMP VIEW odd AS SELECT 1 AS `a b`, 2 AS `a.b`, named_struct('b', 3) AS a, 4 AS `x``y`, 5 AS `"; --`, 6 AS `größe`, 7 AS `select`;

-- Case, quotes and qualifiers.
SELECT ID, Staff.Name, `PAY` FROM STAFF WHERE iD = 1;
SELECT `a b`, `a.b`, a.b, `x``y`, odd.`"; --`, `GRÖßE`, `select` FROM odd;
SELECT * FROM odd;
SELECT `a b` + `a.b`, a.b + 1 FROM odd;
SELECT a.b FROM odd a;
SELECT a.a.b FROM odd a;
SELECT s.*, t.title, * FROM staff s JOIN teams t ON s.team = t.team WHERE id = 3;
SELECT * EXCEPT (pay, BOSS) FROM staff;
SELECT s.* EXCEPT (id) FROM staff s WHERE id = 1;
SELECT p, q FROM teams AS t(p, q, r);
SELECT id, id, id AS id FROM staff WHERE id = 1;
SELECT id FROM (SELECT id, id FROM staff) WHERE id = 1;
SELECT * FROM (SELECT 1 AS a, 2 AS a, 3 AS A);
SELECT `(id + 1)` FROM (SELECT id + 1 FROM staff);
SELECT c0, c1 FROM (SELECT id AS c1, name AS c0 FROM staff);
SELECT 1 AS ``;
SELECT year, count, `order`, value FROM VALUES (1, 2, 3, 4) AS t(year, count, order, value);
SELECT current_date FROM (SELECT 1 AS current_date);
FROM staff SELECT name WHERE id = 2;
--! set spark.sql.caseSensitive=true
SELECT a, A FROM (SELECT 1 AS a, 2 AS A);
--! set spark.sql.caseSensitive=true
SELECT ID FROM staff;

-- The names of columns without an alias.
SELECT id + 1.5, -id, NOT id > 1, id IS NULL, id BETWEEN 1 AND 2, id IN (1, 2L), name LIKE 'A%' FROM staff WHERE id = 1;
SELECT CAST(id AS STRING), CAST(id + 1 AS STRING), id::double, (id), s.pay * 2 FROM staff s WHERE id = 1;
SELECT CASE WHEN id = 1 THEN 'a' END, CASE id WHEN 1 THEN 2 ELSE 3.5 END, name || '!' FROM staff WHERE id = 1;
SELECT COUNT(*), Sum(pay), count(DISTINCT team), max(id) + 1 FROM staff;
SELECT 1, 'a', NULL, true, 1.50, 1e3, 2L, DATE'2024-01-01';

-- An item may use the aliases to its left, unless a column has that name.
SELECT pay * 2 AS twice, twice + 1 AS more, more * twice FROM staff;
SELECT id * 100 AS pay, pay + 1 AS which FROM staff;
SELECT named_struct('a', id) AS s, s.a + 1 AS b FROM staff;
SELECT team AS t, sum(pay) AS total, total / count(*) AS mean, t + 1 FROM staff GROUP BY team;
SELECT sum(id) OVER (ORDER BY id) AS running, running - id AS before FROM staff;
SELECT id AS n, sum(n) OVER () FROM staff;
SELECT same FROM (SELECT rand() AS r, r = r AS same FROM staff);
SELECT b + 1 AS a, id AS b FROM staff;
SELECT 1 AS a, 2 AS a, a + 1;
SELECT id AS n, sum(n) FROM staff GROUP BY id;
SELECT id AS n FROM staff WHERE n = 1;

-- Mistakes.
SELECT nmae FROM staff;
SELECT x;
SELECT staff.id FROM staff s;
SELECT t.* FROM staff;
SELECT team FROM staff, teams;
SELECT staff.id FROM staff, staff;
SELECT a FROM (SELECT 1 AS a, 2 AS A);
SELECT pay FROM (SELECT id FROM staff);
SELECT * EXCEPT (age) FROM staff;
SELECT * FROM teams AS t(p, q);
SELECT * FROM stuff;
SELECT * FROM no_database.staff;
SELECT uper(name) FROM staff;
SELECT upper(name, name) FROM staff;
SELECT * FROM no_such_function(1);
SELECT * FROM staff WHERE name;
SELECT * FROM staff WHERE * = 1;
SELECT id + array(1) FROM staff;
SELECT id FROM staff WHERE id = :missing;
SELECT id FROM staff WHERE;

CREATE TEMP VIEW staff AS SELECT * FROM VALUES
  (1, 'Ada', 10, 300, NULL), (2, 'Bo', 10, 200, 1), (3, 'Cy', 20, 200, 1), (4, 'Di', 20, NULL, 3),
  (5, 'Ed', NULL, 150, 3), (6, 'Flo', 40, 500, NULL), (7, 'Gus', 10, 200, 2)
  AS t(id, name, team, pay, boss);
CREATE TEMP VIEW teams AS SELECT * FROM VALUES
  (10, 'build', 600), (20, 'sell', 100), (30, 'rest', NULL), (NULL, 'lost', 0)
  AS t(team, title, budget);
CREATE TEMP VIEW w AS SELECT * FROM VALUES
  (1, 'a', 1, 10), (2, 'a', 2, NULL), (3, 'a', 2, 30), (4, 'a', 5, 40), (5, 'a', NULL, 50),
  (6, 'b', NULL, 60), (7, 'b', NULL, NULL), (8, 'b', 3, 80), (9, NULL, 1, 90)
  AS t(id, g, o, v);

-- Default frames.
SELECT id, sum(v) OVER (), count(*) OVER (PARTITION BY g) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o) FROM w;
SELECT id, sum(v) OVER (ORDER BY o DESC), sum(v) OVER (ORDER BY o NULLS LAST, g DESC NULLS FIRST) FROM w;
SELECT id, row_number() OVER (ORDER BY o, id), rank() OVER (ORDER BY o), dense_rank() OVER (PARTITION BY g ORDER BY o) FROM w;
SELECT id, lag(v) OVER (ORDER BY id), lead(v, 2, -1) OVER (PARTITION BY g ORDER BY id) FROM w;
SELECT id, first(v) OVER (PARTITION BY g ORDER BY id) AS a, last(v) IGNORE NULLS OVER (ORDER BY id) AS b FROM w;
SELECT sum(v) OVER (), row_number() OVER (ORDER BY id) AS n FROM w WHERE id > 100;
SELECT count(*) OVER (PARTITION BY 1 ORDER BY 2) AS n FROM w;
SELECT id, count(*) OVER (PARTITION BY id % 2, array(g)) AS n FROM w;

-- Frames of rows.
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS UNBOUNDED PRECEDING);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS 2 PRECEDING);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS CURRENT ROW);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING);
SELECT id, sum(v) OVER f, count(v) OVER f AS n FROM w WINDOW f AS (PARTITION BY g ORDER BY id ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING);

-- Frames of values, with ties and nulls.
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o RANGE CURRENT ROW) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o DESC RANGE CURRENT ROW) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o DESC RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o DESC RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o DESC RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o NULLS LAST RANGE CURRENT ROW) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o NULLS LAST RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o NULLS LAST RANGE BETWEEN 1 FOLLOWING AND 3 FOLLOWING) FROM w;
SELECT id, sum(v) OVER (PARTITION BY g ORDER BY o NULLS LAST RANGE BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) FROM w;
SELECT id, count(*) OVER (ORDER BY o / 2 RANGE BETWEEN 0.5 PRECEDING AND CURRENT ROW) AS n FROM w;
SELECT id, count(*) OVER (ORDER BY o * 0.1 RANGE BETWEEN 0.1 PRECEDING AND 0.2 FOLLOWING) AS n FROM w;
SELECT id, count(*) OVER (ORDER BY date_add(DATE'2024-02-27', o) RANGE BETWEEN 2 PRECEDING AND CURRENT ROW) AS n FROM w;
SELECT id, count(*) OVER (ORDER BY timestamp_seconds(o * 3600) RANGE BETWEEN INTERVAL 1 HOUR PRECEDING AND CURRENT ROW) AS n FROM w;
SELECT id, count(*) OVER (ORDER BY add_months(DATE'2024-01-31', o) RANGE BETWEEN CURRENT ROW AND INTERVAL 1 MONTH FOLLOWING) AS n FROM w;
SELECT id, count(*) OVER (ORDER BY g, o RANGE BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS n FROM w;
SELECT d, count(*) OVER (ORDER BY d) AS n FROM VALUES (double('NaN')), (double('NaN')), (1D), (double('-Infinity')) AS t(d);

-- Windows among the other clauses.
SELECT team, sum(pay), sum(sum(pay)) OVER (), rank() OVER (ORDER BY count(*) DESC) FROM staff GROUP BY team;
SELECT team, count(*) OVER () AS n FROM staff GROUP BY team HAVING count(*) > 1;
SELECT team, rank() OVER (PARTITION BY grouping(team) ORDER BY sum(pay)) AS n FROM staff GROUP BY ROLLUP (team);
SELECT name, pay - avg(pay) OVER (PARTITION BY team) AS gap FROM staff WHERE id <> 2;
SELECT DISTINCT team, max(pay) OVER (PARTITION BY team) AS top FROM staff;
SELECT name FROM (SELECT *, row_number() OVER (PARTITION BY team ORDER BY pay DESC, id) AS n FROM staff) WHERE n <= 2;
SELECT * FROM (SELECT id, g, count(*) OVER (PARTITION BY g) AS n FROM w) WHERE id > 3 AND g = 'a';
SELECT * FROM (SELECT id, g, count(*) OVER (PARTITION BY g) AS n, count(*) OVER () AS m FROM w) WHERE g = 'b';
SELECT id, max(n) OVER (PARTITION BY o) AS m FROM (SELECT *, count(*) OVER (PARTITION BY g) AS n FROM w);
SELECT name, sum(budget) OVER (PARTITION BY t.team) AS s FROM staff s LEFT JOIN teams t ON s.team = t.team;
SELECT id, sum(v) OVER b AS s FROM w WINDOW a AS (ORDER BY id), b AS a;
SELECT id, sum(v) OVER (DISTRIBUTE BY g SORT BY id) AS s FROM w;
SELECT id, sum(v) FILTER (WHERE o > 1) OVER (PARTITION BY g) AS s FROM w;
SELECT id, collect_list(v) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS vs FROM w;
SELECT id FROM w QUALIFY row_number() OVER (PARTITION BY g ORDER BY id DESC) = 1;
SELECT sum(n * id) FROM (SELECT id, row_number() OVER (PARTITION BY id % 13 ORDER BY id DESC) AS n FROM range(5000));
--! ordered
SELECT id, count(*) OVER (PARTITION BY g) AS n FROM w ORDER BY n, id DESC;
--! ordered
SELECT id, count(*) OVER () AS n FROM w ORDER BY id LIMIT 2;

-- Mistakes.
SELECT row_number() FROM w;
SELECT row_number() OVER () FROM w;
SELECT abs(v) OVER () FROM w;
SELECT count(DISTINCT v) OVER () FROM w;
SELECT sum(v) OVER missing FROM w;
SELECT id FROM w WHERE rank() OVER (ORDER BY id) = 1;
SELECT sum(rank() OVER (ORDER BY id)) FROM w;
SELECT rank() OVER (ORDER BY id ROWS 1 PRECEDING) FROM w;
SELECT sum(v) OVER (RANGE 1 PRECEDING) FROM w;
SELECT sum(v) OVER (ORDER BY o, id RANGE 1 PRECEDING) FROM w;
SELECT sum(v) OVER (ORDER BY g RANGE 1 PRECEDING) FROM w;
SELECT sum(v) OVER (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 1 FOLLOWING) FROM w;
SELECT sum(v) OVER (ORDER BY id ROWS o PRECEDING) FROM w;

-- Windows of time.
CREATE TEMP VIEW events AS SELECT * FROM VALUES
  ('a', TIMESTAMP'2024-03-10 01:55:00', 1), ('a', TIMESTAMP'2024-03-10 03:00:00', 2),
  ('a', TIMESTAMP'2024-03-10 03:09:59.999999', 4), ('b', TIMESTAMP'1969-12-31 15:59:59', 8), ('b', NULL, 16)
  AS t(who, ts, n);
SELECT window, sum(n) FROM events GROUP BY window(ts, '10 minutes');
SELECT who, window.start, window.end, count(*) FROM events GROUP BY who, window(ts, '1 day');
SELECT window(ts, '10 minutes', '5 minutes'), sum(n) FROM events GROUP BY window(ts, '10 minutes', '5 minutes');
SELECT window.start, sum(n) FROM events GROUP BY window(ts, '1 hour', '1 hour', '15 minutes');
SELECT window.start, sum(n) FROM events GROUP BY window(ts, '1 hour', '25 minutes', '-5 minutes');
SELECT n, window(ts, '1 week') AS week FROM events;
SELECT window, count(*) FROM events GROUP BY window(CAST(ts AS TIMESTAMP_NTZ), '1 day');
SELECT window_time(window), total FROM (SELECT window, sum(n) AS total FROM events GROUP BY window(ts, '1 hour'));
--! ordered
SELECT window.end, sum(n) FROM events GROUP BY window(ts, '30 minutes') ORDER BY window.start DESC;
SELECT who, session_window.start, session_window.end, sum(n) FROM events GROUP BY who, session_window(ts, '6 minutes');
SELECT count(*) FROM events GROUP BY window(ts, '5 minutes', '10 minutes');
SELECT count(*) FROM events GROUP BY window(ts, '1 month');
SELECT window(ts, '1 hour'), window(ts, '2 hours') FROM events;

CREATE TEMP VIEW clicks AS SELECT who, TIMESTAMP '2024-03-10 01:00:00' + make_dt_interval(0, 0, minutes) AS t, gap FROM VALUES
  ('a', 0, '30 minutes'), ('a', 5, '1 minute'), ('a', 30, '5 minutes'), ('a', 36, '5 minutes'), ('a', 36, '40 minutes'), ('a', 70, '1 day'), ('a', NULL, '1 minute'),
  ('b', 3, '2 minutes'), ('b', 4, '0 seconds'), ('b', 9, NULL), ('b', 10, 'junk'), ('b', 11, '-1 minute'), (NULL, 1, '1 month'), (NULL, 2, '1 minute') AS v(who, minutes, gap);
SELECT who, session_window, count(*) FROM clicks GROUP BY who, session_window(t, '5 minutes');
SELECT who, session_window.start, session_window.end, count(*) FROM clicks GROUP BY session_window(t, gap), who;
SELECT session_window(t, '3 minutes') AS s, count(*) FROM clicks GROUP BY session_window(t, '3 minutes');
SELECT upper(who) AS u, session_window, max(gap) FROM clicks GROUP BY upper(who), session_window(CAST(t AS TIMESTAMP_NTZ), '1 hour');
SELECT who, session_window, count(*) FROM clicks GROUP BY 1, session_window(string(t), make_interval(0, 0, 0, 0, 0, 6));
SELECT who, session_window(t, gap) FROM clicks;
SELECT session_window, count(*) FROM clicks WHERE who = 'z' GROUP BY session_window(t, gap);
SELECT session_window(t) FROM clicks;

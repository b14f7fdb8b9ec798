-- Where DuckDB by itself gives another answer. Each is asked of constants and of columns.
CREATE TEMP VIEW one AS SELECT * FROM VALUES (
  0, 1, 2147483647, 1.9D, 1.005D, 1e7D, 1.5F, CAST(9999999999.99 AS DECIMAL(12, 2)), CAST(3 AS DECIMAL(12, 2)),
  'hello', '1.5', CAST(NULL AS STRING), array(3, NULL, 1, 3, NULL), DATE'2024-03-10', '2024-03-10 12:00:00+05:30'
) AS t(zero, unit, top, d, half, big, f, money, three, word, digits, missing, xs, sunday, stamp);
CREATE TEMP VIEW some AS SELECT * FROM VALUES (1, 1, 1.25), (2, NULL, 2.50), (NULL, 1, NULL), (2, 2, 0.01), (9, 2, 7.00) AS t(a, b, price);

--! ordered
SELECT a FROM some ORDER BY a;

--!! ansi both
SELECT 1 / 0;
SELECT unit / zero FROM one;
SELECT d / zero FROM one;
SELECT money / zero FROM one;
SELECT unit % zero FROM one;
SELECT CAST(1.9 AS INT), CAST(-1.9D AS INT), CAST(d AS INT), CAST(money AS BIGINT) FROM one;
SELECT CAST('hello' AS INT);
SELECT CAST(word AS INT) FROM one;
SELECT CAST(word AS DATE) FROM one;
SELECT 2147483647 + 1;
SELECT top + unit, top * top, -top - 2 FROM one;
SELECT CAST(top AS SMALLINT) FROM one;
SELECT sum(n) FROM VALUES (9223372036854775807L), (1L) AS t(n);
SELECT digits > 1 FROM one;
SELECT word > 1 FROM one;
SELECT f / f, 1.5F / 0.7F FROM one;
SELECT ln(0), sqrt(-1), ln(zero), sqrt(-unit) FROM one;
SELECT xs[0], array(7, 8)[0] FROM one;

--!! reset
SELECT 1.00 / 3.00, money / three, three / money FROM one;
SELECT avg(price), sum(price) FROM some;
SELECT money * money, CAST(9999999999.99 AS DECIMAL(12, 2)) * CAST(9999999999.99 AS DECIMAL(12, 2)) FROM one;
SELECT sum(top), ceil(max(d)), ceil(1.9D) FROM one;
SELECT 5 ^ 3, (unit + 4) ^ 3 FROM one;
--! tolerance 1e-15
SELECT log(100), log(unit * 100) FROM one;
SELECT round(1.005D, 2), round(half, 2) FROM one;
SELECT string(1e7D), string(double('NaN')), string(big), string(sqrt(-unit)), big || '' FROM one;
SELECT concat('a', NULL), concat(word, missing) FROM one;
SELECT substring('hello', 0, 2), left('hello', -1), substring(word, zero, 2), left(word, -unit) FROM one;
SELECT length('a\tb\\') AS n, 'a_c' LIKE 'a\_c' AS a, word LIKE 'h\_llo' AS b, word || '%' LIKE '%\%' AS c FROM one;
SELECT regexp_replace('hello', '(l)', '<$1>'), regexp_replace(word, '(l)', '<$1>') FROM one;
SELECT regexp_extract('hello', 'h(.)'), regexp_extract(word, 'h(.)'), split('a1b', '[0-9]'), split(word, '[el]+') FROM one;
SELECT 'hello' RLIKE 'e(?=l)', word RLIKE 'e(?!l)', regexp_replace(word, 'l(?=o)', 'L') FROM one;
SELECT sort_array(collect_list(a)), collect_list(a) FILTER (WHERE a IS NULL) FROM some;
SELECT collect_list(a), collect_set(a) FROM some WHERE a > 100;
SELECT array_distinct(array(3, NULL, 1, 3, NULL)), array_distinct(xs) FROM one;
SELECT count(DISTINCT a, b) FROM some;
--! tolerance 1e-12
SELECT skewness(a), kurtosis(a) FROM some;
SELECT dayofweek(DATE'2024-03-10'), dayofweek(sunday) FROM one;
SELECT timestamp('2024-03-10 12:00:00+05:30'), timestamp(stamp) FROM one;
SELECT date_format(DATE'2024-03-10', 'yyyy-MM'), date_format(sunday, 'yyyy-MM'), date_format(sunday, '%y') FROM one;
SELECT get_json_object('{"a":', '$.a'), get_json_object(word, '$.a') FROM one;
SELECT hash(1), hash('hello', 1L), hash(unit), hash(word, d, money, sunday, xs, missing) FROM one;

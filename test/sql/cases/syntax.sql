CREATE TEMP VIEW t AS SELECT * FROM VALUES (1, 'a', 10), (2, 'b', 20), (3, 'a', NULL) AS t(id, k, n);

-- Literals
SELECT 2147483647, -2147483648, 2147483648, - 5, 9223372036854775808, 007, 1Y, -128y, 2S, 3L;
SELECT 1.0, .5, 5., 0.00, 0.001, -0.0, 1e2, 1.E-1, 1.5F, 2D, 1BD, 1e2BD, 1.50e-1BD, 12345678901234567890.123;
SELECT 128Y;
SELECT 9223372036854775808L;
SELECT 1e999;
SELECT 1e39F;
SELECT 123456789012345678901234567890123456789;
SELECT 'it''s' a, "say ""x""" b, 'a' "b" 'c' c, 'q\'q' d, '""' e, r'\n\' f, 'x' r'\t' g;
SELECT hex('\0\b\n\r\t\Z\\') a, '\%\_\q' b, '\u00e9\U0001F600' c, '\101\7' d, '\u12' e;
SELECT X'1f', x'abc', X'';
SELECT X'zz';
SELECT DATE '2024-02-29', TIMESTAMP '2024-01-02 03:04:05', TIMESTAMP_NTZ '2024-01-02 03:04:05', TIMESTAMP_LTZ '2024-01-02';
SELECT DATE '2023-02-29';
SELECT INTERVAL 1 YEAR 2 MONTHS, INTERVAL -3 MONTH, INTERVAL 1 WEEK 2 HOURS, INTERVAL '5' MINUTE, INTERVAL 1.5 SECONDS, INTERVAL 2 MILLISECONDS;
SELECT INTERVAL '1-2' YEAR TO MONTH, INTERVAL -'1-2' YEAR TO MONTH, INTERVAL -'-1 02:03:04.5' DAY TO SECOND, INTERVAL '10:20' MINUTE TO SECOND;
SELECT INTERVAL '1 day -2 hours', INTERVAL '14 months', INTERVAL 1 DAY - 2 HOURS, INTERVAL 1 DAY - INTERVAL 2 HOURS;
SELECT INTERVAL 1 YEAR 1 DAY;
SELECT INTERVAL 1.5 DAYS;
SELECT INTERVAL 'soon';
SELECT INTERVAL '1' DAY TO YEAR;

-- Precedence
SELECT 1 + 2 * 3, 10 - 3 - 2, 7 DIV 2 * 2, -id * 2, - - id, ~id + 1, 1 | 2 ^ 3 & 4, 1 << 2 + 1, 16 >> 1 >>> 1, id -1 FROM t;
SELECT NOT id = 1 AND true OR false a, id = 1 IS NULL b, ! (id > 1) c, id == 1 d, id != 1 e, id !< 2 f, id !> 2 g, 1 + 1 || 'x' h FROM t;
SELECT id BETWEEN 1 AND 2 AND n > 10 a, id NOT BETWEEN 2 AND 3 b, id NOT IN (1, 2) c, id IN ((1), (2) + 1) d FROM t;
SELECT n > 10 IS TRUE, n > 10 IS NOT FALSE, n > 10 IS UNKNOWN, n IS DISTINCT FROM 10, n IS NOT DISTINCT FROM NULL FROM t;
SELECT k LIKE ANY ('a%', 'z') a, k LIKE ALL ('a%', '_') b, k NOT LIKE SOME ('a', 'b') c, k NOT LIKE ALL ('b', 'c') d, k ILIKE 'A' e FROM VALUES ('a'), ('b'), (NULL) AS v(k);
SELECT 'a%' LIKE 'a#%' ESCAPE '#', k NOT RLIKE 'a', k REGEXP '^b' FROM t;
SELECT 'a' LIKE 'a' ESCAPE '##';
SELECT -1::string a, '5'::int + 1 b, id::string::double c, try_cast('x' AS int) d, array(array(1))::array<array<long>> e FROM t;
SELECT CASE k WHEN 'a' THEN 1 WHEN 'b' THEN 2 END, CASE WHEN n > 10 THEN 'big' ELSE 'small' END FROM t;

-- Types
SELECT typeof(NULL::dec), typeof(NULL::numeric(5)), typeof(NULL::varchar(3)), typeof(NULL::real), typeof(NULL::byte), typeof(NULL::interval hour to second);
SELECT NULL::struct<a int, `b c`: map<string, array<short>> COMMENT 'x'> s, NULL::struct<> e;
SELECT NULL::whatever;
SELECT NULL::array;
SELECT NULL::varchar;
SELECT NULL::decimal(39, 0);

-- Calls with keywords
SELECT trim(BOTH 'x' FROM 'xax'), trim(LEADING 'x' FROM 'xax'), trim(TRAILING FROM ' a '), trim('x' FROM 'xax');
SELECT substring('hello' FROM 2 FOR 3), substr('hello' FROM -2), position('l' IN 'hello'), overlay('hello' PLACING 'X' FROM 2 FOR 3);
SELECT extract(year FROM DATE '2020-03-04'), extract(MONTH FROM DATE '2020-03-04');
SELECT timestampadd(HOUR, 2, TIMESTAMP '2020-01-01'), datediff(day, TIMESTAMP '2020-01-01', TIMESTAMP '2020-02-01'), datediff('2020-01-02', '2020-01-01');
SELECT timestampadd('HOUR', 2, TIMESTAMP '2020-01-01');
SELECT (id, k), (id AS x, 2 y).y, struct(id AS z, k), array(1, n)[1], named_struct('a', array(n)).a[0] FROM t;
SELECT transform(array(1, 2), (x, i) -> x + i) a, exists(array(1), x -> x > 0) b, EXISTS (SELECT 1) c;
SELECT count(*), count(ALL n), count(DISTINCT k), sum(n) FILTER (WHERE k = 'a'), max(n) filter, any_value(n + NULL IGNORE NULLS) x FROM t;
SELECT id, last(n) IGNORE NULLS OVER w a, last(n) RESPECT NULLS OVER (v) b, sum(id) OVER (ORDER BY id ROWS 1 PRECEDING) c FROM t WINDOW w AS (ORDER BY id), v AS w;
SELECT sum(id) OVER w FROM t;
SELECT sum(id) OVER w FROM t WINDOW w AS (), w AS ();

-- Keywords as names
CREATE TEMP VIEW words AS SELECT 1 AS from, 2 AS order, 3 AS interval, 4 AS limit, 5 AS date, 6 AS all, 7 AS values, 8 AS end, 9 AS left, 10 AS 2nd, 11 AS window;
SELECT from, order, interval - 1, limit, date, all, values, end, left, 2nd, window FROM words;
SELECT (values) + 1 group, 2 offset, CASE WHEN end > 1 THEN end END end, 3 `a``b` FROM words order ORDER BY order.order LIMIT 1;
SELECT IDENTIFIER('t.' || 'id'), IDENTIFIER('abs')(-1) FROM IDENTIFIER('t');
SELECT /* a /* nested */ comment */ 1 -- to the end
  + 1;

-- Shapes of queries
SELECT ((SELECT 1) + 1) a, ((SELECT 1) UNION (SELECT 1)) b, 1 IN ((SELECT 1) UNION (SELECT 2)) c;
((SELECT 1) UNION ALL (SELECT 2) ORDER BY 1 DESC LIMIT 1);
SELECT 1 UNION SELECT 2 INTERSECT SELECT 3 MINUS SELECT 4;
SELECT * EXCEPT (k, n) FROM t EXCEPT (SELECT 1);
SELECT * FROM ((t a JOIN t b USING (id)) LEFT ANTI JOIN (SELECT 1 id) USING (id));
VALUES (1, 'a'), (2, 'b') AS v(x, y);
TABLE t ORDER BY id LIMIT ALL OFFSET 2;
FROM t SELECT k WHERE id > 1;
FROM t;
WITH a(x) AS (SELECT 1), t (SELECT x + 1 y FROM a) SELECT * FROM t;
WITH a AS (SELECT 1), a AS (SELECT 2) SELECT 1;
SELECT * FROM t TABLESAMPLE (100 PERCENT) a JOIN t TABLESAMPLE (BUCKET 0 OUT OF 4) b;
SELECT count(*) FROM t TABLESAMPLE (2 ROWS);
SELECT /*+ BROADCAST(b), COALESCE(1) */ a.k FROM t a JOIN t b ON a.id = b.id ORDER BY a.n;
SELECT k, id, count(*) FROM t GROUP BY k, ROLLUP(k, (id)), GROUPING SETS ((), CUBE(id));
SELECT k, count(*) FROM t GROUP BY k WITH CUBE;

-- Pipes
FROM t |> WHERE id > 1 |> EXTEND id * 2 AS twice |> SET twice = twice + 1, n = twice |> DROP k;
TABLE t |> AGGREGATE sum(id) AS total GROUP BY k |> ORDER BY total DESC |> LIMIT 1;
TABLE t |> AGGREGATE count(*) GROUP BY 2;
TABLE t |> AS a |> JOIN t b ON a.id = b.id + 1 |> SELECT a.k, b.n |> UNION ALL VALUES ('z', 0);

-- Mistakes
SELECT 1 +;
SELECT (1;
SELECT id, FROM t;
SELECT * FROM my-table;
SELECT é FROM t;
SELECT * FROM t NATURAL CROSS JOIN t;
SELECT * FROM t ORDER BY id SORT BY k;
SELECT :missing;
SELEC 1;

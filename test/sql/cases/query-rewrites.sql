CREATE OR REPLACE TEMP VIEW t AS SELECT * FROM VALUES (1,'7',2),(1,'x',0),(2,'30',5),(2,NULL,0),(3,'',NULL) t(k,s,d);
CREATE OR REPLACE TEMP VIEW edge AS SELECT * FROM VALUES (2147483647),(-2147483648),(1073741826),(2),(NULL) t(i);
CREATE OR REPLACE TEMP VIEW keys AS SELECT id, tinyint(id - 3) small, int(id - 3) i, float(id / 2) f, CAST(id / 2 AS DECIMAL(4,1)) narrow, CAST(id / 2 AS DECIMAL(30,5)) wide, date_add(DATE '2020-01-01', int(id)) day FROM range(0, 8, 1, 3);

-- Arithmetic that wraps is not algebra
SELECT count(*) FROM edge WHERE i + 1 < 0;
SELECT count(*) FROM edge WHERE i - 1 > 5;
SELECT count(*) FROM edge WHERE i * 4 = 8;
SELECT sum(i + 1) FROM edge;
SELECT count(*) FROM edge WHERE i + 1 IN (-2147483648, 3);
SELECT sum(-i), max(+i) FROM edge WHERE i > 0;
SELECT i FROM edge WHERE 1 + i > 0 ORDER BY i;

-- Keys of different types meet in one partition
SELECT a.id, b.id FROM keys a JOIN keys b ON a.small = b.id;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.narrow = b.wide;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.narrow <=> b.i;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.f = b.wide;
SELECT a.id, b.id FROM keys a JOIN keys b ON a.day = timestamp(b.day);
SELECT a.id, b.id FROM keys a JOIN keys b ON struct(a.i, array(a.narrow)) = struct(b.small, array(b.wide));
SELECT a.id, b.id FROM keys a JOIN keys b ON array(a.i * 0.0D) = array(b.i * -0.0D) AND a.id + 1 = b.id;
SELECT id FROM keys WHERE (small, narrow) IN (SELECT i, wide FROM keys);
SELECT id, (SELECT count(*) FROM keys b WHERE b.wide = a.small) n FROM keys a;
SELECT count(*) FROM (SELECT /*+ REPARTITION(5, z) */ * FROM (SELECT array(i * 0.0D) z FROM keys)) GROUP BY z;

-- A correlated condition stays where it can be answered
SELECT id FROM keys a WHERE id IN (SELECT k FROM (SELECT * FROM t ANTI JOIN edge ON k = i) b WHERE b.d < a.id);
SELECT id, EXISTS (SELECT 1 FROM t SEMI JOIN edge ON k = i WHERE d = id) e FROM keys;

-- A random value is drawn once
SELECT round(sum(1 / n)) FROM (SELECT count(*) OVER (PARTITION BY floor(rand() * 3)) n FROM range(0, 300, 1, 4));
SELECT count(*), count(DISTINCT id) FROM (SELECT id FROM range(0, 300, 1, 4) ORDER BY rand());

-- Partitions
SELECT /*+ COALESCE(1) */ * FROM (SELECT count(*) FROM keys UNION ALL SELECT id FROM keys UNION ALL SELECT 9);
SELECT count(*) FROM (SELECT /*+ REPARTITION(3) */ 1 FROM keys);
SELECT count(*), sum(n) FROM (SELECT /*+ REPARTITION(3) */ map(i, 1) m, count(*) n FROM keys GROUP BY i);
SELECT max(n) - min(n) FROM (SELECT count(*) n FROM (SELECT spark_partition_id() p FROM (SELECT /*+ REPARTITION(4) */ * FROM (SELECT /*+ COALESCE(1) */ DISTINCT id FROM range(40)))) GROUP BY p);
SELECT count(*) FROM (SELECT /*+ REPARTITION_BY_RANGE(4000, id) */ id FROM range(0, 3, 1, 1));
SELECT 'js_0(1)' a, format_number(id, 2) b, soundex(string(day)) c FROM keys WHERE id = 1;

-- A condition guards those after it
--!! ansi on
SELECT k FROM t WHERE s RLIKE '^[0-9]+$' AND int(s) > 10;
SELECT k FROM t WHERE d = 0 OR 10 / d > 3;
SELECT k FROM (SELECT *, s RLIKE '^[0-9]+$' ok FROM t) WHERE ok AND int(s) > 10;
SELECT k FROM (SELECT *, abs(d) size FROM t) WHERE size > 0 AND 10 / d > 3;
SELECT k FROM (SELECT k, int(s) n FROM t WHERE s RLIKE '^[0-9]+$') WHERE n > 10;
SELECT k FROM (SELECT k, int(s) n FROM (SELECT *, length(s) > 0 AND s < 'a' ok FROM t) WHERE ok) WHERE n > 10;
SELECT t.k FROM (SELECT * FROM t WHERE s RLIKE '^[0-9]+$') t JOIN keys ON int(t.s) = keys.id;
SELECT a.k FROM t a JOIN t b ON a.k = b.k WHERE a.d <> b.d AND 10 / (a.d - b.d) > 0;
SELECT k, 10 / d FROM t WHERE k IN (SELECT id FROM keys) AND d > 0;
SELECT int(s) FROM t JOIN keys ON d = id AND id > 0;
SELECT k, CASE WHEN k < 3 THEN (SELECT 10 / count(*) FROM t b WHERE b.k = a.k + 1) END c FROM t a;
SELECT d <> 0 AND 10 / d > 3 a, d = 0 OR 10 / d > 3 b, NOT (k > 0 AND d <> 0 AND 10 / d > 3 AND int(s) > 0) c FROM t;
SELECT d > 0 AND int(s) > 3, d = 0 OR 10 / d > (SELECT min(id) FROM keys) FROM t;
SELECT count_if(d = 0 OR 10 % d = 0), sum(if(d > 0 AND 10 / d > 3, 1, 0)) FROM t;
SELECT filter(array(d, 0, 5), x -> x <> 0 AND 10 / x > 3) FROM t;
SELECT k, max(int(s)) FILTER (WHERE s RLIKE '^[0-9]+$'), count(DISTINCT d) FROM t GROUP BY k;
SELECT sum(10 / d) FILTER (WHERE d <> 0) FROM t;
SELECT CASE WHEN d <> 0 THEN 10 / d END a, CASE WHEN d > 0 THEN 10 / d + 1 END b FROM t;
--! ordered
SELECT int(s) FROM (SELECT * FROM t ORDER BY d DESC LIMIT 2);
--!! reset

-- Order survives what follows a sort
--!! ordered
SELECT id, (SELECT max(d) FROM t WHERE k = id) m FROM keys ORDER BY id DESC LIMIT 6;
SELECT id, explode(array(1, 2)) FROM (SELECT id FROM keys ORDER BY f DESC) WHERE id > 4;
SELECT id FROM (SELECT id FROM keys ORDER BY f DESC OFFSET 2) WHERE id <> 3;
SELECT collect_list(id) FROM (SELECT id FROM keys ORDER BY f DESC);

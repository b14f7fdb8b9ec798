CREATE TEMP VIEW t AS SELECT * FROM VALUES
  (1Y, 2S, 3, 4L, 1.5F, 2.5D, 1.25, '7', true, DATE '2020-01-02', TIMESTAMP '2020-01-02 03:04:05', X'37'),
  (-1Y, 0S, -7, 0L, 0.1F, -0.5D, -0.10, '2', false, DATE '1999-12-31', TIMESTAMP '1999-12-31 00:00:00', X'')
  AS v(y, h, i, l, f, d, m, s, b, dt, ts, x);
--!! ansi both
SELECT coalesce(y, h), coalesce(h, i), coalesce(i, l), coalesce(l, f), coalesce(i, f),
  coalesce(f, d), coalesce(m, i), coalesce(m, l), coalesce(m, f), coalesce(m, NULL),
  coalesce(dt, ts) FROM t;
SELECT coalesce(s, i), coalesce(i, s), coalesce(m, s), coalesce(f, s), coalesce(dt, s),
  coalesce(ts, s) FROM t;
SELECT coalesce(b, s) FROM t;
SELECT coalesce(x, s) FROM t;
SELECT coalesce(i, b) FROM t;
SELECT coalesce(dt, i) FROM t;
SELECT coalesce(dt, i, s) FROM t;
SELECT coalesce(INTERVAL '1' DAY, s) FROM t;
SELECT coalesce(array(i), i) FROM t;
SELECT coalesce(array(i), array(s)) FROM t;
SELECT coalesce(array(m), array(l)) FROM t;
SELECT coalesce(map(i, m), map(l, d)) FROM t;
SELECT coalesce(map(i, 1), map(s, 1)) FROM t;
SELECT coalesce(named_struct('a', i), named_struct('A', d)) FROM t;
SELECT coalesce(named_struct('a', i), named_struct('b', i)) FROM t;
SELECT coalesce(TIMESTAMP_NTZ '2020-01-01', dt) FROM t;
SELECT coalesce(TIMESTAMP_NTZ '2020-01-01', ts) FROM t;
SELECT coalesce(INTERVAL '1' DAY, INTERVAL '1' MINUTE) FROM t;
SELECT coalesce(INTERVAL '1' YEAR, INTERVAL '1' DAY) FROM t;
SELECT coalesce(CAST(m AS DECIMAL(38,30)), CAST(i AS DECIMAL(30,0))) FROM t;
SELECT i FROM t UNION ALL SELECT s FROM t;
SELECT m FROM t UNION ALL SELECT l FROM t;
SELECT y + y, y + h, i + l, i + f, l + f, f + d, m + y, m + i, m + l, m + 1, m + 100L, m + 1Y,
  m + f, m + NULL, NULL + NULL, i + NULL FROM t;
SELECT s * i, m * s, s * d, f * s FROM t;
SELECT s + s FROM t;
SELECT s + NULL FROM t;
SELECT s / i FROM t;
SELECT s div i FROM t;
SELECT d div i FROM t;
SELECT d div d FROM t;
SELECT s & i FROM t;
SELECT d & d FROM t;
SELECT ~s FROM t;
SELECT b + 1 FROM t;
SELECT b + b FROM t;
SELECT x * 2 FROM t;
SELECT array(1) + array(1) FROM t;
SELECT -s, +s, abs(s), -NULL FROM t;
SELECT -b FROM t;
SELECT s AND b FROM t;
SELECT NOT s FROM t;
SELECT i AND i FROM t;
SELECT if(i, 1, 2) FROM t;
SELECT CASE WHEN NULL THEN 1 END FROM t;
SELECT if(NULL, 1, 2), NULL AND NULL, NULL OR b FROM t;
SELECT greatest(i, s) FROM t;
SELECT greatest(i) FROM t;
SELECT sqrt(s), sqrt(m), sqrt(NULL) FROM t;
SELECT sqrt(b) FROM t;
SELECT sqrt(dt) FROM t;
SELECT factorial(d), factorial(s), hex(d), hex(b), hex(dt) FROM t;
SELECT y < l, i < m, m < d, f < d, f < 0.1, i < 2.5, s < i, s < m, s < 2.5, dt < ts,
  dt < '2020-1-1', ts < '2000', x < s, i < NULL, NULL < NULL FROM t;
SELECT '1.9' = 1, '1.9' > 1;
SELECT 'abc' = 1;
SELECT 'true' = true, '01' = 1, '01' IN (1), '1.0' = 1.00;
SELECT 16777217 = 16777216F, 9007199254740993L = 9007199254740992D, 0.1 = 0.1D, 0.1F = 0.1D;
SELECT b = 1, b = 0, b <=> 1, b <=> 0, b = i, b = 2 FROM t;
SELECT b < 1 FROM t;
SELECT dt = 1 FROM t;
SELECT s = INTERVAL '1' YEAR FROM t;
SELECT array(i) = array(l) FROM t;
SELECT array(m) = array(i) FROM t;
SELECT struct(i) = struct(-7 AS other) FROM t;
SELECT struct(i) = struct(l) FROM t;
SELECT map(1, 1) = map(1, 1) FROM t;
SELECT i IN (3L, 2.5, '-7') FROM t;
SELECT dt IN ('2020-1-2', '1999-12-31') FROM t;
SELECT i IN (true) FROM t;
SELECT map(1, 1) IN (map(1, 1)) FROM t;

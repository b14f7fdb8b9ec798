CREATE TEMP VIEW wholes AS SELECT * FROM VALUES
  (1Y, 7, 2, 7L, 2L),
  (-7Y, -7, 2, -7L, -2L),
  (127Y, 2147483647, 2147483647, 9223372036854775807L, 3L),
  (-128Y, -2147483648, -1, -9223372036854775808L, -1L),
  (0Y, 5, 0, 4000000000L, 0L),
  (3Y, -5, -3, 4000000000L, 4000000000L),
  (NULL, NULL, 0, NULL, 0L)
  AS v(y, i, j, l, k);
CREATE TEMP VIEW reals AS SELECT * FROM VALUES
  (7.5D, 2D),
  (-7.5D, 2D),
  (-7.5D, -2D),
  (0D, double('-0.0')),
  (1e308, 1e308),
  (double('NaN'), double('NaN')),
  (double('inf'), 1D),
  (1D, double('NaN')),
  (NULL, 0D),
  (1D, NULL)
  AS v(a, b);
CREATE TEMP VIEW money AS SELECT * FROM VALUES
  (10.25, 0.07, 1BD, 1.000000000000000001),
  (-10.25, 3.00, -99999999999999999999999999999999999999, 12345678901234567890.123456789012345678),
  (9999999999.99, -9999999999.99, 99999999999999999999999999999999999999, -0.000000499999999999),
  (2.00, 0.00, 12345678901234567890123BD, 0.666666666666666667),
  (NULL, 0.00, NULL, NULL)
  AS v(p, q, big, fine);
CREATE TEMP VIEW truths AS SELECT * FROM VALUES
  (true, true), (true, false), (true, NULL),
  (false, true), (false, false), (false, NULL),
  (NULL, true), (NULL, false), (NULL, NULL)
  AS v(p, q);
CREATE TEMP VIEW lists AS SELECT * FROM VALUES
  (array(1, 2), array(1, 2)),
  (array(1, NULL), array(1, NULL)),
  (array(1, NULL), array(1, 0)),
  (array(1), array(1, NULL)),
  (array(), array(0)),
  (NULL, array(1)),
  (NULL, NULL)
  AS v(a, b);
CREATE TEMP VIEW words AS SELECT * FROM VALUES
  ('a', 'B'),
  ('', ' '),
  ('é', 'z'),
  ('😀', '～'),
  ('a', NULL)
  AS v(a, b);

-- Arithmetic
SELECT y + y, y - y, y * y, y / y, y % y, y div y FROM wholes;
SELECT i + j, i - j, i * j, i / j, i % j, i div j FROM wholes;
SELECT l + k, l - k, l * k, l / k, l % k, l div k FROM wholes;
SELECT l + 3, l - 3, l * 3, l / 3, l % 3, l div 3 FROM wholes;
SELECT -5000000000 + l, -5000000000 - l, -5000000000 * l, -5000000000 / l, -5000000000 % l,
  -5000000000 div l FROM wholes;
SELECT p + q, p - q, p * q, p / q, p % q, p div q FROM money;
SELECT big + p, big - p, big * p, big / p, big % p, big div p FROM money;
SELECT fine + fine, fine - fine, fine * fine, fine / fine, fine % fine, fine div fine FROM money;
SELECT fine + 3, fine - 3, fine * 3, fine / 3, fine % 3, fine div 3 FROM money;
SELECT big + fine, big - fine, big * fine, big / fine, big % fine, big div fine FROM money;
SELECT a + b, a - b, a * b, a / b, a % b FROM reals;
SELECT float(a) + float(b), float(a) * float(b), float(a) / float(b), float(a) % float(b)
  FROM reals;
SELECT pmod(i, j), pmod(l, k), pmod(y, 3Y), pmod(i, -2147483648), mod(i, 3) FROM wholes;
SELECT pmod(a, b), -a, abs(a), signum(a), sign(b) FROM reals;
SELECT pmod(p, q), pmod(p, 3), pmod(-0.5, 100), -p, abs(q), signum(fine) FROM money;
SELECT -y, -i, -l, abs(y), abs(i), abs(l), +i, negative(i), positive(i) FROM wholes;
SELECT p * (1 - q), p * (1 - q) * (1 + q), 100.00 * p / q, p / 7.0 FROM money;
SELECT 2147483647 + 1, 127Y * 2Y, -9223372036854775808L div -1, 1 / 0, 1 % 0, 2 / 3.0, -2 / 3.0,
  0.5 * 0.5, 1e308 * 10;
SELECT -INTERVAL '1-2' YEAR TO MONTH, abs(INTERVAL '-3' HOUR), signum(INTERVAL '-3' HOUR),
  INTERVAL '1' DAY div INTERVAL '5' HOUR, -make_interval(1, 2, 0, 3);
--!! ansi both
SELECT try_add(y, y), try_subtract(y, y), try_multiply(y, y), try_divide(y, y), try_mod(y, y)
  FROM wholes;
SELECT try_add(i, j), try_subtract(i, j), try_multiply(i, j), try_divide(i, j), try_mod(i, j)
  FROM wholes;
SELECT try_add(l, k), try_subtract(l, k), try_multiply(l, k), try_divide(l, k), try_mod(l, k)
  FROM wholes;
SELECT try_add(a, b), try_subtract(a, b), try_multiply(a, b), try_divide(a, b), try_mod(a, b)
  FROM reals;
SELECT try_add(big, p), try_subtract(big, p), try_multiply(big, p), try_divide(big, p),
  try_mod(big, p) FROM money;
SELECT try_add('x', 1), try_add('2', 1), try_divide('1', 0), try_add(NULL, 1);
SELECT try_add(INTERVAL '2147483647' MONTH, INTERVAL '1' MONTH), try_divide(INTERVAL '1' DAY, 0),
  try_multiply(INTERVAL '1' DAY, 1e30), try_subtract(DATE '2020-01-01', 1);
SELECT INTERVAL '1' DAY div INTERVAL '0' DAY;
SELECT -INTERVAL '-2147483648' MONTH;
--!! ansi on
SELECT y + y FROM wholes;
SELECT i + j FROM wholes;
SELECT i * j FROM wholes;
SELECT l - 1 FROM wholes;
SELECT l * k FROM wholes;
SELECT -i FROM wholes;
SELECT abs(l) FROM wholes;
SELECT i / j FROM wholes;
SELECT i % j FROM wholes;
SELECT pmod(l, k) FROM wholes;
SELECT l div k FROM wholes WHERE k = -1;
SELECT l div k FROM wholes WHERE k = 0;
SELECT i / j, i % j, l div k FROM wholes WHERE i IS NULL;
SELECT a / b FROM reals;
SELECT a % b FROM reals;
SELECT p / q FROM money;
SELECT p % q FROM money;
SELECT big + big FROM money;
SELECT big * p FROM money;
SELECT p + q, p * q, p - 1 FROM money;
SELECT 2147483647 + 1;
SELECT 1.5 / 0;
-- What is not reached does not fail.
SELECT CASE WHEN j <> 0 THEN i / j END, if(j = 0, 0, i % j), coalesce(j, 1 div j),
  if(true, 1, 1 / 0) FROM wholes;
SELECT CASE WHEN j <> 0 AND i / j > 1 THEN 1 END, if(j = 0 OR i % j = 1, 1, 0) FROM wholes;
SELECT j <> 0 AND i / j > 1, j = 0 OR i % j = 1 FROM wholes;
SELECT i FROM wholes WHERE j <> 0 AND i / j > 1;
SELECT count(*) FROM range(300000) WHERE id % 100 <> 0 AND id / (id % 100) > 250000;
SELECT count(*) FROM range(300000) WHERE id % 100 = 0 OR id / (id % 100) > 1;
--!! reset

-- Bits
SELECT i & j, i | l, y ^ y, l ^ k, ~y, ~l, bit_count(y), bit_count(l), bit_count(i > 0),
  bit_get(i, 31), getbit(l, 0) FROM wholes;
SELECT i << j, i >> j, i >>> j, l << j, l >> j, l >>> j, shiftleft(y, 31), shiftright(l, 65),
  shiftrightunsigned(y, 1) FROM wholes;
SELECT 1 << 31, -1 >>> 28, -1L >>> 1, 6 & 3, 6 | 3, 6 ^ 3, ~5, bit_count(-1), NULL & NULL;
SELECT bit_get(i, 32) FROM wholes;
SELECT getbit(1L, -1);

-- Comparisons
SELECT a = b, a <=> b, a <> b, a < b, a <= b, a > b, a >= b, greatest(a, b), least(a, b)
  FROM reals WHERE NOT a <=> 0;
SELECT a = b, a <=> b, a <> b, a < b, a <= b, a > b, a >= b, greatest(a, b), least(a, b) FROM lists;
SELECT a = b, a <=> b, a <> b, a < b, a <= b, a > b, a >= b, greatest(a, b), least(a, b) FROM words;
SELECT a = b, a < b, a IN (b) FROM reals WHERE a = 0;
SELECT struct(a) = struct(b), struct(a) < struct(b), struct(a) <=> struct(b), a IN (b, array(9)),
  a BETWEEN b AND b, nullif(a, b) FROM lists;
SELECT array(1, NULL) = array(1, NULL), array(NULL) < array(1),
  struct(1, NULL) IN (struct(1, NULL)), X'ff' > X'01', false < true;
SELECT i IN (7, 5), i IN (7, NULL), i NOT IN (7, NULL), i IN (j, 5L), y IN (1, 1000),
  (i, j) IN ((7, 2), (5, 0)) FROM wholes;
SELECT y = 1000, y < 1000, i > 6.5, i = 7.0, l >= 7D, i < 3000000000, i = '7' FROM wholes;
SELECT p < 10.251, p = 10.250, p > 10.25D, q BETWEEN 0.06 - 0.01 AND 0.06 + 0.01, q IN (3, 0.07),
  big > fine FROM money;
SELECT i BETWEEN j AND 7, i NOT BETWEEN -7 AND NULL, y BETWEEN 0.5 AND '3', equal_null(i, j),
  i IS DISTINCT FROM NULL FROM wholes;
SELECT 1 BETWEEN 2 AND NULL, 3 BETWEEN NULL AND 2, 2 BETWEEN NULL AND 2, NULL IN (1),
  1 IN (2, NULL), greatest(NULL, 1, 2.5), least(NULL, NULL);
SELECT p AND q, p OR q, NOT p, p AND q AND true, p IS NULL, p IS NOT NULL, p IS TRUE,
  p IS NOT FALSE, p = q FROM truths;
SELECT NULL AND false, NULL OR true, NULL AND true, isnull(NULL), isnotnull(1), isnan(NULL);

--!! ansi both
SELECT isnan(a), nanvl(a, b), nanvl(float(a), float(b)), nanvl(float(a), NULL), nanvl(float(a), 1)
  FROM reals;
SELECT CASE WHEN p THEN 1 WHEN q THEN 2.5 END, CASE p WHEN true THEN 'y' ELSE 'n' END,
  CASE WHEN true THEN 1 END, if(p, 1L, NULL), if(q, array(1), array(2.5)) FROM truths;
SELECT coalesce(i, j), coalesce(NULL, y, 0), nvl(l, 0.5), ifnull(y, -1), nvl2(i, 'set', 'unset'),
  nullif(i, 7.0), nullif(j, i), nullifzero(j), zeroifnull(y) FROM wholes;
SELECT nullif(1, 1), nullif(1, NULL), nullifzero(0.0), zeroifnull(NULL), zeroifnull(1.5),
  nvl2(NULL, 1, 2L), coalesce(NULL);
SELECT decode(i, 7, 'seven', NULL, 'none', 'other'), decode(j, 2L, 1.5, 0, 2),
  decode(2, 1, 'a', 2, 'b') FROM wholes;
SELECT CASE WHEN p THEN 1 ELSE q END FROM truths;
--!! reset
SELECT assert_true(j < 3000000000), assert_true(true, 'fine'), if(j > -9, j, raise_error('never'))
  FROM wholes;
SELECT assert_true(i > 0, 'not positive') FROM wholes;
SELECT assert_true(NULL);
SELECT CASE WHEN j = 0 THEN raise_error('zero') ELSE array(j) END FROM wholes;
SELECT raise_error('stop');
--! differs Spark rounds a negated decimal to 34 digits
SELECT -fine FROM money;

CREATE TEMP VIEW reals AS SELECT * FROM VALUES
  (0D), (0.3D), (-0.7D), (1D), (-1D), (2.5D),
  (3D), (-3.5D), (100D), (1e-20), (710D), (double('NaN')),
  (double('inf')), (double('-inf')), (NULL)
  AS v(x);
CREATE TEMP VIEW halves AS SELECT * FROM VALUES
  (0.5D), (1.5D), (2.5D), (-2.5D), (-0.2D), (1.005D),
  (2.675D), (0.285D), (1234.5678D), (1e15), (-1e300), (1e-9),
  (double('NaN')), (double('inf')), (NULL)
  AS v(x);
CREATE TEMP VIEW money AS SELECT * FROM VALUES
  (0.000), (0.500), (2.500), (-2.500), (1.005), (-0.001),
  (999.995), (-15.000), (NULL)
  AS v(m);
CREATE TEMP VIEW wholes AS SELECT * FROM VALUES
  (0), (5), (15), (25), (-25), (20),
  (21), (-1), (2147483647), (NULL)
  AS v(n);
CREATE TEMP VIEW texts AS SELECT * FROM VALUES
  (''), ('0'), ('101'), ('fF'), ('-1'), ('-10'),
  (' 12x3'), ('zz'), ('abc'), ('ffffffffffffffff'), ('-ffffffffffffffff'), ('8000000000000000'),
  ('ffffffffffffffffff'), ('é'), (NULL)
  AS v(s);
SELECT x, sqrt(x), cbrt(x), exp(x), expm1(x) FROM reals;
SELECT x, ln(x), log(x), log10(x), log2(x), log1p(x) FROM reals;
SELECT x, asin(x), acos(x), atan(x) FROM reals;
SELECT x, sinh(x), cosh(x), tanh(x) FROM reals;
SELECT x, asinh(x), acosh(x), atanh(x) FROM reals;
SELECT x, degrees(x), radians(x), rint(x) FROM reals;
--! tolerance 1e-15
SELECT x, sin(x), cos(x), tan(x), cot(x), sec(x), csc(x) FROM reals;
--! tolerance 1e-15
SELECT x, pow(x, 2), power(2, x), pow(x, 0.5), pow(1, x), pow(-1, x), pow(x, 0), pow(x, -1),
  hypot(x, 4) FROM reals;
SELECT x, log(2, x), log(x, 8), atan2(x, -1), atan2(0, x) FROM reals;
SELECT e(), pi(), exp(1), ln(3), ln(0), sqrt(-1), pow(2, 10), hypot(3, 4), sin(0), rint(-0.2);
SELECT x, round(x, 0), round(x, 1), round(x, 2), round(x, -1), round(x, -3), round(x, 20)
  FROM halves;
SELECT m, round(m, 0), round(m, 1), round(m, 2), round(m, -1), round(m, -3), round(m, 20)
  FROM money;
SELECT n, round(n, 0), round(n, 1), round(n, 2), round(n, -1), round(n, -3), round(n, 20)
  FROM wholes;
SELECT x, bround(x, 0), bround(x, 1), bround(x, 2), bround(x, -1), bround(x, -3), bround(x, 20)
  FROM halves;
SELECT m, bround(m, 0), bround(m, 1), bround(m, 2), bround(m, -1), bround(m, -3), bround(m, 20)
  FROM money;
SELECT n, bround(n, 0), bround(n, 1), bround(n, 2), bround(n, -1), bround(n, -3), bround(n, 20)
  FROM wholes;
SELECT round(float(x), 2), bround(float(x)) FROM halves WHERE abs(x) < 1e7;
SELECT x, floor(x), ceil(x), ceiling(x), floor(x, 0), ceil(x, 0), floor(x, 2), ceil(x, 2),
  floor(x, -1), ceil(x, -1) FROM halves;
SELECT m, floor(m), ceil(m), ceiling(m), floor(m, 0), ceil(m, 0), floor(m, 2), ceil(m, 2),
  floor(m, -1), ceil(m, -1) FROM money;
SELECT n, floor(n), ceil(n), ceiling(n), floor(n, 0), ceil(n, 0), floor(n, 2), ceil(n, 2),
  floor(n, -1), ceil(n, -1) FROM wholes;
--!! ansi both
SELECT round(2.5), bround(2.5), round(1.005D, 2), round('1.25', 1), round(NULL), round(1.5, NULL),
  round(1.5D, -400), round(1.5, -40), ceil('1.5'), floor(NULL), ceil(1.5F, 1), floor(-0.1);
SELECT round(127Y, -1);
SELECT round(n, -1) FROM wholes;
SELECT ceil(1.5, -40);
SELECT round(1.5, n) FROM wholes;
SELECT floor(1.5, n) FROM wholes;
SELECT ceil(true);
SELECT s, conv(s, 16, 10), conv(s, 16, -10), conv(s, 2, 36), conv(s, 37, 2), conv(s, 10, 1)
  FROM texts;
--!! reset
SELECT n, bin(n), hex(n), factorial(n) FROM wholes;
SELECT s, hex(s), unhex(s), hex(unhex(s)) FROM texts;
SELECT bin(-2), bin(5.9), hex(-2), hex('é'), hex(X'00ff'), unhex('123'), unhex('g'), factorial(20),
  factorial(21), conv(255, 10, 2);
SELECT x, width_bucket(x, 0, 3, 6), width_bucket(x, 3, -1, 4), width_bucket(1, x, 3, 2),
  width_bucket(x, 0, 1, 0) FROM reals;
SELECT width_bucket(INTERVAL '30' HOUR, INTERVAL '0' DAY, INTERVAL '4' DAY, 8),
  width_bucket(INTERVAL '7' MONTH, INTERVAL '0' YEAR, INTERVAL '1' YEAR, 4);
SELECT width_bucket(INTERVAL '1' DAY, 0, 1, 2);

-- A seed gives the same numbers as in Spark.
SELECT id, rand(7), random(-3L), randn(7), rand(NULL), uuid(7), randstr(6, 7)
  FROM range(0, 5, 1, 1);
SELECT id, uniform(1, 100, 7), uniform(-5L, 5, 7), uniform(0D, 1, 7), uniform(1.0, 10.0, 7),
  uniform(1F, 2, 7), uniform(1Y, 9S, 7) FROM range(0, 5, 1, 1);
SELECT id, rand(7), spark_partition_id(), monotonically_increasing_id() FROM range(0, 6, 1, 3);
SELECT max(u), min(u) FROM (SELECT uuid(1099511627776) AS u FROM range(0, 500, 1, 1));
SELECT count(DISTINCT r), count(DISTINCT u), min(r) >= 0, max(r) < 1
  FROM (SELECT rand() AS r, uuid() AS u FROM range(3000));
SELECT rand(n) FROM wholes;
SELECT rand('1') FROM wholes;
SELECT uniform(n, 2) FROM wholes;
SELECT uniform('1', 2) FROM wholes;
SELECT randstr(-1) FROM wholes;
SELECT randstr(n) FROM wholes;
SELECT uuid('a') FROM wholes;
SELECT current_database(), current_schema(), current_catalog(), current_path(),
  current_user() = user(), session_user() IS NULL, size(split(version(), ' '));

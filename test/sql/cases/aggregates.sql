-- Counts, sums and means
CREATE TEMP VIEW sales AS SELECT * FROM VALUES
  (1, 'north', 'pear', 3, 2.50, 1.5D, true, DATE '2024-03-01'),
  (2, 'north', 'fig', NULL, 10.25, -4.0D, false, DATE '2023-12-31'),
  (3, 'south', NULL, 7, NULL, NULL, NULL, NULL),
  (4, 'south', 'pear', 7, 0.01, 8.25D, true, DATE '2024-02-29'),
  (5, 'north', 'plum', -2, 2.50, 0.125D, true, DATE '1969-07-20'),
  (6, 'west', NULL, NULL, NULL, NULL, NULL, NULL),
  (7, NULL, 'fig', 12, -7.77, 100.0D, false, DATE '2024-03-01'),
  (8, 'south', 'apple', 1, 3.33, 2.0D, true, DATE '2000-01-01')
  AS v(id, area, fruit, n, price, x, ok, day);
CREATE TEMP VIEW nothing AS SELECT * FROM sales WHERE id * id < 0;
CREATE TEMP VIEW many AS SELECT id, id % 3 AS k, (id * 7919) % 1009 AS a, (id * id) % 101 - 30.5D AS b FROM range(0, 3000, 1, 4);
CREATE TEMP VIEW odd AS SELECT * FROM VALUES
  (1, 1.0D), (1, double('NaN')), (1, double('NaN')), (2, double('Inf')), (2, 3.0D),
  (3, double('Inf')), (3, double('-Inf')), (4, -0.0D), (4, 0.0D), (5, 1e308), (5, 1e308) AS v(k, x);
CREATE TEMP VIEW spans AS SELECT * FROM VALUES
  (INTERVAL 1 MONTH, INTERVAL 1 SECOND, TIME '01:00:00'), (INTERVAL 4 MONTH, INTERVAL -4.000001 SECOND, TIME '02:00:01'), (NULL, NULL, NULL) AS v(ym, dt, t);

SELECT count(*), count(1), count(n), count(NULL), count(fruit, n), count(id, area), count(id, 1) FROM sales;
SELECT area, count(*), count(DISTINCT n), count(DISTINCT fruit, n), count(DISTINCT 1) FROM sales GROUP BY area;
SELECT count(*), count(n), count(DISTINCT n), count_if(ok), regr_count(n, x) FROM nothing;
SELECT count(*) FILTER (WHERE ok), count(DISTINCT price) FILTER (WHERE id > 1), count(n, x) FILTER (WHERE NOT ok) FROM sales;
SELECT area, count_if(ok), count_if(n > 2), count_if(NULL), count_if(DISTINCT ok) FROM sales GROUP BY area;
SELECT count(map(id, n)), count(DISTINCT array(n)), count(DISTINCT struct(n, ok)) FROM sales;
SELECT k, count(DISTINCT x) FROM odd GROUP BY k;
SELECT count_if(n) FROM sales;
SELECT area, sum(n), sum(price), sum(x), sum(float(x)), sum(tinyint(n)), sum(string(n)), sum(NULL) FROM sales GROUP BY area;
SELECT area, avg(n), avg(price), mean(x), avg(float(x)), avg(string(n)), avg(NULL) FROM sales GROUP BY area;
SELECT sum(n), sum(price), sum(x), avg(n), avg(price), avg(x), try_sum(n), try_avg(price) FROM nothing;
SELECT sum(DISTINCT n), sum(DISTINCT price), avg(DISTINCT n), avg(DISTINCT price), sum(n) FROM sales;
SELECT area, sum(n) FILTER (WHERE ok), avg(price) FILTER (WHERE id > 4), sum(DISTINCT price) FILTER (WHERE ok) FROM sales GROUP BY area;
SELECT k, sum(a), avg(a), sum(b), sum(a * 0.01), avg(a * -0.001) FROM many GROUP BY k;
SELECT k, sum(x), avg(x), try_sum(x) FROM odd GROUP BY k;
SELECT sum(ok) FROM sales;
SELECT avg(day) FROM sales;
SELECT sum(n, n) FROM sales;
--! ansi on
SELECT area, sum(n), sum(price), avg(price), avg(n), sum(price * price * price * price * price * price * price) FROM sales GROUP BY area;

-- Overflow
--!! ansi both
SELECT sum(v) FROM VALUES (9223372036854775807), (2), (3) AS t(v);
SELECT sum(v) FROM VALUES (-9223372036854775808), (-1) AS t(v);
SELECT try_sum(v), try_avg(v), avg(v) FROM VALUES (9223372036854775807), (9223372036854775807) AS t(v);
SELECT sum(v) FROM VALUES (2147483647), (2147483647) AS t(v);
SELECT sum(v) FROM VALUES (99999999999999999999999999999999999999BD), (1) AS t(v);
SELECT sum(v) FROM VALUES (-99999999999999999999999999999999999998BD), (-1) AS t(v);
SELECT avg(v) FROM VALUES (99999999999999999999999999999999999999BD), (1) AS t(v);
SELECT avg(v) FROM VALUES (9999999999999999999999999999999999999BD), (1) AS t(v);
SELECT try_sum(v), try_avg(v) FROM (SELECT 9999999999999999999999999999999999.9999 AS v FROM range(5));
SELECT try_sum(CAST(price AS decimal(38, 10))), try_avg(CAST(price AS decimal(38, 10))), try_sum(CAST(price / 100 AS decimal(38, 38))) FROM sales;
SELECT sum(v) FROM VALUES (INTERVAL 2147483647 MONTH), (INTERVAL 1 MONTH) AS t(v);
SELECT avg(v) FROM VALUES (INTERVAL 106751991 DAY), (INTERVAL 1 DAY) AS t(v);
SELECT try_sum(v), try_avg(v) FROM VALUES (INTERVAL 106751991 DAY), (INTERVAL 1 DAY) AS t(v);
--!! reset
--! differs A sum of decimals past 128 bits is an error even without ANSI mode
SELECT sum(v) FROM (SELECT 99999999999999999999999999999999999999BD - id AS v FROM range(3));
--! differs Only the final sum of integers must be in range
SELECT try_sum(v) FROM VALUES (9223372036854775807), (1), (-5) AS t(v);

-- The mean of decimals is rounded once, a half away from zero
SELECT avg(CAST(price AS decimal(18, 4))), avg(CAST(price AS decimal(30, 2))), avg(CAST(price AS decimal(38, 18))), avg(CAST(price AS decimal(38, 30))), avg(CAST(price / 100 AS decimal(38, 36))) FROM sales;
SELECT avg(CAST(if(id = 0, 1, 0) AS decimal(20, 0))), avg(CAST(if(id = 0, -1, 0) AS decimal(20, 0))) FROM range(32);
SELECT avg(v) FROM VALUES (1234567890123456789012345678901.23), (1.01), (-0.01) AS t(v);
SELECT sum(ym), avg(ym), sum(dt), avg(dt), try_sum(ym), try_avg(dt), min(t), max(dt) FROM spans;

-- Extremes and picks
SELECT area, min(n), max(n), min(fruit), max(price), min(day), max(ok), min(binary(fruit)), max(NULL) FROM sales GROUP BY area;
SELECT min(n), max(fruit), min_by(id, n), max_by(id, n, 2), first(n), last(n, true), any_value(n) FROM nothing;
SELECT k, min(x), max(x) FROM odd WHERE k <> 4 GROUP BY k;
SELECT min(array(n, id)), max(array(n, id)), min(struct(fruit, id)), max(struct(fruit, array(n))) FROM sales;
SELECT min(s), max(s) FROM VALUES ('z'), ('é'), ('😀'), ('Ｚ'), ('') AS t(s);
SELECT min(DISTINCT n), max(n) FILTER (WHERE ok) FROM sales;
SELECT max(map(id, n)) FROM sales;
SELECT area, min_by(fruit, x), max_by(fruit, x), max_by(n, day), min_by(map(id, n), x) FROM sales GROUP BY area;
SELECT min_by(id, struct(n, id)), max_by(id, array(n, id)), max_by(id, x) FILTER (WHERE ok) FROM sales;
SELECT area, min_by(n, x, 2), max_by(fruit, x, 5), min_by(id, struct(n, id), 2) FROM sales GROUP BY area;
SELECT k, max_by(id, a * 10000 + id, 3), min_by(id, a * 10000 + id) FROM many GROUP BY k;
SELECT max_by(id, x, 0) FROM sales;
SELECT max_by(id, x, id) FROM sales;
SELECT min_by(id, map(1, 2)) FROM sales;
SELECT area, first(fruit), last(n), first(fruit, true), last(x) IGNORE NULLS, first_value(n) RESPECT NULLS, last_value(day, false) FROM sales GROUP BY area;
SELECT first(fruit) FILTER (WHERE id > 2), last(n) FILTER (WHERE id < 7), any_value(n, true), any_value(fruit) FILTER (WHERE id = 4) FROM sales;
SELECT first(id) FILTER (WHERE id > 2500), last(id) FILTER (WHERE id < 10), first(nullif(id, 0)), last(if(id < 900, id, NULL), true) FROM many;
SELECT first(n, ok) FROM sales;

-- Booleans, bits and bitmaps
SELECT area, bool_and(ok), every(ok), bool_or(ok), any(NOT ok), some(ok), bool_and(NULL) FROM sales GROUP BY area;
SELECT area, bit_and(n), bit_or(tinyint(n)), bit_xor(bigint(n)), bit_xor(DISTINCT n), bit_or(NULL) FROM sales GROUP BY area;
SELECT bool_and(ok), bool_or(ok), bit_and(n), bit_or(n), bit_xor(n) FROM nothing;
SELECT bool_or(n) FROM sales;
SELECT bit_or(price) FROM sales;
SELECT k, md5(bitmap_construct_agg(a * 32)), bitmap_count(bitmap_construct_agg(id)) FROM many GROUP BY k;
SELECT md5(bitmap_or_agg(b)), md5(bitmap_and_agg(b)) FROM VALUES (X'F1FF01'), (X'1F80'), (NULL) AS t(b);
SELECT md5(bitmap_or_agg(binary(fruit))), md5(bitmap_and_agg(binary(fruit))), md5(bitmap_construct_agg(n)) FROM nothing;
SELECT bitmap_construct_agg(n) FROM sales;

-- Lists, sets and text
SELECT area, collect_list(n), array_agg(fruit), collect_list(struct(n)), collect_list(n) RESPECT NULLS FROM sales GROUP BY area;
SELECT collect_list(n), collect_set(n), collect_union(array(n)), listagg(fruit), listagg(fruit) WITHIN GROUP (ORDER BY id) FROM nothing;
SELECT area, sort_array(collect_set(n)), sort_array(collect_set(array(ok))), sort_array(collect_list(DISTINCT price)), sort_array(collect_set(n) RESPECT NULLS) FROM sales GROUP BY area;
SELECT collect_list(id) FILTER (WHERE id % 700 = 0), size(collect_set(a)), sort_array(collect_set(DISTINCT k)) FROM many;
SELECT k, sort_array(collect_set(x)) FROM odd GROUP BY k;
SELECT sort_array(collect_union(array(n, 1))), sort_array(collect_union(if(ok, array(fruit, area), NULL))), sort_array(collect_union(array(n)) RESPECT NULLS) FROM sales;
SELECT collect_list(map(id, n)), collect_list(NULL) FROM sales WHERE id < 3;
SELECT collect_set(map(id, n)) FROM sales;
SELECT area, listagg(fruit), string_agg(n, '; '), listagg(day, NULL), listagg(binary(fruit), X'00FF') FROM sales GROUP BY area;
SELECT listagg(fruit, '|') WITHIN GROUP (ORDER BY n DESC, id), listagg(id) WITHIN GROUP (ORDER BY fruit NULLS LAST, -id), listagg(binary(fruit)) WITHIN GROUP (ORDER BY x) FROM sales;
SELECT listagg(DISTINCT fruit, ',') WITHIN GROUP (ORDER BY fruit DESC) FROM sales;
SELECT listagg(DISTINCT n, ',') WITHIN GROUP (ORDER BY n) FROM sales;
SELECT string_agg(fruit) WITHIN GROUP (ORDER BY id), string_agg(fruit) FROM sales;
SELECT listagg(id, ' ') WITHIN GROUP (ORDER BY array(n), id) FILTER (WHERE id > 1) FROM sales;
SELECT listagg(DISTINCT fruit) WITHIN GROUP (ORDER BY id) FROM sales;
SELECT listagg(fruit, area) FROM sales;
SELECT listagg(fruit, X'00') FROM sales;

-- Moments and regression
--!! tolerance 1e-9
SELECT area, var_samp(x), variance(n), var_pop(price), stddev(x), std(n), stddev_samp(x), stddev_pop(x), skewness(x), kurtosis(x) FROM sales GROUP BY area;
SELECT var_samp(x), var_pop(x), stddev(x), skewness(x), kurtosis(x), corr(x, n), covar_pop(x, n), covar_samp(x, n) FROM nothing;
SELECT regr_avgx(x, n), regr_sxx(x, n), regr_syy(x, n), regr_sxy(x, n), regr_slope(x, n), regr_intercept(x, n), regr_r2(x, n) FROM nothing;
SELECT k, var_samp(b), skewness(b), kurtosis(b), corr(a, b), covar_samp(a, b), regr_slope(a, b), regr_intercept(a, b), regr_r2(a, b) FROM many GROUP BY k;
SELECT area, corr(x, n), covar_pop(x, n), covar_samp(x, n), regr_count(x, n), regr_avgx(x, n), regr_avgy(price, n), regr_sxx(x, n), regr_syy(x, n), regr_sxy(x, n) FROM sales GROUP BY area;
SELECT area, regr_slope(x, n), regr_intercept(x, n), regr_r2(x, n) FROM sales GROUP BY area;
SELECT stddev(c), skewness(c), corr(c, a), regr_r2(c, a), regr_r2(a, c), regr_slope(a, c) FROM (SELECT a, if(id < 0, b, 0.1D) AS c FROM many);
SELECT k, var_pop(x), stddev(x), skewness(x), kurtosis(x), covar_pop(x, k), corr(x, x) FROM odd GROUP BY k;
SELECT var_samp(DISTINCT price), skewness(DISTINCT n), stddev(x) FILTER (WHERE ok), corr(x, n) FILTER (WHERE id < 8) FROM sales;
SELECT corr(DISTINCT k, a % 5 * k), covar_pop(DISTINCT k, a % 5 * k), regr_count(DISTINCT k, a % 5 * k) FROM many;
--! tolerance 1e-5
SELECT var_samp(1e9 + b), skewness(1e9 + b), kurtosis(1e9 + b), covar_pop(1e9 + b, 1e9 + a) FROM many;
SELECT stddev(day) FROM sales;
--!! reset

-- Percentiles
SELECT area, median(n), median(price), percentile(x, 0.3), percentile(n, array(0, 0.25, 1)), percentile(string(n), '0.9') FROM sales GROUP BY area;
SELECT median(n), percentile(n, array(0.5)), percentile(n, 0.5, id), approx_percentile(n, 0.5), approx_percentile(n, array(0.1)), percentile_disc(0.5) WITHIN GROUP (ORDER BY n) FROM nothing;
SELECT k, median(b), percentile(a, array(0.001, 0.37, 0.999)), percentile(k, 0.37), percentile(DISTINCT b, 0.1), percentile(a, 0.6, id % 4) FROM many GROUP BY k;
SELECT percentile_cont(0.3) WITHIN GROUP (ORDER BY x), percentile_cont(0.3) WITHIN GROUP (ORDER BY x DESC), percentile_cont(array(0.5, 1)) WITHIN GROUP (ORDER BY price) FILTER (WHERE ok) FROM sales;
SELECT percentile_disc(array(0, 0.1, 0.3, 0.7, 1)) WITHIN GROUP (ORDER BY id), percentile_disc(array(0, 0.1, 0.3, 0.7, 1)) WITHIN GROUP (ORDER BY id DESC) FROM range(30);
SELECT median(ym), median(dt), median(t), percentile(dt, array(0.1)), percentile_disc(0.9) WITHIN GROUP (ORDER BY ym), approx_percentile(ym, 0.9), approx_percentile(t, 0.5) FROM spans;
SELECT k, median(x), percentile(x, 0.25), approx_percentile(x, 1) FROM odd WHERE k <> 4 GROUP BY k;
SELECT id % 40, median(sqrt(id)), percentile(-sqrt(id), 0.3), percentile(sqrt(id), 0.7, 2) FROM range(100) GROUP BY 1;
SELECT percentile(n, array()), percentile(n, 0.5, 0), percentile(n, 0.5, NULL), median(NULL) FROM sales;
SELECT area, approx_percentile(n, 0.5), percentile_approx(price, array(0, 0.34, 1)), approx_percentile(day, 0.75, 500), approx_percentile(timestamp(day), 0.1) FROM sales GROUP BY area;
SELECT k, approx_percentile(a, array(0.01, 0.5, 0.77)), approx_percentile(b, 0.5) FROM many GROUP BY k;
SELECT abs(approx_percentile(id, 0.3, 100) - 30000) <= 1000 AS near, approx_percentile(id, array(0, 1), 100) FROM range(0, 100000, 1, 5);
SELECT percentile(n, 1.01) FROM sales;
SELECT percentile(n, NULL) FROM sales;
SELECT percentile(n, x) FROM sales;
SELECT percentile(id, 0.5, n) FROM sales;
SELECT median(day) FROM sales;
SELECT approx_percentile(n, 0.5, 0) FROM sales;
SELECT percentile_cont(0.5) FROM sales;
SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY n, id) FROM sales;
SELECT percentile_cont(DISTINCT 0.5) WITHIN GROUP (ORDER BY n) FROM sales;

-- Frequencies and estimates
SELECT mode(n), mode(price), mode(day, false), mode(ok), mode(array(ok)), mode(NULL), mode(fruit) FILTER (WHERE ok) FROM sales;
SELECT area, mode(fruit, true), mode() WITHIN GROUP (ORDER BY n), mode() WITHIN GROUP (ORDER BY x DESC) FROM sales GROUP BY area;
SELECT k, mode(x, true) FROM odd GROUP BY k;
SELECT mode(b, true), approx_top_k(least(id % 10, 6) * least(id % 3, 1), 2) FROM many;
SELECT mode(n), approx_top_k(n), histogram_numeric(n, 2), approx_count_distinct(n), count_min_sketch(n, 1D, 0.5D, 3) FROM nothing;
SELECT mode() FROM sales;
SELECT mode(n) WITHIN GROUP (ORDER BY n) FROM sales;
SELECT mode(DISTINCT n) FROM sales;
SELECT approx_top_k(if(id > 5, NULL, ok), 5, 10) FROM sales;
SELECT approx_top_k(n, 0) FROM sales;
SELECT approx_top_k(n, 9, 3) FROM sales;
SELECT area, approx_count_distinct(n), approx_count_distinct(fruit, 0.01), approx_count_distinct(struct(n, ok)), approx_count_distinct(map(1, n)), approx_count_distinct(NULL) FROM sales GROUP BY area;
SELECT approx_count_distinct(a % 300), approx_count_distinct(b), approx_count_distinct(string(id), 0.01), approx_count_distinct(id, 0.2), approx_count_distinct(DISTINCT a * 1.5, 0.02) FROM many;
SELECT approx_count_distinct(id), approx_count_distinct(int(id) * 3, 0.1) FROM range(0, 20000, 1, 3);
--! differs Between about 400 and 2,500 distinct values the estimate is as good as Spark's, but not the same
SELECT approx_count_distinct(a) FROM many;
SELECT approx_count_distinct(n, 0.5) FROM sales;
SELECT histogram_numeric(n, 3), histogram_numeric(x, 4), histogram_numeric(price, 2), histogram_numeric(day, 2), histogram_numeric(ok :: int, 9) FROM (SELECT /*+ COALESCE(1) */ * FROM sales);
SELECT histogram_numeric(ym, 2), histogram_numeric(dt, 3) FROM spans;
SELECT histogram_numeric(n, 1) FROM sales;
SELECT count_min_sketch(n, 0.4D, 0.8D, 7), count_min_sketch(fruit, 0.3D, 0.9D, -5L), count_min_sketch(binary(area), 0.5D, 0.6D, 0) FROM sales;
SELECT md5(count_min_sketch(a * 9000000000000, 0.01D, 0.99D, 11)) FROM many;
SELECT count_min_sketch(x, 0.1D, 0.5D, 1) FROM sales;
SELECT count_min_sketch(n, 0.1D, 1D, 1) FROM sales;

CREATE TEMP VIEW laps AS SELECT * FROM VALUES
  (1, 'a', 10, NULL, 1.50), (2, 'a', 20, 'x', NULL), (3, 'a', 20, NULL, 2.25), (4, 'a', NULL, 'y', -1.00),
  (5, 'a', 35, NULL, 9.99), (6, 'b', 5, 'z', 0.10), (7, 'b', 5, 'w', 0.10), (8, NULL, NULL, NULL, NULL)
  AS v(id, car, t, note, cost);

-- Ranks
SELECT id, row_number() OVER (PARTITION BY car ORDER BY t, id) FROM laps;
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM laps WINDOW w AS (PARTITION BY car ORDER BY t);
SELECT id, rank(id) OVER w, dense_rank(id, t) OVER w, cume_dist() OVER w FROM laps WINDOW w AS (ORDER BY t DESC NULLS FIRST);
SELECT id, ntile(3) OVER w, ntile(100) OVER w, ntile() OVER w, ntile(1 + 1) OVER w FROM laps WINDOW w AS (ORDER BY id);
SELECT row_number() OVER (ORDER BY id), lag(t) OVER (ORDER BY id) FROM laps WHERE id * id < 0;
SELECT ntile(0) OVER (ORDER BY id) FROM laps;
SELECT ntile(id) OVER (ORDER BY id) FROM laps;
SELECT ntile(2.0) OVER (ORDER BY id) FROM laps;
SELECT row_number(id) OVER (ORDER BY id) FROM laps;

-- Other rows
SELECT id, lag(t) OVER w, lead(t) OVER w, lag(t, 2, -1) OVER w, lead(note, 3, car) OVER w FROM laps WINDOW w AS (PARTITION BY car ORDER BY id);
SELECT id, lag(t, 0) OVER w, lag(t, -2) OVER w, lead(t, -1, '7') OVER w, lead(id, 1, 2.9) OVER w, lag(cost, 1, 0) OVER w FROM laps WINDOW w AS (ORDER BY id);
SELECT id, lag(note) IGNORE NULLS OVER w, lead(note, 2, '-') IGNORE NULLS OVER w, lag(note, 0) IGNORE NULLS OVER w, lag(note, -1) IGNORE NULLS OVER w FROM laps WINDOW w AS (ORDER BY id);
SELECT id, lag(array(t)) OVER w, lead(struct(t, note)) OVER w, lag(map(id, t), 2) OVER w, lag(NULL) OVER w, lead(1, 1, 0) OVER w FROM laps WINDOW w AS (ORDER BY id);
SELECT lag(t, id) OVER (ORDER BY id) FROM laps;
SELECT lag(t, 1, array(1)) OVER (ORDER BY id) FROM laps;
SELECT id, nth_value(note, 2) OVER w, nth_value(note, 2) IGNORE NULLS OVER w, nth_value(t, 9) OVER w, nth_value(note, 1, true) OVER w FROM laps WINDOW w AS (PARTITION BY car ORDER BY id);
SELECT id, nth_value(t, 2) OVER w, nth_value(note, 1) IGNORE NULLS OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING);
SELECT nth_value(t, 0) OVER (ORDER BY id) FROM laps;
SELECT id, counter_diff(t) OVER w, counter_diff(abs(cost)) OVER w, counter_diff(t / 2) OVER w FROM laps WINDOW w AS (ORDER BY id);
SELECT id, counter_diff(t, timestamp_seconds(nullif(id div 3, 0))) OVER (ORDER BY id) FROM laps;
SELECT counter_diff(cost) OVER (ORDER BY id) FROM laps;
SELECT counter_diff(t, timestamp_seconds(-id)) OVER (ORDER BY id) FROM laps;
SELECT counter_diff(note) OVER (ORDER BY id) FROM laps;

-- Aggregates over frames, some of which are empty
SELECT id, first(note) OVER w, last(note) OVER w, first(note, true) OVER w, last(note) IGNORE NULLS OVER w, any_value(t) OVER w FROM laps WINDOW w AS (PARTITION BY car ORDER BY id);
SELECT id, first_value(t) OVER w, last_value(t) OVER w, first_value(note) IGNORE NULLS OVER w, last_value(note, true) OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 2 FOLLOWING AND 3 FOLLOWING);
SELECT id, count(*) OVER w, count(t, note) OVER w, count_if(t > 9) OVER w, sum(t) OVER w, sum(cost) OVER w, avg(cost) OVER w, avg(t) OVER w, try_sum(t) OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING);
--! ansi on
SELECT id, sum(t) OVER w, sum(cost) OVER w, avg(CAST(cost AS decimal(38, 20))) OVER w, try_sum(CAST(cost AS decimal(38, 2))) OVER w FROM laps WINDOW w AS (PARTITION BY car ORDER BY t);
SELECT id, min(t) OVER w, max(note) OVER w, max(array(t)) OVER w, min_by(id, cost + id) OVER w, max_by(note, id, 2) OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING);
SELECT id, collect_list(note) OVER w, sort_array(collect_set(t) OVER w), listagg(note, '+') OVER w, sort_array(collect_union(array(t, 1)) OVER w) FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 1 PRECEDING);
SELECT id, listagg(note) WITHIN GROUP (ORDER BY note DESC) OVER w, mode(t, true) OVER w, approx_count_distinct(t) OVER w FROM laps WINDOW w AS (PARTITION BY car);
SELECT id, bool_and(t > 5) OVER w, bit_or(t) OVER w, bit_xor(id) OVER w, bitmap_count(bitmap_construct_agg(t) OVER w) FROM laps WINDOW w AS (ORDER BY id ROWS 1 PRECEDING);
SELECT id, median(t) OVER w, percentile(t, array(0.2, 0.9)) OVER w, approx_percentile(cost, 0.5) OVER w, approx_percentile(t, 0.9) OVER w, percentile_disc(0.3) WITHIN GROUP (ORDER BY t) OVER w FROM laps WINDOW w AS (PARTITION BY car);
SELECT id, percentile(t, 0.3) OVER w, approx_percentile(t, 0.5) OVER w, histogram_numeric(t, 3) OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING);
--! tolerance 1e-9
SELECT id, stddev(t) OVER w, var_pop(cost) OVER w, corr(t, id) OVER w, regr_slope(t, id) OVER w, skewness(id * id) OVER w, kurtosis(t) OVER w FROM laps WINDOW w AS (ORDER BY id ROWS BETWEEN 4 PRECEDING AND 1 PRECEDING);
SELECT id, sum(t) FILTER (WHERE id > 1) OVER w, first(note) FILTER (WHERE id > 2) OVER w, last(note) FILTER (WHERE id % 2 = 1) OVER w FROM laps WINDOW w AS (ORDER BY id);

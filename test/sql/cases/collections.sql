CREATE TEMP VIEW lists AS SELECT * FROM VALUES (array(3, 1, NULL, 3, 2, NULL)), (array(2, 5)), (array()), (array(NULL)), (NULL) AS v(a);
CREATE TEMP VIEW others AS SELECT a AS b FROM lists;
CREATE TEMP VIEW indices AS SELECT * FROM VALUES (-7), (-2), (-1), (1), (2), (7), (NULL) AS v(i);
CREATE TEMP VIEW maps AS SELECT * FROM VALUES (map('b', 1, 'a', NULL, '😀', 3)), (map()), (NULL) AS v(m);
CREATE TEMP VIEW nested AS SELECT * FROM VALUES (array(array(1, 2), array(1, NULL), NULL, array(), array(1), array(1, NULL))), (array(array(2), array(1))), (array()), (NULL) AS v(a);
CREATE TEMP VIEW floats AS SELECT * FROM VALUES (array(double('NaN'), 1D, NULL, double('-Infinity'), double('NaN'), 0D)), (array(-0.0D, 2D)) AS v(a);
CREATE TEMP VIEW people AS SELECT * FROM VALUES (array(named_struct('n', 'b', 'v', 1), named_struct('n', NULL, 'v', 2), NULL, named_struct('n', 'b', 'v', NULL))), (array(named_struct('n', 'a', 'v', 3))), (array()), (NULL) AS v(a);

-- Construction
--! ansi both
SELECT array(), array(NULL), array(1, 2L), array(1, 2.5), array(1, '2'), array(array(1), array(2.5D, NULL)), array(DATE '2020-01-01', TIMESTAMP '2020-01-01 01:00:00');
SELECT array(i, 1), array(i, 'x'), array(array(i), NULL), array(struct(i)), array(map(1, i)) FROM indices;
SELECT array(1, true);
SELECT struct(), struct(1, 'a' AS b, NULL), named_struct('a', 1, 'a', array(2)), (1, 'a'), named_struct();
SELECT struct(i, i + 1), named_struct('x y', i, 'z', struct(i)), (i, 1), struct(*) FROM indices;
SELECT named_struct('a');
SELECT named_struct(1, 2);
SELECT named_struct(CAST(i AS STRING), 2) FROM indices;
SELECT named_struct(CAST(NULL AS STRING), 2);
--! ansi both
SELECT map(), map(1, NULL), map(1, 'a', 2.5, 'b'), map(array(1), map('a', 1)), map('a', 1, 'b', 2L), map(x'01', 1, x'02', 2);
SELECT map('k', i), map(i, 'a', 0, NULL), map(struct(i), array(i)) FROM indices WHERE i IS NOT NULL;
SELECT map(1);
SELECT map(1, 2, 1, 3);
SELECT map(i, 1, 2, 2) FROM indices WHERE i > 0;
SELECT map(NULL, 1);
SELECT map(i, 1) FROM indices;
SELECT map(map(1, 1), 1);
SELECT map(1, 1, true, 1);
SELECT map(1, 1, 2, array(1));
--! set spark.sql.mapKeyDedupPolicy=LAST_WIN
SELECT map(i, 'first', 0, 'zero', 2, 'last'), map_concat(map(1, 1), map(i, 2)), transform_keys(map(1, 1, 2, 2), (k, v) -> i), str_to_map('a:1,a:2') FROM indices WHERE i > 0;

-- Lookups
SELECT a, i, a[i], get(a, i), element_at(a, i), try_element_at(a, i) FROM lists, indices;
SELECT a[0], a[1L], a[NULL], get(a, 0), element_at(a, -1), element_at(a, 2Y), a[2147483647] FROM lists;
SELECT array(1, 2)[1], array(1)[5], element_at(array(1, 2), -2), element_at(array(1), 3), get(array(1), '0'), map(1, 'a')[1], map(double('NaN'), 1)[double('NaN')];
SELECT a[0][1], element_at(a, 1), a[3] FROM nested;
SELECT a[0].n, a.v, element_at(a, -1) FROM people;
SELECT element_at(a, 0) FROM lists;
SELECT try_element_at(array(1), 0);
SELECT element_at(array(1), 1L);
SELECT array(1)['a'];
--! ansi on
SELECT a[2] FROM lists;
--! ansi on
SELECT array(1)[-1];
--! ansi on
SELECT element_at(a, -3) FROM lists;
--! ansi on
SELECT a[1], element_at(a, -2), try_element_at(a, 9), get(a, 9), array(1, 2)[0], element_at(array(1, 2), 2) FROM lists WHERE size(a) > 1 OR a IS NULL;
--! ansi both
SELECT m['b'], m['a'], m['z'], m[NULL], m.b, element_at(m, '😀'), try_element_at(m, 'z'), map_contains_key(m, 'a'), map_contains_key(m, 'z') FROM maps;
SELECT map(1, 'a', 2, 'b')[i], element_at(map(1L, 'a'), i), map_contains_key(map(1.0, 'a'), i), map(array(1), 1)[array(i)], map('1', 0)[i] FROM indices;
SELECT element_at(map(1, 2), 'a');
SELECT map_contains_key(map(1, 2), NULL);
--! ansi both
SELECT size(a), cardinality(a), array_size(a), size(m), size(array(1)), size(NULL) FROM lists, maps;
--! set spark.sql.legacy.sizeOfNull=false
SELECT size(a) FROM lists;
SELECT size('a');

-- Shapes
SELECT a, b, concat(a, b), a || array(0.5) FROM lists, others;
SELECT concat(array(1), array('a')), concat(array(array(1)), array(array(2))), concat(array(), array(1)), concat(array(1), CAST(NULL AS ARRAY<INT>));
SELECT concat(array(1), 1);
SELECT reverse(a), array_compact(a), array_append(a, 9), array_prepend(a, NULL), array_append(a, 9L) FROM lists;
SELECT array_append(a, array(7)), array_prepend(a, NULL), reverse(a), array_compact(a), flatten(a) FROM nested;
SELECT array_append(array(1), 'a');
SELECT flatten(array(array(array(1)), array(array(2), NULL))), flatten(array(array())), flatten(array(array(1), NULL));
SELECT flatten(array(1));
SELECT a, i, array_insert(a, i, 0), array_insert(a, i, NULL) FROM lists, indices;
SELECT array_insert(array(1), 0, 1);
SELECT a, i, slice(a, i, 2), slice(a, i, 0), slice(a, 2, abs(i)), slice(a, i, 2147483647) FROM lists, indices WHERE i IS NULL OR i < 2;
SELECT slice(a, 7, 1), slice(a, 2, 9) FROM lists;
SELECT slice(a, 0, 1) FROM lists;
SELECT slice(array(1), 1, -1);
SELECT i, array_repeat('a', i), array_repeat(i, 2), array_repeat(array(i), 1), array_repeat(NULL, i) FROM indices;
SELECT array_join(a, '-'), array_join(a, '', '?'), array_join(a, NULL), array_join(a, '-', NULL), array_join(a, string(size(a)), 'n') FROM lists;
SELECT array_join(array('a', NULL, ''), ','), array_join(array(), ','), array_join(array(1.5, NULL), '😀', 'x');
SELECT arrays_zip(a, b), arrays_zip(a), arrays_zip(a, array('x')) FROM lists, others;
SELECT arrays_zip(), arrays_zip(array(1), array(), array('a', 'b')), arrays_zip(a.n, a.v) FROM people;

-- Sets
SELECT a, i, array_contains(a, i), array_position(a, i), array_remove(a, i) FROM lists, indices WHERE i IS NULL OR i > 0;
SELECT array_contains(array(1, 2), 2.0), array_contains(array(1), 2L), array_position(array('a', 'b'), 'b'), array_remove(array(1, 2), 2L), array_remove(array(1), NULL);
SELECT array_contains(array(1), NULL);
SELECT array_contains(array(1), '1');
SELECT array_contains(array(map(1, 1)), map(1, 1));
SELECT array_contains(a, array(1, NULL)), array_position(a, array(1)), array_remove(a, array(1, NULL)), array_distinct(a), array_except(a, array(array(1, NULL))), arrays_overlap(a, array(array(1, NULL))) FROM nested;
SELECT array_contains(a, double('NaN')), array_position(a, 0D), array_remove(a, double('NaN')), size(array_distinct(a)), arrays_overlap(a, array(double('NaN'))) FROM floats;
SELECT a, b, array_union(a, b), array_intersect(a, b), array_except(a, b), arrays_overlap(a, b), array_distinct(a) FROM lists, others;
SELECT array_distinct(array(2, NULL, 2, 1, NULL)), array_union(array(1), array(1L, 2L)), array_intersect(array(x'01', NULL), array(NULL, x'01')), array_except(array('a', 'b', 'a'), array('b')), array_distinct(array(struct(1, 'a'), struct(1, 'a')));
SELECT array_distinct(transform(sequence(1, 300), x -> nullif(x * i % 5, 2))), array_except(sequence(1, 300), sequence(i + 2, 300)), array_intersect(sequence(300, 1), array(i, 4)) FROM indices;
SELECT array_union(array(1), array('a'));

-- Order
SELECT sort_array(a), sort_array(a, false), array_sort(a), array_min(a), array_max(a) FROM lists;
SELECT sort_array(a), sort_array(a, false), array_sort(a), array_min(a), array_max(a) FROM nested;
SELECT sort_array(a), sort_array(a, false), array_sort(a), array_min(a), array_max(a) FROM floats;
SELECT sort_array(a), sort_array(a, false), array_min(a), array_max(a) FROM people;
SELECT sort_array(a), array_max(a), sort_array(array('😀', '\uFFFD', 'a', 'B', '')), sort_array(array(true, NULL, false)), array_min(array(x'FF', x'01')) FROM VALUES (array('😀', '\uFFFD', 'a', 'B', '')) AS v(a);
SELECT sort_array(array(map(1, 1)));
SELECT array_max(array(map(1, 1)));
SELECT shuffle(array(1, 2, 3, 4, NULL, 6), 11), shuffle(array(), 1), shuffle(CAST(NULL AS ARRAY<INT>), 1);
SELECT sort_array(shuffle(a)) FROM lists;

-- Sequences
SELECT i, sequence(1, i), sequence(i, i, 0), sequence(0L, i * 2, i), sequence(tinyint(i), 3Y) FROM indices;
SELECT sequence(3, -3, -4), sequence(9223372036854775806, 9223372036854775807), sequence(1, 1, -1), sequence(1, 2, NULL);
SELECT sequence(n - 1, n), sequence(-n, n, n), sequence(n, n - 2) FROM VALUES (9223372036854775807) AS v(n) WHERE n > 0;
SELECT sequence(1, 5, i) FROM indices;
SELECT sequence(1, 2, 0);
SELECT sequence(1.5, 2);
SELECT sequence(DATE '2020-01-01', DATE '2020-01-02', 1);
SELECT sequence(d, d + 2), sequence(d, d - 1), sequence(d, d + 95, INTERVAL 1 MONTH), sequence(d, d - 9, INTERVAL -4 DAYS), sequence(d, d + 70, make_interval(0, 1, 0, 1)), sequence(d, d + 3, INTERVAL 36 HOURS) FROM VALUES (DATE '2020-01-31'), (NULL) AS v(d);
SELECT sequence(t, t + INTERVAL 2 DAYS), sequence(t, t + INTERVAL 1 DAY, INTERVAL 9 HOURS), sequence(t, t - INTERVAL 2 YEARS, INTERVAL -1 YEAR), sequence(CAST(t AS TIMESTAMP_NTZ), TIMESTAMP_NTZ '2021-03-14 12:00:00', INTERVAL 9 HOURS) FROM VALUES (TIMESTAMP '2021-03-13 12:00:00') AS v(t);
SELECT sequence(DATE '2020-01-01', DATE '2020-01-02', INTERVAL 1 HOUR);

-- Maps
SELECT map_keys(m), map_values(m), map_entries(m), map_from_entries(map_entries(m)), map_from_arrays(map_keys(m), map_values(m)) FROM maps;
SELECT map_concat(m, map('z', 1.5)), map_concat(m), map_concat(), map_concat(map(1, 2), map(3L, NULL)) FROM maps;
SELECT map_concat(m, m) FROM maps;
SELECT map_concat(map(1, 1), array(1));
SELECT map_from_entries(a) FROM people;
SELECT map_from_entries(array(struct(1, 'a'), struct(1, 'b')));
SELECT map_from_entries(array(1));
SELECT map_from_arrays(array(1, 2), array(1));
SELECT map_from_arrays(a, a) FROM lists WHERE size(a) = 1;
SELECT map_keys(NULL), array_distinct(NULL), array_max(NULL), array_size(NULL);

-- Generators
SELECT explode(a) FROM lists;
SELECT explode_outer(a) FROM lists;
SELECT posexplode(a) FROM nested;
SELECT posexplode_outer(a) AS (p, e) FROM lists;
SELECT explode(m) FROM maps;
SELECT posexplode_outer(m) FROM maps;
SELECT inline(a) FROM people;
SELECT inline_outer(a) FROM people;
SELECT i, e FROM indices LATERAL VIEW OUTER explode(array_repeat(i, i)) AS e;
SELECT * FROM explode(array(1, 2));
SELECT * FROM inline(input => array(struct(1, 'a')));
SELECT explode(array());
SELECT explode(1);
SELECT explode(NULL);
SELECT inline(array(1));
SELECT stack(2, i, 'a', 0) FROM indices;
SELECT stack(3, NULL, 1.5), 'x';
SELECT stack(2, 1, 'a');
SELECT stack(0, 1);
SELECT stack(i, 1) FROM indices;
SELECT stack(1);

-- Vectors
CREATE TEMP VIEW vectors AS SELECT * FROM VALUES (1, array(0.1F, -2F, 3.5F)), (1, array(0F, 0F, 0F)), (1, array(1F, NULL, 1F)), (2, array(1e30F, 1F, -1e30F)), (3, NULL) AS t(k, v);
SELECT vector_inner_product(v, array(1F, 0.3F, 7F)), vector_l2_distance(v, array(1F, 0.3F, 7F)), vector_cosine_similarity(v, array(1F, 0.3F, 7F)) FROM vectors;
SELECT vector_norm(v), vector_norm(v, 1F), vector_norm(v, float('inf')), vector_normalize(v), vector_normalize(v, 1F), vector_normalize(slice(v, 1, 0)) FROM vectors;
SELECT k, vector_sum(v), vector_avg(v) FROM vectors GROUP BY k;
SELECT vector_sum(slice(v, 1, k)) FROM vectors;
SELECT vector_inner_product(array(1F), array(1F, 2F));
SELECT vector_norm(array(1F), 3F);
SELECT vector_norm(array(1D));

-- Arguments that cannot be null
CREATE TEMP VIEW present AS SELECT id, array(id, 1) AS a, map(id, 1) AS m FROM range(2, 3);
--! ansi both
SELECT array_size(a), a[0], element_at(a, 1), try_element_at(a, 1), array_compact(a), array_append(a, 1), array_prepend(a, 1), array_insert(a, 1, 1), array_contains(a, 1), array_max(a), flatten(array(a)), slice(a, 1, 1), array_join(a, '') FROM present;
SELECT map_contains_key(m, 1), map_keys(m), map_entries(m), map_concat(m), map_from_entries(map_entries(m)), arrays_overlap(a, a), array_position(a, 1), arrays_zip(a), sequence(id, 3), aggregate(a, id, (s, x) -> s + x), exists(a, x -> x > 1) FROM present;
SELECT explode(a), explode(map_keys(m)), explode(array_compact(a)), explode(array_append(a, 1)), explode(array_insert(a, 1, 1)) FROM present;
SELECT explode(map_values(m)), explode(array_prepend(a, 1)), explode(split(id, ',')), explode(regexp_extract_all(id, '(.)')), explode(transform(a, x -> x)) FROM present;

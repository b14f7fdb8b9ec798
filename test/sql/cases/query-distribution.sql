-- Shapes that the planner rewrites when it spreads a query over tasks.
CREATE TEMP VIEW visits AS
SELECT id, id % 3 AS site, nullif(id % 17, 5) AS visitor, concat('p', id % 11) AS page, CASE WHEN id % 7 > 0 THEN id * 1.5 END AS spent
FROM range(0, 200, 1, 4);
CREATE TEMP VIEW sites AS SELECT * FROM VALUES (0, 'news'), (1, 'shop'), (7, 'idle'), (NULL, 'lost') AS t(site, name);

-- Distinct aggregates
SELECT count(DISTINCT visitor), count(DISTINCT page), sum(DISTINCT spent), count(*), avg(spent), max(page) FROM visits;
SELECT site, count(DISTINCT visitor), count(DISTINCT page, visitor), sum(DISTINCT visitor), count(spent) FROM visits GROUP BY site;
SELECT site, count(DISTINCT visitor) FILTER (WHERE id > 190), count(DISTINCT page) FILTER (WHERE id < 4), min(id) FROM visits GROUP BY site;
SELECT count(DISTINCT visitor), count(DISTINCT page), count(*), sum(id), collect_list(id) FROM visits WHERE id < 0;
SELECT count(DISTINCT 1), count(DISTINCT page), count(DISTINCT NULL) FROM visits;
SELECT site, sort_array(collect_list(DISTINCT page)), count(DISTINCT visitor) FROM visits GROUP BY site;
SELECT site, count(DISTINCT visitor), sort_array(collect_list(DISTINCT visitor)), avg(DISTINCT visitor) FROM visits GROUP BY site;
--! tolerance 1e-9
SELECT site, count(DISTINCT visitor), count(DISTINCT page), stddev(spent), skewness(id), corr(id, visitor), median(id), percentile_approx(id, 0.5), mode(site), max_by(page, id), first(site), last(site, true), bool_and(id > 0), bit_xor(id), approx_count_distinct(page), size(collect_set(visitor)), size(collect_list(spent)) FROM visits GROUP BY site;

-- EXISTS within a larger expression
SELECT name FROM sites s WHERE name = 'idle' OR EXISTS (SELECT 1 FROM visits v WHERE v.site = s.site AND id > 198);
SELECT name, EXISTS (SELECT * FROM visits v WHERE v.site = s.site), NOT EXISTS (SELECT * FROM visits v WHERE v.visitor <=> s.site AND id = 5) FROM sites s;
SELECT name FROM sites s WHERE site = 0 OR EXISTS (SELECT 1 FROM visits v WHERE v.site = s.site AND v.page > s.name);
SELECT name, EXISTS (SELECT max(id) FROM visits v WHERE v.site = s.site) FROM sites s;

-- A correlated aggregate over only the keys that are asked for
SELECT name, (SELECT sum(id) FROM visits v WHERE v.site = s.site), (SELECT count(*) FROM visits v WHERE v.site = s.site) FROM sites s WHERE name IN ('shop', 'idle', 'lost');
SELECT id FROM visits o JOIN sites s ON o.site = s.site WHERE name = 'shop' AND id > 1.9 * (SELECT avg(id) FROM visits v WHERE v.site = s.site);
SELECT id, (SELECT count(*) FROM visits v WHERE v.site = coalesce(s.site, 2)) FROM visits o LEFT JOIN (SELECT * FROM sites WHERE name = 'shop') s ON o.site = s.site WHERE id < 3;
SELECT name, (SELECT count(*) FROM visits v WHERE v.visitor <=> s.site) FROM sites s WHERE name = 'lost';

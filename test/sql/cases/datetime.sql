-- Datetime functions. Views test the SQL renderings, and literals test what is computed in JavaScript.
CREATE TEMP VIEW dates AS SELECT DATE(text) AS d, n FROM VALUES
  ('2024-02-29', 12), ('2021-01-03', -1), ('2018-12-31', 2), ('1970-01-01', 0), ('1969-12-31', -25),
  ('1582-10-10', 1), ('1000-03-31', -1), ('0001-01-01', -400), ('0000-02-29', 48), ('-0044-03-15', 7),
  ('9999-12-31', 1), ('+123456-07-31', 2), (NULL, 1), ('2000-01-31', NULL) AS v(text, n);
CREATE TEMP VIEW instants AS SELECT timestamp_micros(micros) AS t, n FROM VALUES
  (1710064799999999L, 1), (1710064800000000L, -1), (1709980200000000L, 1), (1730622600123456L, 24), (1730626200000000L, 0),
  (1730712600000000L, -1), (1541300400000000L, 3), (-1L, 13), (-1500000L, -13), (-2717640000000000L, 1), (-12219724800000001L, 25),
  (-63549316800000000L, -2), (253402300799999999L, 2), (3093544342861000000L, 6), (1706745000500000L, 1), (NULL, 1), (0L, NULL) AS v(micros, n);
CREATE TEMP VIEW locals AS SELECT CAST(text AS TIMESTAMP_NTZ) AS l FROM VALUES
  ('2024-03-10 02:30:00'), ('2024-11-03 01:30:00.25'), ('2018-11-04 00:00:00'), ('2011-12-30 12:00:00'), ('2024-10-06 02:15:00'),
  ('1969-12-31 23:59:59.999999'), ('1500-01-31 06:07:08'), ('2600-07-04 00:00:00'), (NULL) AS v(text);
CREATE TEMP VIEW times AS SELECT * FROM VALUES
  (TIME '00:00:00'), (TIME '12:34:56.789012'), (TIME '23:59:59.999999'), (NULL) AS v(c);
CREATE TEMP VIEW spans AS SELECT * FROM VALUES
  (INTERVAL '1-7' YEAR TO MONTH, INTERVAL '3 04:05:06.7' DAY TO SECOND, 2),
  (INTERVAL '-1-1' YEAR TO MONTH, INTERVAL '-1 00:00:00.000001' DAY TO SECOND, -2),
  (NULL, NULL, 3) AS v(ym, dt, n);

-- Dates
SELECT d, year(d), quarter(d), month(d), day(d), dayofmonth(d), dayofyear(d), weekofyear(d), dayofweek(d), weekday(d), dayname(d), monthname(d) FROM dates;
SELECT year(DATE '-0044-03-15'), quarter('1582-10-10'), month('2024-2'), dayofyear('2024-12-31'), weekofyear('2021-01-03'), weekofyear('2018-12-31'), dayofweek('2024-03-10'), weekday('0001-01-01'), dayname(DATE '1969-12-31'), monthname('2020-09-01'), year(NULL);
SELECT d, extract(YEAROFWEEK FROM d), extract(dow FROM d), extract(DOW_ISO FROM d), date_part('qtr', d), datepart('mons', d), extract(w FROM d), extract(hour FROM d), extract(second FROM d) FROM dates;
SELECT d, date_add(d, n), date_sub(d, n), dateadd(d, 1Y), add_months(d, n), last_day(d), next_day(d, 'tu'), next_day(d, 'SUNDAY'), datediff(d, '2000-01-01'), unix_date(d), date_from_unix_date(n) FROM dates;
SELECT add_months('2023-01-31', 1), add_months('2023-02-28', 1), add_months('0001-01-31', -11), last_day('1900-02-01'), next_day('2024-01-01', 'Mon'), date_add('2024-01-01', '3'), date_diff('2024-03-11 00:00:01', '2024-03-09 23:59:59');
SELECT d, trunc(d, 'YY'), trunc(d, 'quarter'), trunc(d, 'Mon'), trunc(d, 'week'), trunc(d, 'day'), trunc(d, NULL), trunc(d, if(n > 1, 'yyyy', 'mm')) FROM dates;
SELECT d, make_date(year(d), month(d), day(d)), make_date(2023, n, 29), make_date(n, 2, 29) FROM dates;
SELECT a.d, b.d, months_between(a.d, b.d), months_between(a.d, b.d, false) FROM dates a, dates b WHERE b.n = 12 OR b.n IS NULL;
SELECT year(d), last_day(d) FROM dates WHERE n > 1000;
--! differs The error's class is DATETIME_OVERFLOW.
SELECT add_months(DATE '2020-01-01', 2147483647);
SELECT make_date(9999999, 1, 1);
SELECT date_add(DATE '2020-01-01', 1L);
SELECT date_add(DATE '2020-01-01', 'one');
SELECT year(2020);
SELECT unix_date('2020-01-01');
--! differs DuckDB refuses a date that Spark wraps around.
SELECT date_add(d, 2147483647) FROM dates WHERE n = 12;
--!! ansi both
SELECT year('not a date');
SELECT next_day(d, 'someday') FROM dates;
SELECT make_date(2023, 2, 29);
SELECT make_date(2020, n, 1) FROM dates;
SELECT make_date(2020, 1, 31), make_timestamp(2020, 1, 1, 23, 59, 60), make_interval(1), next_day(DATE '2020-01-01', 'we');
SELECT date_add(d, string(n)) FROM dates;
--!! reset

-- Times of day
SELECT c, hour(c), minute(c), second(c), extract(second FROM c), extract(second FROM CAST(c AS TIME(2))), date_part('min', c), date_format(c, 'hh:mm:ss.SSS a') FROM times;
SELECT c, time_to_seconds(c), time_to_millis(c), time_to_micros(c), time_from_micros(time_to_micros(c)), time_trunc('minute', c), time_trunc('MILLISECOND', c), time_diff('second', TIME '12:00:00.5', c), c - TIME '01:00:00' FROM times;
SELECT make_time(1, 2, 3.000004), time_from_seconds(61), time_from_seconds(0.25), time_from_seconds(7.5D), time_from_millis(1001), time_to_seconds(TIME '00:00:01.0000005'), TIME '10:00:00' + INTERVAL 90 MINUTES, CAST(TIME '10:00:00' AS TIME(0)) - INTERVAL '0.5' SECOND;
SELECT s, try_to_time(s), try_to_time(s, 'h.mm a') FROM VALUES ('7:05'), (' 07:05:09.1234567 '), ('T7'), ('7'), ('24:00:00'), ('7:05 pm'), ('12:00:01AM'), ('13:00 PM'), ('7.05 PM'), ('07:05:00Z'), ('2020-01-01 07:05:00'), (NULL) AS v(s);
SELECT to_time('noon');
SELECT make_time(1, 0, 60);
SELECT time_from_seconds(86400);
SELECT time_from_millis(-1);
SELECT time_trunc('day', TIME '01:02:03');
SELECT c + INTERVAL 1 SECOND FROM times;
SELECT date_format(TIME '01:02:03', 'yyyy');
SELECT extract(year FROM TIME '01:02:03');
SELECT typeof(current_time(2)), current_date() = date(now()), localtimestamp() = CAST(current_timestamp() AS TIMESTAMP_NTZ), unix_timestamp() = unix_seconds(now()), current_timezone(), curdate() > '2020-01-01';
SELECT current_time(10);

-- Counts since 1970
SELECT t, unix_seconds(t), unix_millis(t), unix_micros(t), unix_timestamp(t), timestamp_seconds(n), timestamp_millis(n), timestamp_seconds(n / 8), timestamp_seconds(n * 0.5), from_unixtime(n), from_unixtime(n * 86400, 'D') FROM instants;
SELECT unix_seconds(TIMESTAMP '1969-12-31 23:59:59.5Z'), unix_timestamp(TIMESTAMP '1969-12-31 23:59:59.5Z'), timestamp_seconds(double('nan')), unix_millis(TIMESTAMP_NTZ '1970-01-01 00:00:01');
SELECT timestamp_seconds(unix_micros(t)) FROM instants;
SELECT timestamp_millis(9223372036854775807);
SELECT timestamp_millis('1');

-- Arithmetic
SELECT d, d + n, n + d, d - n, d - DATE '2000-01-01', d + INTERVAL 1 MONTH, d - INTERVAL '1-1' YEAR TO MONTH, d + INTERVAL 2 DAYS, d - INTERVAL '90' DAY, INTERVAL 1 YEAR + d, d + make_interval(0, 1, 1) FROM dates;
SELECT DATE '1998-12-01' - INTERVAL '90' DAY, DATE '1996-01-31' + INTERVAL 1 MONTH, DATE '2020-03-01' - DATE '2020-02-01', DATE '2020-01-01' + NULL, NULL - DATE '2020-01-01', '2020-01-05' - DATE '2020-01-01', '2020-01-01' + INTERVAL 36 HOURS, 'never' - INTERVAL 1 DAY;
SELECT ym, ym + INTERVAL 1 YEAR, ym - INTERVAL 5 MONTHS, ym * n, n * ym, ym / n, ym * 0.5, ym / 0.4, ym * 1.5D, ym / '4', ym + NULL FROM spans;
SELECT dt, dt + INTERVAL 1 HOUR, dt - dt, dt * n, dt / n, dt * 0.5, dt / 7.0, 0.5F * dt, dt / 3D, dt * NULL FROM spans;
SELECT INTERVAL 1 DAY + INTERVAL 1 MINUTE, INTERVAL 2 HOURS - INTERVAL 3 HOURS, INTERVAL 1 YEAR + INTERVAL 2 YEARS;
SELECT extract(year FROM ym), extract(month FROM ym), extract(day FROM dt), extract(hour FROM dt), extract(minute FROM dt), extract(second FROM dt) FROM spans;
SELECT i, i * 1.5, i / 4, i + i, i - make_interval(0, 0, 0, 1), extract(year FROM i), extract(month FROM i), extract(day FROM i), extract(hour FROM i), extract(second FROM i) FROM (SELECT make_interval(n, 3, n, 1, 50, n, 1.25) AS i FROM spans);
SELECT make_interval(), make_interval(0, 0, 0, 0, 0, 0, -0.000001), make_dt_interval(), make_dt_interval(n, 25, -1, 0.5), make_ym_interval(), make_ym_interval(n, 30), try_make_interval(n * 700000000) FROM spans;
SELECT try_add(d, n), try_add(d, INTERVAL 178956970 YEARS), try_subtract(TIMESTAMP '2020-01-01', INTERVAL 106751990 DAYS * -1), try_divide(INTERVAL 1 DAY, n), try_multiply(INTERVAL 100000000 YEARS, n) FROM dates;
SELECT INTERVAL 106751990 DAYS + dt FROM spans;
SELECT INTERVAL 178956970 YEARS + INTERVAL 1 YEAR;
SELECT ym / (n - 2) FROM spans;
SELECT INTERVAL -2147483648 MONTHS / -1;
SELECT make_ym_interval(2000000000);
SELECT make_dt_interval(2000000000);
SELECT extract(hour FROM INTERVAL 1 DAY);
SELECT extract(century FROM DATE '2020-01-01');
SELECT date_part(string(n), d) FROM dates;
SELECT d + d FROM dates;
SELECT d + '1' FROM dates;
SELECT d * 2 FROM dates;
SELECT t + 1 FROM instants;
SELECT t + t FROM instants;
SELECT ym + dt FROM spans;
SELECT ym - 1 FROM spans;
SELECT 1 / dt FROM spans;
SELECT dt * dt FROM spans;
--!! ansi both
SELECT make_interval(1) / 0;
SELECT make_interval(1) * 1e10;
SELECT make_interval(178956970) + make_interval(178956970);
SELECT make_interval(2000000000);
SELECT DATE '2020-01-01' - make_interval(0, 0, 0, 0, 1);
SELECT d - '2000-01-01' FROM dates;
SELECT t - '2000-01-01' FROM instants;
SELECT make_timestamp(2020, 1, 1, 24, 0, 0);
SELECT make_timestamp_ntz(2020, 1, 1, 0, 0, 60.5);
SELECT try_make_timestamp(2020, 1, 1, 0, 0, 61), try_make_timestamp_ntz(2020, 2, 30, 0, 0, 0), try_make_timestamp_ltz(2020, 1, 1, 0, 0, -1, 'UTC');
--!! reset
SELECT make_timestamp(DATE '2024-03-10'), make_timestamp(DATE '2024-03-10', TIME '02:30:00'), make_timestamp_ltz(DATE '2024-03-10', TIME '02:30:00', 'JST'), try_make_timestamp(DATE '2024-03-10', NULL), try_make_timestamp_ntz(DATE '2024-03-10', TIME '02:30:00.5');
SELECT make_timestamp(2020, 1, 1, 0);
SELECT make_timestamp('2020-01-01');

-- Zones
SELECT z, from_utc_timestamp(TIMESTAMP '2020-07-01 00:00:00Z', z), to_utc_timestamp(TIMESTAMP '1900-01-01 00:00:00Z', z) FROM VALUES
  ('Z'), ('UT'), ('Etc/UTC'), ('GMT+1'), ('UTC-03:30'), ('+5:3'), ('-0800'), ('+010203'), ('+18:00'), ('Etc/GMT+5'), ('EST'), ('PST'), ('IST'), ('BST'),
  ('CTT'), ('US/Eastern'), ('Asia/Calcutta'), ('Asia/Kathmandu'), ('Europe/Dublin'), ('Pacific/Kiritimati'), (NULL) AS v(z);
SELECT l, convert_timezone('America/Sao_Paulo', 'UTC', l), convert_timezone('Pacific/Apia', 'Asia/Tokyo', l), convert_timezone('Australia/Lord_Howe', '+01:00', l), convert_timezone('UTC', l), convert_timezone('-02:00', '+05:45', l) FROM locals;
SELECT t, from_utc_timestamp(t, '+05:30'), to_utc_timestamp(t, 'GMT-2'), from_utc_timestamp(t, 'Europe/London'), to_utc_timestamp(t, 'America/New_York') FROM instants;
SELECT from_utc_timestamp(t, 'Mars/Olympus') FROM instants;
SELECT from_utc_timestamp(t, 'america/new_york') FROM instants;
SELECT to_utc_timestamp(t, '+18:01') FROM instants;
SELECT make_timestamp(2020, 1, 1, 0, 0, 0, '');

-- Text without a pattern
SELECT s, to_date(s), to_timestamp(s), to_timestamp_ntz(s) FROM VALUES
  ('2020'), ('2020-7'), ('2020-7-4'), (' 2020-07-04\t'), ('2020-07-04T'), ('2020-07-04 junk'), ('2020-07 1'), ('2020-07-04 5'), ('2020-07-04T5:6'),
  ('2020-07-04 05:06:07.'), ('2020-07-04 05:06:07.1234569'), ('2020-07-04 05:06:07Z'), ('2020-07-04 05:06:07.5 +1:00'), ('2020-07-04 05:06:07 Europe/Paris'),
  ('2020-07-04 05:06:07 UTC+2'), ('2020-07-04 05:06Z'), ('2020-07-04 05:06:07 Nowhere'), ('2020-07-04 24:00:00'), ('2020-07-04 23:59:60'), ('2020-02-30'),
  ('20200704'), ('202007'), ('020-07-04'), ('+2020-07-04'), ('-0001-12-31'), ('294248-01-01'), ('1000000-01-01'), ('2020/07/04'), ('2020-007-04'), ('1582-10-10'), (''), (NULL) AS v(s);
SELECT to_timestamp(1.5), to_timestamp(DATE '2020-01-01'), to_date(TIMESTAMP '2020-01-01 07:00:00Z'), to_timestamp_ntz(TIMESTAMP '2020-01-01 07:00:00Z'), to_timestamp_ltz(TIMESTAMP_NTZ '2020-01-01 07:00:00'), to_date(20200704, 'yyyyMMdd'), to_date(NULL), to_date(DATE '2020-01-01', 'y');
SELECT s, try_cast(s AS INTERVAL) FROM VALUES ('1 day'), ('interval 1 Year -2 months'), ('- 3 weeks +4 hours'), ('1.5 seconds 2 milliseconds 3 microseconds'), ('.5 second'), ('1.5 days'), ('1day'), ('interval'), ('1 fortnight'), ('2147483648 days'), ('') AS v(s);
SELECT CAST('-1 2:3:4.5' AS INTERVAL DAY TO SECOND), CAST('100:30' AS INTERVAL HOUR TO MINUTE), CAST("interval -'-1-2' year to month" AS INTERVAL YEAR TO MONTH), CAST('75' AS INTERVAL MINUTE), CAST('1:02.25' AS INTERVAL MINUTE TO SECOND), string(INTERVAL '-5.5' SECOND), string(INTERVAL 30 MONTHS);

-- Patterns
SELECT t, date_format(t, 'G GGGG y yy yyy yyyy yyyyy'), date_format(t, 'Q QQ QQQ qqqq M MM MMM LLLL'), date_format(t, 'D DD DDD d dd E EEEE F'), date_format(t, 'a h hh K k kk H m mm s S SSS SSSSSSSSS') FROM instants;
SELECT d, date_format(d, 'y yy yyyy'), date_format(d, "yyyy-MM-dd'T'HH 'o''clock' '' [MM[dd]]"), date_format(d, if(n > 0, 'd/M', 'yyyy年')) FROM dates;
SELECT s, p, to_timestamp(s, p), to_timestamp_ntz(s, p), to_date(s, p), to_unix_timestamp(s, p) FROM VALUES
  ('12/1/2010 8:26', 'M/d/yyyy H:mm'), ('12/1/2010', 'MM/dd/yyyy'), ('20200704050607', 'yyyyMMddHHmmss'), ('20200704050607123', 'yyyyMMddHHmmssSSS'), ('1122020', 'dMMyyyy'), ('704', 'Mdd'),
  ('99', 'yy'), ('7', 'y'), ('12345', 'yyyy'), ('+12345', 'yyyy'), ('+2020', 'yyyy'), ('-0044', 'yyyy'), ('44 BC', 'y G'), ('2020 366', 'yyyy D'), ('2021 366', 'yyyy D'), ('2020 060 03', 'yyyy DDD MM'),
  ('4 JUL 2020', 'd MMM yyyy'), ('4 July 2020', 'd MMM yyyy'), ('4 july 2020', 'd MMMM yyyy'), ('02-29', 'MM-dd'), ('2020-02-30', 'yyyy-MM-dd'), ('1582-10-10', 'yyyy-MM-dd'),
  ('12:30 am', 'hh:mm a'), ('12:30', 'hh:mm'), ('PM', 'a'), ('13 AM', 'HH a'), ('0 PM', 'K a'), ('24', 'kk'), ('24', 'HH'), ('60', 'ss'), ('1.5', 's.SSS'), ('1.5678', 's.SSS'), ('1.123456789', 's.SSSSSSSSS'),
  ('2020 ', 'yyyy'), (' 2020', 'yyyy'), ('2020-07', 'yyyy[-MM[-dd]]'), ('2020-07-', 'yyyy[-MM[-dd]]'), ('2020t05', "yyyy'T'HH"), ('2020 2021', 'yyyy yyyy'), ('', ''), ('2024-03-10 02:30', 'yyyy-MM-dd HH:mm'),
  ('2020 Z', 'yyyy X'), ('2020 +0530', 'yyyy X'), ('2020 +05', 'yyyy XX'), ('2020 -05:30', 'yyyy XXX'), ('2020 Z', 'yyyy xxx'), ('2020 +0000', 'yyyy Z'), ('2020 +05:30', 'yyyy Z'), ('2020 GMT+8', 'yyyy O'), ('2020 GMT+08:00', 'yyyy ZZZZ'),
  ('2020 Asia/Tokyo', 'yyyy VV'), ('2020 +09:00', 'yyyy VV'), ('2020 UTC', 'yyyy z'), ('2020 GMT+01:00', 'yyyy z'), ('2020-07 EST', 'yyyy-MM z'), ('2020 CEST', 'yyyy z'), ('2020 AEDT', 'yyyy z'), ('2020 Pacific Standard Time', 'yyyy zzzz'),
  ('2020-01-01T00:00:00+01:00[Asia/Tokyo]', "yyyy-MM-dd'T'HH:mm:ssXXX'['VV']'"), (NULL, 'y'), ('1', NULL) AS v(s, p);
SELECT date_format(t, 'YYYY') FROM instants;
SELECT date_format(t, 'e') FROM instants;
SELECT date_format(t, 'MMMMM') FROM instants;
SELECT date_format(t, 'QQQQQ') FROM instants;
SELECT date_format(t, 'n') FROM instants;
SELECT date_format(t, 'yyyy-MM-ddTHH') FROM instants;
SELECT date_format(t, "'open") FROM instants;
SELECT date_format(t, 'HH]') FROM instants;
SELECT to_date('Mon', 'E');
SELECT try_to_timestamp('1', 'Q');
SELECT unix_timestamp(20200704, 'yyyyMMdd');
--!! ansi both
SELECT to_date('2020-13-01');
SELECT to_timestamp(s, 'yyyy') FROM VALUES ('2020'), ('soon') AS v(s);
SELECT unix_timestamp('2020-01-01');
SELECT to_timestamp_ntz('soon');
SELECT try_to_date(s), try_to_date(s, 'yyyy'), try_to_timestamp(s), try_to_timestamp(s, 'yyyy'), to_date('2020', 'yyyy'), unix_timestamp('2020-01-01 00:00:00') FROM VALUES ('2020'), ('soon') AS v(s);
--!! reset

-- Buckets and windows
SELECT l, time_bucket(INTERVAL 7 MINUTES, l), time_bucket(INTERVAL 1 DAY, l, TIMESTAMP_NTZ '2100-01-01 06:00:00'), time_bucket(INTERVAL 5 MONTHS, l), time_bucket(NULL, l) FROM locals;
SELECT time_bucket(INTERVAL 0 DAYS, t) FROM instants;
SELECT time_bucket(INTERVAL 1 DAY * n, t) FROM instants;
SELECT time_bucket(INTERVAL 1 DAY, d) FROM dates;
SELECT t, window(t, '1 week') FROM instants;
SELECT l, window(l, '10 minutes', '4 minutes', '-1 minute') FROM locals;
SELECT window(t, '1 minute', '2 minutes') FROM instants;
SELECT window(t, '0 seconds') FROM instants;
SELECT window(t, 'a while') FROM instants;
SELECT timestampadd(YEAR, 2000000000, t) FROM instants;
--! zone UTC
SELECT timestampadd(DAY, 9000000000, t) FROM instants;

--!! reset
--!! zone America/Los_Angeles
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

--!! reset
--!! zone UTC
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

--!! reset
--!! zone +05:45
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

--!! reset
--!! zone America/Sao_Paulo
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

--!! reset
--!! zone Australia/Lord_Howe
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

--!! reset
--!! zone Europe/London
SELECT t, year(t), dayofyear(t), hour(t), minute(t), second(t), extract(second FROM t), date_part('week', t), to_date(t) FROM instants;
SELECT t, date_trunc('YEAR', t), date_trunc('quarter', t), date_trunc('mm', t), date_trunc('week', t), date_trunc('DD', t), date_trunc('hour', t), date_trunc('minute', t), date_trunc('second', t), date_trunc('millisecond', t), date_trunc('eon', t) FROM instants;
SELECT t, t + INTERVAL 1 DAY, t - INTERVAL 24 HOURS, t + INTERVAL 90 MINUTES, t + make_ym_interval(0, n), t - make_interval(0, n, 0, n, n), t - TIMESTAMP '2024-01-01 00:00:00', t - DATE '2024-03-10' FROM instants;
SELECT t, timestampadd(HOUR, n, t), timestampadd(DAY, n, t), timestampadd(WEEK, n, t), timestampadd(QUARTER, n, t), timestampadd(MILLISECOND, n, t), timestampadd(MINUTE, n * 1440, t) FROM instants;
SELECT t, timestampdiff(HOUR, s, t), timestampdiff(DAY, s, t), timestampdiff(MONTH, s, t), timestampdiff(YEAR, t, s), timestampdiff(MICROSECOND, s, t), months_between(t, s) FROM instants, VALUES (TIMESTAMP '2023-12-31 18:00:00') AS v(s);
SELECT l, to_timestamp(l), hour(l), extract(second FROM l), l + INTERVAL 1 MONTH, l - INTERVAL 25 HOURS, l - TIMESTAMP_NTZ '2024-01-01 00:00:00', timestampadd(DAY, 1, l), date_trunc('day', l), unix_timestamp(l), date_format(l, 'HH:mm'), make_timestamp(year(l), month(l), day(l), hour(l), minute(l), 1.5) FROM locals;
SELECT t, date_format(t, 'VV O OOOO X XX XXX XXXX XXXXX x xxx Z ZZZZ ZZZZZ'), if(year(t) BETWEEN 2000 AND 2030, date_format(t, 'z zzzz'), '') AS name FROM instants;
SELECT t, time_bucket(INTERVAL 5 HOURS, t), time_bucket(INTERVAL 1 DAY, t), time_bucket(INTERVAL 36 HOURS, t, TIMESTAMP '2024-03-01 02:30:00'), time_bucket(INTERVAL 1 MONTH, t, TIMESTAMP '2024-01-31 01:00:00') FROM instants;
SELECT d, d + INTERVAL 3 HOURS, unix_timestamp(d), to_timestamp(d), timestampadd(MONTH, n, d) FROM dates;

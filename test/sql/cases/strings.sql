CREATE TEMP VIEW words AS SELECT * FROM VALUES ('hello'), (''), (NULL), ('a😀é😀z'), ('  two words  ') AS v(s);
CREATE TEMP VIEW places AS SELECT * FROM VALUES (-2147483648), (-7), (-2), (0), (1), (3), (99), (NULL) AS v(n);
CREATE TEMP VIEW lengths AS SELECT * FROM VALUES (-1), (0), (4), (2147483647), (NULL) AS v(k);
CREATE TEMP VIEW blobs AS SELECT * FROM VALUES (x'00FF61'), (x''), (NULL), (x'C3A9') AS v(b);
CREATE TEMP VIEW parts AS SELECT * FROM VALUES ('l'), (''), (NULL), ('😀'), ('hello'), (' ') AS v(p);
CREATE TEMP VIEW pairs AS SELECT * FROM VALUES ('kitten', 'sitting'), ('', 'abc'), ('', ''), ('a😀b', 'ab😀'), ('é', 'e'), (NULL, 'a'), ('DWAYNE', 'DUANE'), ('abcdefg', 'bcadefg'), ('ab', 'abxxxxxxxx') AS v(a, b);

-- Lengths and case
SELECT length(s), len(s), char_length(s), octet_length(s), bit_length(s), ascii(s) FROM words;
SELECT length(b), octet_length(b), bit_length(b), character_length(b) FROM blobs;
SELECT length('a😀'), octet_length('a😀'), bit_length(x'0102'), length(12.50), length(NULL), ascii(''), ascii('😀');
SELECT upper(s), lower(s), initcap(s), ucase(s), lcase(s) FROM VALUES ('mIxed cASE'), ('straße ﬁn'), ('ΟΔΟΣ Σ İx'), ('ǆ a-b\tc'), ('𐐨𐐨 ŉ'), (''), (NULL) AS v(s);
SELECT upper('ß'), lower('İ'), initcap('ßa  bB'), upper(1e10), lower(true);
SELECT n, ascii(chr(n)), length(char(n)) FROM VALUES (-1L), (0), (65), (233), (256), (321), (NULL) AS v(n);
SELECT chr(-5), chr(233), char('97'), chr(97.9);
SELECT reverse(s) FROM words;
SELECT reverse(s), reverse('xe\u0301'), reverse(120) FROM VALUES ('ae\u0301'), ('a\r\nb') AS v(s);
SELECT reverse(b) FROM blobs;

-- Substrings
SELECT s, n, k, substring(s, n, k) FROM words, places, lengths WHERE s != '  two words  ';
SELECT substring(s, 2, 3), substr(s, 0, 2), substr(s, 4), substr(s, -3), substr(s, -7, 4), substr(s, 2, -1), substr(s, NULL) FROM words;
SELECT substring('hello', 0, 2), substring('a😀b', -2, 1), substring('abc', -5, 3), substring('abc' FROM 2 FOR 1), substring(12345, '2', 2.9);
SELECT b, n, substring(b, n, 2), substr(b, n), left(b, n) FROM blobs, places;
SELECT s, n, left(s, n), right(s, n) FROM words, places;
SELECT left('hello', -1), right('hello', -1), left('😀😀', 1), right('a😀', 1), right('ab', 5), left(NULL, 1);
SELECT s, n, overlay(s, '😀_', n), overlay(s PLACING 'x' FROM n FOR 2), overlay(s, '', n, 0) FROM words, places WHERE n > -99;
SELECT overlay(b, x'AABB', 2), overlay(b, x'AA', 1, 0) FROM blobs;
SELECT overlay('abc', x'61', 1);
SELECT s, p, n, substring_index(s, p, n) FROM words, parts, places WHERE n BETWEEN -2 AND 1;
SELECT substring_index('aaaa', 'aa', 2), substring_index('aaaa', 'aa', -2), substring_index('.a', '.', -2), substring_index('a.b.c', '.', 2);
SELECT s, p, n, split_part(s, p, n) FROM words, parts, places WHERE n IN (-2, 1, 3);
SELECT split_part(s, 'l', 1), split_part(s, '😀', -1), split_part(s, ' ', 9), split_part(s, 'l', -9), split_part(s, '.', 1) FROM words;
SELECT split_part(s, ',', 0) FROM words;
--! ansi both
SELECT split_part('a,b', ',', 5), split_part('a,b', ',', -3);

-- Trimming and padding
SELECT trim(s), ltrim(s), rtrim(s), btrim(s) FROM VALUES ('  a b  '), ('\ta\n'), ('\u00a0a\u3000'), ('   '), (''), (NULL) AS v(s);
SELECT s, p, trim(BOTH p FROM s), trim(LEADING p FROM s), trim(TRAILING p FROM s), btrim(s, p) FROM words, parts;
SELECT trim('😀a' FROM 'a😀b😀'), ltrim('x', 'xxax'), rtrim('x', 'xxax'), btrim('aa', 'a'), trim(LEADING FROM ' a '), trim(NULL FROM 'a');
SELECT s, n, lpad(s, n), rpad(s, n), lpad(s, n + 6, '😀-'), rpad(s, n + 6, '😀-') FROM words, places WHERE n BETWEEN -7 AND 3 OR n IS NULL;
SELECT s, p, lpad(s, 8, p), rpad(s, 8, p), lpad(s, 2, p), lpad(s, 8, '') FROM words, parts;
SELECT lpad(b, 5), rpad(b, 5, x'0102'), lpad(b, 1, x''), rpad(b, 4, x''), lpad(b, -1) FROM blobs;
SELECT lpad(7, 3, 0), rpad('😀', 2, '😀x'), lpad('abc', -1, 'x'), lpad(x'61', 3, 'b');

-- Building
SELECT concat(s, '-', s), s || 1, concat(s) FROM words;
SELECT concat(), concat('a', NULL), concat(1, 2.50, true, DATE '2020-01-02'), concat(x'01', x'02'), concat(x'61', 'b');
SELECT concat(b, x'01'), b || b FROM blobs;
SELECT concat('a', map(1, 2));
SELECT p, concat_ws(p, s, NULL, 'x'), concat_ws(p, array(s, NULL, 'y'), s), concat_ws(p) FROM words, parts;
SELECT concat_ws('-', s, array(s, NULL), CAST(NULL AS ARRAY<STRING>), 1), concat_ws('-', s), concat_ws('', array(s)), concat_ws(NULL, s) FROM words;
SELECT concat_ws(',', array(1, 2), 3), concat_ws(',', NULL), concat_ws(',', array()), concat_ws(',', '', '');
SELECT s, n, repeat(s, n), space(n) FROM words, places WHERE n < 9 OR n IS NULL;
SELECT repeat('ab', -1), repeat('😀', '2'), space(-1), repeat(NULL, 2);
SELECT s, p, replace(s, p), replace(s, p, '$&'), replace(s, 'l', p) FROM words, parts;
SELECT replace('aaa', 'aa', '$&'), replace('abc', '', 'x'), replace('a', 'a', NULL);
SELECT s, p, translate(s, 'l😀lo', p), translate(s, p, 'é1') FROM words, parts;
SELECT translate('a😀ba', 'a😀ab', '😀x'), translate('abc', '', 'x');
SELECT n, elt(n, 'a', NULL, 3), elt(n, x'01') FROM places;
--! ansi on
SELECT elt(n, 'a', 'b') FROM places;
--! ansi on
SELECT elt(n, 'a', 'b', 'c'), elt(2, 1, 2) FROM places WHERE n IN (1, 3) OR n IS NULL;
SELECT elt(1, array(1));
SELECT quote(s), quote(s || '\'\\') FROM words;

-- Searching
SELECT s, p, contains(s, p), startswith(s, p), endswith(s, p), instr(s, p), locate(p, s), position(p IN s) FROM words, parts;
SELECT contains(b, x'FF'), startswith(b, x'C3'), endswith(b, x''), contains(x'6162', 'b') FROM blobs;
SELECT contains(123, 2), startswith('', ''), endswith('a', NULL), instr('😀a', 'a'), locate('a', 'aba', 2), position('a', 'aba', 9);
SELECT s, p, n, locate(p, s, n) FROM words, parts, places WHERE p IN ('l', '', '😀') OR p IS NULL;
SELECT n, p, instr('a😀aaa😀', p, n), instr('a😀aaa😀', p, n, 2) FROM places, VALUES ('a'), ('aa'), ('😀'), ('') AS v(p);
SELECT instr('a', 'a', 1, 0);
SELECT p, find_in_set(p, 'hello,,l,😀'), find_in_set('l,😀', 'l,😀'), find_in_set(p, '') FROM parts;

-- LIKE
SELECT s LIKE 'h%', s LIKE '%😀_', s LIKE '_____', s LIKE '', s LIKE '%', s NOT LIKE '%l%o', s LIKE NULL FROM words;
CREATE TEMP VIEW marked AS SELECT * FROM VALUES ('50%'), ('a_b'), ('axb'), ('a\\b'), ('a\nb'), ('A/B'), ('ÉSS'), ('a.b'), (NULL) AS v(s);
SELECT s, s LIKE '%\\%', s LIKE 'a\\_b', s LIKE 'a\\\\b', s LIKE 'a_b', s LIKE 'a.b', s LIKE '%\\\\\\_%' FROM marked;
SELECT s, s LIKE '%/%' ESCAPE '/', s LIKE '_//_' ESCAPE '/', s LIKE 'a\\b' ESCAPE '/', s LIKE '50%%' ESCAPE '%' FROM marked;
SELECT s, s ILIKE 'A%', s ILIKE 'és_', s ILIKE 'a//b' ESCAPE '/', s NOT ILIKE 'A\\_B' FROM marked;
SELECT s, p, s LIKE p, s ILIKE p FROM marked, VALUES ('%\\%'), ('a%'), ('_\\\\_'), ('%%\\_%b'), ('é%'), (NULL) AS v(p);
SELECT 'abcabd' LIKE '%ab_', 'abc' LIKE '%b', '😀' LIKE '_', '' LIKE '%%', '' LIKE '_', 12 LIKE '1%', 'Ab' ILIKE 'aB', like('a%', 'a!%', '!');
SELECT s LIKE ANY ('h%', '%z') AS a, s LIKE ALL ('%l%', '%o') AS b, s NOT LIKE ANY ('h%', '') AS c FROM words;
SELECT s LIKE 'a\\b' FROM marked;
SELECT 'a' LIKE 'a\\';
SELECT like('a', 'a', 'ab');

-- Likeness
SELECT a, b, levenshtein(a, b), levenshtein(a, b, 2), levenshtein(a, b, 0), jaro_winkler_similarity(a, b) FROM pairs;
SELECT levenshtein('flaw', 'lawn'), levenshtein('a', 'b', -1), levenshtein('a', NULL);
SELECT s, soundex(s) FROM VALUES ('Robert'), ('Tymczak'), ('Pfister'), ('Ashcraft'), ('honeyman'), ('b-b b'), ('A'), (''), ('9x'), ('Émile'), ('Straße'), ('Whw'), (NULL) AS v(s);
SELECT s, luhn_check(s) FROM VALUES ('4539578763621486'), ('4539578763621487'), ('0'), (''), ('18 '), ('١٨'), ('-18'), (NULL) AS v(s);
SELECT mask(s), mask(s, '*'), mask(s, NULL, NULL, '#', '.'), mask(s, digitChar => 'd') FROM VALUES ('Ab1-'), ('Éß٣😀ǅⅧª'), (''), (NULL) AS v(s);
SELECT mask('a', 'XX');
SELECT mask(s, s) FROM words;
SELECT mask(12);
SELECT sentences(s) FROM VALUES ('One. Two? three! 4.5 isn''t six-ish.'), ('See p. 12, or e.g. that. "Then" stop.  (Next.) Last'), ('$5 is 50% of 10th a1b2'), ('... !'), ('今日は。カタカナとひらがな'), (''), (NULL) AS v(s);
SELECT sentences('Ça va? Oui.', 'fr', 'FR'), sentences('A b.', NULL, NULL);

-- Encodings
SELECT base64(b), to_base32(b), unbase64(base64(b)), from_base32(to_base32(b)) FROM blobs;
SELECT base64(repeat('x', n)), to_base32(repeat('y', n % 7)) FROM VALUES (1), (2), (57), (58), (114), (118) AS v(n);
SELECT s, unbase64(s) FROM VALUES ('YQ'), ('YQ=='), ('YW I=\r\n'), ('Y!W-J_j'), (''), (NULL) AS v(s);
SELECT unbase64('YWJjZ');
SELECT s, from_base32(s) FROM VALUES ('ME'), ('me======'), ('MF RGG'), ('M'), ('MFR'), ('MFRGGZ'), ('ME==ME'), ('1089') AS v(s);
SELECT s, try_to_binary(s), try_to_binary(s, 'BASE64'), to_binary(s, 'utf-8') FROM VALUES ('6162'), ('abc'), ('YQ=='), ('YQ='), ('Y'), ('YW Jj'), ('é'), (''), ('YWJj='), (NULL) AS v(s);
SELECT to_binary('0aF'), to_binary('YQ', 'base64'), to_binary('a', NULL), try_to_binary('a', 'nope');
SELECT to_binary('xy');
SELECT to_binary('a?', 'base64');
SELECT to_binary('a', 'base16');
SELECT s, c, encode(s, c), decode(encode(s, c), c) FROM words, VALUES ('utf-8'), ('UTF-16'), ('utf-16be'), ('UTF-16LE'), ('utf-32'), (NULL) AS v(c);
SELECT encode(s, 'UTF-8') FROM words;
SELECT encode('é', 'iso-8859-1'), encode('a', 'us-ascii'), decode(x'E980', 'ISO-8859-1'), decode(x'FFFE6100', 'utf-16'), decode(x'FFFE000061000000', 'utf-32');
SELECT encode('😀', 'iso-8859-1');
SELECT decode(x'C3', 'utf-8');
SELECT decode(x'D83D', 'utf-16be');
SELECT encode('a', 'ebcdic');
SELECT n, decode(n, 1, 'one', NULL, 'none', 'other'), decode(n, 3, 'three') FROM places;
SELECT is_valid_utf8(b), make_valid_utf8(b), try_validate_utf8(b) FROM VALUES (x'C3A9'), (x'61C3'), (x'F09F9861'), (x'C080'), (x''), (NULL) AS v(b);
SELECT is_valid_utf8(s), validate_utf8(s), make_valid_utf8(s) FROM words;
SELECT validate_utf8(x'61FF');
--! differs A string holds only valid UTF-8, so a cast from binary repairs it.
SELECT is_valid_utf8(CAST(x'FF' AS STRING));
SELECT collation('a');
SELECT randstr(12, 5), randstr(0, 1), length(randstr(7));
SELECT randstr(-1, 1);
SELECT randstr(n, 1) FROM places;

-- URLs
CREATE TEMP VIEW urls AS SELECT * FROM VALUES ('https://me:pw@shop.example:8443/a/b%20c;v?x=1&yx=2&y=&z=a+b#top'), ('http://example.org'), ('file:///tmp/x'), ('mailto:me@example.org#f'), ('/only/path?'), ('example.org/x'), ('//host/é?é=[1]'), ('http://[::1]:80/'), ('http://under_score/x'), ('http://10.0.0.256/'), ('http://a.1b/'), ('http://h:port/'), ('http://a b/'), ('http://h/%zz'), ('http://'), (':x'), ('a#b#c'), (''), (NULL) AS v(u);
SELECT u, parse_url(u, 'PROTOCOL'), parse_url(u, 'HOST'), parse_url(u, 'AUTHORITY'), parse_url(u, 'USERINFO') FROM urls;
SELECT u, parse_url(u, 'PATH'), parse_url(u, 'QUERY'), parse_url(u, 'FILE'), parse_url(u, 'REF'), parse_url(u, 'host') FROM urls;
SELECT u, parse_url(u, 'QUERY', 'x'), parse_url(u, 'QUERY', 'y'), parse_url(u, 'QUERY', 'z'), parse_url(u, 'HOST', 'x'), parse_url(u, 'QUERY', NULL) FROM urls;
--! ansi on
SELECT u, try_parse_url(u, 'PATH') FROM urls;
--! ansi on
SELECT parse_url('http://a b', 'HOST');
SELECT url_encode(s), url_decode(url_encode(s)), url_encode(s || '*-._~!''()+%/') FROM words;
SELECT s, try_url_decode(s) FROM VALUES ('a+b%2B'), ('%e2%82%AC'), ('%'), ('%4'), ('%g0'), ('%ff'), (NULL) AS v(s);
SELECT url_decode('100%');

-- XPath
CREATE TEMP VIEW documents AS SELECT * FROM VALUES ('<r id="7"><n>1.5</n><n> 70000 </n><t>é&amp;😀</t><!--c--></r>'), ('<?xml version="1.0"?><p:r xmlns:p="u"><n xmlns="v">x</n></p:r>'), ('<r/>'), (''), (NULL) AS v(x);
SELECT xpath(x, '//n/text()'), xpath(x, 'r/@id | r/t | r/comment()'), xpath_string(x, 'r/t'), xpath_string(x, 'r/n[last()]'), xpath_string(x, 'count(//*)'), xpath_boolean(x, 'r/n > 2'), xpath_string(x, '') FROM documents;
SELECT xpath_short(x, 'r/n[2]'), xpath_int(x, 'sum(r/n)'), xpath_long(x, 'r/@id'), xpath_float(x, 'r/n div 7'), xpath_double(x, 'r/n'), xpath_number(x, '1 div 0') FROM documents;
SELECT xpath('<r>', 'r');
SELECT xpath('<r/>', 'r[');
SELECT xpath('<r/>', '1 + 1');
SELECT xpath(x, x) FROM documents;

--!! ansi on
SELECT substring(s, '2', '2'), left(s, '1'), repeat(s, 2L), concat(s, 1), lpad(s, '7', 0) FROM words;
SELECT substring('abc', 'x');
SELECT length(1.50), upper(DATE '2020-01-01'), concat_ws('-', 1, array('a')), instr(123, 3), 10 LIKE '1_';
SELECT upper(array('a'));
SELECT substring('a');

--!! reset
-- Arguments that cannot be null
SELECT quote(id), luhn_check(id), mask(id), left(id, 1), right(id, 1), contains(id, 1), soundex(id), translate(id, 1, 2), initcap(id), url_encode(id), is_valid_utf8(id), make_valid_utf8(id), validate_utf8(id), regexp_count(id, 1), format_number(1, 1), to_number(id, '9'), str_to_map(id) FROM (SELECT string(id) AS id FROM range(1));
SELECT lpad(b, 2), reverse(b), contains(b, b), startswith(b, b), to_base32(b), from_base32(b), unbase64(b), crc32(b), md5(b), bitmap_count(b), to_char(b, 'hex'), overlay(b, b, 1) FROM VALUES (x'4142') AS v(b);

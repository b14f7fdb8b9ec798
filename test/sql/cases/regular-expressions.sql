CREATE TEMP VIEW texts AS SELECT * FROM VALUES ('aab-12 Foo_bar, baz'), (''), (NULL), ('é😀 Éa1\n'), ('one\r\ntwo\nab\r'), ('xAAbb$[a]\\') AS v(s);

-- A constant pattern goes to RE2 where it can, and a column of them to JavaScript.
SELECT s RLIKE 'a+b', s RLIKE '^$', s RLIKE '\\d$', s RLIKE '(?i)FOO', s RLIKE '\\bbaz\\b', s RLIKE '\\ba', s REGEXP 'e.\\n', regexp_like(s, '(?<!a)b'), regexp(s, '') FROM texts;
SELECT s RLIKE '\\p{L}\\P{L}\\s', s RLIKE '[\\w&&[^a-z]]{2}', s RLIKE '\\Q$[a]\\E\\\\', s RLIKE '(?s)1.\\z', s RLIKE '\\x{1F600}', s RLIKE '(?iu)^É', s RLIKE '(?i)^É', s RLIKE NULL FROM texts;
SELECT s RLIKE 'a{1001}', s RLIKE '(a{40}){40}', s RLIKE '\\p{L}{200}', s RLIKE '[a&&b]', s RLIKE '(a*)*b', s NOT RLIKE 'b$' FROM texts;
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('.'), ('(?s).'), ('(?d).+'), ('\\w+'), ('(?U)\\w+'), ('\\W\\S'), ('\\h|\\v'), ('\\R'), ('\\D\\d') AS v(p);
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('^.'), ('.$'), ('(?m)^.'), ('(?m).$'), ('(?md)\\s$'), ('.\\Z'), ('\\s\\z'), ('\\A\\w'), ('\\b\\w'), ('\\B\\w'), ('\\s$') AS v(p);
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('[]a]+'), ('[^]a]+'), ('[a-]+'), ('[\\d-a]+'), ('[a[0-9]]+'), ('[^a[0-9]]+'), ('[a-z&&[^ab]]+'), ('[\\[$\\\\]'), ('(?i)[^a-b]+'), ('[\\Q]$\\E]') AS v(p);
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('\\p{Lu}'), ('\\pL+'), ('\\p{Alpha}+'), ('\\p{IsAlphabetic}+'), ('\\p{IsLatin}+'), ('\\p{Punct}'), ('\\p{So}'), ('(?i)\\p{Upper}+'), ('(?i)\\p{Lu}+'), ('\\p{sc=LATIN}+'), ('\\p{javaLowerCase}+'), ('\\P{ASCII}') AS v(p);
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('a*+ab'), ('(?>a|aa)b'), ('a++b'), ('a+?'), ('\\w{2,3}'), ('\\w{2,}?'), ('(\\w)\\1'), ('(?<c>[ab])\\k<c>'), ('(?<=a)\\w'), ('\\w(?=b)'), ('\\w(?!\\w)'), ('(a)\\10') AS v(p);
SELECT p, s, regexp_extract_all(s, p, 0) FROM texts, VALUES ('\\0141\\x62'), ('\\u00e9'), ('\\uD83D\\uDE00'), ('\\cJ'), ('(?x) a a # two\n b'), ('a(?i)a|F'), ('(?i:a)b'), ('(?i)a(?-i)b'), ('\\-\\d'), ('a]|}') AS v(p);
SELECT regexp_extract(s, '([a-z]+)-(\\d+)', 2), regexp_extract(s, '(x)?(A|a)'), regexp_extract(s, '\\S+$', 0), regexp_extract(s, '(?:(a)|b)+'), regexp_extract(s, '(?<=a)(b)') FROM texts;
SELECT regexp_extract('ab', '(x)?b'), regexp_extract('ab', 'z', 5), regexp_extract('😀b', '(.)b'), regexp_extract(NULL, 'a'), regexp_extract('ab', '(?>a)(b)');
SELECT regexp_extract(s, 'a') FROM texts;
SELECT regexp_extract_all('a', '(a)', -1);
SELECT regexp_extract_all(s, '(a)|b'), regexp_extract_all(s, '^\\w', 0), regexp_extract_all(s, '\\b(\\w)'), regexp_extract_all(s, '(\\d)(\\d)?', 2) FROM texts;
SELECT regexp_count(s, 'a'), regexp_count(s, '\\w+'), regexp_substr(s, '[A-Z]\\w'), regexp_substr(s, 'z*'), regexp_instr(s, 'a\\d'), regexp_instr(s, 'q') FROM texts;
SELECT regexp_count('baab', 'a*'), regexp_count('', ''), regexp_substr('a', 'b'), regexp_instr('😀ab', 'a(b)', 1), regexp_count(NULL, 'a');
SELECT regexp_replace(s, '(a+)(b)', '$2<$1>'), regexp_replace(s, '\\s+', ''), regexp_replace(s, '^\\w', '\\$\\\\'), regexp_replace(s, '(?<n>\\d)', '$' || '{n}$10'), regexp_replace(s, '(x)|a', '[$1$0]') FROM texts;
SELECT regexp_replace(s, 'a*', '-'), regexp_replace(s, '$', '!'), regexp_replace(s, '(?m)^', '>'), regexp_replace(s, '\\b', '|') FROM texts WHERE s NOT LIKE '%😀%';
SELECT regexp_replace(s, '\\w', '_', 4), regexp_replace(s, '^.', '_', 3), regexp_replace(s, 'a', s), regexp_replace(s, 'a', NULL) FROM texts WHERE s NOT LIKE 'x%';
SELECT regexp_replace('', '', 'x'), regexp_replace('a', '$', 'x', 2), regexp_replace('ab', '(a)', '$1$1\\$1'), regexp_replace('a', 'b', '$9'), regexp_replace(101, 1, 2);
SELECT regexp_replace(s, 'a', '$1') FROM texts;
SELECT regexp_replace('a', 'a', '\\');
SELECT regexp_replace('a', 'a', 'b', 0);
SELECT regexp_replace(s, 'a', 'b', length(s)) FROM texts;
SELECT split(s, 'a'), split(s, '\\s+'), split(s, '[ab]'), split(s, '\\$'), split(s, '^a'), split(s, '(b)'), split(s, ', '), split(s, '.') FROM texts;
SELECT s, n, split(s, '[ab]', n), split(s, '', n) FROM texts, VALUES (-1), (0), (1), (2), (30), (NULL) AS v(n);
SELECT split('abc', 'x*'), split('aXb', '(?=X)'), split('a,b,,', ','), split(',a', ','), split('', ','), split('a|b', '|'), split('a b', '\\b'), split('😀😀', '');
SELECT str_to_map(s), str_to_map(s, '[,;]', '=|:') FROM VALUES ('a:1,b:2:3,c'), ('a=1;b='), (''), (NULL) AS v(s);
SELECT str_to_map('a:1,a:2');
SELECT 'a' RLIKE '(';
SELECT s RLIKE '[a' FROM texts;
SELECT 'a' RLIKE '*a';
SELECT 'a' RLIKE 'a{2,1}';
SELECT 'a' RLIKE '\\y';
SELECT 'a' RLIKE 'a{';
SELECT regexp_extract('a', 'a)', 0);
SELECT regexp_replace('a', '[z-a]', '');
--! differs Unicode's blocks are refused.
SELECT 'α' RLIKE '\\p{InGreek}';
--! differs A back reference to a group that may not have matched is refused.
SELECT 'b' RLIKE '(a)?b\\1';
--! differs An empty match never falls between the halves of a surrogate pair.
SELECT regexp_count('😀', 'x*');
SELECT regexp_replace('😀a', '(?<!a)(?=a|$)|\\z', '-'), regexp_extract_all('\r\n\n', '\\R{2}', 0), '\r\n' RLIKE '\\R{2}', '\r\n' RLIKE '\\R\\n';

-- from_json
CREATE TEMP VIEW docs AS SELECT * FROM VALUES
  (1, '{"id":1,"name":"ann","tags":["x","y"],"pos":{"lat":1.5,"lon":-2}}'),
  (2, '{"id":"two","name":7,"tags":[1,null],"pos":{"lat":"north","lon":3}}'),
  (3, '{"id":3,'), (4, ''), (5, NULL), (6, '[{"id":6}]'), (7, 'null'), (8, '{}') AS v(n, j);
SELECT n, from_json(j, 'id INT, name STRING, tags ARRAY<STRING>, pos STRUCT<lat: DOUBLE, lon: DOUBLE>') FROM docs;
SELECT n, from_json(j, 'id INT, _corrupt_record STRING') FROM docs;
SELECT n, from_json(j, 'id INT, bad STRING', map('columnNameOfCorruptRecord', 'bad')).bad FROM docs;
SELECT n, from_json(j, 'ARRAY<STRUCT<id: INT>>') FROM docs;
SELECT n, from_json(j, 'MAP<STRING, STRING>') FROM docs;
SELECT from_json(j, '{"type":"struct","fields":[{"name":"id","type":"long","nullable":false,"metadata":{}}]}') FROM docs;
SELECT from_json(j, schema_of_json('{"tags":["a"]}')).tags[0] AS tag FROM docs;
SELECT from_json('{"a":{"x": 1.50, "y":[1e2, "é\\u00e9"]},"b":1.50,"c":true,"d":1e2}', 'a STRING, b STRING, c STRING, d STRING');
SELECT from_json('{"a":1.0,"b":"","c":"NaN","d":"1.5","e":"1,000.5","f":300,"g":-INF}', 'a INT, b INT, c DOUBLE, d DOUBLE, e DECIMAL(6,1), f TINYINT, g FLOAT');
SELECT from_json('{"a":9223372036854775807,"b":9223372036854775808,"c":2147483648,"d":12345678901234567890.125,"e":99.995}', 'a BIGINT, b BIGINT, c INT, d DECIMAL(30,2), e DECIMAL(4,2)');
--! differs A number too large for a TINYINT is null, where Spark wraps those from 128 to 255.
SELECT from_json('{"a":200}', 'a TINYINT');
SELECT from_json('{"a":1} x', 'a INT'), from_json('{"A":1}', 'a INT'), from_json('{"a":1,"a":2}', 'a INT'), from_json('1', 'a INT'), from_json('[1,"x"]', 'ARRAY<INT>'), from_json('[[1],[]]', 'ARRAY<ARRAY<INT>>');
SELECT from_json('{"a":[1,"x"],"s":{"x":"q","y":2},"m":{"k":"x"},"l":[{"x":"q","y":1},null]}', 'a ARRAY<INT>, s STRUCT<x: INT, y: INT>, m MAP<STRING, INT>, l ARRAY<STRUCT<x: INT, y: INT>>');
SELECT from_json('{"t":1,"u":"2020-01-02","d":"2020-01-02T03:04","e":18000,"b":"AQI="}', 't TIMESTAMP, u TIMESTAMP, d DATE, e DATE, b BINARY');
SELECT from_json('{"n":"2020-01-02T03:04:05Z","o":"2020-01-02 03:04:05.123456","y":"1-2","d":"1 02:03:04.5"}', 'n TIMESTAMP_NTZ, o TIMESTAMP_NTZ, y INTERVAL YEAR TO MONTH, d INTERVAL DAY TO SECOND');
SELECT from_json('{"d":"02/01/2020","t":"02.01.2020 7:05"}', 'd DATE, t TIMESTAMP', map('dateFormat', 'dd/MM/yyyy', 'timestampFormat', 'dd.MM.yyyy H:mm', 'timeZone', 'Asia/Kolkata'));
SELECT from_json('{"d":"2020-01-02"}', 'd DATE', map('dateFormat', 'dd/MM/yyyy'));
SELECT from_json('{"p":"1.234,5"}', 'p DECIMAL(6,1)', map('locale', 'de-DE'));
SELECT from_json("{'a':'it\\'s'}", 'a STRING') AS single, from_json("{'a':1}", 'a INT', map('allowSingleQuotes', 'false')) AS refused;
SELECT from_json('{a:1}', 'a INT') AS off, from_json('{a:1}', 'a INT', map('allowUnquotedFieldNames', 'true')) AS allowed;
SELECT from_json('{"a":/* c */1}', 'a INT') AS off, from_json('{"a":/* c */1}', 'a INT', map('allowComments', 'true')) AS allowed;
SELECT from_json('{"a":007}', 'a INT') AS off, from_json('{"a":007}', 'a INT', map('allowNumericLeadingZeros', 'true')) AS allowed;
SELECT from_json('{"a":"\\$"}', 'a STRING') AS off, from_json('{"a":"\\$"}', 'a STRING', map('allowBackslashEscapingAnyCharacter', 'true')) AS allowed;
SELECT from_json('{"a":"x\ty"}', 'a STRING') AS off, from_json('{"a":"x\ty"}', 'a STRING', map('allowUnquotedControlChars', 'true')) AS allowed;
SELECT from_json('{"a":NaN}', 'a DOUBLE') AS allowed, from_json('{"a":NaN}', 'a DOUBLE', map('allowNonNumericNumbers', 'false')) AS off;
SELECT from_json('{"a":[1,]}', 'a ARRAY<INT>'), from_json('{"a":1,}', 'a INT'), from_json('{"a":1.}', 'a DOUBLE'), from_json('{"a":+1}', 'a INT'), from_json('{"a":"\\ud83d\\ude00"}', 'a STRING');
SELECT from_json(j, 'id INT', map('mode', 'FAILFAST')) FROM docs;
SELECT from_json('{}', 'a INT', map('mode', 'DROPMALFORMED'));
SELECT from_json('1', 'INT');
SELECT from_json('{}', 'MAP<INT, INT>');
SELECT from_json('{}', 'a INT', map('a', 1));
SELECT from_json('{}', 'a INT', 1);
SELECT from_json('{}', j) FROM docs;
SELECT from_json(1, 'a INT');
SELECT from_json('{}', 'a INT, _corrupt_record INT');

-- to_json
SELECT to_json(struct(n, j)) FROM docs;
SELECT to_json(struct(n, j), map('ignoreNullFields', 'false')) FROM docs WHERE n > 3;
SELECT to_json(named_struct('a', 1.0E7, 'f', CAST(1.1 AS FLOAT), 'n', double('nan'), 'd', 1.50, 't', 0.00000001, 'b', X'0102', 'l', 9007199254740993, 'y', true)) AS j;
SELECT to_json(named_struct('d', DATE'2020-01-02', 't', TIMESTAMP'2020-01-02 03:04:05.678912', 'n', TIMESTAMP_NTZ'2020-01-02 03:04:05', 'y', INTERVAL '1-2' YEAR TO MONTH, 'i', INTERVAL '1 02:03' DAY TO MINUTE)) AS j;
SELECT to_json(array(TIMESTAMP'2020-07-02 03:04:05'), map('timeZone', 'UTC')) AS a, to_json(array(DATE'2020-07-02'), map('dateFormat', 'MMM d, yy')) AS b;
SELECT to_json(array(concat('a"\\/é\\u001f', chr(1), chr(31), '\n\t'))) AS j;
SELECT to_json(map(DATE'2020-01-02', NULL)) AS a, to_json(map(1.5, array(NULL, 1))) AS b, to_json(map(array(1, 2), 1)) AS c, to_json(array()) AS d;
SELECT to_json(named_struct('a', array(1, 2), 'e', array(), 's', named_struct('x', map('k', 1), 'n', NULL), 'l', array(named_struct('q', 1), named_struct('q', 2))), map('pretty', 'true')) AS j;
SELECT to_json(array('é😀'), map('writeNonAsciiCharacterAsCodePoint', 'true')) AS j;
SELECT to_json(CAST(NULL AS STRUCT<a: INT>)) AS j;
SELECT to_json(1);

-- schema_of_json
SELECT schema_of_json('{"b":1,"a b":null,"c":[],"d":{},"e":[1,2.5],"f":[1,"a"],"i":"","k":[{}],"l":[1,"",null],"m":NaN}');
SELECT schema_of_json('{"g":12345678901234567890,"h":[12345678901234567890,1],"j":[{"a":1},{"b":[null]}],"x":[{"a":1},[2]]}');
SELECT schema_of_json('1'), schema_of_json('null'), schema_of_json(''), schema_of_json('[]'), schema_of_json('{}'), schema_of_json('[{}]'), schema_of_json('"a"');
SELECT schema_of_json('{"a":1.50,"b":"1.5","c":[1,0.001]}', map('prefersDecimal', 'true'));
SELECT schema_of_json('{"a":"2020-01-01 01:02:03","b":"2020-01-01","c":"x"}', map('inferTimestamp', 'true'));
SELECT schema_of_json('{"a":1,"b":[true],"c":null}', map('primitivesAsString', 'true', 'dropFieldIfAllNull', 'true'));
SELECT schema_of_json(NULL);
SELECT schema_of_json(j) FROM docs;

-- get_json_object and its kin
CREATE TEMP VIEW tree AS SELECT '{"a":[{"b":"x"},{"b":2},{"c":1}],"n":null,"f":1.50e1,"x y":"s","c":[[1,2],[[3]]],"o":["q"],"z":[null],"e":[]}' AS j;
SELECT n, get_json_object(j, '$.name'), get_json_object(j, '$.pos.lat'), get_json_object(j, '$.tags[1]'), get_json_object(j, '$[0].id') FROM docs;
SELECT get_json_object(j, '$.a'), get_json_object(j, '$.a[*].b'), get_json_object(j, '$.a[*].c'), get_json_object(j, '$.a.b'), get_json_object(j, '$.n'), get_json_object(j, '$.f') FROM tree;
SELECT get_json_object(j, '$.c[*][*]'), get_json_object(j, '$.c[*]'), get_json_object(j, '$.c[0][*]'), get_json_object(j, '$.c[*][0]'), get_json_object(j, '$.c[1][*]'), get_json_object(j, '$.c[9]') FROM tree;
SELECT get_json_object(j, '$.o[*]'), get_json_object(j, '$.o[*].b'), get_json_object(j, '$.z[0]'), get_json_object(j, '$.z[*]'), get_json_object(j, '$.e[*]'), get_json_object(j, '$') FROM tree;
SELECT get_json_object(j, '$.*'), get_json_object(j, "$['x y']"), get_json_object(j, '$.x y'), get_json_object(j, 'a'), get_json_object(j, '$.'), get_json_object(j, '$.a[-1]'), get_json_object(j, NULL) FROM tree;
SELECT get_json_object(j, p) FROM tree, VALUES ('$.f'), ('$.o[0]'), ('') AS v(p);
SELECT get_json_object("{'a':'x\ny'}", '$.a') AS a, get_json_object('{"a":1,"b"', '$.a'), get_json_object('{"a":NaN}', '$.a'), get_json_object('{"a":1,"a":2}', '$.a'), get_json_object('{"a":-0, "b":-0.0}', '$');
SELECT n, json_tuple(j, 'id', 'pos', 'none') FROM docs;
SELECT json_tuple('{"a":1.50,"b":{"x": 1e2},"c":null,"d":"s","a":7.0}', 'a', 'b', 'c', 'd', CAST(NULL AS STRING), 'a');
SELECT n, who FROM docs LATERAL VIEW json_tuple(j, 'name') t AS who;
SELECT json_tuple('{}', 1);
SELECT n, json_array_length(j), json_object_keys(j) FROM docs;
SELECT json_array_length('[1,[2,3],{"a":[]}] x'), json_array_length("['a']"), json_array_length('[]'), json_array_length('[1,'), json_object_keys('{"a":1,"a":{"b":2}}');

-- from_csv
CREATE TEMP VIEW lines AS SELECT * FROM VALUES (1, '1,ann,2.5'), (2, 'x,bob,'), (3, '3'), (4, '4,d,1,extra'), (5, ''), (6, NULL) AS v(n, c);
SELECT n, from_csv(c, 'id INT, name STRING, score DOUBLE') FROM lines;
SELECT n, from_csv(c, 'id INT, _corrupt_record STRING, name STRING, score DOUBLE') FROM lines WHERE n <> 5;
SELECT from_csv('"a"b,"a"b",x,"a,b"c,"a" , "q"', 'a STRING, b STRING, c STRING, d STRING, e STRING, f STRING') AS r;
SELECT from_csv('"a\\"b","a\\\\b\\c",a"b,"",,"un,closed', 'a STRING, b STRING, c STRING, d STRING, e STRING, f STRING') AS r;
SELECT from_csv('"a""b","c\\"', 'a STRING, b STRING', map('escape', '"')) AS r;
--! differs A doubled quote within quotes is one quote, where Spark keeps the field with all of its quotes.
SELECT from_csv('"7"" frame"', 'a STRING') AS r;
SELECT from_csv(' 1,1.5 ,TRUE,1.256,1e2,2020-1-2,x,+5,1d', 'a INT, b DOUBLE, c BOOLEAN, d DECIMAL(4,2), e DECIMAL(5,0), f DATE, g BINARY, h TINYINT, i FLOAT');
SELECT from_csv('NaN,Inf,-Inf,Infinity,inf,128,"1,000.5"', 'a DOUBLE, b DOUBLE, c FLOAT, d DOUBLE, e DOUBLE, f TINYINT, g DECIMAL(6,1)');
SELECT from_csv(' a | b ', 'a STRING, b STRING', map('sep', '|', 'ignoreLeadingWhiteSpace', 'true')) AS r, from_csv('a::b:c', 'a STRING, b STRING', map('sep', '::')) AS s, from_csv('a\tb', 'a STRING, b STRING', map('delimiter', '\\t')) AS t;
SELECT from_csv('NA,"",,"NA"', 'a INT, b STRING, c STRING, d STRING', map('nullValue', 'NA')) AS r, from_csv('"",', 'a STRING, b STRING', map('emptyValue', '-')) AS s;
SELECT from_csv("'a,b',\"c\"", 'a STRING, b STRING', map('quote', "'")) AS r, from_csv('"a,b"', 'a STRING, b STRING', map('quote', '')) AS s;
SELECT from_csv('"a"b,c",d', 'a STRING, b STRING', map('unescapedQuoteHandling', 'STOP_AT_CLOSING_QUOTE')) AS r, from_csv('"a"b,c', 'a STRING, b STRING', map('unescapedQuoteHandling', 'SKIP_VALUE')) AS s;
--! differs BACK_TO_DELIMITER ends a field with a stray quote at the next separator, where Spark reads on if no quote follows.
SELECT from_csv('"a"b,c', 'a STRING, b STRING', map('unescapedQuoteHandling', 'BACK_TO_DELIMITER')) AS r;
SELECT from_csv('2/1/2020,2020-03-08 02:30:00,2020-01-02T03:04:05+01:00', 'a DATE, b TIMESTAMP, c TIMESTAMP', map('dateFormat', 'd/M/yyyy'));
SELECT from_csv('a\nb,c', 'a STRING, b STRING') AS r;
SELECT from_csv(c, 'id INT, name STRING, score DOUBLE', map('mode', 'FAILFAST')) FROM lines;
SELECT from_csv('1', 'ARRAY<INT>');
SELECT from_csv('1', 'a ARRAY<INT>');

-- to_csv and schema_of_csv
SELECT to_csv(struct(n, c)) FROM lines;
SELECT to_csv(named_struct('a', 1.0E7, 'n', double('nan'), 't', 0.00000001, 'b', X'0102', 'd', DATE'2020-01-02', 's', TIMESTAMP'2020-01-02 03:04:05.678912', 'y', INTERVAL '1-2' YEAR TO MONTH)) AS c;
SELECT to_csv(struct('#x', ' a"b\\c ', 'a\\b', 'a,\\b', '', '  ', CAST(NULL AS INT), '#y', 'a\nb')) AS c;
SELECT to_csv(struct(array(1, NULL), map('a', NULL), named_struct('x', 'y z', 'd', DATE'2020-01-01'))) AS c;
SELECT to_csv(struct(1, CAST(NULL AS INT), '', 'a"b'), map('quoteAll', 'true')) AS a, to_csv(struct(CAST(NULL AS INT), 'a"b', 'a"b,', '"x'), map('escapeQuotes', 'false', 'nullValue', 'N,A')) AS b;
SELECT to_csv(struct('a,"b\\', ' c'), map('escape', '"', 'ignoreLeadingWhiteSpace', 'false')) AS a, to_csv(struct('a,b', 'c;d', ''), map('sep', ';', 'emptyValue', '-')) AS b, to_csv(struct(CAST(NULL AS INT))) AS c;
SELECT to_csv(1);
SELECT schema_of_csv('1,2147483648,12345678901234567890,1.5,1e3, 1,true,,NaN,Inf,1d,1.,+1,x');
SELECT schema_of_csv('2020-01-02,2020-01-02 03:04:05,2020-1-2,12:30,2020-01,2020-02-30,1/2/2020');
SELECT schema_of_csv('1/2/2020;NA', map('sep', ';', 'dateFormat', 'd/M/yyyy', 'nullValue', 'NA')), schema_of_csv('2020-01-02', map('preferDate', 'false'));
--!! reset
SELECT to_json(named_struct('b', map('z', 1, 'B', 2, 'é', 3, 'a', null), 'a', array(named_struct('y', 1, 'x', 2)), 'C', map(10, 1, 9, 2)), map('sortKeys', 'true'));

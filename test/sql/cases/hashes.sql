SELECT n, hash(n), xxhash64(n), hash(bigint(n)), xxhash64(bigint(n)), hash(tinyint(n)), hash(smallint(n)) FROM VALUES (0), (1), (-1), (2147483647), (-2147483648), (NULL) AS v(n);
SELECT hash(n), xxhash64(n) FROM VALUES (9223372036854775807L), (-9223372036854775808L), (4294967296L) AS v(n);
SELECT hash(d), xxhash64(d), hash(float(d)), xxhash64(float(d)) FROM VALUES (0D), (-0.0D), (1.1D), (double('NaN')), (double('Infinity')), (NULL) AS v(d);
SELECT hash(m), xxhash64(m), hash(CAST(m AS DECIMAL(18, 2))), hash(CAST(m AS DECIMAL(19, 2))), xxhash64(CAST(m AS DECIMAL(38, 20))) FROM VALUES (0), (1.27), (1.28), (-1.28), (-1.29), (123456789.01), (NULL) AS v(m);
SELECT id, hash(repeat('x', id)), xxhash64(repeat('x', id)), hash(repeat('é', id)), xxhash64(repeat('a😀', id)) FROM range(0, 70, 3);
SELECT hash(s), xxhash64(s), hash(repeat(s, 900)), xxhash64(repeat(s, 900)) FROM VALUES (''), ('ab'), ('aé'), (NULL) AS v(s);
SELECT hash(b), xxhash64(b) FROM VALUES (x''), (x'FF'), (x'0080FF0102'), (NULL) AS v(b);
SELECT hash(true), hash(false), xxhash64(true), hash(NULL), xxhash64(NULL), hash(1, NULL, 'a'), xxhash64(1, NULL, 'a', 2L);
SELECT hash(d), hash(t), hash(CAST(t AS TIMESTAMP_NTZ)), xxhash64(d, t) FROM VALUES (DATE '1969-12-31', TIMESTAMP '2020-01-02 03:04:05.678901'), (NULL, NULL) AS v(d, t);
SELECT hash(INTERVAL 14 MONTHS), hash(INTERVAL 90 MINUTES), hash(make_interval(1, 2, 0, 3, 0, 0, 4)), xxhash64(make_interval(1, 2, 0, 3, 0, 0, 4)), hash(TIME '01:02:03');
SELECT hash(a), xxhash64(a), hash(struct(a, 'x')), hash(array(a, a)) FROM VALUES (array(1, NULL, 2)), (array()), (NULL) AS v(a);
SELECT hash(array(map(1, 2)));
SELECT xxhash64(map(1, 2));
SELECT hash();
SELECT md5(s), sha(s), sha1(s), sha2(s, 256), crc32(s) FROM VALUES (''), ('a😀'), (NULL) AS v(s);
SELECT md5(x'00FF'), sha1('é'), crc32(x'FFFFFFFF'), md5(NULL);
SELECT n, sha2('abc', n) FROM VALUES (0), (224), (256), (384), (512), (1), (NULL) AS v(n);
--! ansi both
SELECT md5(1);
SELECT a, hmac('secret', 'é', a) FROM VALUES ('SHA-1'), ('sha-224'), ('SHA256'), ('SHA-384'), ('md5'), (NULL) AS v(a);
SELECT hmac(x'00', ''), hmac(NULL, 'a');
SELECT hmac('k', 'm', 'SHA-3');
SELECT hmac('', 'm');

CREATE TEMP VIEW secrets AS SELECT * FROM VALUES (''), ('sixteen bytes!!!'), ('é😀'), (NULL) AS v(s), VALUES (repeat('k', 16)), (repeat('k', 24)), (repeat('k', 32)) AS w(k);
SELECT aes_encrypt(s, k, 'ecb'), aes_encrypt(s, k, 'CBC', 'PKCS', repeat('i', 16)), aes_encrypt(s, k, 'GCM', 'NONE', repeat('i', 12), 'extra') FROM secrets;
SELECT aes_decrypt(aes_encrypt(s, k), k), aes_decrypt(aes_encrypt(s, k, 'CBC'), k, 'CBC'), aes_decrypt(aes_encrypt(s, k, 'ECB'), k, 'ECB') FROM secrets;
SELECT try_aes_decrypt(aes_encrypt(s, k, 'GCM', 'DEFAULT', '', 'a'), k, 'GCM', 'DEFAULT', 'a'), try_aes_decrypt(aes_encrypt(s, k), k, 'GCM', 'DEFAULT', 'b'), try_aes_decrypt(s, 'short') FROM secrets;
SELECT count(DISTINCT aes_encrypt(s, repeat('k', 16))) FROM VALUES ('a'), ('a'), ('a') AS v(s);
SELECT aes_encrypt('a', 'short');
SELECT aes_encrypt('a', repeat('k', 16), 'CTR');
SELECT aes_encrypt('a', repeat('k', 16), 'GCM', 'PKCS');
SELECT aes_encrypt('a', repeat('k', 16), 'ECB', 'PKCS', 'iv');
SELECT aes_encrypt('a', repeat('k', 16), 'GCM', 'NONE', 'iv');
SELECT aes_encrypt('a', repeat('k', 16), 'CBC', 'PKCS', '', 'extra');
SELECT aes_decrypt(aes_encrypt('a', repeat('k', 16)), repeat('j', 16));

SELECT n, bitmap_bucket_number(n), bitmap_bit_position(n) FROM VALUES (0L), (1), (32768), (32769), (-1), (-32768), (-32769), (9223372036854775807), (-9223372036854775808), (NULL) AS v(n);
SELECT bitmap_count(b) FROM VALUES (x''), (x'FF0180'), (NULL) AS v(b);
--! differs There is no JVM whose methods could be called.
SELECT reflect('java.lang.Math', 'abs', -1);

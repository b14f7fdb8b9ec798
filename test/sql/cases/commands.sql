-- Settings
SET my.key = two words;
SET my.key;
RESET my.key;
SET my.key;
SET `odd key`=`a=b`;
SET two words;
SET spark.sql.warehouse.dir=elsewhere;
SET spark.executor.memory=1g;
SET spark.sql.caseSensitive=maybe;
SET TIME ZONE 'Nowhere/Land';
SET TIME ZONE INTERVAL '-08:30' HOUR TO MINUTE;
SET TIME ZONE INTERVAL 19 HOURS;

-- Temporary views
CREATE TEMP VIEW base(a COMMENT 'first', b) AS SELECT 1, 'x';
DESCRIBE base;
DESCRIBE base a;
DESCRIBE QUERY SELECT a + 1.5, array(b) AS list FROM base;
SHOW COLUMNS IN base;
CREATE TEMP VIEW BASE AS SELECT 1;
CREATE TEMP VIEW broken AS SELECT nothing FROM base;
SELECT * FROM broken;
CREATE OR REPLACE TEMP VIEW base AS SELECT nothing;
SELECT base.a FROM base;
CREATE TEMP VIEW few(a) AS SELECT 1, 2;
CREATE TEMP VIEW many(a, b) AS SELECT 1;
CREATE TEMP VIEW twins AS SELECT 1 a, 2 A;
CREATE TEMP VIEW db.qualified AS SELECT 1;
CREATE TEMP VIEW above AS SELECT a FROM base;
CREATE OR REPLACE TEMP VIEW base AS SELECT 7 a;
SELECT * FROM above;
CREATE OR REPLACE TEMP VIEW base AS SELECT * FROM above;
CREATE OR REPLACE TEMP VIEW base AS WITH base AS (SELECT 8 a) SELECT * FROM base;
WITH base AS (SELECT 0 a) SELECT * FROM above;
ALTER VIEW base AS SELECT 9 a;
ALTER VIEW above RENAME TO renamed;
SELECT * FROM renamed;
SHOW VIEWS LIKE 'ren*|base';
INSERT INTO base VALUES (1);
DROP VIEW base;
SELECT * FROM renamed;
DROP VIEW base;
DROP VIEW IF EXISTS base;
CREATE GLOBAL TEMP VIEW commands_shared AS SELECT 1 a;
SELECT global_temp.commands_shared.a FROM global_temp.commands_shared;
SELECT * FROM commands_shared;
SHOW TABLES IN global_temp LIKE 'commands*';
DROP VIEW global_temp.commands_shared;

-- Caches and functions
CACHE TABLE kept OPTIONS ('storageLevel' 'DISK_ONLY') AS SELECT id FROM range(3);
SELECT sum(id) FROM kept;
UNCACHE TABLE kept;
UNCACHE TABLE absent;
UNCACHE TABLE IF EXISTS absent;
SHOW FUNCTIONS LIKE 'acos*|abs';
SHOW CATALOGS;

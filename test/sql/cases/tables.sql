CREATE DATABASE tables_db COMMENT 'For tests';
CREATE SCHEMA tables_db;
CREATE DATABASE IF NOT EXISTS tables_db;
SHOW DATABASES LIKE 'tables_*';
USE tables_absent;
USE tables_db;
SHOW CURRENT NAMESPACE;
SELECT current_database();

-- Definitions
CREATE TABLE sales (day DATE, id INT NOT NULL COMMENT 'key', item VARCHAR(4), price DECIMAL(6, 2)) USING parquet PARTITIONED BY (day);
SELECT * FROM sales;
DESCRIBE sales;
CREATE TABLE SALES (a INT);
CREATE TABLE IF NOT EXISTS sales (a INT);
CREATE TABLE bad (a INT, A INT);
CREATE TABLE bad (a INT) PARTITIONED BY (a);
CREATE TABLE bad (a INT) PARTITIONED BY (b);
CREATE TABLE bad USING parquet;
CREATE TABLE bad (a INT) USING spreadsheet;
CREATE TABLE `no/way` (a INT);
CREATE TABLE tables_absent.bad (a INT);
CREATE TABLE bad AS SELECT nothing;

-- Inserts
INSERT INTO sales VALUES (1, 'pen', 1.255, DATE '2024-01-01'), (2.9, 'ink     ', 3, DATE '2024-01-02');
INSERT INTO sales PARTITION (day = '2024-1-2') VALUES (3, 44, NULL);
INSERT INTO TABLE sales (item, id) SELECT 'cup', 4;
INSERT INTO sales BY NAME SELECT DATE '2024-01-01' AS DAY, 5 AS id;
SELECT *, length(item) FROM sales;
SELECT tables_db.sales.id, spark_catalog.tables_db.sales.item FROM sales WHERE day = '2024-01-02';
SHOW PARTITIONS sales;
SHOW PARTITIONS sales PARTITION (day = '2024-01-01');
INSERT INTO sales VALUES ('1', 'a', 1, NULL);
INSERT INTO sales VALUES (1, 'too long', 1, NULL);
INSERT INTO sales VALUES (10000000000, 'a', 1, NULL);
INSERT INTO sales VALUES (1, 'a', 1);
INSERT INTO sales VALUES (1, 'a', 1, NULL, 1);
INSERT INTO sales (id, colour) VALUES (1, 'a');
INSERT INTO sales (id, id) VALUES (1, 1);
INSERT INTO sales BY NAME SELECT 1 AS colour;
INSERT INTO sales PARTITION (id = 1) VALUES ('a', 1, NULL);
INSERT INTO sales PARTITION (day = 'never') VALUES (1, 'a', 1);
SELECT count(*) FROM sales;
INSERT OVERWRITE sales PARTITION (day = DATE '2024-01-02') VALUES (6, 'map', 6);
SELECT id, day FROM sales;
--! set spark.sql.sources.partitionOverwriteMode=dynamic
INSERT OVERWRITE TABLE sales PARTITION (day) VALUES (7, 'hat', 7, DATE '2024-01-01');
SELECT id, day FROM sales;
--! set spark.sql.storeAssignmentPolicy=LEGACY
INSERT INTO sales VALUES ('8', 'bag', 'free', '2024-01-03');
ALTER TABLE sales ADD PARTITION (day = '2024-01-09');
ALTER TABLE sales ADD PARTITION (day = '2024-01-09');
ALTER TABLE sales DROP PARTITION (day = '2024-01-02');
ALTER TABLE sales DROP PARTITION (day = '2024-01-02');
ALTER TABLE sales DROP IF EXISTS PARTITION (day = '2024-01-02');
SHOW PARTITIONS sales;
SELECT * FROM sales;
WITH fresh AS (SELECT 9, 'toy', 9, DATE '2024-02-01') INSERT OVERWRITE sales SELECT * FROM fresh;
SELECT * FROM sales;

-- Changes
CREATE TABLE copy USING json PARTITIONED BY (K) AS SELECT 'a/b' AS k, named_struct('x', 1) AS s, array(1, 2) AS list;
SELECT * FROM copy;
SHOW PARTITIONS copy;
ALTER TABLE copy ADD COLUMNS (extra INT COMMENT 'new');
ALTER TABLE copy ADD COLUMN LIST INT;
ALTER TABLE copy ALTER COLUMN s COMMENT 'nested';
INSERT INTO copy VALUES (named_struct('y', 2), array(3L), 4, 'c');
ALTER TABLE copy RENAME TO sales;
ALTER TABLE copy RENAME TO moved;
CREATE TABLE copy LIKE moved;
DESCRIBE copy;
--! differs Spark's in-memory catalog loses the partitions of a renamed table
SELECT * FROM moved UNION ALL SELECT * FROM copy;
ALTER TABLE moved SET TBLPROPERTIES ('a.b' = 1, other = 'x');
ALTER TABLE moved UNSET TBLPROPERTIES ('other');
SHOW TBLPROPERTIES moved;
SHOW TBLPROPERTIES moved ('other');
TRUNCATE TABLE moved PARTITION (k = 'a/b');
SELECT k FROM moved;
CACHE TABLE moved;
INSERT INTO moved (k, extra) VALUES ('d', 5);
SELECT k, extra FROM moved;
UNCACHE TABLE moved;
TRUNCATE TABLE moved;
SELECT count(*) FROM moved;

-- Views
CREATE TABLE plain USING csv OPTIONS (header true, sep ';') AS SELECT 1 AS a, 'x;y' AS b;
SHOW PARTITIONS plain;
MSCK REPAIR TABLE plain;
CREATE VIEW whole AS SELECT * FROM plain;
CREATE VIEW named (n COMMENT 'next') AS SELECT a + 1 AS b FROM whole;
ALTER TABLE plain ADD COLUMN c INT;
CREATE TEMP VIEW plain AS SELECT 100 AS a;
SELECT * FROM whole, named, plain;
DESCRIBE named;
CREATE VIEW bad AS SELECT * FROM plain;
CREATE VIEW whole AS SELECT 1 AS a;
CREATE OR REPLACE VIEW whole AS SELECT n AS a FROM named;
CREATE OR REPLACE VIEW sales AS SELECT 1 AS a;
ALTER VIEW whole AS SELECT 5 AS a;
INSERT INTO whole VALUES (1);
DROP VIEW sales;
SHOW TABLES;
SHOW VIEWS;
USE default;
SELECT * FROM tables_db.named;
SELECT * FROM named;
SELECT * FROM a.b.c.d;

DROP TABLE tables_db.absent;
DROP TABLE tables_db.sales;
DROP DATABASE tables_db;
DROP DATABASE default;
DROP DATABASE tables_db CASCADE;
DROP DATABASE IF EXISTS tables_db;

/** Few values, so that most conditions and joins match some rows and miss others. */
export const VALUES = [0, 1, 2, 3]
export const IDS = [0, 1, 2, 3, 4, 5, 6]
export const TEXTS = ['x', 'X', "it's", '', 'é']

/** Queries and writes keep to one group for a while, so that they meet. All have the columns id, a, b and t. */
export const GROUPS = [
  { tables: ['plain', 'copied', 'parted', 'parent'], others: ['swapped', 'counted', 'parted_low'] },
  { tables: ['parent', 'child', 'plain', 'parted'], others: ['joined', 'first_three', 'swapped'] },
]

const COLUMNS = 'a int, b bigint, t varchar(10)'

export const SCHEMA = `
  CREATE TABLE plain (id int PRIMARY KEY, ${COLUMNS});
  CREATE TABLE copied (t text, b int, a smallint, id int PRIMARY KEY);
  CREATE TABLE parent (id int PRIMARY KEY, ${COLUMNS});
  CREATE TABLE child (id int PRIMARY KEY, ${COLUMNS},
    FOREIGN KEY (a) REFERENCES parent ON DELETE CASCADE ON UPDATE SET NULL);
  CREATE TABLE parted (id int, ${COLUMNS}) PARTITION BY LIST (a);
  CREATE TABLE parted_low PARTITION OF parted FOR VALUES IN (0, 1);
  CREATE TABLE parted_rest PARTITION OF parted DEFAULT;
  ${['plain', 'copied', 'parent', 'parted'].map((table) => `CREATE INDEX ON ${table} (a, b, t);`).join('')}

  CREATE VIEW swapped AS SELECT id, b AS a, a AS b, t FROM plain WHERE t <> 'é';
  CREATE VIEW joined AS SELECT p.id, c.a, c.b, p.t FROM parent p LEFT JOIN child c ON c.a = p.id;
  CREATE VIEW first_three AS SELECT * FROM plain ORDER BY b, id LIMIT 3;
  CREATE VIEW counted AS SELECT count(*) AS id, a, max(b) AS b, min(t) AS t FROM swapped GROUP BY a;

  CREATE FUNCTION copy_b() RETURNS trigger LANGUAGE plpgsql AS
    'BEGIN UPDATE copied SET b = NEW.b WHERE id = NEW.id; RETURN NULL; END';
  CREATE TRIGGER copy_b AFTER UPDATE OF b ON plain FOR EACH ROW EXECUTE FUNCTION copy_b();`

import pg from 'pg'
import { IDS, TEXTS, VALUES } from './schema.js'

export function randomInsert({ pick, chance }, table, id = pick(IDS)) {
  const number = () => (chance(0.1) ? 'NULL' : pick(VALUES))
  const [a, b, t] = [number(), number(), pg.escapeLiteral(pick(TEXTS))]
  const conflict = table.startsWith('parted') ? '' : 'ON CONFLICT (id) DO UPDATE SET a = excluded.a, t = excluded.t'
  return `INSERT INTO ${table} (id, a, b, t) VALUES (${id}, ${a}, ${b}, ${t}) ${conflict}`
}

function randomStatement(dice, tables) {
  const { pick, chance } = dice
  const table = pick(tables).replace('parted', pick(['parted', 'parted', 'parted_rest']))
  const where = chance(0.9) ? `id = ${pick(IDS)}` : `b = ${pick(VALUES)}`
  if (chance(0.004)) return `TRUNCATE ${table} CASCADE`
  // More rows than the triggers name one by one.
  if (chance(0.03))
    return `INSERT INTO ${table} (id) SELECT generate_series(100, 400);
      UPDATE ${table} SET b = ${pick(VALUES)} WHERE id >= 100 OR ${where}; DELETE FROM ${table} WHERE id >= 100`
  return pick([
    () => randomInsert(dice, table),
    () => randomInsert(dice, table),
    () => `UPDATE ${table} SET ${pick(['id', 'a', 'a', 'b'])} = ${pick(VALUES)} WHERE ${where}`,
    () => `UPDATE ${table} SET t = ${pg.escapeLiteral(pick(TEXTS))} WHERE ${where}`,
    () => `DELETE FROM ${table} WHERE ${where}`,
    () =>
      `WITH gone AS (DELETE FROM ${table} WHERE ${where} RETURNING b) UPDATE plain SET a = gone.b FROM gone WHERE id = 1`,
    () => `MERGE INTO ${table} USING (SELECT ${pick(IDS)} AS n) s ON id = n
      WHEN MATCHED THEN UPDATE SET b = ${pick(VALUES)} WHEN NOT MATCHED THEN INSERT (id, a) VALUES (n, 2)`,
  ])()
}

/** Statements to send one by one. Some break a constraint. */
export function randomWrites(dice, { tables }) {
  const write = () => randomStatement(dice, tables)
  if (dice.chance(0.8)) return [write()]
  return dice.pick([
    () => ['BEGIN', write(), write(), 'COMMIT'],
    () => ['BEGIN', write(), 'ROLLBACK'],
    () => ['BEGIN', write(), 'SAVEPOINT s', write(), 'ROLLBACK TO s', 'COMMIT'],
    () => ['BEGIN', write(), 'COMMIT AND CHAIN', write(), 'ROLLBACK'],
    () => [`BEGIN; ${write()}; COMMIT; BEGIN; ${write()}`, 'ROLLBACK'],
  ])()
}

// Import this module first. It covers typeorm-transactional's @Transactional(), dataSource.transaction and
// manager.transaction. Hooks of runOnTransactionCommit then run after the invalidations.

import { aroundTransaction, outsideTransaction } from '@wrap/cache'
import { EntityManager } from 'typeorm'

const open = EntityManager.prototype.transaction
EntityManager.prototype.transaction = function (this: EntityManager, ...args: unknown[]) {
  const run = () => aroundTransaction(() => Reflect.apply(open, this, args))
  return this.queryRunner?.isTransactionActive ? run() : outsideTransaction(run)
}

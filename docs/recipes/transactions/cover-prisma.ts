// Call coverPrisma(prisma) before any $extends, or coverPrisma(this) in the constructor of a PrismaService.

import { aroundTransaction, outsideTransaction } from '@wrap/cache'

export function coverPrisma(prisma: { $transaction(...args: any[]): Promise<unknown> }) {
  const open = prisma.$transaction
  prisma.$transaction = function (...args) {
    const run = () => aroundTransaction(() => open.apply(this, args))
    return '$connect' in this ? outsideTransaction(run) : run() // a transaction's own client opens a savepoint
  }
}
